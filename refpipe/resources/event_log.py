"""A faster event log. It is refpipe's one use of Dagster's private API, and `history` does without it if need be."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

import sqlalchemy
from dagster import EventLogEntry
from dagster._core.events import ASSET_CHECK_EVENTS, ASSET_EVENTS
from dagster._core.storage.event_log import ConsolidatedSqliteEventLogStorage, SqlEventLogStorageTable
from dagster._core.storage.event_log.polling_event_watcher import SqlPollingEventWatcher


class FastEventLog(ConsolidatedSqliteEventLogStorage):
    """Each asset-year is an event, and Dagster's own opens several connections and inspects the schema for each."""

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
