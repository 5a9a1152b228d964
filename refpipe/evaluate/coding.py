"""Inaccuracy codes for all of a project's links."""

from collections.abc import Iterator

import duckdb
import pyarrow as pa

from refpipe.evaluate.inaccuracies import inaccuracies
from refpipe.tables.evaluation import LINK_INACCURACIES

CITED_FIELDS = (
    *("authors", "first_author_family", "collaboration", "year", "container", "annotation"),
    *("volume", "first_page", "article_number"),
)
WORK_FIELDS = (
    *("authors", "first_author_indexed", "year", "container", "container_abbrev"),
    *("volume", "issue", "first_page", "last_page", "article_number"),
)
_BATCH_ROWS = 50_000

# Python sees only the pairs that differ, and each spelling once. An entry that is only an identifier has no fields.
_DIFFERING = f"""
with pairs as (
    select ref_id, part, work_id, bool_or(is_linked) as is_linked from (
        select ref_id, part, work_id, true as is_linked from resolved_links where work_id is not null
        union all select ref_id, part, true_id, false from evaluation_outcomes where true_id is not null
    ) group by all
)
select work_id, {{{", ".join(f"{name}: cited.{name}" for name in CITED_FIELDS)}}} as cited_fields,
    {{{", ".join(f"{name}: works.{name}" for name in WORK_FIELDS)}}} as work_fields,
    list({{ref_id: ref_id, part: part, is_linked: is_linked}} order by ref_id, part) as links
from pairs join parsed_references cited using (ref_id, part) join works using (work_id)
where coalesce(cited.authors, cited.first_author_family, cited.container, cited.volume) is not null and not coalesce(
    lower(split_part(cited.authors, ';', 1)) in (lower(first_author_indexed), lower(split_part(works.authors, ';', 1)))
    and lower(cited.container) in (lower(works.container), lower(container_abbrev)) and annotation is null
    and cited.year = works.year and cited.volume is not distinct from works.volume
    and (cited.first_page = works.first_page or coalesce(works.first_page, works.article_number) is null),
    false
)
group by all order by work_id, links[1]
"""


def link_inaccuracies(database: duckdb.DuckDBPyConnection) -> Iterator[pa.Table]:
    for batch in database.sql(_DIFFERING).to_arrow_reader(_BATCH_ROWS):
        yield LINK_INACCURACIES.from_rows(
            [
                {"work_id": pair["work_id"], **link, **found._asdict()}
                for pair in batch.to_pylist()
                for found in inaccuracies(pair["cited_fields"], pair["work_fields"])
                for link in pair["links"]
            ]
        )
