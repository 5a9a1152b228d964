"""The next refpipe.duckdb, while it is being built beside the published one."""

import os
import shutil
from collections.abc import Collection, Mapping
from concurrent.futures import Future, ThreadPoolExecutor

import duckdb

from refpipe.store.chunks import Store
from refpipe.store.files import UNFINISHED, remove, replacing
from refpipe.store.project import Project
from refpipe.store.settings import FORMAT_VERSION
from refpipe.store.years import UNDATED
from refpipe.tables import TABLES, VIEWS, sql
from refpipe.tables.declare import Table

Files = dict[str, list[str]]  # each table's chunks, in the order of its rows in the database
ROWS_WORTH_KEEPING = 500_000
_LOADERS = 2  # a load that keeps the rows' order leaves cores idle, so two tables load at once
_MOST_THREADS, _MEGABYTES_A_THREAD = 4, 400


def stored_files(store: Store) -> Files:
    """The undated chunks come first, so that a new year only adds to the end."""
    return {
        table.name: [
            store.path(table, chunk).name
            for chunk in sorted(store.chunks(table), key=lambda chunk: chunk.partition != UNDATED)
            if chunk.rows
        ]
        for table in TABLES.values()
    }


class Draft:
    def __init__(self, store: Store, project: Project, published: Files) -> None:
        """Starts from the published file if enough of it is still good."""
        self.store, self.path = store, project.folder / f"{UNFINISHED}draft.duckdb"
        self._early: Future[None] | None = None
        self.discard()
        good = _still_good(published, stored_files(store))
        is_worth_keeping = sum(store.count(TABLES[name]) for name in good if good[name]) >= ROWS_WORTH_KEEPING
        self._held = dict(published) if is_worth_keeping else {}
        if self._held:
            with replacing(self.path) as beside:
                shutil.copyfile(project.database, beside)

    def begin(self, tables: Collection[Table]) -> None:
        """Loads tables that are final on one core, while later assets use another."""
        background = ThreadPoolExecutor(1)
        self._early = background.submit(self._fill, tables, stored_files(self.store), 1)
        background.shutdown(wait=False)

    def finish(self) -> None:
        if self._early:
            self._early.result()
        self._fill(TABLES.values(), stored_files(self.store), min(_MOST_THREADS, os.cpu_count() or 1))

    def discard(self) -> None:
        if self._early:
            self._early.exception()  # waits
        for suffix in ("", ".wal", ".tmp"):
            remove(self.path.with_name(self.path.name + suffix))

    def _fill(self, tables: Collection[Table], files: Files, threads: int) -> None:
        options = {
            "storage_compatibility_version": "v1.0.0",  # so that a colleague's older DuckDB opens the file
            "threads": str(threads),
            "memory_limit": f"{(threads + 1) * _MEGABYTES_A_THREAD}MB",
        }
        good = _still_good(self._held, files)
        with sql.connect(self.path, options=options) as database:
            _declare(database, [table for table in TABLES.values() if table.name not in good])
            self._held = {name: good.get(name, []) for name in TABLES}

            def load(table: Table) -> None:
                if names := files[table.name][len(self._held[table.name]) :]:
                    rows = sql.parquet(self.store.folder(table) / name for name in names)
                    with database.cursor() as cursor:
                        cursor.execute(f"insert into {table.name} from {rows}")
                    self._held[table.name] = files[table.name]

            with ThreadPoolExecutor(min(_LOADERS, threads)) as loaders:
                list(loaders.map(load, sorted(tables, key=lambda table: -len(files[table.name]) * len(table.columns))))
            database.execute("checkpoint")  # closing would too, but would hide a full disk


def _still_good(held: Mapping[str, list[str]], files: Files) -> Files:
    """The tables that are the same or have only grown."""
    return {name: names for name, names in held.items() if files[name][: len(names)] == names}


def _declare(database: duckdb.DuckDBPyConnection, tables: list[Table]) -> None:
    database.execute("begin")
    for table in tables:
        database.register("no_rows", table.empty())
        statements = [
            f"create or replace table {table.name} as from no_rows",
            f"comment on table {table.name} is {sql.literal(table.comment)}",
            *(f'comment on column {table.name}."{item.name}" is {sql.literal(item.comment)}' for item in table.columns),
        ]
        database.execute("; ".join(statements))
    database.execute(f"create or replace table refpipe_format as select {FORMAT_VERSION} as format_version")
    database.execute("comment on table refpipe_format is 'The version of this file''s layout.'")
    for view in VIEWS:
        database.execute(f'create or replace view "{view.name}" as {view.sql}')
        database.execute(f'comment on view "{view.name}" is {sql.literal(view.comment)}')
    database.execute("commit; checkpoint")  # frees the blocks of the tables replaced
