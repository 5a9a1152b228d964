"""Outer works: the references that are not in the catalogue, clustered across their spellings."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.journals import journal_names
from refpipe.compare.memory import Memory
from refpipe.compare.model import Model, shipped_model
from refpipe.graph.outer.cluster import group_spellings
from refpipe.graph.outer.judging import judged
from refpipe.graph.outer.spellings import SOURCE_COLUMNS, SPELLING_COLUMNS, Sources, spelling_fields, spelling_hashes
from refpipe.graph.rulings import Ruling
from refpipe.tables.graph import OUTER_LINKS, OUTER_WORKS
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.text.columns import Strings, from_buffers, lengths, places, whole
from refpipe.text.threads import in_threads
from refpipe.text.tokens import hashed

References = Callable[[list[str]], Iterable[pa.Table]]  # the same batches of parsed_references, with these columns

_LEAST_LENDING_SHARE = 0.25
_SENIORITY = ["citing_year", "ref_id", "part"]
_LENT = ("doi", "arxiv_id")
_FIELD_COLUMNS = [
    name for name in PARSED_REFERENCES.schema.names if name not in ("citing_id", "publisher", "isbn", "url")
]
_RULED = {
    "same": "a verdict joins spellings of it",
    "editions": "a verdict makes it an edition of another",
    "different": "a verdict parts it from another",
}
_HEX_DIGITS = np.frombuffer(b"0123456789abcdef", np.uint8)


class OuterWorks:
    """Reads the references several times over, and keeps only numbers for each, so that memory stays small."""

    def __init__(
        self,
        references: References,
        citing_nodes: Callable[[Strings], Strings],
        scratch: Path,
        journals: Mapping[str, str] | None = None,
        rulings: Sequence[Ruling] = (),
        model: Model | None = None,
        memory: Memory | None = None,
    ) -> None:
        self._references, journals = references, journals or journal_names()
        sources = Sources(references(SOURCE_COLUMNS), journals)
        hashes, citing = _hashed(references([*SPELLING_COLUMNS, "citing_id"]), sources, citing_nodes)
        # Spellings are numbered by their hashes, so that the order of the files decides nothing.
        self._hashes, self._first_rows, spellings = np.unique(hashes, return_index=True, return_inverse=True)
        self._spellings = spellings.astype(np.int32)
        del hashes, spellings
        uses = np.bincount(self._spellings, minlength=len(self._hashes)).astype(np.int32)
        forms = np.zeros(len(uses), np.uint64)
        named = rulings, self._numbers_of({text for ruling in rulings for text in ruling[:2]})
        judge = partial(judged, model=model or shipped_model("outer"), journals=journals, memory=memory)
        found = group_spellings(self._fields(sources, uses, forms), self._spellings, citing, judge, named, scratch)
        self._leaders = _leaders(found.works, forms, uses)
        self._reasons = _reasons(*named, self._leaders)
        self._lenders = {name: _lenders(found.marks[name] != 0, self._leaders, uses) for name in _LENT if len(uses)}
        self._citations = _count_distinct(self._leaders[self._spellings], citing, len(uses))
        # An id is that of the spelling that was cited first, which later references do not change.
        seniority = self._seniority(found.families)
        self._founders, self._heads = (_first_of_each(groups, seniority) for groups in (found.works, found.families))

    def links(self) -> Iterator[pa.Table]:
        first = 0
        for batch in self._references(["ref_id", "part"]):
            founders = self._founders[self._spellings[first : first + len(batch)]]
            yield OUTER_LINKS.conform(batch.append_column("outer_id", _ids(self._hashes[founders])))
            first += len(batch)

    def works(self) -> Iterator[pa.Table]:
        is_leader = self._leaders == np.arange(len(self._leaders))
        sizes = np.bincount(self._leaders, minlength=len(self._leaders))
        lent = self._lent_identifiers()
        columns = [name for name in OUTER_WORKS.schema.names if name in PARSED_REFERENCES.schema.names]
        for leaders, rows in self._rows_of(is_leader, columns):
            fields = {name: rows[name] for name in columns}
            for name, (owners, values) in lent.items():
                at = np.minimum(np.searchsorted(owners, leaders), len(owners) - 1)
                fields[name] = pc.coalesce(rows[name], values.take(pa.array(at, mask=owners[at] != leaders)))
            at = pc.index_in(leaders, pa.array(list(self._reasons), pa.int32()))
            fields["reason"] = pa.array(list(self._reasons.values()), pa.string()).take(at)
            named = {"outer_id": self._founders, "family_id": self._heads}
            ids = {name: _ids(self._hashes[spellings[leaders]]) for name, spellings in named.items()}
            yield OUTER_WORKS.conform(
                fields | ids | {"citations": self._citations[leaders], "spellings": sizes[leaders]}
            )

    def _fields(self, sources: Sources, uses: np.ndarray, forms: np.ndarray) -> Iterator[pa.Table]:
        """Notes each spelling's form as it passes: equal where the family name, year and title or source are."""

        def described(batch: tuple[np.ndarray, pa.Table]) -> pa.Table:
            spellings, rows = batch
            fields = spelling_fields(rows, uses[spellings], sources)
            form = sum(hashed(fields[name].cast(pa.string())) for name in ("family", "year", "title_or_source"))
            forms[spellings] = form * (lengths(fields["family"]) > 0)
            return fields.append_column("number", pa.array(spellings))

        return in_threads(described, self._rows_of(np.ones(len(forms), bool), _FIELD_COLUMNS))

    def _seniority(self, families: np.ndarray) -> np.ndarray:
        """Ranks the spellings that are not alone by their first reference: by citing year, and then by id."""
        has_kin, found, first = np.bincount(families, minlength=len(families))[families] > 1, [], 0
        for batch in self._references(_SENIORITY):
            spellings = self._spellings[first : first + len(batch)]
            found.append(_seniors(batch.append_column("spelling", pa.array(spellings)).filter(has_kin[spellings])))
            first += len(batch)
        ranks = np.zeros(len(families), np.int32)
        if found:
            seniors = _seniors(pa.concat_tables(found))["spelling"].to_numpy()
            ranks[seniors] = np.arange(len(seniors))
        return ranks

    def _numbers_of(self, texts: set[str]) -> dict[str, int]:
        """A text that stands for several spellings, as 'ibid.' does, names none."""
        found = defaultdict(list)
        for spellings, rows in self._rows_of(np.ones(len(self._hashes), bool), ["text"]) if texts else ():
            for at in np.flatnonzero(pc.is_in(rows["text"], pa.array(texts))):
                found[rows["text"][at].as_py()].append(spellings[at])
        return {text: numbers[0] for text, numbers in found.items() if len(numbers) == 1}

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
            spellings = self._spellings[first : first + len(batch)]
            rows = np.flatnonzero(chosen[spellings] & (self._first_rows[spellings] == first + np.arange(len(batch))))
            yield spellings[rows], batch.take(rows)
            first += len(batch)


def _hashed(
    batches: Iterable[pa.Table], sources: Sources, citing_nodes: Callable[[Strings], Strings]
) -> tuple[np.ndarray, np.ndarray]:
    """Each reference's spelling and citing work."""
    spellings, citing = [np.zeros(0, np.uint64)], [np.zeros(0, np.uint32)]
    for batch in batches:
        spellings.append(spelling_hashes(batch, sources))
        citing.append(hashed(citing_nodes(batch["citing_id"])).astype(np.uint32))
    return np.concatenate(spellings), np.concatenate(citing)


def _seniors(references: pa.Table) -> pa.Table:
    """Each spelling's first reference, in order. Undated ones come last."""
    references = references.sort_by([(name, "ascending") for name in _SENIORITY])
    return references.take(np.sort(np.unique(references["spelling"].to_numpy(), return_index=True)[1]))


def _leaders(groups: np.ndarray, forms: np.ndarray, uses: np.ndarray) -> np.ndarray:
    """The commonest spelling of each group's commonest form, with an author if any has one."""
    _, form = np.unique(forms + groups.astype(np.uint64), return_inverse=True)
    return _first_of_each(groups, -uses, -np.bincount(form, uses)[form], forms == 0)


def _reasons(rulings: Sequence[Ruling], numbers: Mapping[str, int], leaders: np.ndarray) -> dict[int, str]:
    """What the verdicts did to each work that they name, by its leader."""
    said = defaultdict(set)
    for *texts, verdict in rulings:
        for text in texts if set(texts) <= numbers.keys() else ():
            said[int(leaders[numbers[text]])].add(_RULED[verdict])
    return {leader: "; ".join(sorted(reasons)) for leader, reasons in said.items()}


def _first_of_each(groups: np.ndarray, *order: np.ndarray) -> np.ndarray:
    """For each row, its group's first by the order, in which the last key counts most."""
    rows = np.flatnonzero(np.bincount(groups, minlength=len(groups))[groups] > 1)
    rows = rows[np.lexsort([key[rows] for key in (*order, groups)])]
    best = rows[places(groups[rows]) == 0]
    firsts = np.arange(len(groups), dtype=np.int32)
    firsts[groups[best]] = best
    return firsts[groups]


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
