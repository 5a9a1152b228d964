"""References and works, named so that they are found again after the inputs were exported anew."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cache, partial
from pathlib import PurePosixPath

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
    after: str | None = None  # the entry before, where the text leans on it as 'ibid.' does
    citing_file: str | None = None  # where the citing work has no id but one made from its file


_ANCHORS = pa.schema(
    {"citing_id": pa.string(), "raw": pa.string(), "after": pa.string(), "part": pa.int32(), "number": pa.int32()}
)

_IS_NAMED_BY_FILE = (
    "split_part(parse_filename(source_file), '.', 1) in (citing_id, regexp_replace(citing_id, '-[0-9a-f]{8}$', ''))"
)

# The entries of some citing works. A run of equal entries leans on the one before the run.
_LISTED = """
select * exclude (before), last_value(nullif(before, raw) ignore nulls) over lists as after
from (
    select ref_id, citing_id, raw, position, source_file, coalesce(work_ids.work_id, citing_id, '') as citing,
        lag(raw) over lists as before
    from raw_references left join work_ids on work_ids.source_id = citing_id
    where {chosen}
    window lists as (partition by citing_id, source_file order by position)
)
window lists as (partition by citing_id, source_file order by position)
"""

_ANCHORS_OF = f"""
with cited as (
    select ref_id, part, has_inherited_authors, citing_id from parsed_references semi join asked using (ref_id, part)
), listed as ({_LISTED.format(chosen="coalesce(citing_id, '') in (select coalesce(citing_id, '') from cited)")})
select ref_id, citing_id, works.doi, raw, part, if(has_inherited_authors, after, null),
    if({_IS_NAMED_BY_FILE}, source_file, null)
from (select * exclude (citing_id) from cited) join listed using (ref_id)
left join works on works.work_id = listed.citing
"""

_SPELLINGS = r"""
    regexp_replace(lower(strip_accents(raw)), '[^\pL\pN]+', '', 'g') as letters,
    regexp_replace(lower(strip_accents(raw)), ', doi .*|[^\pL\pN]+', '', 'g') as without_doi"""

# A later export may add the DOI to a CR string. That reading counts only if it is the one that fits.
_LOCATED = f"""
with wanted as (select *, {_SPELLINGS} from anchors),
listed as (
    select *, {_SPELLINGS} from ({_LISTED.format(chosen="citing in (select citing_id from anchors)")})
), fitting as (
    select number, ref_id, part, listed.letters, wanted.letters = listed.letters as is_same
    from wanted join listed on wanted.citing_id = listed.citing and wanted.without_doi = listed.without_doi
    where (wanted.after is null or lower(wanted.after) = lower(listed.after))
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
    citing = _citing_now(database, anchors)
    rows = [asdict(anchor) | {"number": number, "citing_id": citing[number]} for number, anchor in enumerate(anchors)]
    database.register("anchors", pa.Table.from_pylist(rows, _ANCHORS))
    located = database.execute(_LOCATED).fetchall()
    later_parts = [(ref_id, part) for _, ref_id, part in located if part > 1]
    existing = anchors_of(database, later_parts) if later_parts else {}
    for number, ref_id, part in located:
        if part == 1 or (ref_id, part) in existing:
            found[number].append((ref_id, part))
    return found


def _citing_now(database: duckdb.DuckDBPyConnection, anchors: Sequence[Anchor]) -> list[str]:
    files: dict[str, str] = {}
    if any(anchor.citing_file for anchor in anchors):
        named = f"from (select distinct citing_id, source_file from raw_references) where {_IS_NAMED_BY_FILE}"
        files = dict(database.execute(named).fetchall())
    successor = cache(partial(_successor, files))
    given = [
        successor(anchor.citing_id or "", anchor.citing_file) if anchor.citing_file else anchor.citing_id
        for anchor in anchors
    ]
    works = current_ids(database, [(name, anchor.citing_doi) for name, anchor in zip(given, anchors, strict=True)])
    return [work_id or name or "" for work_id, name in zip(works, given, strict=True)]


def _successor(files: Mapping[str, str], citing_id: str, file: str) -> str:
    """An id made from a file's name and content changes with either. `files` has those of today, with their files."""

    def content(name: str, path: str) -> str:
        return name.removeprefix(PurePosixPath(path).name.partition(".")[0])

    readings = (
        [name for name in files if name == citing_id],
        [name for name, path in files.items() if path == file],
        [name for name, path in files.items() if content(name, path) == content(citing_id, file)],
    )
    return next((names[0] for names in readings if len(names) == 1), citing_id)


def current_ids(
    database: duckdb.DuckDBPyConnection, names: Sequence[tuple[str | None, str | None]]
) -> list[str | None]:
    """The work_id for each pair of an id that a source gave and a DOI; None if neither is in the catalogue."""
    ids, dois = (pa.array([name[side] for name in names], pa.string()) for side in (0, 1))
    database.register("named", pa.table({"id": ids, "doi": dois, "number": pa.array(range(len(names)), pa.int32())}))
    return [work_id for (work_id,) in database.execute(_CURRENT_IDS).fetchall()]
