"""Replaces refpipe.duckdb although analysts write to it, or hold it open for writing, as DuckDB does by default.

DuckDB finds its write-ahead log by name, so what a connection to the old file logs would be replayed on the new one.
While such a connection lives, the log's name is a link to nowhere: readers find no log, and writers get an error.
"""

import os
import shutil
import tempfile
import uuid
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import duckdb

from refpipe.store.files import link_or_copy, remove
from refpipe.store.project import Project
from refpipe.tables import TABLES, VIEWS, sql

_OBJECTS = """
select if(schema_name = 'main', name, schema_name || '.' || name) from (
    select database_name, schema_name, table_name as name from duckdb_tables()
    union select database_name, schema_name, view_name from duckdb_views() where not internal
    union select database_name, schema_name, function_name from duckdb_functions() where not internal
) where database_name = current_database() order by 1
"""


def replace_database(project: Project, new: Path, is_edited: bool, warn: Callable[[str], None]) -> None:
    if project.database.exists():
        if is_edited:
            _keep_own_work(project, warn)
        with suppress(OSError):  # some file systems have no links
            _retired(project).mkdir(exist_ok=True)
            os.link(project.database, _retired(project) / uuid.uuid4().hex)
    remove(project.database_log)
    with suppress(OSError):
        project.database_log.symlink_to("nowhere/until-the-replaced-file-is-closed")
    os.replace(new, project.database)
    if not allow_writing(project):
        warn(
            f"a program has the replaced {project.database.name} open for writing, and still sees the old data. "
            "Nothing can be written to the new file until that program has closed it and refpipe has run again"
        )


def allow_writing(project: Project) -> bool:
    """Unless a replaced file is still open for writing."""
    for path in list(_retired(project).glob("*")):
        if not _has_writer(path):
            remove(path)
    if any(_retired(project).glob("*")) or _is_open_here(project.database):
        return False
    if project.database_log.is_symlink():
        project.database_log.unlink()
    return True


def _retired(project: Project) -> Path:
    """Holds a link to each replaced file, by which its lock can be tried."""
    return project.workspace / "retired"


def _refusal(path: Path) -> duckdb.Error | None:
    try:
        duckdb.connect(str(path), read_only=True).close()
    except duckdb.Error as error:
        return error
    return None


def _has_writer(path: Path) -> bool:
    return "could not set lock" in str(_refusal(path)).lower()


def _is_open_here(path: Path) -> bool:
    """In a notebook, say. A process does not feel its own locks."""
    return isinstance(_refusal(path), duckdb.ConnectionException)


def _keep_own_work(project: Project, warn: Callable[[str], None]) -> None:
    has_log = project.database_log.is_file()
    is_being_written = has_log and (_has_writer(project.database) or _is_open_here(project.database))
    if not (own := _own_objects(project)) and not is_being_written:
        return
    kept = project.kept / f"refpipe-{datetime.now():%Y%m%d-%H%M%S-%f}.duckdb"
    link_or_copy(project.database, kept)
    if has_log:
        os.replace(project.database_log, f"{kept}.wal")
    what = f"held tables or views of your own ({', '.join(own)})" if own else "was being written to"
    warn(f"{project.database.name} {what}, so the old file is kept as {kept}")


def _own_objects(project: Project) -> list[str]:
    ours = {*TABLES, *(view.name for view in VIEWS), "refpipe_format"}
    with tempfile.TemporaryDirectory(dir=project.workspace) as folder:
        path = project.database
        if _refusal(path):
            path = Path(shutil.copy(path, folder))
            with suppress(FileNotFoundError):
                shutil.copy(project.database_log, folder)
        try:
            with sql.connect(path, read_only=True) as database:
                return [name for (name,) in database.execute(_OBJECTS).fetchall() if name not in ours]
        except duckdb.Error:  # the file is damaged
            return []
