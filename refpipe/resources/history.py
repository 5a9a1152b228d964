"""A project's Dagster instance: run history in SQLite, and no telemetry."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

import sqlalchemy
from dagster import DagsterInstance, EventLogEntry
from dagster._core.events import ASSET_CHECK_EVENTS, ASSET_EVENTS
from dagster._core.storage.event_log import ConsolidatedSqliteEventLogStorage, SqlEventLogStorageTable
from dagster._core.storage.event_log.polling_event_watcher import SqlPollingEventWatcher

from refpipe.store.files import write_text
from refpipe.store.project import Project

_INSTANCE_SETTINGS = """\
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


class EventLog(ConsolidatedSqliteEventLogStorage):
    """Each asset-year is an event, and Dagster's own opens several connections and inspects the schema for each.

    Every project's dagster.yaml names this class.
    """

    @cached_property
    def _engine(self) -> sqlalchemy.Engine:
        engine = sqlalchemy.create_engine(self._conn_string, connect_args={"timeout": 60}, max_overflow=-1)
        sqlalchemy.event.listen(engine, "connect", lambda connection, _: connection.execute("pragma synchronous = 1"))
        return engine

    @cached_property
    def _table_names(self) -> list[str]:
        return sqlalchemy.inspect(self._engine).get_table_names()

    @cached_property
    def _watcher(self) -> SqlPollingEventWatcher:
        """Dagster's own watches the file, which does not change while a connection is kept."""
        return SqlPollingEventWatcher(self)

    @contextmanager
    def _connect(self) -> Iterator[sqlalchemy.Connection]:
        with self._engine.begin() as connection:
            yield connection

    def has_table(self, table_name: str) -> bool:
        return table_name in self._table_names

    def _has_asset_key_index_cols_on_connection(self, conn: sqlalchemy.Connection) -> bool:
        return True

    def store_event_batch(self, events: Sequence[EventLogEntry]) -> None:
        insert = SqlEventLogStorageTable.insert()
        with self._connect() as connection:
            ids = [connection.execute(insert, self._event_to_row(event)).lastrowid for event in events]
        stored = [(event.get_dagster_event(), event, number) for event, number in zip(events, ids, strict=True)]
        of_assets = [(event, number) for about, event, number in stored if about.event_type in ASSET_EVENTS]
        self.store_asset_event_tags([event for event, _ in of_assets], [number for _, number in of_assets])
        # An asset's row holds its last event alone.
        for event, number in {item[0].get_dagster_event().asset_key: item for item in of_assets}.values():
            self.store_asset_event(event, number)
        for about, event, number in stored:
            if about.event_type in ASSET_CHECK_EVENTS:
                self.store_asset_check_event(event, number)

    def watch(self, run_id: str, cursor: str | None, callback: Callable[..., None]) -> None:
        self._watcher.watch_run(run_id, cursor, callback)

    def end_watch(self, run_id: str, handler: Callable[..., None]) -> None:
        self._watcher.unwatch_run(run_id, handler)

    def dispose(self) -> None:
        self._watcher.close()
        self._engine.dispose()


def dagster_environment(project: Project) -> dict[str, str]:
    """Sets up the instance if it is new, and gives the variables that point Dagster's processes to it."""
    settings = project.history / "dagster.yaml"
    if not settings.exists():
        write_text(settings, _INSTANCE_SETTINGS)
    return {
        "DAGSTER_HOME": str(project.history),
        "DAGSTER_DISABLE_TELEMETRY": "1",
        "DAGSTER_EVENT_BATCH_SIZE": "500",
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
