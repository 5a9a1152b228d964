"""From parsed references to ranked candidates."""

from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import Catalogue
from refpipe.compare.fields import reference_fields, with_columns
from refpipe.compare.memory import Memory, row_hashes
from refpipe.match.matcher import Matcher
from refpipe.match.scoring import scored_candidates
from refpipe.tables.links import CANDIDATE_MATCHES
from refpipe.text.alignment import Alignment
from refpipe.text.columns import NO_NUMBER, are_new, filled, flags, fold, lengths, places, whole
from refpipe.text.tokens import hashed, letters, mixed

BATCH_ROWS = 25_000
Candidates: TypeAlias = pa.ListArray  # for each reference, its candidates by rank
_CANDIDATE_COLUMNS = ("work_id", "score", "reason")
_CANDIDATES = pa.list_(pa.struct(map(CANDIDATE_MATCHES.schema.field, _CANDIDATE_COLUMNS)))
_OWN_COLUMNS = ["ref_id", "part", "citing_id", "first_author_family"]


def find_candidates(parsed: pa.Table, catalogue: Catalogue, matcher: Matcher) -> pa.Table:
    """Rows of candidate_matches, in the order of the references and then by rank."""
    batches = (questions(parsed.slice(start, BATCH_ROWS)) for start in range(0, len(parsed), BATCH_ROWS))
    found = (candidate_matches(rows, answers(rows, catalogue, matcher)) for rows in batches)
    return pa.concat_tables([CANDIDATE_MATCHES.empty(), *found])


def questions(parsed: pa.Table) -> pa.Table:
    """reference_fields, with a hash of them as `question`, and whose they are."""
    fields = reference_fields(parsed)
    return with_columns(fields, {"question": row_hashes(fields)} | {name: parsed[name] for name in _OWN_COLUMNS})


def answers(asked: pa.Table, catalogue: Catalogue, matcher: Matcher, memory: Memory | None = None) -> Candidates:
    """`asked` holds questions. Equal ones are matched once."""
    if not len(asked) or not len(catalogue):
        return pa.array([[]] * len(asked), _CANDIDATES)
    asked = with_citing_families(asked, catalogue)
    hashes = mixed(whole(asked["question"]).to_numpy()) + hashed(asked["citing_families"])
    question = pc.dictionary_encode(hashes).indices.to_numpy()
    references = with_columns(asked.drop_columns(_OWN_COLUMNS), {"question": hashes}).filter(are_new(question))
    scored = scored_candidates(references, catalogue, matcher, memory)

    order = np.lexsort((scored.work_rows, -scored.scores, scored.reference_rows))
    bounds = np.searchsorted(scored.reference_rows[order], np.arange(len(references) + 1))
    rows = np.repeat(np.arange(len(asked)), np.diff(bounds)[question])
    chosen = order[bounds[question[rows]] + places(rows)]
    work_ids = whole(catalogue.fields["work_id"].take(scored.work_rows[chosen]))

    # A paper's 'in press' reference to its companion fits the paper itself just as well.
    is_itself = flags(pc.equal(work_ids, whole(asked["citing_id"]).take(rows)))
    kept = ~is_itself | (lengths(asked["doi"]) + lengths(asked["record_id"]) > 0)[rows]
    columns = [work_ids.filter(kept), scored.scores[chosen[kept]].astype(float), scored.reasons.take(chosen[kept])]
    found = pa.StructArray.from_arrays(columns, fields=list(_CANDIDATES.value_type))
    return pa.ListArray.from_arrays(np.searchsorted(rows[kept], np.arange(len(asked) + 1)).astype(np.int32), found)


def candidate_matches(asked: pa.Table, found: Candidates) -> pa.Table:
    rows = np.repeat(np.arange(len(found)), pc.list_value_length(found).to_numpy())
    years = asked["citing_year"].take(rows)
    return CANDIDATE_MATCHES.conform(
        {
            **{name: asked[name].take(rows) for name in ("ref_id", "part")},
            "citing_year": pc.if_else(pc.equal(years, NO_NUMBER), None, years),
            "rank": places(rows) + 1,
            **dict(zip(_CANDIDATE_COLUMNS, found.flatten().flatten(), strict=True)),
        }
    )


def with_citing_families(parsed: pa.Table, catalogue: Catalogue) -> pa.Table:
    """Authors cite their own work before it has a volume or a page. Other references need not say who cites them."""
    papers = pc.dictionary_encode(filled(parsed["citing_id"]))
    citing = catalogue.rows_of(papers.dictionary)
    families, rows = filled(catalogue.fields["families"].take(citing)), papers.indices
    cited = letters(fold(parsed["first_author_family"]))
    is_own = Alignment(cited, np.arange(len(parsed)), letters(families), rows.to_numpy()).inside == 1
    others = pc.if_else(lengths(families) > 0, "-", "").take(rows)
    return parsed.append_column("citing_families", pc.if_else(is_own, families.take(rows), others))
