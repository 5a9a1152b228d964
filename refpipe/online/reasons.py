"""What the services said, told in the links of the references that stay unresolved."""

from pathlib import Path

import pyarrow as pa

from refpipe.tables import sql
from refpipe.tables.links import RESOLVED_LINKS
from refpipe.tables.online import LOOKUPS, Outcome

_REASONS = {
    Outcome.FAILED: "'could not be checked: ' || cause",
    Outcome.OFFERED: "'not found: no candidate from ' || coalesce(services, 'Crossref') || ' fits; ' || reason",
    Outcome.BELOW_FLOOR: "'not found: Crossref''s candidates are all below the score floor; ' || reason",
    Outcome.NOT_FOUND: "'not found at ' || coalesce(services, 'Crossref') || '; ' || reason",
    Outcome.NOT_ASKED: "'not looked up online, having ' || lacking || '; ' || reason",
}


def explain(answer_files: list[Path], mode: str, links: pa.Table) -> pa.Table:
    """A reference about which nothing was asked becomes `ignored`."""
    lacking = "no DOI or arXiv id" if mode == "identifiers" else "nothing to search for"
    reasons = " ".join(f"when '{outcome}' then {reason}" for outcome, reason in _REASONS.items())
    explained = sql.query(
        f"""with service_answers as (from {sql.parquet(answer_files)} semi join links using (ref_id, part)),
        lookups as (select *, '{lacking}' as lacking from ({LOOKUPS}))
        select links.* replace (
            if(status = 'unresolved' and outcome = '{Outcome.NOT_ASKED}', 'ignored', status) as status,
            case if(status = 'unresolved', outcome, null) {reasons} else reason end as reason)
        from links left join lookups using (ref_id, part) order by place""",
        links=links.append_column("place", pa.array(range(len(links)), pa.int64())),
    )
    return RESOLVED_LINKS.conform(explained)
