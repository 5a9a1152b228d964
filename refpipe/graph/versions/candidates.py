"""The works that could be a preprint's published version, each with its evidence."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz import fuzz

from refpipe.compare.fields import work_fields
from refpipe.compare.kinds import is_erratum, is_thesis, says_thesis
from refpipe.compare.pairs import Side
from refpipe.graph.numbering import are_other_parts
from refpipe.graph.pairs import RowPairs, key, numbers
from refpipe.graph.versions.features import features
from refpipe.match.index import build_index, entries_for, look_up
from refpipe.match.keys import IDENTIFIER_WEIGHT, Keys
from refpipe.text.columns import filled, lengths, matches, places, whole
from refpipe.text.tokens import hashed, tokens

_BATCH_ROWS = 50_000
_YEARS_TO_PRINT = range(-1, 3)
_TITLE_WORDS = 14
_AUTHORS = 6
_GROUP = "collaborat|consortium|group|team|network|investigators|center|centre|committee|institute"
_LEAST_TITLE_SCORE = 60  # for a pair without a common first author


def candidate_pairs(preprints: pa.Table, published: Iterable[pa.Table]) -> Iterator[pa.Table]:
    """Batches of pairs: preprint_id, work_id, the model's features, and what the rules ask about."""
    parts = [_fields(preprints.slice(start, _BATCH_ROWS)) for start in range(0, len(preprints), _BATCH_ROWS)]
    index = build_index([entries_for(_keys(part, _YEARS_TO_PRINT), at * _BATCH_ROWS) for at, part in enumerate(parts)])
    early = pa.concat_tables(parts).combine_chunks()
    for batch in filter(len, published):
        late = _fields(batch)
        hits = look_up(index, _keys(late, [0]))
        pairs = RowPairs(Side(early, hits.work_rows), Side(late, hits.reference_rows))
        is_near = pairs.similarity("title", fuzz.ratio) >= _LEAST_TITLE_SCORE
        shares_authors = pairs.similarity("families", fuzz.token_set_ratio) >= _LEAST_TITLE_SCORE
        yield _evidence(pairs.only(is_near | shares_authors | pairs.same("family") | _is_named(pairs)))


def _is_named(pairs: RowPairs) -> np.ndarray:
    return pairs.same("doi") | pairs.same("arxiv_id")


def _fields(works: pa.Table) -> pa.Table:
    fields = work_fields(works)
    kept = ("work_id", "title", "family", "initials", "year", "doi", "arxiv_id")
    # Sources split a name of several words in different places, so its last word stands for it.
    families = pc.replace_substring(pc.replace_substring_regex(fields["families"], "[^;]* ", ""), ";", " ")
    return pa.table(
        {name: fields[name] for name in kept}
        | {
            "families": families,
            "last_name": pc.list_element(pc.split_pattern(families, " ", max_splits=1), 0),
            "abstract": filled(works["abstract"]),
            "is_erratum": is_erratum(works),
            "is_thesis": is_thesis(works),
            "says_thesis": says_thesis(works),
            "is_proceedings": matches(works["type"], "^proceedings"),
            "names_persons": (lengths(families) > 0) & ~matches(fields["family"], _GROUP),
            "has_one_author": (lengths(families) > 0) & ~matches(families, " "),
        }
    )


def _keys(fields: pa.Table, year_steps: Iterable[int]) -> Iterator[Keys]:
    def of_rows(hashes: np.ndarray, weight: float = 1.0) -> Keys:
        return Keys(np.flatnonzero(hashes), hashes[hashes != 0], weight)

    family, year = hashed(fields["family"]), numbers(fields, "year")
    yield from (of_rows(key(fields[name]), IDENTIFIER_WEIGHT) for name in ("doi", "arxiv_id"))
    yield of_rows(key(fields["title"]))
    yield of_rows(key(family, pc.utf8_slice_codeunits(whole(fields["initials"]), 0, 1)))
    yield from (of_rows(key(family, np.where(year > 0, year + step, 0))) for step in year_steps)
    for name, shortest, most in (("families", 2, _AUTHORS), ("title", 4, _TITLE_WORDS)):
        found = tokens(fields[name])
        rows, hashes = found.rows[found.sizes >= shortest], found.hashes[found.sizes >= shortest]
        rows, hashes = rows[places(rows) < most], hashes[places(rows) < most]
        follows = rows[1:] == rows[:-1]
        yield Keys(rows[1:][follows], (hashes[1:] + hashes[:-1])[follows], 0.5)
        yield Keys(rows, key(family[rows] | np.uint64(1), hashes), 0.5)


def _evidence(pairs: RowPairs) -> pa.Table:
    preprint, work = pairs.left, pairs.right
    one_author = preprint.number("has_one_author") & work.number("has_one_author") & pairs.same("family")
    initials = (pc.utf8_slice_codeunits(side.text("initials"), 0, 1) for side in (preprint, work))
    is_one_person = one_author & (pc.equal(*initials).to_numpy(zero_copy_only=False) | ~pairs.both("initials"))
    is_own_thesis = is_one_person & work.number("is_thesis") & (pairs.gap("year") <= 0)
    return pa.table(
        {
            "preprint_id": preprint.text("work_id"),
            "work_id": work.text("work_id"),
            "identifier": np.select([pairs.same("doi"), pairs.same("arxiv_id")], ["DOI", "arXiv id"], ""),
            "is_erratum": work.number("is_erratum") & ~preprint.number("is_erratum"),
            "is_other_part": pairs.where(pairs.differ("title"), "title", are_other_parts),
            "has_other_arxiv_id": pairs.differ("arxiv_id"),
            "is_thesis": is_own_thesis & preprint.number("says_thesis"),
            "is_untitled": ~pairs.both("title"),
            # A thesis is often posted years after it was defended.
            **features(pairs, np.where(is_own_thesis, 0, pairs.gap("year"))),
        }
    )
