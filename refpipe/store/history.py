"""The settings of a project's Dagster instance."""

from refpipe.store.files import read_text, write_text
from refpipe.store.project import Project

_FIRST_SETTINGS = """\
telemetry:
  enabled: false
nux:
  enabled: false
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
event_log_storage:
  module: refpipe.resources.history
  class: EventLog
  config:
    base_dir:
      env: REFPIPE_HISTORY
"""
_LATER_SETTINGS = """\
python_logs:
  python_log_level: WARNING
run_queue:
  dequeue_interval_seconds: 1
"""


def dagster_environment(project: Project) -> dict[str, str]:
    """Sets up the instance if it is new, and gives the variables that point Dagster's processes to it."""
    settings = project.history / "dagster.yaml"
    if read_text(settings) in ("", _FIRST_SETTINGS):  # a file that the user has edited stays as it is
        write_text(settings, _FIRST_SETTINGS + _LATER_SETTINGS)
    return {
        "DAGSTER_HOME": str(project.history),
        "DAGSTER_DISABLE_TELEMETRY": "1",
        "DAGSTER_EVENT_BATCH_SIZE": "500",
        "REFPIPE_HISTORY": str(project.history / "history"),
        "REFPIPE_PROJECT": str(project.folder),
    }
