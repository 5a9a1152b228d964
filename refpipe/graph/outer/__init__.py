"""Outer works: the references that are not in the catalogue, clustered across their spellings."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.graph.outer.cluster import group_spellings
from refpipe.graph.outer.spellings import FIELD_COLUMNS, SPELLING_COLUMNS, spelling_fields, spelling_hashes
from refpipe.tables.graph import OUTER_LINKS, OUTER_WORKS
from refpipe.text.columns import Strings, from_buffers, places, whole
from refpipe.text.tokens import hashed

References = Callable[[list[str]], Iterable[pa.Table]]  # the same batches of parsed_references, with these columns

_LEAST_LENDING_SHARE = 0.25
_HEX_DIGITS = np.frombuffer(b"0123456789abcdef", np.uint8)


class OuterWorks:
    """Reads the references several times over, and keeps only numbers for each, so that memory stays small."""

    def __init__(self, references: References, citing_nodes: Callable[[Strings], Strings], scratch: Path) -> None:
        self._references = references
        hashes, citing = _hashed(references([*SPELLING_COLUMNS, "citing_id"]), citing_nodes)
        self._hashes, self._first_rows, self._spellings = _distinct(hashes)
        del hashes
        uses = np.bincount(self._spellings, minlength=len(self._hashes)).astype(np.int32)
        batches = (spelling_fields(rows) for _, rows in self._rows_of(np.ones(len(uses), bool), FIELD_COLUMNS))
        groups, given = group_spellings(batches, uses, self._hashes, scratch)
        self._leaders = _leaders(groups, given.pop("family"), uses, self._hashes)
        self._lenders = {name: _lenders(has, self._leaders, uses) for name, has in given.items()}
        self._citations = _count_distinct(self._leaders[self._spellings], citing, len(uses))

    def links(self) -> Iterator[pa.Table]:
        first = 0
        for batch in self._references(["ref_id", "part"]):
            leaders = self._leaders[self._spellings[first : first + len(batch)]]
            yield OUTER_LINKS.conform(batch.append_column("outer_id", _ids(self._hashes[leaders])))
            first += len(batch)

    def works(self) -> Iterator[pa.Table]:
        is_leader = self._leaders == np.arange(len(self._leaders))
        sizes = np.bincount(self._leaders, minlength=len(self._leaders))
        lent = self._lent_identifiers()
        columns = [name for name in OUTER_WORKS.schema.names if name not in ("outer_id", "citations", "spellings")]
        for leaders, rows in self._rows_of(is_leader, columns):
            fields = {name: rows[name] for name in columns}
            for name, (owners, values) in lent.items():
                at = np.minimum(np.searchsorted(owners, leaders), len(owners) - 1)
                fields[name] = pc.coalesce(rows[name], values.take(pa.array(at, mask=owners[at] != leaders)))
            counts = {"citations": self._citations[leaders], "spellings": sizes[leaders]}
            yield OUTER_WORKS.conform(fields | counts | {"outer_id": _ids(self._hashes[leaders])})

    def _lent_identifiers(self) -> dict[str, tuple[np.ndarray, pa.Array]]:
        """For each identifier, the sorted leaders that lack it while another spelling has it, and its values."""
        lent = {}
        for name, lends in self._lenders.items():
            if lends.any():
                spellings, rows = zip(*self._rows_of(lends, [name]), strict=True)
                leaders, first = np.unique(self._leaders[np.concatenate(spellings)], return_index=True)
                lent[name] = leaders, whole(pa.concat_tables(rows)[name]).take(first)
        return lent

    def _rows_of(self, chosen: np.ndarray, columns: list[str]) -> Iterator[tuple[np.ndarray, pa.Table]]:
        """The numbers of the chosen spellings, each with the first reference that has it."""
        first = 0
        for batch in self._references(columns):
            start, end = np.searchsorted(self._first_rows, [first, first + len(batch)])
            spellings = start + np.flatnonzero(chosen[start:end])
            yield spellings, batch.take(self._first_rows[spellings] - first)
            first += len(batch)


def _hashed(batches: Iterable[pa.Table], citing_nodes: Callable[[Strings], Strings]) -> tuple[np.ndarray, np.ndarray]:
    """Each reference's spelling and citing work."""
    spellings, citing = [np.zeros(0, np.uint64)], [np.zeros(0, np.uint32)]
    for batch in batches:
        spellings.append(spelling_hashes(batch))
        citing.append(hashed(citing_nodes(batch["citing_id"])).astype(np.uint32))
    return np.concatenate(spellings), np.concatenate(citing)


def _distinct(hashes: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The distinct hashes in order of appearance, the row at which each appears, and each row's number among them."""
    firsts = np.zeros(len(hashes), np.int32)
    leading = hashes.view(np.uint8)[::8] >> 4
    for part in range(16):  # one table of all would be the run's largest
        rows = np.flatnonzero(leading == part)
        numbers = pc.dictionary_encode(pa.array(hashes[rows])).indices.to_numpy()
        firsts[rows] = rows[np.diff(np.maximum.accumulate(numbers), prepend=-1) > 0][numbers]
    is_first = firsts == np.arange(len(firsts), dtype=np.int32)
    return hashes[is_first], np.flatnonzero(is_first), (np.cumsum(is_first, dtype=np.int32) - 1)[firsts]


def _leaders(groups: np.ndarray, is_named: np.ndarray, uses: np.ndarray, hashes: np.ndarray) -> np.ndarray:
    """Each spelling's group's commonest, with an author if any has one. The hash breaks ties, not the files' order."""
    rows = np.flatnonzero(np.bincount(groups, minlength=len(groups))[groups] > 1)
    rows = rows[np.lexsort((hashes[rows], -uses[rows], ~is_named[rows], groups[rows]))]
    best = rows[places(groups[rows]) == 0]
    leaders = np.arange(len(groups), dtype=np.int32)
    leaders[groups[best]] = best
    return leaders[groups]


def _lenders(has: np.ndarray, leaders: np.ndarray, uses: np.ndarray) -> np.ndarray:
    """The spellings with an identifier that their leader lacks. One that few of many references give is often wrong."""
    is_common = np.bincount(leaders, uses * has) >= _LEAST_LENDING_SHARE * np.bincount(leaders, uses)
    return has & ~has[leaders] & is_common[leaders]


def _count_distinct(owners: np.ndarray, hashes: np.ndarray, count: int) -> np.ndarray:
    """How many different hashes each owner has."""
    pairs = owners.astype(np.int64)
    pairs <<= 32
    pairs |= hashes
    pairs.sort()
    repeated = pairs[1:][pairs[1:] == pairs[:-1]] >> 32
    pairs >>= 32
    counts = np.bincount(pairs, minlength=count).astype(np.int32)
    np.subtract.at(counts, repeated, 1)
    return counts


def _ids(hashes: np.ndarray) -> pa.Array:
    """'o' and sixteen hexadecimal digits."""
    characters = np.full((len(hashes), 17), ord("o"), np.uint8)
    octets = hashes.astype(">u8").view(np.uint8).reshape(-1, 8)
    characters[:, 1::2], characters[:, 2::2] = _HEX_DIGITS[octets >> 4], _HEX_DIGITS[octets & 15]
    return from_buffers(np.arange(len(hashes) + 1, dtype=np.int32) * 17, characters.ravel())
