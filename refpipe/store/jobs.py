"""The chunks that a step has to make, as tasks for the workers."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from refpipe.store.chunks import CHUNK_ROWS, Chunk, Store, write_chunk
from refpipe.tables.declare import Table

_MOST_BUNDLED_ROWS = 6 * CHUNK_ROWS


class Job(NamedTuple):
    """A chunk to be made."""

    folder: Path
    recipe: str
    given: tuple[Chunk, ...]  # one of each source

    @property
    def rows(self) -> int:
        return self.given[0].rows

    def write(self, rows: pa.Table) -> Chunk:
        return write_chunk(self.folder, self.given[0].partition, rows, self.recipe)


Maker = Callable[[list[Job]], list[Chunk]]  # which can be pickled


def bundled(jobs: list[Job], workers: int) -> list[list[Job]]:
    """A task may pool its chunks' work. The tasks get smaller towards the end."""
    bundles: list[list[Job]] = []
    left, room = sum(job.rows for job in jobs), 0
    for job in jobs:
        if job.rows > room:
            bundles.append([])
            room = min(left // (2 * workers), _MOST_BUNDLED_ROWS)
        bundles[-1].append(job)
        left, room = left - job.rows, room - job.rows
    return bundles


def mapped(
    function: Callable[..., pa.Table],
    store: Store,
    sources: Mapping[Table, list[str] | None],
    afterwards: Callable[[Path, pa.Table], None] | None,
    jobs: list[Job],
) -> list[Chunk]:
    chunks = []
    for job in jobs:
        given = zip(map(store.path, sources, job.given), sources.values(), strict=True)
        rows = function(*(pq.ParquetFile(path).read(columns, use_threads=False) for path, columns in given))
        chunks.append(job.write(rows))
        if afterwards:
            afterwards(job.folder / f"{chunks[-1].digest}.parquet", rows)
    return chunks
