"""Links between references and works, as edges between works."""

import duckdb

from refpipe.compare.fields import ERRATUM_TITLE, ERRATUM_TYPE
from refpipe.tables.analysis import NODE_IDS, letters
from refpipe.tables.sql import literal

# The ids that are not their own node: merged records, and preprints that have a published version.
ALIASES = f"from ({NODE_IDS.sql}) where source_id <> node_id"

_EDGES = f"""
create temp table edges as
with aliases as ({ALIASES}),
linked as (
    select coalesce(citing.node_id, raw.citing_id) as citing_id, coalesce(cited.node_id, links.work_id) as cited_id,
        raw.citing_year, links.confidence
    from resolved_links links
    join raw_references raw using (ref_id)
    left join aliases citing on citing.source_id = raw.citing_id
    left join aliases cited on cited.source_id = links.work_id
    where links.status = 'resolved'
)
select citing_id, cited_id, min(citing_year) as citing_year, max(confidence) as confidence
from linked
where citing_id <> cited_id
group by all
"""

# An erratum may cite other works as well, so only those with its best evidence count as corrected.
_CORRECTIONS = f"""
create temp table corrections as
with errata as materialized (
    select work_id, title, authors, container from works
    where regexp_matches(type, {literal(ERRATUM_TYPE)}) or regexp_matches(title, {literal(ERRATUM_TITLE)})
),
sizes as (
    select work_ids.work_id, max(position) as entries
    from raw_references join work_ids on source_id = citing_id
    where work_ids.work_id in (select work_id from errata)
    group by all
),
judged as (
    select citing_id as erratum_id, cited_id as work_id, citing_year, case
        when contains({letters("erratum.title")}, {letters("cited.title")}) and length(cited.title) >= 20
            or contains(lower(erratum.title), lower('(vol ' || cited.volume || ', pg ' || cited.first_page || ','))
            then 1
        when {letters("split_part(erratum.authors, ',', 1)")} = {letters("split_part(cited.authors, ',', 1)")}
            and coalesce({letters("erratum.container")} = {letters("cited.container")}, true)
            then 2
        when entries = 1 then 3
    end as evidence
    from edges
    join errata erratum on erratum.work_id = citing_id
    join works cited on cited.work_id = cited_id
    left join sizes on sizes.work_id = citing_id
)
select erratum_id, work_id, citing_year, [
    'the erratum''s title names the work', 'the same first author and source', 'the erratum''s only reference'
][evidence] as reason
from judged
qualify evidence = min(evidence) over (partition by erratum_id)
"""

CITATION_EDGES_QUERY = """
from edges anti join corrections on erratum_id = citing_id and work_id = cited_id
order by citing_year, citing_id, cited_id
"""
CORRECTION_LINKS_QUERY = "from corrections order by all"


def build_edges(database: duckdb.DuckDBPyConnection) -> None:
    """Prepares the database for the queries above."""
    database.execute(_EDGES)
    database.execute(_CORRECTIONS)
