"""What users see of the store: the Parquet folder and the DuckDB file."""

import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb

from refpipe import sql
from refpipe.project.files import UNFINISHED, read_text, remove, replacing, swap_in, write_text
from refpipe.project.folder import Project
from refpipe.project.settings import FORMAT_VERSION
from refpipe.project.state import files_stamp
from refpipe.project.store import WHOLE, Store, write_chunk
from refpipe.project.years import UNDATED
from refpipe.tables import TABLES, VIEWS
from refpipe.tables.declare import Table

_Files = dict[str, list[str]]  # each table's chunks, in the order of its rows in the database
_LOADERS = 2  # a load that keeps the rows' order leaves cores idle, so two tables load at once
_THREADS, _MEMORY = 4, "1GB"  # each thread holds a group of rows
ROWS_WORTH_KEEPING = 500_000


def publish(store: Store, project: Project) -> None:
    """Both are built beside the old ones before either is replaced, so a full disk changes nothing."""
    marker, built = project.workspace / "published.json", project.folder / f"{UNFINISHED}parquet"
    last = json.loads(read_text(marker) or "{}")
    held: _Files = last["files"] if last.get("stamp") == _published_stamp(project) else {}
    files = {table.name: _file_names(store, table) for table in TABLES.values()}
    if held == files:
        return
    try:
        remove(built)
        for table in TABLES.values():
            _link_chunks(store, table, built / table.name)
        with replacing(project.database) as beside:
            if kept := _worth_keeping(store, files, held):
                shutil.copyfile(project.database, beside)
            _fill_database(beside, store, files, kept)
            remove(project.database_log)  # DuckDB would replay it on the new file
        swap_in(built, project.parquet)
    finally:
        remove(built)
    write_text(marker, json.dumps({"stamp": _published_stamp(project), "files": files}))


def _published_stamp(project: Project) -> str:
    return files_stamp(project.database, project.database_log, project.parquet)


def _file_names(store: Store, table: Table) -> list[str]:
    chunks = sorted(store.chunks(table), key=lambda chunk: chunk.partition != UNDATED)
    return [store.path(table, chunk).name for chunk in chunks if chunk.rows]


def _worth_keeping(store: Store, files: _Files, held: _Files) -> _Files:
    """The tables of the old database that are the same or have only grown, unless a new file is as quickly made."""
    kept = {name: names for name, names in held.items() if files[name][: len(names)] == names}
    rows = sum(store.count(TABLES[name]) for name, names in kept.items() if names)
    return kept if rows >= ROWS_WORTH_KEEPING else {}


def _link_chunks(store: Store, table: Table, folder: Path) -> None:
    chunks = [chunk for chunk in store.chunks(table) if chunk.rows]
    if not chunks:
        write_chunk(folder, WHOLE, table.empty())
    for number, chunk in enumerate(chunks):
        target = (folder / chunk.partition if table.by_year else folder) / f"{number:06}.parquet"
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(store.path(table, chunk), target)
        except OSError:  # some file systems have no hard links
            shutil.copyfile(store.path(table, chunk), target)


def _fill_database(path: Path, store: Store, files: _Files, kept: _Files) -> None:
    """`kept` is what the file has already."""
    # The oldest layout, so that a colleague's DuckDB opens the file.
    options = {"storage_compatibility_version": "v1.0.0", "memory_limit": _MEMORY}
    options["threads"] = str(min(_THREADS, os.cpu_count() or 1))
    try:
        with sql.connect(path, options=options) as database:
            _declare(database, [table for table in TABLES.values() if table.name not in kept])

            def load(table: Table) -> None:
                if names := files[table.name][len(kept.get(table.name, ())) :]:
                    rows = sql.parquet(store.folder(table) / name for name in names)
                    with database.cursor() as cursor:
                        cursor.execute(f"insert into {table.name} from {rows}")

            with ThreadPoolExecutor(_LOADERS) as loaders:
                largest_first = sorted(TABLES.values(), key=lambda table: -store.count(table) * len(table.columns))
                list(loaders.map(load, largest_first))
            database.execute("checkpoint")  # closing would too, but would hide a full disk
    finally:
        remove(path.with_name(f"{path.name}.wal"))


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
