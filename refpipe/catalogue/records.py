"""Records on disk, in blocks so small that one can be fetched alone. Parquet would unpack a page of each column.

A part holds zstd blocks of 16 records: first all with the brief columns, then all with the bulky ones, then a table
of the blocks. A record is its values as UTF-8, blank for null, between bytes that UTF-8 never has.
"""

import struct
import uuid
import zlib
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.folder import DATA, File, damaged, finished, path_of
from refpipe.tables.declare import FLAG, TEXT, TEXTS, Column, Table
from refpipe.tables.inputs import SOURCE_RECORDS
from refpipe.text.columns import blank_to_null, filled, whole

STORED_RECORDS = Table(
    "stored_records",
    "One row per record that was added to a shared catalogue, and per deletion.",
    (
        *SOURCE_RECORDS.columns,
        Column("revised", TEXT, "When the source last changed the record, as text that sorts."),
        Column("is_deletion", FLAG, "The row only ends the earlier ones with its work_id."),
    ),
)
# The order is part of the format.
BRIEF = (
    *("work_id", "revised", "is_deletion", "title", "authors", "year", "container", "container_abbrev", "volume"),
    *("issue", "first_page", "last_page", "article_number", "doi", "arxiv_id", "bibcode", "pmid", "other_ids"),
    *("first_author_indexed", "type", "subject_areas", "language", "times_cited"),
    *("id_origin", "source_format", "source_file"),
)
BULKY = ("abstract", "keywords", "affiliations")
_BLOCK_ROWS = 16
_BLOCK = struct.Struct("<QIII")  # start, size, size unpacked, checksum
_BETWEEN_RECORDS, _BETWEEN_VALUES, _BETWEEN_ITEMS = b"\xff", b"\xfe", b"\xfd"
_ZSTD = pa.Codec("zstd", 3)


def write_part(folder: Path, rows: pa.Table) -> File:
    path, table = folder / DATA / f"{uuid.uuid4().hex}.records", []
    with path.open("wb") as stream:
        for names in (BRIEF, BULKY):
            records = pc.binary_join_element_wise(*(_as_bytes(rows[name]) for name in names), _BETWEEN_VALUES)
            for start in range(0, len(rows), _BLOCK_ROWS):
                block = _BETWEEN_RECORDS.join(records.slice(start, _BLOCK_ROWS).to_pylist())
                packed = _ZSTD.compress(block, asbytes=True)
                table.append(_BLOCK.pack(stream.tell(), len(packed), len(block), zlib.crc32(packed)))
                stream.write(packed)
        stream.write(b"".join(table))
    return finished(path, len(rows))


def read_records(folder: Path, parts: Sequence[File], rows: np.ndarray, *, with_bulky: bool = False) -> pa.Table:
    """`rows` are sorted, and counted through all the parts."""
    firsts = np.cumsum([0, *(part.items for part in parts)])
    if len(rows) and rows[-1] >= firsts[-1]:
        raise damaged(folder, "its index names a record that it does not have")
    bounds, columns = np.searchsorted(rows, firsts), dict[str, pa.Array]()
    for section, names in enumerate((BRIEF, BULKY)[: 1 + with_bulky]):
        records: list[bytes] = []
        for at in np.flatnonzero(np.diff(bounds)).tolist():
            records += _fetch(folder, parts[at], section, (rows[bounds[at] : bounds[at + 1]] - firsts[at]).tolist())
        values = pc.split_pattern(pa.array(records, pa.binary()), _BETWEEN_VALUES)
        columns |= {name: _from_bytes(pc.list_element(values, at), name) for at, name in enumerate(names)}
    return STORED_RECORDS.conform(columns)


def _fetch(folder: Path, part: File, section: int, rows: list[int]) -> Iterator[bytes]:
    table = part.size - (2 - section) * -(-part.items // _BLOCK_ROWS) * _BLOCK.size
    wanted = {block: list(own) for block, own in groupby(rows, lambda row: row // _BLOCK_ROWS)}
    blocks, bounds = [], [0]
    with path_of(folder, part).open("rb", buffering=0) as stream:
        for block, own in wanted.items():
            stream.seek(table + block * _BLOCK.size)
            start, size, full_size, checksum = _BLOCK.unpack(stream.read(_BLOCK.size))
            stream.seek(min(start, part.size))
            blocks.append(stream.read(min(size, part.size)))
            bounds.append(bounds[-1] + full_size)
            if zlib.crc32(blocks[-1]) != checksum or not blocks[-1]:
                raise damaged(folder, f"record {own[0] + 1:,} of {DATA}/{part.name} has changed")
    try:
        unpacked = _ZSTD.decompress(b"".join(blocks), bounds[-1], asbytes=True)  # at once, which is quicker
    except OSError:
        raise damaged(folder, f"{DATA}/{part.name} has changed") from None
    for own, (start, end) in zip(wanted.values(), pairwise(bounds), strict=True):
        records = unpacked[start:end].split(_BETWEEN_RECORDS, own[-1] % _BLOCK_ROWS + 1)
        yield from (records[row % _BLOCK_ROWS] for row in own)


def _as_bytes(column: pa.ChunkedArray) -> pa.Array:
    if column.type == TEXTS:
        return pc.binary_join(whole(column).cast(pa.list_(pa.binary())), _BETWEEN_ITEMS).fill_null(b"")
    return filled(column).cast(pa.binary())


def _from_bytes(values: pa.Array, name: str) -> pa.Array:
    if STORED_RECORDS.schema.field(name).type == TEXTS:
        return pc.split_pattern(blank_to_null(values), _BETWEEN_ITEMS)
    return blank_to_null(values.cast(pa.string()))
