"""A project's published results, for reading."""

import duckdb

from refpipe import sql
from refpipe.errors import InputError
from refpipe.project.folder import Project


def open_results(project: Project) -> duckdb.DuckDBPyConnection:
    if not project.database.exists():
        raise InputError(f"{project.folder}: the project has no results yet; make them with 'refpipe run'")
    try:
        return sql.connect(project.database, read_only=True)
    except (duckdb.IOException, duckdb.ConnectionException) as error:
        raise InputError(
            f"{project.database}: cannot be opened; close it where it is open for writing ({error})"
        ) from error
