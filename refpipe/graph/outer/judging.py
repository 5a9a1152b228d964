"""Which spellings may name one work, and how surely."""

from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.evidence import Evidence
from refpipe.compare.fields import IDENTIFIERS
from refpipe.compare.journals import full_names
from refpipe.compare.kinds import SERIAL
from refpipe.compare.memory import Memory
from refpipe.compare.model import Model
from refpipe.compare.pairs import Pairs
from refpipe.compare.reasons import DIFFERENT, SAME, grades, is_supported
from refpipe.graph.blocking import by_fullness, distinct_pairs, key, neighbours, numbers
from refpipe.graph.groups import Edges
from refpipe.text.alignment import Alignment
from refpipe.text.columns import Strings, cut, flags, lengths, matches, whole
from refpipe.text.threads import in_threads
from refpipe.text.tokens import hashed, mixed, squashed

KEYS_A_ROW = 4  # on average
LEAST_ODDS = 0.4  # in log-odds, as for a link
_BATCH_PAIRS = 30_000
IDENTIFIED, _UNLIKE = 8.0, -3.0
_NAMED_BY = (*IDENTIFIERS, "record_id")


def block_keys(fields: pa.Table) -> Iterator[tuple[np.ndarray, Strings | None]]:
    """Keys under which spellings meet, each with the order in which a crowded block is walked."""
    for name in _NAMED_BY:
        yield hashed(fields[name]), fields["family"]
    name = squashed(fields["title_or_source"])
    year, volume, page = (numbers(fields, name) for name in ("year", "volume", "page"))
    is_titled, is_typed = lengths(fields["title"]) > 0, _is_typed(fields)
    family = np.where(lengths(name) > 0, hashed(fields["indexed_family"]), 0)
    yield key(volume, page, year), fields["family"]
    yield key(family, page), name
    yield key(family, year), pc.binary_join_element_wise(cut(fields["initials"], 0, 1), name, " ")
    # Without a volume, a CR string's source may well be a title.
    may_be_title = is_titled | (volume == 0) | (page == 0)
    yield key(may_be_title & (is_titled | (volume == 0)), cut(name, 0, 10), year), fields["family"]
    yield key(may_be_title, family, cut(name, 0, 4)), name
    if is_typed.any():
        yield key(is_titled, cut(name, 0, 16)), fields["family"]
        yield key(is_titled, cut(name, -12), year), name
        # OCR leaves some part of a string whole.
        parts = (hashed(cut(fields["family"], 0, 3)), hashed(cut(fields["family"], -3)))
        for one, other in (
            (volume, page),
            (year, page),
            *((part, place) for part in parts for place in (year, volume, page)),
        ):
            yield key(is_typed & ~is_titled, one, other), fields["text"]


def candidate_pairs(fields: pa.Table, shard: int = 0, shard_count: int = 1) -> tuple[np.ndarray, np.ndarray]:
    """The vaguer and the fuller spelling of each pair that shares one of this shard's keys."""
    # Ties go by the spellings' numbers, so the rows are taken in that order.
    count, rows = np.uint64(shard_count), np.argsort(fields["number"].to_numpy())
    found = [
        neighbours(np.where(keys % count == shard, keys, 0)[rows], order, rows) for keys, order in block_keys(fields)
    ]
    vaguer, fuller = by_fullness(*distinct_pairs(found), fullness(fields)[rows])
    return rows[vaguer], rows[fuller]


def fullness(fields: pa.Table) -> np.ndarray:
    given = [whole(fields[name]).to_numpy() >= 0 for name in ("year", "volume", "page")]
    given += [lengths(fields[name]) > 0 for name in ("family", "title")]
    detail = np.packbits(given, axis=0, bitorder="little")[0].astype(np.int32)
    return detail << 16 | lengths(fields["title_or_source"])


def judged(
    fields: pa.Table,
    vaguer: np.ndarray,
    fuller: np.ndarray,
    model: Model,
    journals: Mapping[str, str],
    memory: Memory | None = None,
) -> Edges:
    """A pair is compared only if it is new to the memory, or one of its spellings has changed."""
    memory, margins = memory or Memory(), np.empty(len(vaguer), np.float32)
    versions = fields["version"].to_numpy() + hashed(full_names(fields["source"], journals))
    keys = mixed(versions)[vaguer] + versions[fuller]
    is_known, known = memory.recall(keys)
    new = np.flatnonzero(~is_known)
    margins[is_known] = known["margin"].to_numpy() if known else 0
    is_needed = np.zeros(len(fields), bool)
    is_needed[vaguer[new]] = is_needed[fuller[new]] = True
    needed, rows = fields.filter(is_needed).combine_chunks(), np.cumsum(is_needed) - 1
    margins[new] = _compared(needed, rows[vaguer[new]], rows[fuller[new]], model, journals)
    memory.keep(keys[new], margin=margins[new])
    number = fields["number"].to_numpy()
    return Edges(number[vaguer], number[fuller], margins).only(~np.isnan(margins))


def _compared(
    fields: pa.Table, vaguer: np.ndarray, fuller: np.ndarray, model: Model, journals: Mapping[str, str]
) -> np.ndarray:
    """NaN is no opinion: a spelling without an author that fits one of a work's spellings need not fit them all."""
    is_named, is_plausible = shortlisted(fields, vaguer, fuller)
    margins = np.where(lengths(fields["family"])[vaguer] > 0, _UNLIKE, np.nan).astype(np.float32)
    is_plain = is_named & _same(fields, "family", vaguer, fuller) & _same(fields, "source", vaguer, fuller)
    margins[is_plain] = IDENTIFIED
    chosen = np.flatnonzero(is_plausible & ~is_plain)
    # Neighbouring pairs then share spellings, whose words are read once.
    chosen = chosen[np.argsort(hashed(fields["family"])[fuller[chosen]])]
    batches = np.array_split(chosen, range(_BATCH_PAIRS, len(chosen), _BATCH_PAIRS))

    def weigh(batch: np.ndarray) -> np.ndarray:
        return _margins(Pairs.within(fields, vaguer[batch], fuller[batch]), is_named[batch], model, journals)

    if len(chosen):
        margins[chosen] = np.concatenate(list(in_threads(weigh, batches)))
    return margins


def _margins(pairs: Pairs, is_named: np.ndarray, model: Model, journals: Mapping[str, str]) -> np.ndarray:
    found = Evidence(pairs, journals)
    margins = np.where(_are_other_works(found), _UNLIKE, model.margin(found).clip(max=IDENTIFIED) - LEAST_ODDS)
    if len(named := np.flatnonzero(is_named)):
        # A database may attach a wrong DOI, and chapters may carry their book's.
        graded = grades(Evidence(pairs.only(named), journals))
        is_backed, is_opposed = is_supported(graded)
        is_other = sum(graded[name] == DIFFERENT for name in ("title", "source", "year", "page")) >= 2
        is_other |= (graded["year"] == DIFFERENT) & (graded["source"] != SAME) & (graded["title"] != SAME)
        margins[named[(is_backed | ~is_opposed) & (~is_other | (graded["page"] == SAME))]] = IDENTIFIED
    return margins


def _are_other_works(found: Evidence) -> np.ndarray:
    """What the labelled pairs are too few to teach: parts have numbers, and only a published book has editions."""
    is_renumbered = np.where(found["title"] < 0, found["source_swapped_marks"], found["title_swapped_marks"]) > 0
    is_unpublished = (found["theses"] > 0) | found.both.work.says("text", "unpub")
    is_no_edition = (found["title"] < 0) & (found["years_apart"] > 0) & ((found["source_swapped"] > 0) | is_unpublished)
    return (is_renumbered | is_no_edition) & (found["place"] != 1) & (found["is_garbled"] == 0)


def shortlisted(fields: pa.Table, vaguer: np.ndarray, fuller: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which pairs share an identifier, and which are worth the model's time."""

    @cache
    def same(name: str) -> np.ndarray:
        return _same(fields, name, vaguer, fuller)

    @cache
    def has(name: str) -> np.ndarray:
        return lengths(fields[name]) > 0 if pa.types.is_string(fields[name].type) else numbers(fields, name) != 0

    def differ(name: str) -> np.ndarray:
        return has(name)[vaguer] & has(name)[fuller] & ~same(name)

    def alike(name: str, other: str, chosen: np.ndarray) -> np.ndarray:
        found, shares = Alignment(fields[name], vaguer[chosen], fields[other], fuller[chosen]), np.zeros(len(vaguer))
        shares[chosen] = found.common / np.maximum(np.minimum(found.pattern_sizes, found.text_sizes), 1)
        return shares

    is_named, is_typed = np.logical_or.reduce([same(name) for name in _NAMED_BY]), _is_typed(fields)
    is_elsewhere = differ("volume") & differ("page") | differ("doi") & differ("page")
    # In a journal, another year is another paper, unless the page or the volume says otherwise.
    is_serial = (fields["sharing"].to_numpy() == SERIAL)[fuller]
    is_elsewhere |= is_serial & differ("year") & ~same("page") & ~same("volume") & has("volume")[vaguer]
    has_typed = is_typed[vaguer] | is_typed[fuller]
    is_open = ~is_named & (has_typed | ~is_elsewhere)
    is_authors = same("indexed_family") | (alike("family", "name", is_open & ~same("indexed_family")) >= 0.7)
    is_open &= has_typed | is_authors | ~has("family")[vaguer] | same("page") & same("volume")
    name = alike("title_or_source", "title_or_source", is_open)
    is_reworded = lengths(fields["title_or_source"]) != lengths(fields["source"])
    may_differ = is_reworded[vaguer] | (is_reworded | has("title"))[fuller]
    name = np.maximum(name, alike("source", "source", is_open & ~has("title")[vaguer] & may_differ))
    # '[Anonymous]' and a book's name is the book, and none of its chapters.
    is_anonymous = (
        ~has("family")[vaguer] & (name >= 0.85) & (same("page") | ~has("page")[fuller] | has("title")[vaguer])
    )
    is_thesis = matches(fields["source"], "thes|diss")
    is_placed = same("page") & (same("year") | same("volume") | (name >= 0.5)) | same("year") & same("volume")
    is_own_thesis = same("year") & same("initials") & (is_thesis[vaguer] | is_thesis[fuller])
    has_reason = (name >= np.where(same("year") | same("initials"), 0.7, 0.85)) | is_placed | is_own_thesis
    is_cr_alike = (
        (is_authors | is_anonymous | same("page") & same("volume") & (name >= 0.8)) & has_reason & ~is_elsewhere
    )
    is_typed_alike = has_typed & (is_authors | (name >= 0.8) | same("page"))
    return is_named, is_named | is_cr_alike | is_typed_alike


def _is_typed(fields: pa.Table) -> np.ndarray:
    return flags(pc.not_equal(fields["kind"], "cr"))


def _values(fields: pa.Table, name: str) -> np.ndarray:
    return hashed(fields[name]) if pa.types.is_string(fields[name].type) else numbers(fields, name)


def _same(fields: pa.Table, name: str, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    values = _values(fields, name)
    return (values[left] == values[right]) & (values[left] != 0)
