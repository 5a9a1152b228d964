"""What a matcher does with labelled references."""

import pyarrow as pa

from refpipe.catalogue.works import Catalogue
from refpipe.match.candidates import find_candidates
from refpipe.match.decide import decide
from refpipe.match.matcher import Matcher
from refpipe.tables import sql
from refpipe.tables.evaluation import EVALUATION_OUTCOMES

# A label without a part is scored by the entry's first resolved part. A link to the wrong work is also missed.
_OUTCOMES = """
with rivals as (
    select ref_id, part, arg_min(work_id, rank) as best_id,
        if(count(*) > 1, list(work_id order by rank), null) as tied_ids
    from (from candidates qualify score >= {rival_share} * max(score) over (partition by ref_id, part))
    group by ref_id, part
)
select corpus, matcher, labels.ref_id, links.part, links.citing_year, kind, labels.work_id as true_id,
    links.work_id as found_id, coalesce(found_id, best_id) as best_id, tied_ids, status, confidence, reason,
    coalesce(found_id = true_id, false) as is_correct,
    found_id is not null and not is_correct as is_incorrect,
    true_id is not null and not is_correct as is_missed,
    mark, stratum, weight
from labels
join links on links.ref_id = labels.ref_id and coalesce(labels.part = links.part, true)
join kinds on kinds.ref_id = links.ref_id and kinds.part = links.part
left join rivals on rivals.ref_id = links.ref_id and rivals.part = links.part
qualify row_number() over (
    partition by corpus, labels.ref_id, labels.part order by status != 'resolved', status != 'ambiguous', links.part
) = 1
order by corpus, labels.ref_id, links.part
"""


def find_outcomes(
    labels: pa.Table, parsed: pa.Table, catalogue: Catalogue, matcher: Matcher, citations: pa.Table | None = None
) -> pa.Table:
    """Rows of evaluation_outcomes for rows of gold_links. The matcher sees only `parsed`."""
    policy = matcher.policy
    candidates = find_candidates(parsed, catalogue, matcher)
    links = decide(parsed, candidates, matcher.name, policy, citations if policy.ties_to_most_cited else None)
    query = _OUTCOMES.format(rival_share=f"{policy.rival_share!r}::double")
    kinds = parsed.select(["ref_id", "part", "kind"])
    return EVALUATION_OUTCOMES.conform(sql.query(query, labels=labels, links=links, candidates=candidates, kinds=kinds))
