"""From parsed references to ranked candidates."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import Catalogue, candidate_pairs
from refpipe.compare.fields import reference_fields
from refpipe.match.agreement import Agreement
from refpipe.match.matcher import Matcher, Scored
from refpipe.tables.links import CANDIDATE_MATCHES
from refpipe.text.alignment import Alignment
from refpipe.text.columns import filled, flags, fold, lengths, places, whole
from refpipe.text.tokens import letters

BATCH_ROWS = 25_000
# Two rows that agree in these are the same question: the other fields follow from them.
_QUESTION = ("text", "kind", "authors", "year", "title", "container", "first_page", "doi", "record_id")
_CITER = ("citing_year", "citing_families")


def find_candidates(parsed: pa.Table, catalogue: Catalogue, matcher: Matcher) -> pa.Table:
    """Rows of candidate_matches, in the order of the references and then by rank."""
    batches = (parsed.slice(start, BATCH_ROWS) for start in range(0, len(parsed) if len(catalogue) else 0, BATCH_ROWS))
    return pa.concat_tables([CANDIDATE_MATCHES.empty(), *(_candidates(rows, catalogue, matcher) for rows in batches)])


def with_citing_families(parsed: pa.Table, catalogue: Catalogue) -> pa.Table:
    """Authors cite their own work before it has a volume or a page. Other references need not say who cites them."""
    papers = pc.dictionary_encode(filled(parsed["citing_id"]))
    citing = catalogue.rows_of(papers.dictionary)
    families, rows = filled(catalogue.fields["families"].take(citing)), papers.indices
    cited = letters(fold(parsed["first_author_family"]))
    is_own = Alignment(cited, np.arange(len(parsed)), letters(families), rows.to_numpy()).inside == 1
    others = pc.if_else(lengths(families) > 0, "-", "").take(rows)
    return parsed.append_column("citing_families", pc.if_else(is_own, families.take(rows), others))


def _candidates(parsed: pa.Table, catalogue: Catalogue, matcher: Matcher) -> pa.Table:
    parsed = with_citing_families(parsed, catalogue)
    joined = pc.binary_join_element_wise(*(filled(parsed[name]) for name in _QUESTION + _CITER), "\x1f")
    question = pc.dictionary_encode(joined).indices.to_numpy()
    references = reference_fields(parsed.take(np.unique(question, return_index=True)[1]))
    scored = _score(references, catalogue, matcher)

    order = np.lexsort((scored.work_rows, -scored.scores, scored.reference_rows))
    bounds = np.searchsorted(scored.reference_rows[order], np.arange(len(references) + 1))
    rows = np.repeat(np.arange(len(parsed)), np.diff(bounds)[question])
    chosen = order[bounds[question[rows]] + places(rows)]
    work_ids = whole(catalogue.fields["work_id"].take(scored.work_rows[chosen]))

    # A paper's 'in press' reference to its companion fits the paper itself just as well.
    is_itself = flags(pc.equal(work_ids, whole(parsed["citing_id"]).take(rows)))
    kept = ~is_itself | (lengths(parsed["doi"]) + lengths(parsed["record_id"]) > 0)[rows]
    rows, chosen = rows[kept], chosen[kept]
    return CANDIDATE_MATCHES.conform(
        {
            **{name: parsed[name].take(rows) for name in ("ref_id", "part", "citing_year")},
            "work_id": work_ids.filter(kept),
            "rank": places(rows) + 1,
            "score": scored.scores[chosen],
            "reason": scored.reasons.take(chosen),
        }
    )


def _score(references: pa.Table, catalogue: Catalogue, matcher: Matcher) -> Scored:
    """A database's own id for the cited record links directly. The matcher gets the other references."""
    with_id = np.flatnonzero(lengths(references["record_id"]) > 0)
    if not len(with_id):
        return matcher.score(references, catalogue)
    pairs = candidate_pairs(references.take(with_id), catalogue)
    pairs = pairs.only(Agreement(pairs).record_id)
    direct = with_id[pairs.reference.rows]
    rest = np.setdiff1d(np.arange(len(references)), direct)
    scored = matcher.score(references.take(rest), catalogue)
    return Scored(
        np.concatenate([direct, rest[scored.reference_rows]]),
        np.concatenate([pairs.work.rows, scored.work_rows]),
        np.concatenate([np.ones(len(direct)), scored.scores]),
        pa.concat_arrays([pa.repeat("the database's own id", len(direct)), scored.reasons.cast(pa.string())]),
    )
