"""candidate_matches to resolved_links."""

from functools import partial

import pyarrow as pa

from refpipe import sql
from refpipe.match.decide import count_citations, decide
from refpipe.match.registry import MATCHERS
from refpipe.stages.checks import no_reference_lost
from refpipe.stages.stage import Run, Stage
from refpipe.tables.links import CANDIDATE_MATCHES, PARSED_REFERENCES, RESOLVED_LINKS


def citation_counts(run: Run) -> pa.Table:
    """Over all years, since a tie in one goes to the work that is cited most in any."""
    batches = [CANDIDATE_MATCHES.empty(), *run.store.batches(CANDIDATE_MATCHES, ["work_id", "rank", "score"])]
    counts = pa.concat_tables(map(count_citations, batches))
    return sql.query("select work_id, sum(citations)::bigint as citations from counts group by all", counts=counts)


def _resolve(run: Run) -> None:
    name = run.settings.matcher
    policy = MATCHERS[name](run.matcher_options).policy
    citations = citation_counts(run) if policy.ties_to_most_cited else None
    counted = None if citations is None else run.store.digests(CANDIDATE_MATCHES)
    function = partial(decide, matcher=name, policy=policy, citations=citations)
    run.map_chunks(RESOLVED_LINKS, function, [PARSED_REFERENCES, CANDIDATE_MATCHES], name, policy, counted)


RESOLVING = Stage(
    "resolve", _resolve, (RESOLVED_LINKS,), (CANDIDATE_MATCHES.name,), (no_reference_lost(RESOLVED_LINKS),)
)
