"""One table of a file, and how its header is found."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.read.damage import DAMAGE
from refpipe.read.items import Problem
from refpipe.read.table.columns import header_names, known_count

BATCH_ROWS = 50_000
ROWS_ABOVE_HEADER = 30
_SAMPLE_ROWS = 200

Batches: TypeAlias = Iterator[pa.Table | Problem]


@dataclass(frozen=True)
class Sheet:
    header: list[str]  # as it is written
    batches: Callable[[], Batches]  # text columns under `names`, and `line`
    title: str = ""  # in a workbook of several

    @cached_property
    def names(self) -> list[str]:
        return header_names(self.header)

    def sample(self, names: Iterable[str]) -> dict[str, list[str]]:
        """The filled cells of these columns in the first rows."""
        with suppress(*DAMAGE):  # reported when the rows are read
            for rows in self.batches():
                if not isinstance(rows, Problem) and len(rows):
                    return {name: list(filter(None, rows[name][:_SAMPLE_ROWS].to_pylist())) for name in names}
        return {name: [] for name in names}


def header_rank(cells: Sequence[str]) -> tuple[int, int]:
    """The header is the first row of the highest rank. A title or a note above it has fewer names and cells."""
    known, filled = known_count(cells), sum(bool(cell.strip()) for cell in cells)
    known += any(cell.strip().lower() == "raw" for cell in cells)
    return known, min(filled, 2)


def batches_of(rows: Iterable[tuple[int, Sequence[str]]], names: list[str]) -> Iterator[pa.Table]:
    """From rows of the header's width, each with its line."""
    rows = iter(rows)
    while batch := list(itertools.islice(rows, BATCH_ROWS)):
        lines, cells = zip(*batch, strict=True)
        columns = [pa.array(column, pa.string()) for column in zip(*cells, strict=True)]
        yield pa.table([*columns, pa.array(lines, pa.int64())], [*names, "line"])


def without_filler(rows: pa.Table, header: Sequence[str]) -> pa.Table:
    """Drops empty rows, and the header where files were joined."""
    empty = repeated = np.arange(len(rows))
    for column, name in zip(rows.columns, header, strict=False):
        if len(empty):
            cells = column if len(empty) == len(rows) else column.take(empty)
            empty = empty[pc.equal(pc.utf8_trim_whitespace(cells).fill_null(""), "").to_numpy()]
        if len(repeated):
            cells = column if len(repeated) == len(rows) else column.take(repeated)
            repeated = repeated[pc.equal(cells, name).fill_null(False).to_numpy()]
    if not len(empty) and not len(repeated):
        return rows
    kept = np.ones(len(rows), bool)
    kept[empty] = kept[repeated] = False
    return rows.filter(kept)
