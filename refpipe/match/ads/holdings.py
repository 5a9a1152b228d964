"""What is learned from the catalogue: its sources, the years of their volumes, and its works by bibcode and parts."""

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.match.ads import bibcodes
from refpipe.match.ads.arrays import Postings
from refpipe.match.ads.authority import Authority, Heads
from refpipe.text.columns import lengths, whole
from refpipe.text.tokens import hashed, hashed_numbers, mixed

# Each key is the source and two more parts of a bibcode, so that any other part may be wrong.
_KEYS = (("volume", "place"), ("year", "place"), ("volume", "initial"), ("place", "initial"), ("year", "initial"))
_MOST_WORKS = 40  # a key that more works share selects nothing


class Holdings:
    def __init__(self, works: pa.Table, journals: Mapping[str, str]) -> None:
        stems = bibcodes.stems(works["bibcode"])
        self.authority = Authority([whole(works["source"]), whole(works["abbrev"]), stems], journals)
        filed = self.authority.of_works
        rows, sources = np.nonzero(filed >= 0)[1].astype(np.int32), filed[filed >= 0]
        self._by_parts = [Postings.of(keys[keys > 0], rows[keys > 0]) for keys in _keys(works, rows, sources)]

        coded = np.flatnonzero(lengths(stems) > 0)
        self._by_bibcode = Postings.of(hashed(pc.ascii_lower(works["bibcode"].take(coded))), coded)
        has_stem = np.flatnonzero(lengths(stems)[rows] > 0)
        stemmed, first = np.unique(sources[has_stem], return_index=True)
        self._stems = stems.take(rows[has_stem[first]])
        self._stem_of_source = Postings(stemmed, np.arange(len(stemmed)))

        years, volumes = (whole(works[name]).to_numpy()[rows] for name in ("year", "volume"))
        is_dated = (years > 0) & (volumes >= 0)
        keys, volume_of_work = np.unique(_volume_keys(sources, volumes)[is_dated], return_inverse=True)
        spans = np.tile([np.inf, -np.inf], (len(keys), 1))
        np.minimum.at(spans[:, 0], volume_of_work, years[is_dated].astype(float))
        np.maximum.at(spans[:, 1], volume_of_work, years[is_dated].astype(float))
        self._years_of_volumes = Postings(keys, spans)

    def years_of(self, sources: np.ndarray, volumes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The volume-year map: each volume's first and last year, or NaN if the catalogue has none of it."""
        spans = np.full((len(sources), 2), np.nan)
        at, found = self._years_of_volumes.find(_volume_keys(sources, volumes))
        spans[at] = found
        return spans[:, 0], spans[:, 1]

    def by_parts(self, readings: pa.Table, heads: Heads) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """For each key in turn, rows of readings and of the works that share it with them."""
        for postings, keys in zip(self._by_parts, _keys(readings, heads.rows, heads.sources), strict=True):
            at, works = postings.find(keys, _MOST_WORKS)
            yield heads.rows[at], works

    def by_bibcode(self, readings: pa.Table, heads: Heads) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Rows of readings, and of the works that have the bibcode built from them and their best head."""
        best = np.flatnonzero(np.diff(heads.rows, prepend=-1))
        at, stems = self._stem_of_source.find(heads.sources[best])
        rows = heads.rows[best[at]]
        year, volume, place = (whole(readings[name]).to_numpy()[rows] for name in ("year", "volume", "place"))
        qualifier, initial = (whole(readings[name]).take(rows) for name in ("qualifier", "initial"))
        for codes in bibcodes.built(year, self._stems.take(stems), volume, qualifier, place, initial):
            at, works = self._by_bibcode.find(hashed(codes))
            yield rows[at], works


def _keys(fields: pa.Table, rows: np.ndarray, sources: np.ndarray) -> Iterator[np.ndarray]:
    """One array for each of _KEYS, with 0 where a part is missing."""
    year, volume, page, article = (whole(fields[name]).to_numpy() for name in ("year", "volume", "page", "article"))
    parts = {
        "year": hashed_numbers(year),
        "volume": hashed_numbers(volume),
        "place": hashed_numbers(np.where(page >= 0, page, article)),
        "initial": hashed(pc.utf8_slice_codeunits(fields["family"], 0, 1)),
    }
    for names in _KEYS:
        first, second = (parts[name][rows] for name in names)
        yield np.where((first > 0) & (second > 0), mixed(first + sources.astype(np.uint64)) + second, 0)


def _volume_keys(sources: np.ndarray, volumes: np.ndarray) -> np.ndarray:
    return hashed_numbers(volumes) + sources.astype(np.uint64)
