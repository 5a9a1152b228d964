"""In-memory DuckDB over Arrow tables and Parquet files."""

import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

import duckdb
import pyarrow as pa

# DuckDB would otherwise fetch extensions from the network when a query names one.
OFFLINE: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}


def connect(
    path: Path | None = None, *, read_only: bool = False, options: Mapping[str, str] | None = None
) -> duckdb.DuckDBPyConnection:
    config = {**OFFLINE, **(options or {})}
    try:
        connection = duckdb.connect(str(path or ":memory:"), read_only=read_only, config=config)
    except (duckdb.IOException, duckdb.ConnectionException):
        if not (path and read_only and path.is_file()):
            raise
        # An analyst has the file open in a way that excludes others. The copy goes when the connection closes.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            connection = duckdb.connect(shutil.copy(path, folder), read_only=True, config=config)
    connection.execute("set enable_progress_bar = false")
    return connection


def query(sql: str, **tables: pa.Table) -> pa.Table:
    """Runs one statement, in which each keyword names an Arrow table."""
    with connect() as connection:
        for name, table in tables.items():
            connection.register(name, table)
        return connection.sql(sql).to_arrow_table()


def literal(text: str | Path) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def parquet(paths: Iterable[Path]) -> str:
    """A table expression over exactly these files, whatever characters their paths hold."""
    names = ", ".join(literal(_unglobbed(str(path))) for path in paths)
    return f"read_parquet([{names}], hive_partitioning = false)"


def _unglobbed(path: str) -> str:
    return "".join(f"[{character}]" if character in "*?[" else character for character in path)
