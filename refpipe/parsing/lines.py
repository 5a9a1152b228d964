"""Parses a stream of lines, however long, as one reference list."""

from collections.abc import Iterable, Iterator

import numpy as np

from refpipe.parsing import parse_references
from refpipe.parsing.ditto import may_take_from_before
from refpipe.parsing.rows import Row
from refpipe.tables.inputs import RAW_REFERENCES

BATCH = 5000


def parse_lines(lines: Iterable[str]) -> Iterator[Row]:
    """Each cited work's line number, string and fields. Blank lines give none."""
    batch: dict[int, str] = {}
    for number, line in enumerate(lines, 1):
        if line.strip():
            if len(batch) >= BATCH and (len(batch) >= 2 * BATCH or not may_take_from_before(line)):
                yield from _parse_batch(batch)
                batch = {}
            batch[number] = line.rstrip("\r\n")
    yield from _parse_batch(batch)


def _parse_batch(lines: dict[int, str]) -> Iterator[Row]:
    if not lines:
        return
    raw = {"ref_id": list(lines), "raw": list(lines.values()), "position": np.arange(1, len(lines) + 1)}
    for work in parse_references(RAW_REFERENCES.conform(raw)).drop_columns(["citing_id", "citing_year"]).to_pylist():
        number = int(work.pop("ref_id"))
        yield {"line": number, "raw": lines[number]} | work
