"""Puts the store right after a run that did not finish, an upgrade, or the loss of the workspace."""

from collections.abc import Iterator
from contextlib import contextmanager

import pyarrow.parquet as pq

from refpipe.store.chunks import WHOLE, Store, write_chunk
from refpipe.store.files import UNFINISHED, read_text, remove, stamp, write_text
from refpipe.store.project import Project
from refpipe.tables import TABLES
from refpipe.tables.declare import Table


def drop_damaged(project: Project, store: Store) -> None:
    """Call with the project locked, before anything reads the store."""
    if _is_settled(project):
        return
    for folder in (project.folder, project.workspace):
        for path in list(folder.glob(f"{UNFINISHED}*")):
            remove(path)
    remove(project.workspace / "spill")
    for table in TABLES.values():
        if not store.is_intact(table):
            remove(store.folder(table))


@contextmanager
def changing(project: Project, store: Store, *, is_whole: bool) -> Iterator[None]:
    """A run of only some years or tables publishes the others too, so it starts from what was last published."""
    if not is_whole and not _is_settled(project):
        for table in TABLES.values():
            if (project.parquet / table.name).is_dir():
                _restore(project, store, table)
    remove(project.workspace / "settled")
    yield
    write_text(project.workspace / "settled", stamp())


def _is_settled(project: Project) -> bool:
    return read_text(project.workspace / "settled") == stamp() and (project.workspace / "tables").is_dir()


def _restore(project: Project, store: Store, table: Table) -> None:
    chunks = []
    for path in sorted((project.parquet / table.name).rglob("*.parquet")):
        if len(rows := table.conform(pq.ParquetFile(path).read())):
            chunks.append(write_chunk(store.folder(table), path.parent.name if table.by_year else WHOLE, rows))
    store.commit(table, chunks)
