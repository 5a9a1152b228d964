"""What users see of the store: the Parquet folder and the DuckDB file."""

import json
from collections.abc import Callable
from pathlib import Path

from refpipe.store.analysts import replace_database
from refpipe.store.chunks import WHOLE, Store, write_chunk
from refpipe.store.database import Draft, Files, stored_files
from refpipe.store.files import UNFINISHED, link_or_copy, read_text, remove, swap_in, write_text
from refpipe.store.project import Project
from refpipe.store.state import files_stamp
from refpipe.tables import TABLES
from refpipe.tables.declare import Table


def publish(store: Store, project: Project, warn: Callable[[str], None], draft: Draft | None = None) -> None:
    """Both are built beside the old ones before either is replaced, so a full disk changes nothing."""
    files, published = stored_files(store), published_files(project)
    if files == published:
        return
    built, draft = project.folder / f"{UNFINISHED}parquet", draft or Draft(store, project, published, TABLES.values())
    try:
        remove(built)
        for table in TABLES.values():
            _link_chunks(store, table, built / table.name)
        draft.finish()
        replace_database(project, draft.path, is_edited=not published, warn=warn)
        swap_in(built, project.parquet)
    finally:
        draft.discard()
        remove(built)
    write_text(_marker(project), json.dumps({"stamp": published_stamp(project), "files": files}))


def published_files(project: Project) -> Files:
    """Nothing, if anyone has changed the results since they were published."""
    last = json.loads(read_text(_marker(project)) or "{}")
    return last["files"] if last.get("stamp") == published_stamp(project) else {}


def _marker(project: Project) -> Path:
    return project.workspace / "published.json"


def published_stamp(project: Project) -> str:
    return files_stamp(project.database, project.database_log, project.parquet)


def _link_chunks(store: Store, table: Table, folder: Path) -> None:
    chunks = [chunk for chunk in store.chunks(table) if chunk.rows]
    if not chunks:
        write_chunk(folder, WHOLE, table.empty())
    for number, chunk in enumerate(chunks):
        target = (folder / chunk.partition if table.by_year else folder) / f"{number:06}.parquet"
        link_or_copy(store.path(table, chunk), target)
