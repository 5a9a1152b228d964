"""From parsed references to ranked candidates."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import Catalogue
from refpipe.compare.fields import reference_fields
from refpipe.compare.memory import Memory, row_hashes
from refpipe.match.matcher import Matcher
from refpipe.match.scoring import scored_candidates
from refpipe.tables.links import CANDIDATE_MATCHES
from refpipe.text.alignment import Alignment
from refpipe.text.columns import filled, flags, fold, lengths, places, whole
from refpipe.text.tokens import letters

BATCH_ROWS = 25_000
# Two rows that agree in these are the same question: the other fields follow from them.
_QUESTION = ("text", "kind", "authors", "year", "title", "container", "first_page", "doi", "record_id")
_CITER = ("citing_year", "citing_families")


def find_candidates(parsed: pa.Table, catalogue: Catalogue, matcher: Matcher, memory: Memory | None = None) -> pa.Table:
    """Rows of candidate_matches, in the order of the references and then by rank."""
    batches = (parsed.slice(start, BATCH_ROWS) for start in range(0, len(parsed) if len(catalogue) else 0, BATCH_ROWS))
    found = (_candidates(rows, catalogue, matcher, memory) for rows in batches)
    return pa.concat_tables([CANDIDATE_MATCHES.empty(), *found])


def with_citing_families(parsed: pa.Table, catalogue: Catalogue) -> pa.Table:
    """Authors cite their own work before it has a volume or a page. Other references need not say who cites them."""
    papers = pc.dictionary_encode(filled(parsed["citing_id"]))
    citing = catalogue.rows_of(papers.dictionary)
    families, rows = filled(catalogue.fields["families"].take(citing)), papers.indices
    cited = letters(fold(parsed["first_author_family"]))
    is_own = Alignment(cited, np.arange(len(parsed)), letters(families), rows.to_numpy()).inside == 1
    others = pc.if_else(lengths(families) > 0, "-", "").take(rows)
    return parsed.append_column("citing_families", pc.if_else(is_own, families.take(rows), others))


def _candidates(parsed: pa.Table, catalogue: Catalogue, matcher: Matcher, memory: Memory | None) -> pa.Table:
    parsed = with_citing_families(parsed, catalogue)
    asked = row_hashes(pa.table({name: filled(parsed[name]) for name in _QUESTION + _CITER}))
    question = pc.dictionary_encode(asked).indices.to_numpy()
    references = reference_fields(parsed.filter(np.diff(np.maximum.accumulate(question), prepend=-1) > 0))
    scored = scored_candidates(references, catalogue, matcher, memory)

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
