"""Inaccuracy codes for all of a project's links."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.evaluate.inaccuracies import inaccuracies
from refpipe.evaluate.inaccuracies.compare import Inaccuracy
from refpipe.tables.evaluation import LINK_INACCURACIES

CITED_FIELDS = (
    *("authors", "first_author_family", "collaboration", "year", "container", "annotation"),
    *("volume", "first_page", "article_number"),
)
WORK_FIELDS = (
    *("authors", "first_author_indexed", "year", "container", "container_abbrev"),
    *("volume", "issue", "first_page", "last_page", "article_number"),
)
_BATCH_ROWS = 10_000
_FAULT = pa.struct([(name, pa.string()) for name in Inaccuracy._fields])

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


def differing_pairs(database: duckdb.DuckDBPyConnection) -> Iterator[pa.RecordBatch]:
    return iter(database.sql(_DIFFERING).to_arrow_reader(_BATCH_ROWS))


def coded(batch: pa.RecordBatch) -> pa.Table:
    """Rows of link_inaccuracies."""
    cited, works = (_dicts(batch[name]) for name in ("cited_fields", "work_fields"))
    found = list(map(inaccuracies, cited, works))
    pairs = np.repeat(np.arange(len(found)), list(map(len, found)))
    links = batch["links"].take(pairs)
    each = pc.list_parent_indices(links).to_numpy()
    faults = pa.array(chain.from_iterable(found), _FAULT).take(each)
    columns = {**_columns(faults), **_columns(links.flatten()), "work_id": batch["work_id"].take(pairs[each])}
    return LINK_INACCURACIES.conform(columns)


def _columns(rows: pa.StructArray) -> dict[str, pa.Array]:
    return {field.name: column for field, column in zip(rows.type, rows.flatten(), strict=True)}


def _dicts(rows: pa.StructArray) -> Iterator[dict[str, Any]]:
    columns = _columns(rows)
    return (
        dict(zip(columns, row, strict=True)) for row in zip(*(one.to_pylist() for one in columns.values()), strict=True)
    )
