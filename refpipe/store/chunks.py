"""The tables, as Parquet chunks that never change and a manifest per table that names the current ones."""

import json
import uuid
from collections.abc import Collection, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from refpipe.store.files import file_digest, keep_only, read_text, replacing, stamp, write_text
from refpipe.store.years import partition_of
from refpipe.tables import TABLES, sql
from refpipe.tables.declare import Table
from refpipe.text.columns import whole

CHUNK_ROWS = 25_000
WHOLE = "all"  # the one partition of a table that has no years
_DICTIONARY_BYTES = 32 << 10  # columns of mostly distinct strings give up on a dictionary early
_WRITERS = 2
_MANIFEST = "manifest.json"


class Chunk(NamedTuple):
    partition: str
    digest: str  # of the file's bytes, and its name
    rows: int
    recipe: str = ""  # a stamp of what it was made from


def write_chunk(folder: Path, partition: str, rows: pa.Table, recipe: str = "") -> Chunk:
    unnamed = folder / f"{uuid.uuid4().hex}.new"
    with replacing(unnamed) as beside:
        pq.write_table(rows, beside, dictionary_pagesize_limit=_DICTIONARY_BYTES, write_batch_size=8192)
    digest = file_digest(unnamed)
    unnamed.replace(folder / f"{digest}.parquet")
    return Chunk(partition, digest, len(rows), recipe)


class Store:
    def __init__(self, folder: Path, readable: Iterable[Table] = TABLES.values()) -> None:
        self.root = folder
        self._readable = [table.name for table in readable]

    def limited_to(self, tables: Iterable[Table]) -> "Store":
        """An asset sees its own tables and its dependencies, so those that it declares are all that it has."""
        return Store(self.root, tables)

    def folder(self, table: Table) -> Path:
        return self.root / table.name

    def path(self, table: Table, chunk: Chunk) -> Path:
        if table.name not in self._readable:
            raise LookupError(f"{table.name} is read by an asset that does not have it in its deps")
        return self.folder(table) / f"{chunk.digest}.parquet"

    def chunks(self, table: Table, partitions: Collection[str] | None = None) -> list[Chunk]:
        path = self.folder(table) / _MANIFEST
        chunks = _listed(path.read_bytes()) if path.exists() else ()
        return [chunk for chunk in chunks if partitions is None or not table.by_year or chunk.partition in partitions]

    def paths(self, table: Table) -> list[Path]:
        return [self.path(table, chunk) for chunk in self.chunks(table)]

    def partitions(self, table: Table) -> set[str]:
        return {chunk.partition for chunk in self.chunks(table)}

    def version(self, table: Table, partition: str | None = None) -> str:
        """Depends on the rows alone, so a table that is made again the same leaves those downstream current."""
        return stamp([chunk.digest for chunk in self.chunks(table, [partition] if partition else None) if chunk.rows])

    def count(self, table: Table, partitions: Collection[str] | None = None) -> int:
        return sum(chunk.rows for chunk in self.chunks(table, partitions))

    def batches(
        self, table: Table, columns: list[str] | None = None, partitions: Collection[str] | None = None
    ) -> Iterator[pa.Table]:
        for chunk in self.chunks(table, partitions):
            yield pq.ParquetFile(self.path(table, chunk)).read(columns)

    def read(self, table: Table, columns: list[str] | None = None) -> pa.Table:
        return pa.concat_tables([table.empty().select(columns or table.schema.names), *self.batches(table, columns)])

    def connect(self, *tables: Table) -> duckdb.DuckDBPyConnection:
        """An in-memory database with a view of each of the tables, or of all that may be read."""
        connection = sql.connect()
        connection.execute(f"set temp_directory = {sql.literal(self.root.parent / 'spill')}")
        for table in tables or [TABLES[name] for name in self._readable]:
            if paths := self.paths(table):
                connection.execute(f"create temp view {table.name} as from {sql.parquet(paths)}")
            else:
                connection.register(table.name, table.empty())
        return connection

    def write(self, table: Table, batches: Iterable[pa.Table], partitions: Collection[str] | None = None) -> None:
        """Replaces the table, or only some partitions of it; rows of other partitions are then passed over."""
        pieces = _in_chunks(table, batches, partitions if table.by_year else None)
        written: list[Future[Chunk]] = []
        with ThreadPoolExecutor(_WRITERS) as writers:
            for partition, rows in pieces:
                written.append(writers.submit(write_chunk, self.folder(table), partition, rows))
                if len(written) > _WRITERS:
                    written[-1 - _WRITERS].result()  # so that rows do not pile up in memory
        self.commit(table, [chunk.result() for chunk in written], partitions)

    def commit(self, table: Table, chunks: list[Chunk], partitions: Collection[str] | None = None) -> None:
        if table.by_year and partitions is not None:
            chunks = chunks + [chunk for chunk in self.chunks(table) if chunk.partition not in partitions]
        chunks = sorted(chunks, key=lambda chunk: chunk.partition)
        write_text(self.folder(table) / _MANIFEST, json.dumps(chunks))
        keep_only(self.folder(table), {_MANIFEST, *(self.path(table, chunk).name for chunk in chunks)})

    def is_intact(self, table: Table) -> bool:
        try:
            return all(file_digest(self.path(table, chunk)) == chunk.digest for chunk in self.chunks(table))
        except (FileNotFoundError, ValueError):
            return False

    def record(self, name: str) -> dict[str, Any]:
        """What was noted of how some tables were made."""
        try:
            return json.loads(read_text(self.root / f"{name}.json"))
        except ValueError:
            return {}

    def keep_record(self, name: str, record: dict[str, Any]) -> None:
        write_text(self.root / f"{name}.json", json.dumps(record))


@lru_cache(maxsize=64)
def _listed(manifest: bytes) -> tuple[Chunk, ...]:
    return tuple(Chunk(*values) for values in json.loads(manifest))


def _in_chunks(
    table: Table, batches: Iterable[pa.Table], partitions: Collection[str] | None
) -> Iterator[tuple[str, pa.Table]]:
    """Where chunks end depends on a partition's rows alone, so a partition that did not change keeps its files."""
    waiting: dict[str, pa.Table] = {}
    for batch in batches:
        for partition, rows in _by_partition(table, table.conform(batch)):
            if partitions is not None and partition not in partitions:
                continue
            rows = pa.concat_tables([waiting[partition], rows]) if partition in waiting else rows
            while len(rows) > CHUNK_ROWS:
                end = _chunk_end(rows)
                yield partition, rows.slice(0, end).combine_chunks()
                rows = rows.slice(end)
            waiting[partition] = rows
    yield from ((partition, rows.combine_chunks()) for partition, rows in waiting.items() if len(rows))


def _chunk_end(rows: pa.Table) -> int:
    """A reference list that fits in a chunk stays in one, because 'ibid.' takes from the entry before it."""
    if "position" not in rows.column_names:
        return CHUNK_ROWS
    start = CHUNK_ROWS + 1 - (rows["position"][CHUNK_ROWS].as_py() or 1)
    # The rows of a table's lists may be shuffled, and must not make the chunks small.
    return start if start > 0 and rows["position"][start].as_py() == 1 else CHUNK_ROWS


def _by_partition(table: Table, rows: pa.Table) -> Iterator[tuple[str, pa.Table]]:
    if not table.by_year:
        yield WHOLE, rows
        return
    years = pc.dictionary_encode(whole(rows["citing_year"]), null_encoding="encode")
    which = years.indices.to_numpy()
    if (np.diff(which) < 0).any():
        rows = rows.take(np.argsort(which, kind="stable"))
    counts = np.bincount(which)
    for year, count, end in zip(years.dictionary.to_pylist(), counts, np.cumsum(counts), strict=True):
        yield partition_of(year), rows.slice(end - count, count)
