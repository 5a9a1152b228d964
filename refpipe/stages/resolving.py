"""candidate_matches to resolved_links."""

from collections.abc import Callable
from functools import partial

import pyarrow as pa

from refpipe.match.decide import count_citations, decide
from refpipe.match.registry import MATCHERS
from refpipe.stages import online, verdicts
from refpipe.stages.checks import no_reference_lost
from refpipe.stages.stage import Run, Stage
from refpipe.tables import sql
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import CANDIDATE_MATCHES, PARSED_REFERENCES, RESOLVED_LINKS

_Step = Callable[[pa.Table, pa.Table], pa.Table]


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
    adjustments = [found for module in (online, verdicts) if (found := module.link_adjustment(run))]
    decided = partial(decide, matcher=name, policy=policy, citations=citations)
    run.map_chunks(
        RESOLVED_LINKS,
        partial(_links, decided, [adjustment.apply for adjustment in adjustments]),
        [RAW_REFERENCES, PARSED_REFERENCES, CANDIDATE_MATCHES],
        (name, policy, counted, [adjustment.ingredients for adjustment in adjustments]),
    )


def _links(decided: _Step, adjustments: list[_Step], raw: pa.Table, parsed: pa.Table, candidates: pa.Table) -> pa.Table:
    links = decided(parsed, candidates)
    for adjust in adjustments:
        links = adjust(links, raw)
    return links


STAGES = (
    Stage("resolve", _resolve, (RESOLVED_LINKS,), (CANDIDATE_MATCHES.name,), (no_reference_lost(RESOLVED_LINKS),)),
)
