"""Which records are of one work, and which only look so."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz import fuzz

from refpipe.compare.fields import work_fields
from refpipe.compare.kinds import is_erratum, is_preprint
from refpipe.compare.pairs import compared
from refpipe.graph.groups import Groups, Mark
from refpipe.graph.pairs import RowPairs, distinct_pairs, key, neighbours
from refpipe.text.columns import filled, flags, fold, lengths, whole
from refpipe.text.tokens import first_number, hashed, letters, squashed

IDENTIFIERS = ("doi", "arxiv_id", "bibcode", "pmid")
_BATCH_PAIRS = 200_000
_TITLE_START = 24


class _Evidence:
    """What two records have in common, one flag per pair."""

    def __init__(self, pairs: RowPairs) -> None:
        self.pairs = pairs

    @cached_property
    def title_score(self) -> np.ndarray:
        """A subtitle may be missing. A title of another number scores nothing."""
        whole_score = self.pairs.similarity("title", fuzz.ratio)
        sides = self.pairs.left, self.pairs.right
        is_long = np.minimum(*(lengths(side.text("title")) for side in sides)) >= _TITLE_START
        is_cut = self.pairs.where(is_long & (whole_score < 90), "title", _one_starts_the_other)
        is_other = self.pairs.numbered_apart((whole_score >= 60) & (whole_score < 100), "title")
        return np.where(is_other, 0, np.where(is_cut, 90, whole_score))

    @cached_property
    def author(self) -> np.ndarray:
        left, right = self.pairs.left, self.pairs.right
        scores = (
            compared(left.text(name), right.text(name), fuzz.partial_ratio) for name in ("family", "indexed_family")
        )
        return np.maximum(*scores) >= 85

    @cached_property
    def page(self) -> np.ndarray:
        return self.pairs.same("place")

    @cached_property
    def no_number_differs(self) -> np.ndarray:
        differing = [self.pairs.differ(name) for name in ("volume", "issue", "page_text", "article")]
        return ~np.logical_or.reduce(differing) & (np.abs(self.pairs.gap("year")) <= 1)

    @cached_property
    def source_fits(self) -> np.ndarray:
        return self.pairs.same("abbrev") | (self.pairs.similarity("source", fuzz.token_set_ratio, 100) >= 90)

    @cached_property
    def shares_identifier(self) -> np.ndarray:
        named = [self.pairs.same(name) for name in IDENTIFIERS]
        sides = self.pairs.left, self.pairs.right
        have_others = np.logical_and(
            *(flags(pc.list_value_length(side.text("other_ids")).cast("bool")) for side in sides)
        )
        others = self.pairs.where(have_others, "other_ids", lambda left, right: not set(left).isdisjoint(right))
        return np.logical_or.reduce([*named, others])

    @cached_property
    def by_identifier(self) -> np.ndarray:
        """Chapters can carry their book's DOI, and databases attach wrong ones, so something else must agree."""
        author_fits = self.author | ~self.pairs.both("family")
        # One database may translate a title that another leaves. Within one, these are reviews on one page.
        is_translated = self.author & self.page & self.pairs.differ("source_format")
        is_titled = (self.title_score >= 90) & (author_fits | self.no_number_differs)
        is_cut = self.pairs.where(self.shares_identifier, "title", _one_starts_the_other)
        is_reworded = ((self.title_score >= 60) | is_cut | ~self.pairs.both("title")) & author_fits
        return self.shares_identifier & (is_titled | is_translated | (is_reworded & ~self.pairs.differ("page_text")))

    @cached_property
    def by_place(self) -> np.ndarray:
        is_titled = (self.title_score >= 90) & (self.author | self.source_fits & ~self.pairs.both("family"))
        is_untitled = ~self.pairs.both("title") & self.author & self.source_fits
        return self.pairs.same("volume") & self.page & self.no_number_differs & (is_titled | is_untitled)

    @cached_property
    def by_title(self) -> np.ndarray:
        """Without pages to go by, a short title such as 'Editorial' is not enough."""
        is_telling = (lengths(self.pairs.left.text("title")) >= _TITLE_START) | self.page | self._are_books
        is_dated = self.pairs.same("year") | (self.pairs.both("source") & ~self.pairs.both("volume"))
        fits = self.no_number_differs & self.source_fits & is_dated & ~self._are_other_types
        return self.pairs.same("title_letters") & self.author & is_telling & fits

    @property
    def _are_books(self) -> np.ndarray:
        return self.pairs.same("type") & flags(pc.is_in(self.pairs.left.text("type"), pa.array(["book", "thesis"])))

    @property
    def _are_other_types(self) -> np.ndarray:
        """A thesis, a report and a talk often share their title with an article."""
        return self.pairs.differ("type") & ~self.pairs.both("source")


def _one_starts_the_other(left: str, right: str) -> bool:
    return left.startswith(right + " ") or right.startswith(left + " ")


class _Rule(NamedTuple):
    reason: str
    test: Callable[[_Evidence], np.ndarray]


# The first that fits a pair names it, and earlier rules are served first where pairs contradict each other.
_RULES = (
    _Rule("the same identifier", lambda evidence: evidence.by_identifier),
    _Rule("the same volume and page", lambda evidence: evidence.by_place),
    _Rule("the same title, first author and year", lambda evidence: evidence.by_title),
)
_NO_RULE = len(_RULES)
_SHARED_IDENTIFIER = "they share an identifier, but their other fields differ"
_ONE_ID = "records with different titles have this id"


class Duplicates(NamedTuple):
    members: pa.Table  # work_id, group_number and reason, for the records that are not alone
    doubts: pa.Table  # work_id and other_id, as the records have them, and reason


def find_duplicates(records: Callable[[], Iterable[pa.Table]]) -> Duplicates:
    """`records` gives the same batches of source_records each time. Only those that share a key are kept in memory."""
    left, right = _candidates(records())
    rows, inverse = np.unique(np.concatenate([left, right]), return_inverse=True)
    left, right = np.split(inverse, 2)
    fields = pa.concat_tables(map(_fields, _chosen(records(), rows))).combine_chunks()
    batches = range(0, max(len(left), 1), _BATCH_PAIRS)
    judged = [
        _judge(RowPairs.within(fields, *(side[at : at + _BATCH_PAIRS] for side in (left, right)))) for at in batches
    ]
    rule, has_one_id, is_suspect = (np.concatenate(column) for column in zip(*judged, strict=True))

    groups = Groups(len(rows))
    groups.join(left[has_one_id], right[has_one_id])
    alike = np.flatnonzero(rule < _NO_RULE)
    alike = alike[np.argsort(rule[alike], kind="stable")]
    groups.join(left[alike], right[alike], _marks(fields))

    is_joined = groups.roots[left] == groups.roots[right]
    reasons = np.full(len(rows), _NO_RULE)
    for side in (left, right):
        np.minimum.at(reasons, side[is_joined & ~has_one_id], rule[is_joined & ~has_one_id])
    members = pa.table(
        {
            "work_id": fields["work_id"],
            "group_number": groups.roots,
            "reason": pa.array([*(rule.reason for rule in _RULES), None]).take(reasons),
        }
    ).filter(np.bincount(groups.roots, minlength=len(rows))[groups.roots] > 1)
    is_doubted = np.where(has_one_id, is_suspect, ~is_joined & (is_suspect | (rule < _NO_RULE)))
    return Duplicates(members, _doubts(RowPairs.within(fields, left, right).only(is_doubted), rule[is_doubted]))


def _candidates(batches: Iterable[pa.Table]) -> tuple[np.ndarray, np.ndarray]:
    keys, other_keys, other_rows, count = [], [], [], 0
    for batch in batches:
        keys.append(list(_keys(batch)))
        others = whole(batch["other_ids"])
        other_keys.append(hashed(others.flatten()))
        other_rows.append(pc.list_parent_indices(others).to_numpy() + count)
        count += len(batch)
    owners = np.concatenate(other_rows)
    left, right = (owners[side] for side in neighbours(np.concatenate(other_keys)))
    found = [neighbours(np.concatenate(column)) for column in zip(*keys, strict=True)]
    return distinct_pairs([*found, (left[left != right], right[left != right])])


def _keys(records: pa.Table) -> Iterator[np.ndarray]:
    yield from (key(records[name]) for name in ("work_id", *IDENTIFIERS))
    title = squashed(fold(records["title"]))
    start = hashed(pc.utf8_slice_codeunits(title, 0, _TITLE_START))
    family = hashed(
        letters(fold(pc.list_element(pc.split_pattern_regex(filled(records["authors"]), "[,;]", max_splits=1), 0)))
    )
    volume, place, year = first_number(records["volume"]) + 1, _place(records) + 1, whole(records["year"]).fill_null(0)
    yield key(family, title)
    yield key(title, year.to_numpy())
    yield key(family, volume, place)
    yield key(start, volume, place)


def _place(records: pa.Table) -> np.ndarray:
    return first_number(pc.coalesce(records["first_page"], records["article_number"]))


def _chosen(batches: Iterable[pa.Table], rows: np.ndarray) -> Iterator[pa.Table]:
    first = 0
    for batch in batches:
        start, end = np.searchsorted(rows, [first, first + len(batch)])
        yield batch.take(rows[start:end] - first)
        first += len(batch)


def _fields(records: pa.Table) -> pa.Table:
    fields = work_fields(records)
    kept = ["work_id", "title", "family", "indexed_family", "year", "source", "abbrev", "type", "other_ids"]
    return pa.table(
        {name: fields[name] for name in (*kept, *IDENTIFIERS, "volume", "issue", "page_text", "article")}
        | {
            "title_letters": squashed(fields["title"]),
            "place": _place(records),
            "kind": is_preprint(records) * 2 + is_erratum(records),
            "source_format": filled(records["source_format"]),
            "user_table": np.where(flags(pc.equal(records["id_origin"], "user")), hashed(records["source_file"]), 0),
        }
    )


def _judge(pairs: RowPairs) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each pair's first rule, whether it has one id, and whether it shares an id or identifier against the evidence."""
    evidence = _Evidence(pairs)
    # A preprint is not its published version, nor an erratum its article.
    is_one_kind, has_one_id = pairs.same("kind"), pairs.same("work_id")
    rule = np.select([rule.test(evidence) & is_one_kind for rule in _RULES], range(_NO_RULE), _NO_RULE)
    is_retitled = pairs.both("title") & (evidence.title_score < 60)
    return rule, has_one_id, np.where(has_one_id, is_retitled, evidence.shares_identifier & is_one_kind)


def _marks(fields: pa.Table) -> list[Mark]:
    tables = whole(fields["user_table"]).to_numpy()
    return [
        Mark(np.where(tables != 0, hashed(fields["work_id"]), 0), tables),
        *(Mark(hashed(fields[name])) for name in ("doi", "arxiv_id", "pmid")),
    ]


def _doubts(pairs: RowPairs, rule: np.ndarray) -> pa.Table:
    in_one_table = pairs.same("user_table") & (pairs.left.number("user_table") != 0)
    obstacle = np.select(
        [in_one_table, pairs.differ("doi")],
        [", but one table gives them different ids", ", but different DOIs"],
        ", but their ids or identifiers keep them apart",
    )
    alike = pc.binary_join_element_wise(pa.array([*(rule.reason for rule in _RULES), None]).take(rule), obstacle, "")
    reason = pc.if_else(pairs.same("work_id"), _ONE_ID, alike.fill_null(_SHARED_IDENTIFIER))
    return pa.table({"work_id": pairs.left.text("work_id"), "other_id": pairs.right.text("work_id"), "reason": reason})
