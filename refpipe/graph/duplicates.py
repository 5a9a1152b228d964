"""Which records are of one work, and which only look so."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.evidence import Evidence
from refpipe.compare.fields import IDENTIFIERS, with_columns, work_fields
from refpipe.compare.journals import journal_names
from refpipe.compare.kinds import is_preprint
from refpipe.compare.model import Model, shipped_model
from refpipe.compare.pairs import Pairs, listed
from refpipe.compare.reasons import DIFFERENT, SAME, grades, is_supported, worded
from refpipe.graph.blocking import by_fullness, distinct_pairs, key, neighbours
from refpipe.graph.groups import NEVER, Edges, grouped
from refpipe.graph.rulings import Ruling, ruled
from refpipe.text.alignment import Alignment
from refpipe.text.columns import cut, filled, flags, fold, lengths, whole
from refpipe.text.tokens import first_number, hashed, letters, squashed

LEAST_ODDS = 1.1  # in log-odds: a wrong merge loses a work, so it costs as much as three missed ones
_IDENTIFIED = 8.0
_BATCH_PAIRS = 100_000
_ONE_ID = "records with different titles have this id"
_SHARED_IDENTIFIER = "they share an identifier, but their other fields differ"
_RULED = "a verdict joins them"
_OBSTACLES = (
    ", but one table gives them different ids",
    ", but different DOIs",
    ", but that is too little",
    ", but other records fit as well, or keep them apart",
)


class Duplicates(NamedTuple):
    members: pa.Table  # work_id, group_number, reason and confidence, for the records that are not alone
    doubts: pa.Table  # work_id and other_id, as the records have them, reason and confidence


def find_duplicates(
    records: Callable[[], Iterable[pa.Table]],
    journals: Mapping[str, str] | None = None,
    rulings: Sequence[Ruling] = (),
    model: Model | None = None,
) -> Duplicates:
    """`records` gives the same batches of source_records each time. Only those that share a key are kept in memory."""
    named = pa.array({name for ruling in rulings for name in ruling[:2]}, pa.string())
    fields, left, right = candidate_pairs(records, named)
    ids = whole(fields["work_id"])
    first_rows = pc.index_in(ids, ids).to_numpy()
    rows = {ids[row].as_py(): row for row in pc.index_in(named, ids).drop_null().to_pylist()}

    batches = (slice(at, at + _BATCH_PAIRS) for at in range(0, max(len(left), 1), _BATCH_PAIRS))
    weigh = (model or shipped_model("duplicates"), journals or journal_names())
    found = pa.concat_tables(_judged(Pairs.within(fields, left[at], right[at]), *weigh) for at in batches)
    margins = found["margin"].to_numpy()
    edges = Edges(left, right, margins)
    roots, parted = ruled(
        lambda walls: _grouped(fields, first_rows, Edges.joined([edges, walls])), first_rows, rulings, rows, "same"
    )

    is_joined, has_one_id = roots[left] == roots[right], first_rows[left] == first_rows[right]
    is_parted = np.isin(
        key(roots[left] + 1) + key(roots[right] + 1), key(roots[parted.left] + 1) + key(roots[parted.right] + 1)
    )
    is_doubted = (lengths(found["doubt"]) > 0) & (has_one_id == flags(pc.equal(found["doubt"], _ONE_ID)))
    doubts = {"work_id": ids.take(left), "other_id": ids.take(right), "reason": found["doubt"]}
    doubts = pa.table(doubts | {"confidence": found["confidence"]}).filter(
        is_doubted & (has_one_id | ~is_joined & ~is_parted)
    )

    # Each record gives the reason of its surest pair.
    joining = np.flatnonzero(is_joined & ~has_one_id & (margins > 0))
    joining, surest = joining[np.argsort(margins[joining], kind="stable")], np.full(len(ids), -1)
    surest[np.stack([left[joining], right[joining]], axis=1)] = joining[:, None]
    best = found.take(pa.array(surest, mask=surest < 0))
    joins = [pair for *pair, verdict in rulings if verdict == "same" and set(pair) <= rows.keys()]
    is_ruled = np.isin(first_rows, [rows[name] for pair in joins for name in pair])
    members = {name: pc.if_else(is_ruled, value, best[name]) for name, value in (("reason", _RULED), ("confidence", 1))}
    is_member = np.bincount(roots, minlength=len(ids))[roots] > 1
    return Duplicates(pa.table({"work_id": ids, "group_number": roots} | members).filter(is_member), doubts)


def _grouped(fields: pa.Table, start: np.ndarray, edges: Edges) -> np.ndarray:
    """Rows to which one table gives different ids stay apart, even if they share no key and meet through a third."""
    marks = [hashed(fields[name]) for name in ("doi", "arxiv_id", "pmid")]
    while True:
        roots = grouped(start, edges, np.ones(len(start)), marks)
        left, right = neighbours(key(roots + 1, fields["user_table"].to_numpy()))
        clashes = Edges(left, right, np.full(len(left), NEVER)).only(start[left] != start[right])
        if not len(clashes.left):
            return roots
        edges = Edges.joined([edges, clashes])


def candidate_pairs(
    records: Callable[[], Iterable[pa.Table]], named: pa.Array
) -> tuple[pa.Table, np.ndarray, np.ndarray]:
    """The fields of the records that share a key or are named, by id, and each pair's vaguer and fuller row."""
    keys, other_keys, other_rows, chosen, count = [], [], [], [], 0
    for batch in records():
        keys.append(list(_keys(batch)))
        others = whole(batch["other_ids"])
        other_keys.append(hashed(others.flatten()))
        other_rows.append(pc.list_parent_indices(others).to_numpy() + count)
        chosen.append(np.flatnonzero(pc.is_in(batch["work_id"], named)) + count)
        count += len(batch)
    left, right = (np.concatenate(other_rows)[side] for side in neighbours(np.concatenate(other_keys)))
    found = [neighbours(np.concatenate(column)) for column in zip(*keys, strict=True)]
    ends = distinct_pairs([*found, (left[left != right], right[left != right])])
    rows = np.unique(np.concatenate([*ends, *chosen]))
    fields = pa.concat_tables(map(_fields, _chosen(records(), rows)))
    order = pc.sort_indices(fields, [(name, "ascending") for name in ("work_id", "title", "fullness")]).to_numpy()
    fields, places = fields.take(order).combine_chunks(), np.argsort(order).astype(np.int32)
    left, right = distinct_pairs([(places[np.searchsorted(rows, ends[0])], places[np.searchsorted(rows, ends[1])])])
    pairs = Pairs.within(fields, *by_fullness(left, right, fields["fullness"].to_numpy()))
    title = Alignment(fields["title"], pairs.reference.rows, fields["title"], pairs.work.rows).inside
    pairs = pairs.only(
        (np.abs(title) >= 0.5) | pairs.equal("work_id") | _share_identifier(pairs) | pairs.equal("family")
    )
    return fields, pairs.reference.rows, pairs.work.rows


def _keys(records: pa.Table) -> Iterator[np.ndarray]:
    yield from (key(records[name]) for name in ("work_id", *IDENTIFIERS))
    title = squashed(fold(records["title"]))
    start, end = hashed(cut(title, 0, 24)), hashed(cut(title, -24))
    first_name = pc.list_element(pc.split_pattern_regex(filled(records["authors"]), "[,;]", max_splits=1), 0)
    family, year = hashed(letters(fold(first_name))), whole(records["year"]).fill_null(0).to_numpy()
    volume = first_number(records["volume"]) + 1
    place = first_number(pc.coalesce(records["first_page"], records["article_number"])) + 1
    yield from (key(family, start), key(start, year), key(end, year), key(family, year, cut(title, 0, 8)))
    yield from (key(family, year, place), key(family, volume, place), key(start, volume, place))
    yield key(year, volume, place, first_number(records["last_page"]) + 1)


def _chosen(batches: Iterable[pa.Table], rows: np.ndarray) -> Iterator[pa.Table]:
    first = 0
    for batch in batches:
        start, end = np.searchsorted(rows, [first, first + len(batch)])
        yield batch.take(rows[start:end] - first)
        first += len(batch)


def _fields(records: pa.Table) -> pa.Table:
    fields = work_fields(records)
    given = sum(fields[name].to_numpy() >= 0 for name in ("year", "volume", "issue", "page", "last_page"))
    more = {
        "fullness": given + 8 * lengths(fields["title"]).astype(np.int64),
        "is_preprint": is_preprint(records),
        "source_format": filled(records["source_format"]),
        "user_table": np.where(flags(pc.equal(records["id_origin"], "user")), hashed(records["source_file"]), 0),
    }
    return with_columns(fields, more)


def _share_identifier(pairs: Pairs) -> np.ndarray:
    shared = np.logical_or.reduce([pairs.equal(name) for name in IDENTIFIERS])
    others = pairs.reference.text("other_ids")
    rows = pc.list_parent_indices(others).to_numpy()
    shared[rows[listed(others.flatten(), pairs.work.text("other_ids").take(rows))]] = True
    return shared


def _judged(pairs: Pairs, model: Model, journals: Mapping[str, str]) -> pa.Table:
    """Each pair's margin, confidence and reason, and what to say of it if it is not merged."""
    found = Evidence(pairs, journals)
    graded, is_named, odds = grades(found), _share_identifier(pairs), model.margin(found)
    # Chapters can carry their book's DOI, and databases attach wrong ones, so something else must agree.
    is_retitled = (graded["title"] == DIFFERENT) & (found["cited_title_inside"] < 1) | (
        found["title_swapped_marks"] > 0
    )
    # One database may translate a title that another leaves. Within one, these are reviews on one page.
    is_translated = (graded["author"] == SAME) & (graded["page"] == SAME) & pairs.differ("source_format")
    is_elsewhere = (found["place"] == 0) & (graded["title"] != SAME) | (graded["author"] == DIFFERENT) & (
        graded["title"] != SAME
    )
    is_backed = is_named & ~is_supported(graded)[1] & (is_translated | ~is_retitled & ~is_elsewhere)
    odds = np.where(is_backed, np.maximum(odds, _IDENTIFIED), odds)

    def is_alike(name: str) -> np.ndarray:
        return pairs.reference.number(name) == pairs.work.number(name)

    # A preprint is not its published version, nor an erratum its article, nor part I part II.
    is_one_kind = is_alike("is_preprint") & is_alike("is_erratum") & (found["title_swapped_marks"] <= 0)
    in_one_table = is_alike("user_table") & (pairs.work.number("user_table") != 0) & ~pairs.equal("work_id")
    reason = worded({"identifier": SAME * is_backed} | graded)
    obstacle = np.select([in_one_table, pairs.differ("doi"), odds <= LEAST_ODDS], [0, 1, 2], 3)
    alike = pc.binary_join_element_wise(reason, pa.array(_OBSTACLES).take(obstacle), "")
    doubt = pc.if_else(is_one_kind & (odds > 0), alike, pc.if_else(is_one_kind & is_named, _SHARED_IDENTIFIER, ""))
    return pa.table(
        {
            "margin": np.where(is_one_kind & ~in_one_table, odds - LEAST_ODDS, NEVER),
            "confidence": (1 / (1 + np.exp(-odds))).round(5),
            "reason": reason,
            "doubt": pc.if_else(pairs.equal("work_id") & is_retitled, _ONE_ID, doubt),
        }
    )
