"""After an upgrade, damage or the loss of the workspace, the store starts again from what was published."""

from collections.abc import Iterator
from contextlib import contextmanager

import pyarrow.parquet as pq

from refpipe.store.analysts import allow_writing
from refpipe.store.chunks import WHOLE, Chunk, Store, write_chunk
from refpipe.store.database import stored_files
from refpipe.store.files import UNFINISHED, file_digest, link_or_copy, read_text, remove, stamp, write_text
from refpipe.store.project import Project
from refpipe.store.publish import published_files
from refpipe.tables import TABLES

PUBLISHED = "published"  # the record of the years that no run has made since they were taken back


def open_store(project: Project) -> Store:
    """Call with the project locked."""
    store, installation = Store(project.tables), project.tables / "installation"
    if project.database_log.is_symlink():
        allow_writing(project)
    is_sound = read_text(installation) == stamp()
    if project.running.exists() or not is_sound:  # the last run did not finish
        for path in [path for folder in (project.folder, project.workspace) for path in folder.glob(f"{UNFINISHED}*")]:
            remove(path)
        remove(project.workspace / "spill")
        is_sound = is_sound and all(map(store.is_intact, TABLES.values()))
    if not is_sound:
        remove(installation)
        remove(store.root)
        remove(project.memory)
        _take_back(project, store)
        write_text(installation, stamp())
    return store


@contextmanager
def published_store(project: Project) -> Iterator[Store]:
    """The store itself, unless it is ahead of the results, as after a run of only some assets."""
    store = open_store(project)
    if stored_files(store) == published_files(project) or not project.parquet.is_dir():
        yield store
        return
    store = Store(project.workspace / f"{UNFINISHED}published")
    try:
        remove(store.root)
        _take_back(project, store)
        yield store
    finally:
        remove(store.root)


def _take_back(project: Project, store: Store) -> None:
    """This is also the migration: columns that were added since the tables were published are null."""
    for table in TABLES.values():
        chunks = []
        for path in sorted((project.parquet / table.name).rglob("*.parquet")):
            try:
                file = pq.ParquetFile(path)
            except (OSError, ValueError):
                remove(store.root)  # tables that are not whole are of no use, and all can be made from the inputs
                return
            partition = path.parent.name if table.by_year else WHOLE
            if not file.metadata.num_rows:
                continue
            if file.schema_arrow.equals(table.schema):
                chunks.append(Chunk(partition, file_digest(path), file.metadata.num_rows))
                link_or_copy(path, store.path(table, chunks[-1]))
            else:
                chunks.append(write_chunk(store.folder(table), partition, table.conform(file.read())))
        store.commit(table, chunks)
    yearly = [table for table in TABLES.values() if table.by_year]
    years = {year for table in yearly for year in store.partitions(table)}
    store.keep_record(PUBLISHED, {year: {table.name: store.version(table, year) for table in yearly} for year in years})
