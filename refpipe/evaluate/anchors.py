"""References and works, named so that they are found again after the inputs were exported anew."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

import duckdb
import pyarrow as pa

Part = tuple[str, int]  # ref_id and part


@dataclass(frozen=True)
class Anchor:
    """A reference, by its citing work and its text."""

    citing_id: str | None
    citing_doi: str | None
    raw: str
    part: int = 1
    position: int | None = None  # only where the text leans on the entry before, as 'ibid.' does


_ANCHORS = pa.schema(
    {"citing_id": pa.string(), "citing_doi": pa.string(), "raw": pa.string()}
    | {"part": pa.int32(), "position": pa.int32(), "number": pa.int32()}
)

_ANCHORS_OF = """
select asked.ref_id, raw.citing_id, works.doi as citing_doi, raw.raw, asked.part,
    if(parsed.has_inherited_authors, raw.position, null) as position
from asked join raw_references raw using (ref_id)
join parsed_references parsed on parsed.ref_id = asked.ref_id and parsed.part = asked.part
left join work_ids on work_ids.source_id = raw.citing_id
left join works on works.work_id = work_ids.work_id
"""

_SPELLINGS = r"""
    regexp_replace(lower(strip_accents(raw)), '[^\pL\pN]+', '', 'g') as letters,
    regexp_replace(lower(strip_accents(raw)), ', doi .*|[^\pL\pN]+', '', 'g') as without_doi"""

# A later export may add the DOI to a CR string. That reading counts only if it is the one that fits.
_LOCATED = f"""
with wanted as (select *, {_SPELLINGS} from anchors),
listed as (
    select *, {_SPELLINGS} from (
        select ref_id, raw, position, coalesce(work_ids.work_id, raw.citing_id, '') as citing
        from raw_references raw left join work_ids on work_ids.source_id = raw.citing_id
    ) where citing in (select citing_id from anchors)
), fitting as (
    select number, ref_id, part, listed.letters, wanted.letters = listed.letters as is_same
    from wanted join listed on wanted.citing_id = listed.citing and wanted.without_doi = listed.without_doi
    where coalesce(wanted.position = listed.position, true)
        and (wanted.letters in (listed.letters, listed.without_doi) or wanted.without_doi = listed.letters)
        and (wanted.letters != '' or wanted.raw = listed.raw)
)
select number, ref_id, part from fitting
qualify is_same or count(distinct letters) over (partition by number) = 1
order by number, ref_id
"""

_CURRENT_IDS = """
select coalesce(by_id.work_id, by_doi.work_id)
from named
left join (select source_id, min(work_id) as work_id from work_ids group by all) by_id on by_id.source_id = named.id
left join (select doi, min(work_id) as work_id from works group by all having count(*) = 1) by_doi using (doi)
order by number
"""


def parts_table(parts: Sequence[Part]) -> pa.Table:
    schema = pa.schema({"ref_id": pa.string(), "part": pa.int32()})
    return pa.table([[ref_id for ref_id, _ in parts], [part for _, part in parts]], schema=schema)


def anchors_of(database: duckdb.DuckDBPyConnection, parts: Sequence[Part]) -> dict[Part, Anchor]:
    """The anchors of those of the references that exist."""
    database.register("asked", parts_table(parts))
    anchors = ((ref_id, Anchor(*values)) for ref_id, *values in database.execute(_ANCHORS_OF).fetchall())
    return {(ref_id, anchor.part): anchor for ref_id, anchor in anchors}


def locate(database: duckdb.DuckDBPyConnection, anchors: Sequence[Anchor]) -> list[list[Part]]:
    """For each anchor, the references that it names now: none, or several if a list repeats the entry."""
    found: list[list[Part]] = [[] for _ in anchors]
    if not anchors:
        return found
    citing = current_ids(database, [(anchor.citing_id, anchor.citing_doi) for anchor in anchors])
    rows = [
        asdict(anchor) | {"number": number, "citing_id": citing[number] or anchor.citing_id or ""}
        for number, anchor in enumerate(anchors)
    ]
    database.register("anchors", pa.Table.from_pylist(rows, _ANCHORS))
    located = database.execute(_LOCATED).fetchall()
    later_parts = [(ref_id, part) for _, ref_id, part in located if part > 1]
    existing = anchors_of(database, later_parts) if later_parts else {}
    for number, ref_id, part in located:
        if part == 1 or (ref_id, part) in existing:
            found[number].append((ref_id, part))
    return found


def current_ids(
    database: duckdb.DuckDBPyConnection, names: Sequence[tuple[str | None, str | None]]
) -> list[str | None]:
    """The work_id for each pair of an id that a source gave and a DOI; None if neither is in the catalogue."""
    ids, dois = (pa.array([name[side] for name in names], pa.string()) for side in (0, 1))
    database.register("named", pa.table({"id": ids, "doi": dois, "number": pa.array(range(len(names)), pa.int32())}))
    return [work_id for (work_id,) in database.execute(_CURRENT_IDS).fetchall()]
