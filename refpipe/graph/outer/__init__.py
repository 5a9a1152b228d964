"""Outer works: the references that are not in the catalogue, clustered across their spellings."""

from binascii import hexlify
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate, pairwise, starmap
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.journals import journal_names
from refpipe.compare.model import Model, shipped_model
from refpipe.graph.blocking import numbers
from refpipe.graph.outer.cluster import group_spellings
from refpipe.graph.outer.judging import judged
from refpipe.graph.outer.spellings import (
    FIELD_COLUMNS,
    SOURCE_COLUMNS,
    SPELLING_COLUMNS,
    Sources,
    spelling_fields,
    spelling_hashes,
    with_spellings,
)
from refpipe.graph.rulings import Ruling
from refpipe.tables.graph import OUTER_LINKS, OUTER_WORKS
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.text.columns import Strings, from_buffers, lengths, on_distinct, places, whole
from refpipe.text.threads import in_threads
from refpipe.text.tokens import hashed, mixed

_LEAST_LENDING_SHARE = 0.25
_SENIORITY = ["citing_year", "ref_id", "part"]
_LENT = ("doi", "arxiv_id")
_RULED = {
    "same": "a verdict joins spellings of it",
    "editions": "a verdict makes it an edition of another",
    "different": "a verdict parts it from another",
}


class Batch(NamedTuple):
    """Some references, of which any columns can be read."""

    parsed: Callable[[list[str]], pa.Table]
    described: Callable[[list[str]], pa.Table]  # the same rows, from with_spellings
    rows: np.ndarray  # those that are outside the catalogue

    @classmethod
    def of(cls, parsed: pa.Table) -> "Batch":
        described = with_spellings(parsed).append_column("citing_id", parsed["citing_id"])
        return cls(parsed.select, described.select, np.arange(len(parsed)))


class OuterWorks:
    """Reads the references several times over, and keeps only numbers for each, so that memory stays small."""

    def __init__(
        self,
        batches: Sequence[Batch],
        citing_nodes: Callable[[Strings], Strings],
        scratch: Path,
        journals: Mapping[str, str] | None = None,
        rulings: Sequence[Ruling] = (),
        model: Model | None = None,
        memory_folder: Path | None = None,
    ) -> None:
        self._batches, journals = batches, journals or journal_names()
        sources = Sources(in_threads(lambda one: one.described(SOURCE_COLUMNS).take(one.rows), batches), journals)
        hashes, citing = _hashed(batches, sources, citing_nodes)
        # Spellings are numbered by their hashes, so that the order of the files decides nothing.
        self._hashes, spellings = np.unique(hashes, return_inverse=True)
        self._spellings = spellings.astype(np.int32)
        self._is_first = _are_first(self._spellings, len(self._hashes))
        del hashes, spellings
        uses = np.bincount(self._spellings, minlength=len(self._hashes)).astype(np.int32)
        forms = np.zeros(len(uses), np.uint64)
        named = rulings, self._numbers_of({text for ruling in rulings for text in ruling[:2]})
        judge = partial(judged, model=model or shipped_model("outer"), journals=journals)
        fields = self._fields(sources, uses, forms)
        found = group_spellings(fields, self._hashes, self._spellings, citing, judge, named, scratch, memory_folder)
        self._leaders = _leaders(found.works, forms, uses)
        self._reasons = _reasons(*named, self._leaders)
        self._lenders = {name: _lenders(found.marks[name] != 0, self._leaders, uses) for name in _LENT if len(uses)}
        self._citations = _count_distinct(self._leaders[self._spellings], citing, len(uses))
        # An id is that of the spelling that was cited first, which later references do not change.
        seniority = self._seniority(found.families)
        self._founders, self._heads = (_first_of_each(groups, seniority) for groups in (found.works, found.families))

    def links(self) -> Iterator[pa.Table]:
        def linked(placed: tuple[Batch, slice]) -> pa.Table:
            batch, span = placed
            ids = _ids(self._hashes[self._founders[self._spellings[span]]])
            return OUTER_LINKS.conform(batch.parsed(["ref_id", "part"]).take(batch.rows).append_column("outer_id", ids))

        return in_threads(linked, self._placed())

    def works(self) -> Iterator[pa.Table]:
        is_leader = self._leaders == np.arange(len(self._leaders))
        sizes = np.bincount(self._leaders, minlength=len(self._leaders))
        lent = self._lent_identifiers()
        columns = [name for name in OUTER_WORKS.schema.names if name in PARSED_REFERENCES.schema.names]
        ruled, reasons = pa.array(list(self._reasons), pa.int32()), pa.array(list(self._reasons.values()), pa.string())

        def described(found: tuple[Batch, np.ndarray, np.ndarray]) -> pa.Table:
            batch, leaders, rows = found
            parsed = batch.parsed(columns).take(rows)
            fields = {name: parsed[name] for name in columns}
            for name, (lent_at, values) in lent.items():
                at = lent_at[leaders]
                fields[name] = pc.coalesce(parsed[name], values.take(pa.array(at, mask=at < 0)))
            fields["reason"] = reasons.take(pc.index_in(leaders, ruled))
            named = {"outer_id": self._founders, "family_id": self._heads}
            fields |= {name: _ids(self._hashes[spellings[leaders]]) for name, spellings in named.items()}
            return OUTER_WORKS.conform(fields | {"citations": self._citations[leaders], "spellings": sizes[leaders]})

        return in_threads(described, self._firsts(is_leader))

    def _fields(self, sources: Sources, uses: np.ndarray, forms: np.ndarray) -> Iterator[pa.Table]:
        """Notes each spelling's form as it passes: equal where the family name, year and title or source are."""

        def described(found: tuple[Batch, np.ndarray, np.ndarray]) -> pa.Table:
            batch, spellings, rows = found
            fields = spelling_fields(batch.described(FIELD_COLUMNS).take(rows), uses[spellings], sources)
            form = mixed(hashed(fields["family"]) + numbers(fields, "year").astype(np.uint64))
            forms[spellings] = (form + hashed(fields["title_or_source"])) * (lengths(fields["family"]) > 0)
            return fields.append_column("number", pa.array(spellings))

        return in_threads(described, self._firsts(np.ones(len(forms), bool)))

    def _seniority(self, families: np.ndarray) -> np.ndarray:
        """Ranks the spellings that are not alone by their first reference: by citing year, and then by id."""
        has_kin = np.bincount(families, minlength=len(families))[families] > 1

        def seniors_of(placed: tuple[Batch, slice]) -> pa.Table:
            batch, span = placed
            spellings = self._spellings[span]
            chosen = has_kin[spellings]
            rows = batch.parsed(_SENIORITY).take(batch.rows[chosen])
            return _seniors(rows.append_column("spelling", pa.array(spellings[chosen])))

        found = list(in_threads(seniors_of, self._placed()))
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
        return {text: own[0] for text, own in found.items() if len(own) == 1}

    def _lent_identifiers(self) -> dict[str, tuple[np.ndarray, pa.Array]]:
        """For each identifier, the values that other spellings lend, after each leader's place among them or -1."""
        lent = {}
        for name, lends in self._lenders.items():
            if lends.any():
                spellings, rows = zip(*self._rows_of(lends, [name]), strict=True)
                leaders, first = np.unique(self._leaders[np.concatenate(spellings)], return_index=True)
                at = np.full(len(lends), -1, np.int32)
                at[leaders] = np.arange(len(leaders))
                lent[name] = at, whole(pa.concat_tables(rows)[name]).take(first)
        return lent

    def _rows_of(self, chosen: np.ndarray, columns: list[str]) -> Iterator[tuple[np.ndarray, pa.Table]]:
        """The numbers of the chosen spellings, each with the first reference that has it."""
        return in_threads(lambda found: (found[1], found[0].parsed(columns).take(found[2])), self._firsts(chosen))

    def _firsts(self, chosen: np.ndarray) -> Iterator[tuple[Batch, np.ndarray, np.ndarray]]:
        """Each batch, with the chosen spellings that it is the first to have, and their rows in it."""
        for batch, span in self._placed():
            spellings = self._spellings[span]
            is_first = chosen[spellings] & self._is_first[span]
            if is_first.any():
                yield batch, spellings[is_first], batch.rows[is_first]

    def _placed(self) -> Iterator[tuple[Batch, slice]]:
        """Each batch, and where its references stand among all."""
        bounds = accumulate((len(batch.rows) for batch in self._batches), initial=0)
        return zip(self._batches, starmap(slice, pairwise(bounds)), strict=True)


def _hashed(
    batches: Iterable[Batch], sources: Sources, citing_nodes: Callable[[Strings], Strings]
) -> tuple[np.ndarray, np.ndarray]:
    """Each reference's spelling and citing work."""

    def of_batch(batch: Batch) -> tuple[np.ndarray, np.ndarray]:
        rows = batch.described([*SPELLING_COLUMNS, "citing_id"]).take(batch.rows)
        citing = on_distinct(rows["citing_id"], lambda ids: hashed(citing_nodes(ids)).astype(np.uint32))
        return spelling_hashes(rows, sources), citing.to_numpy()

    nothing = np.zeros(0, np.uint64), np.zeros(0, np.uint32)
    spellings, citing = map(np.concatenate, zip(nothing, *in_threads(of_batch, batches), strict=True))
    return spellings, citing


def _are_first(spellings: np.ndarray, count: int) -> np.ndarray:
    """Which references are the first with their spelling."""
    rows, firsts = np.arange(len(spellings)), np.full(count, len(spellings))
    np.minimum.at(firsts, spellings, rows)
    return firsts[spellings] == rows


def _seniors(references: pa.Table) -> pa.Table:
    """Each spelling's first reference, in order. Undated ones come last."""
    references = references.sort_by([(name, "ascending") for name in _SENIORITY])
    return references.take(np.sort(np.unique(references["spelling"].to_numpy(), return_index=True)[1]))


def _leaders(groups: np.ndarray, forms: np.ndarray, uses: np.ndarray) -> np.ndarray:
    """The commonest spelling of each group's commonest form, with an author if any has one."""
    _, form = np.unique(forms + groups.astype(np.uint64), return_inverse=True)
    return _first_of_each(groups, -uses, -np.bincount(form, uses)[form], forms == 0)


def _reasons(rulings: Sequence[Ruling], named: Mapping[str, int], leaders: np.ndarray) -> dict[int, str]:
    """What the verdicts did to each work that they name, by its leader."""
    said = defaultdict(set)
    for *texts, verdict in rulings:
        for text in texts if set(texts) <= named.keys() else ():
            said[int(leaders[named[text]])].add(_RULED[verdict])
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
    characters[:, 1:] = np.frombuffer(hexlify(hashes.astype(">u8").tobytes()), np.uint8).reshape(-1, 16)
    return from_buffers(np.arange(len(hashes) + 1, dtype=np.int32) * 17, characters.ravel())
