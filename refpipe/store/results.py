"""A project's published results, for reading."""

from pathlib import Path

import duckdb

from refpipe.errors import InputError
from refpipe.tables import sql


def open_results(database: Path) -> duckdb.DuckDBPyConnection:
    if not database.is_file():
        raise InputError(f"{database}: no such file; 'refpipe run' makes it")
    try:
        return sql.connect(database, read_only=True)
    except duckdb.Error as error:
        raise InputError(f"{database}: cannot be opened ({str(error).splitlines()[0]})") from error
