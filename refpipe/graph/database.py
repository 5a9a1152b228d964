"""DuckDB within a memory limit, and its results in batches."""

from collections.abc import Iterator

import duckdb
import pyarrow as pa

_BATCH_ROWS = 50_000
_MEGABYTES_A_THREAD = 200


def limit_memory(database: duckdb.DuckDBPyConnection, megabytes: int) -> None:
    """What does not fit goes to disk. Each thread needs room of its own, so their number is limited too."""
    [(threads,)] = database.execute("select current_setting('threads')").fetchall()
    database.execute(f"set threads = {min(threads, megabytes // _MEGABYTES_A_THREAD)}")
    database.execute(f"set memory_limit = '{megabytes}MB'")


def batches(database: duckdb.DuckDBPyConnection, query: str) -> Iterator[pa.Table]:
    for batch in database.sql(query).to_arrow_reader(_BATCH_ROWS):
        yield pa.Table.from_batches([batch])
