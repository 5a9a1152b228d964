"""What users see of the store: the Parquet folder and the DuckDB file. Each is built beside the old one."""

import os
import shutil
from pathlib import Path

import duckdb

from refpipe import sql
from refpipe.project.files import remove, replacing
from refpipe.project.settings import FORMAT_VERSION
from refpipe.project.store import WHOLE, Store, write_chunk
from refpipe.tables import TABLES, VIEWS
from refpipe.tables.declare import Table


def publish_parquet(store: Store, folder: Path) -> None:
    built, retired = store.root.parent / "parquet-new", store.root.parent / "parquet-old"
    for path in (built, retired):
        remove(path)
    for table in TABLES.values():
        _link_chunks(store, table, built / table.name)
    if folder.exists():
        folder.rename(retired)
    built.rename(folder)
    remove(retired)


def _link_chunks(store: Store, table: Table, folder: Path) -> None:
    chunks = [chunk for chunk in store.chunks(table) if chunk.rows]
    if not chunks:
        write_chunk(folder, WHOLE, table.empty())
    for number, chunk in enumerate(chunks):
        target = (folder / chunk.partition if table.by_year else folder) / f"{number:05}.parquet"
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(store.path(table, chunk), target)
        except OSError:  # some file systems have no hard links
            shutil.copyfile(store.path(table, chunk), target)


def publish_database(store: Store, path: Path) -> None:
    with replacing(path) as beside, sql.connect(beside) as database:
        for table in TABLES.values():
            _copy_table(store, table, database)
        database.execute(f"create table refpipe_format as select {FORMAT_VERSION} as format_version")
        database.execute("comment on table refpipe_format is 'The version of this file''s layout.'")
        for view in VIEWS:
            database.execute(f'create view "{view.name}" as {view.sql}')
            database.execute(f'comment on view "{view.name}" is {sql.literal(view.comment)}')


def _copy_table(store: Store, table: Table, database: duckdb.DuckDBPyConnection) -> None:
    paths = [store.path(table, chunk) for chunk in store.chunks(table)]
    database.register("no_rows", table.empty())
    statements = [
        f"create table {table.name} as from {sql.parquet(paths) if paths else 'no_rows'}",
        f"comment on table {table.name} is {sql.literal(table.comment)}",
        *(f'comment on column {table.name}."{item.name}" is {sql.literal(item.comment)}' for item in table.columns),
    ]
    database.execute(f"begin; {'; '.join(statements)}; commit")
