"""A project's Dagster instance: run history in SQLite, and no telemetry."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import sqlalchemy
from dagster import DagsterInstance
from dagster._core.storage.event_log import ConsolidatedSqliteEventLogStorage

from refpipe.project.files import write_text
from refpipe.project.folder import Project

_INSTANCE_SETTINGS = """\
telemetry:
  enabled: false
event_log_storage:
  module: refpipe.resources.history
  class: EventLog
  config:
    base_dir:
      env: REFPIPE_HISTORY
"""


class EventLog(ConsolidatedSqliteEventLogStorage):
    """Keeps its connections. Dagster's own opens several for each event, and each asset-year is an event."""

    @cached_property
    def _engine(self) -> sqlalchemy.Engine:
        engine = sqlalchemy.create_engine(self._conn_string, connect_args={"timeout": 60}, max_overflow=-1)
        sqlalchemy.event.listen(engine, "connect", lambda connection, _: connection.execute("pragma synchronous = 1"))
        return engine

    @contextmanager
    def _connect(self) -> Iterator[sqlalchemy.Connection]:
        with self._engine.begin() as connection:
            yield connection

    def dispose(self) -> None:
        super().dispose()
        self._engine.dispose()


def dagster_environment(project: Project) -> dict[str, str]:
    """Sets up the instance if it is new, and gives the variables that point Dagster's processes to it."""
    settings = project.history / "dagster.yaml"
    if not settings.exists():
        write_text(settings, _INSTANCE_SETTINGS)
    return {
        "DAGSTER_HOME": str(project.history),
        "DAGSTER_DISABLE_TELEMETRY": "1",
        "REFPIPE_HISTORY": str(project.history / "history"),
        "REFPIPE_PROJECT": str(project.folder),
    }


@contextmanager
def open_history(project: Project) -> Iterator[DagsterInstance]:
    variables = dagster_environment(project)
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        with DagsterInstance.from_config(str(project.history)) as instance:
            yield instance
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
