"""Gold from the DOIs that references print, which are then hidden from the matchers."""

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.tables import sql
from refpipe.tables.evaluation import GOLD_LINKS
from refpipe.text.columns import part_keys

DOI_CORPUS = "printed-dois"
MOST_REFERENCES = 50_000
_IDENTIFIERS = ("doi", "other_dois", "arxiv_id", "bibcode", "pmid", "url", "record_id")
_PRINTED = r"(?i), DOI \[.*|[,.]? ?(doi:? ?)*(https?://\S*?)?10\.\d{4,9}(/|%2F)\S*|,? ?(pmid|arxiv)[: ]+\S*\d\S*"

# An entry whose DOIs name several works has no one truth, and a bare DOI leaves nothing to match.
_LABELS = f"""
with printed as (
    select ref_id, part, unnest([doi] || coalesce(other_dois, [])) as doi from (
        select ref_id, part, doi, other_dois from parsed_references
        where doi is not null and coalesce(authors, first_author_family, title, container) is not null
        order by md5(ref_id), part limit {MOST_REFERENCES}
    )
), known as (
    select work_id, doi from works
    union select work_id, other[5:] from (select work_id, unnest(other_ids) as other from works)
    where starts_with(other, 'doi:')
)
select '{DOI_CORPUS}' as corpus, ref_id, part, min(work_id) as work_id, 1.0 as weight
from printed left join known using (doi)
group by ref_id, part having count(distinct work_id) < 2
order by ref_id, part
"""

_UNDECIDABLE = """
select distinct ref_id, part from outcomes
where true_id is null and found_id in (select work_id from works where doi is null)
"""


def doi_labels(database: duckdb.DuckDBPyConnection) -> pa.Table:
    """Rows of gold_links. A DOI that no work has means that the cited work is absent."""
    return GOLD_LINKS.conform(database.sql(_LABELS).to_arrow_table())


def without_identifiers(parsed: pa.Table) -> pa.Table:
    columns = {name: parsed[name] for name in parsed.column_names}
    columns |= {name: pa.nulls(len(parsed), parsed[name].type) for name in _IDENTIFIERS}
    return pa.table(columns | {"text": pc.replace_substring_regex(parsed["text"], _PRINTED, "")})


def only_decidable(works: pa.Table, labels: pa.Table, outcomes: pa.Table) -> tuple[pa.Table, pa.Table]:
    """Where any matcher chose a work that has no DOI, the printed one cannot tell if it is right."""
    undecidable = sql.query(_UNDECIDABLE, works=works, outcomes=outcomes)
    left_out = part_keys(undecidable)
    kept_labels, kept_outcomes = (
        rows.filter(pc.invert(pc.is_in(part_keys(rows), left_out))) for rows in (labels, outcomes)
    )
    return kept_labels, kept_outcomes
