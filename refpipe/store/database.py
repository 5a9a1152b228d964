"""The next refpipe.duckdb, while it is being built beside the published one."""

import os
import shutil
from collections.abc import Callable, Collection, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import pyarrow.parquet as pq

from refpipe.store.chunks import Store
from refpipe.store.files import UNFINISHED, remove, replacing
from refpipe.store.project import Project
from refpipe.store.settings import FORMAT_VERSION
from refpipe.store.years import UNDATED
from refpipe.tables import TABLES, VIEWS, sql
from refpipe.tables.declare import COUNT, FLAG, INTEGER, REAL, TEXT, TEXTS, Column, Table

Files = dict[str, list[str]]  # each table's chunks, in the order of its rows in the database
ROWS_WORTH_KEEPING = 150_000
_LOADERS = 2  # a load that keeps the rows' order leaves cores idle, so two tables load at once
_MOST_THREADS, _MEGABYTES_A_THREAD = 4, 400
_BYTES_IF_REPEATED = 3  # a value
_TYPES = {TEXT: "varchar", TEXTS: "varchar[]", INTEGER: "integer", COUNT: "bigint", REAL: "double", FLAG: "boolean"}


def stored_files(store: Store) -> Files:
    return {name: _names(store, table) for name, table in TABLES.items()}


def _names(store: Store, table: Table) -> list[str]:
    """The undated chunks come first, so that a new year only adds to the end."""
    chunks = sorted(store.chunks(table), key=lambda chunk: chunk.partition != UNDATED)
    return [store.path(table, chunk).name for chunk in chunks if chunk.rows]


class Draft:
    def __init__(self, store: Store, project: Project, published: Files, final: Collection[Table]) -> None:
        """Starts from the published file if it holds enough of the tables that are final."""
        self.store, self.path = store, project.folder / f"{UNFINISHED}draft.duckdb"
        self._background, self._loads = ThreadPoolExecutor(1), dict[str, Future[None]]()
        self._remove()
        files = stored_files(store)
        good = [table for table in final if _has_only_grown(published.get(table.name), files[table.name])]
        self._held = dict(published) if sum(map(store.count, good)) >= ROWS_WORTH_KEEPING else {}
        if self._held:
            with replacing(self.path) as beside:
                shutil.copyfile(project.database, beside)
        # So that a colleague's older DuckDB opens the file.
        self._database = sql.connect(self.path, options={"storage_compatibility_version": "v1.0.0"})
        self._use_threads((os.cpu_count() or 1) // 2)
        self._declared = self._background.submit(self._declare)

    def begin(self, tables: Iterable[Table]) -> None:
        """Loads tables that are final in the background, on the cores that later assets leave idle."""
        for table in tables:
            if table.name not in self._loads:
                self._loads[table.name] = self._background.submit(self._renew, [table], map)

    def finish(self) -> None:
        waiting = [table for name, table in TABLES.items() if name not in self._loads or self._loads[name].cancel()]
        for work in (self._declared, *self._loads.values()):
            if not work.cancelled():
                work.result()
        self._use_threads(os.cpu_count() or 1)
        with ThreadPoolExecutor(_LOADERS) as loaders:
            self._renew(sorted(waiting, key=lambda table: -self.store.count(table) * len(table.columns)), loaders.map)
        self._database.execute("checkpoint")  # closing would too, but would hide a full disk
        self._database.close()

    def discard(self) -> None:
        self._background.shutdown(cancel_futures=True)
        self._database.close()
        self._remove()

    def _remove(self) -> None:
        for suffix in ("", ".wal", ".tmp"):
            remove(self.path.with_name(self.path.name + suffix))

    def _use_threads(self, cores: int) -> None:
        threads = min(max(cores, 1), _MOST_THREADS)
        self._database.execute(f"set threads = {threads}; set memory_limit = '{(threads + 1) * _MEGABYTES_A_THREAD}MB'")

    def _declare(self) -> None:
        statements = [_declaration(table, ()) for name, table in TABLES.items() if name not in self._held]
        statements += [
            f"create or replace table refpipe_format as select {FORMAT_VERSION} as format_version",
            "comment on table refpipe_format is 'The version of this file''s layout.'",
        ]
        for view in VIEWS:
            statements.append(f'create or replace view "{view.name}" as {view.sql}\n')
            statements.append(f'comment on view "{view.name}" is {sql.literal(view.comment)}')
        self._database.execute("; ".join(["begin", *statements, "commit"]))

    def _renew(self, tables: list[Table], each: Callable[..., Iterator[None]]) -> None:
        """Replaces the tables, or adds to those that have only grown. `each` is the `map` that loads them."""
        files = {table: _names(self.store, table) for table in tables}
        for table, names in files.items():
            held = self._held.setdefault(table.name, [])
            if names != held and not (held and _has_only_grown(held, names)):
                self._database.execute(f"begin; {_declaration(table, _varied_columns(self.store, table))}; commit")
                self._held[table.name] = []
                if held:
                    self._database.execute("checkpoint")  # frees its blocks

        def load(table: Table) -> None:
            if names := files[table][len(self._held[table.name]) :]:
                rows = sql.parquet(self.store.folder(table) / name for name in names)
                with self._database.cursor() as cursor:
                    cursor.execute(f"insert into {table.name} from {rows}")

        list(each(load, tables))


def _has_only_grown(held: list[str] | None, names: list[str]) -> bool:
    return held is not None and names[: len(held)] == held


def _varied_columns(store: Store, table: Table) -> set[str]:
    """Those that a dictionary did not shrink in the largest chunk."""
    if not (chunks := [chunk for chunk in store.chunks(table) if chunk.rows]):
        return set()
    rows = pq.read_metadata(store.path(table, max(chunks, key=lambda chunk: chunk.rows))).row_group(0)
    columns = map(rows.column, range(rows.num_columns))
    return {one.path_in_schema for one in columns if one.total_uncompressed_size > _BYTES_IF_REPEATED * rows.num_rows}


def _declaration(table: Table, varied: Collection[str]) -> str:
    """DuckDB spends a quarter of a load on trying each way to compress text, unless it is told one."""

    def declared(column: Column) -> str:
        plain, way = f'"{column.name}" {_TYPES[column.type]}', "fsst" if column.name in varied else "dictionary"
        return f"{plain} using compression {way}" if varied and column.type == TEXT else plain

    statements = [
        f"create or replace table {table.name} ({', '.join(map(declared, table.columns))})",
        f"comment on table {table.name} is {sql.literal(table.comment)}",
        *(f'comment on column {table.name}."{item.name}" is {sql.literal(item.comment)}' for item in table.columns),
    ]
    return "; ".join(statements)
