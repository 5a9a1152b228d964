"""The three questions about pairs, and how each finds its things in a project."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa

from refpipe.compare.kinds import is_preprint
from refpipe.evaluate.anchors import current_ids
from refpipe.evaluate.decisions import Name

Thing = dict[str, Any]  # a row of Kind.things


class Kind(NamedTuple):
    name: str
    id_columns: tuple[str, str]  # on a sheet
    verdicts: dict[str, str]  # with their meanings
    # SQL for what the results hold: the name that verdicts use, the id that users see, doi, work, family, citations,
    # whether it leads its work, whether it may be a pair's first and second, and the text or fields to show.
    things: str
    # What the stored names of firsts, or else of seconds, are now. It reads no table that the verdicts change.
    names_now: Callable[[duckdb.DuckDBPyConnection, Sequence[Name], bool], list[str | None]]
    lacking: str  # what to say of a name that gives None


_FIELDS = "authors, year, title, container, container_abbrev, volume, issue, first_page, last_page, article_number"
_RECORDS = "(from source_records union all by name from catalogue_records union all by name from service_records)"
_CITED = "(select work_id as cited, count(*) as citations from resolved_links where work_id is not null group by all)"
_SEARCHED = "concat_ws(' ', authors, year, title, container)"
_ONE_SPELLING = "count(distinct hash(year, authors, container, first_page)) = 1"

_MERGED = f"""
select distinct on (source_id) source_id as name, source_id as id, doi, ids.work_id as work, work as family,
    coalesce(citations, 0) as citations, source_id = work as leads, true as is_first, true as is_second,
    {_SEARCHED} as searched, {_FIELDS}, source_file
from {_RECORDS} records join work_ids ids on source_id = records.work_id left join {_CITED} on cited = ids.work_id
order by source_id, source_file, title
"""
_VERSIONS = f"""
select works.work_id as name, name as id, doi, coalesce(links.work_id, name) as work, work as family,
    coalesce(citations, 0) as citations, true as leads, preprint_id is not null as is_first, not is_first as is_second,
    {_SEARCHED} as searched, {_FIELDS}
from works left join version_links links on preprint_id = works.work_id left join {_CITED} on cited = works.work_id
"""
_SPELLINGS = f"""
select name, id, null::varchar as doi, id as work, coalesce(family_id, id) as family, name = text as leads,
    if(leads, citations, uses) as citations, true as is_first, true as is_second, name as searched, name as text, uses
from (
    select text as name, min(outer_id) as id, count(*) as uses
    from parsed_references join outer_links using (ref_id, part)
    group by text having min(outer_id) = max(outer_id) and {_ONE_SPELLING}
) join outer_works on outer_id = id
"""


def _records_now(database: duckdb.DuckDBPyConnection, names: Sequence[Name], _: bool) -> list[str | None]:
    """A record whose id is gone is found by its DOI, if no other has it."""
    ids, dois = zip(*names, strict=True)
    found = database.execute(
        f"""select distinct work_id, doi from {_RECORDS}
        where work_id in (select unnest(?::varchar[])) or doi in (select unnest(?::varchar[]))""",
        [ids, dois],
    ).fetchall()
    held, by_doi = {work_id for work_id, _ in found}, dict[str | None, str | None]()
    for work_id, doi in found:
        by_doi[doi] = None if doi in by_doi or not doi else work_id
    return [name if name in held else by_doi.get(doi) for name, doi in names]


def _versions_now(database: duckdb.DuckDBPyConnection, names: Sequence[Name], is_first: bool) -> list[str | None]:
    ids = current_ids(database, names)
    works = database.sql("from works where work_id in (select unnest(?::varchar[]))", params=[ids]).to_arrow_table()
    fitting = set(works["work_id"].filter(pa.array(is_preprint(works) == is_first)).to_pylist())
    return [work_id if work_id in fitting else None for work_id in ids]


def _spellings_now(database: duckdb.DuckDBPyConnection, names: Sequence[Name], _: bool) -> list[str | None]:
    found = database.execute(
        f"""select text from parsed_references join resolved_links using (ref_id, part)
        where status in ('unresolved', 'ignored') and text in (select unnest(?::varchar[]))
        group by text having {_ONE_SPELLING}""",
        [[text for text, _ in names]],
    )
    held = {text for (text,) in found.fetchall()}
    return [text if text in held else None for text, _ in names]


MERGES = Kind(
    "merges",
    ("work_id", "other_id"),
    {"same": "the records are of one work", "different": "they are of two"},
    _MERGED,
    _records_now,
    "the inputs hold no record '{}'",
)
VERSIONS = Kind(
    "versions",
    ("preprint_id", "work_id"),
    {"same": "the second is the published version of the first", "different": "it is not"},
    _VERSIONS,
    _versions_now,
    "the catalogue does not hold '{}', or the pair is not a preprint and then a published work",
)
OUTER = Kind(
    "outer",
    ("outer_id", "other_id"),
    {"same": "they cite one work", "editions": "two editions or translations of one", "different": "two works"},
    _SPELLINGS,
    _spellings_now,
    "'{}' names no one work outside the catalogue",
)
KINDS = {kind.name: kind for kind in (MERGES, VERSIONS, OUTER)}


def things_named(database: duckdb.DuckDBPyConnection, kind: Kind, names: Collection[str]) -> dict[str, Thing]:
    """By name, and those that lead their work by id as well."""
    if not names:
        return {}
    wanted = "(select unnest($names::varchar[]))"
    found = database.sql(
        f"from ({kind.things}) where name in {wanted} or leads and id in {wanted}", params={"names": list(names)}
    )
    things = found.to_arrow_table().to_pylist()
    return {thing["id"]: thing for thing in things if thing["leads"]} | {thing["name"]: thing for thing in things}


def standing(one: Thing, other: Thing) -> str:
    """The verdict that the results agree with."""
    return "same" if one["work"] == other["work"] else "editions" if one["family"] == other["family"] else "different"
