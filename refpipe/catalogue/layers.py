"""The index on disk. A layer's file holds its entries and then its buckets, as little-endian 64-bit numbers."""

import hashlib
import shutil
import tempfile
import uuid
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from refpipe.catalogue.folder import DATA, File, finished, path_of
from refpipe.catalogue.index import Index, Layer, bucket_bits, bucket_starts, entries_for, is_gone, rows_in
from refpipe.catalogue.keys import work_keys
from refpipe.compare.fields import work_fields
from refpipe.tables.graph import WORKS

INDEX_VERSION = 1  # raise it for a change to the layers, or one to works' keys that the probes below do not show
_ENTRIES_AT_ONCE = 1 << 22
_PROBES: list[dict[str, object]] = [
    {
        "work_id": "w1",
        "title": "The <i>Tidal</i> mixing of 3 Arctic fjörds: a study of long-term change, part II",
        "authors": "van der Møller-Ruiz, Åse K.; O'Neil, JH; Li, Y",
        "first_author_indexed": "Vandermollerruiz, AK",
        "year": 2011,
        "container": "The Journal of Coastal Research",
        "container_abbrev": "J. Coast. Res.",
        "volume": "27A",
        "first_page": "L410",
        "last_page": "18",
        "article_number": "07B909",
        "doi": "10.5555/a",
        "arxiv_id": "1101.00001",
        "bibcode": "2011JCR....27L.410M",
        "pmid": "7",
        "other_ids": ["doi:10.5555/b", "openalex:W1"],
    },
    {"work_id": "2", "title": "Приливы и отливы", "authors": "The Tide Group", "volume": "XII", "article_number": "e5"},
]


class Run(NamedTuple):
    """Sorted entries at the start of a file."""

    path: Path
    entries: int
    first_row: int = 0  # to be added to their rows


@cache
def index_stamp() -> str:
    """Differs in a release that gives works other keys, and only then, since a large index takes hours."""
    entries = np.sort(entries_for(work_keys(work_fields(WORKS.from_rows(_PROBES))), 0))
    return f"{INDEX_VERSION}-{hashlib.sha1(entries.tobytes()).hexdigest()[:12]}"


def map_index(folder: Path, layers: Sequence[File], gone: np.ndarray) -> Index:
    mapped = [(np.asarray(np.memmap(path_of(folder, file), np.uint64, "r")), file.items) for file in layers]
    return Index([Layer(numbers[:count], numbers[count:].view(np.int64)) for numbers, count in mapped], gone)


def merge_runs(
    folder: Path, runs: Sequence[Run], gone: np.ndarray, track: Callable[[range], Iterable[int]] = iter
) -> File:
    """Hashes are spread evenly, so the runs are cut at the same hashes into pieces that are sorted in memory."""
    total, runs = sum(run.entries for run in runs), [run for run in runs if run.entries]
    bits = bucket_bits(total)
    piece_bits = min((total // _ENTRIES_AT_ONCE).bit_length() or 1, bits)
    pieces, buckets_a_piece = 1 << piece_bits, 1 << bits - piece_bits
    cuts = [_cuts(run, piece_bits) for run in runs]
    path, written = folder / DATA / f"{uuid.uuid4().hex}.index", 0
    with path.open("wb") as stream, tempfile.TemporaryFile(dir=path.parent) as buckets:
        for piece in track(range(pieces)):
            slices = (_entries(run, *ends[piece : piece + 2]) for run, ends in zip(runs, cuts, strict=True))
            entries = np.concatenate([np.zeros(0, np.uint64), *slices])
            if gone.any():
                entries = entries[~is_gone(gone, rows_in(entries))]
            entries.sort()
            starts = bucket_starts(entries, bits, piece * buckets_a_piece, (piece + 1) * buckets_a_piece)
            stream.write(entries.data)
            buckets.write((starts + written).data)
            written += len(entries)
        buckets.write(np.int64(written).tobytes())
        buckets.seek(0)
        shutil.copyfileobj(buckets, stream)
    return finished(path, written)


def _cuts(run: Run, bits: int) -> np.ndarray:
    entries = np.memmap(run.path, np.uint64, "r", shape=run.entries)
    return np.append(bucket_starts(entries, bits, 0, 1 << bits), run.entries)


def _entries(run: Run, start: int, end: int) -> np.ndarray:
    return np.fromfile(run.path, np.uint64, end - start, offset=8 * start) + np.uint64(run.first_row)
