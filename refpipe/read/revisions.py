"""Records that a later file replaces or deletes, as PubMed's update files do."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.tables import sql
from refpipe.tables.declare import COUNT, FLAG, INTEGER, TEXT, Column, Table
from refpipe.text.columns import flags, whole

REVISIONS = Table(
    "revisions",
    "One row per record that a later one may replace, and per deletion.",
    (
        Column("work_id", TEXT, "The record's id."),
        Column("source_file", TEXT, "The file."),
        Column("place", COUNT, "Its place among the file's revisions."),
        Column("revised", TEXT, "When the record last changed, as text that sorts; null for a deletion."),
        Column("year", INTEGER, "The record's year."),
        Column("is_input", FLAG, "The file's references are read."),
        Column("list_id", TEXT, "The record's list in listed_references."),
    ),
)

# A deletion has no date, so it ends what stands before it in the order of the files' names.
_CONTESTED = r"""
with ordered as (
    select *, row_number() over (
        partition by work_id order by regexp_replace(source_file, '.*/', ''), source_file, place
    ) as turn
    from {rows} where work_id in (select work_id from {rows} group by all having count(*) > 1)
), judged as (
    select *, turn < coalesce(max(turn) filter (revised is null) over (partition by work_id), 0) as is_deleted
    from ordered qualify revised is not null
)
select work_id, source_file, year, list_id, is_deleted,
    row_number() over (partition by work_id, source_file order by place) as occurrence,
    not is_deleted and row_number() over (partition by work_id order by is_deleted, revised desc, turn desc) = 1
        as is_current,
    is_input and not is_deleted and row_number() over (
        partition by work_id, is_input order by is_deleted, revised desc, turn desc
    ) = 1 as has_current_list
from judged
"""


class Revisions:
    """What the files' rows of REVISIONS say together."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self._outdated: dict[str, pa.Table] = {}
        self._years = REVISIONS.empty().select(["list_id", "year"])
        self.contested_lists = pa.array([], pa.string())
        self.deleted = 0
        if not paths:
            return
        contested = sql.query(_CONTESTED.format(rows=sql.parquet(paths)))
        outdated = contested.filter(~pc.field("is_current"))
        for name in pc.unique(outdated["source_file"]).to_pylist():
            self._outdated[name] = outdated.filter(pc.field("source_file") == name).select(["work_id", "occurrence"])
        self._years = contested.filter(pc.field("has_current_list") & pc.field("list_id").is_valid())
        self.contested_lists = whole(pc.unique(contested["list_id"]).drop_null())
        current = whole(contested.filter(pc.field("is_current"))["work_id"])
        self.deleted = len(pc.unique(outdated.filter(~pc.field("work_id").isin(current))["work_id"]))

    @property
    def citing_years(self) -> list[int | None]:
        """Those of the contested lists that count."""
        return pc.unique(self._years["year"]).to_pylist()

    def current_records(self, batches: Iterable[pa.Table]) -> Iterator[pa.Table]:
        """Of source_records, in the order in which they were read."""
        seen: Counter[tuple[str, str]] = Counter()
        for rows in batches:
            names = self._outdated.keys() & set(pc.unique(rows["source_file"]).to_pylist())
            kept = flags(pa.repeat(True, len(rows))).copy()
            for name in names:
                outdated = set(zip(*self._outdated[name].to_pydict().values(), strict=True))
                is_suspect = flags(pc.is_in(rows["work_id"], whole(self._outdated[name]["work_id"])))
                places = (is_suspect & flags(pc.equal(rows["source_file"], name))).nonzero()[0]
                for at, work_id in zip(places, rows["work_id"].take(places).to_pylist(), strict=True):
                    seen[name, work_id] += 1
                    kept[at] = (work_id, seen[name, work_id]) not in outdated
            yield rows.filter(kept) if names else rows

    def current_references(self, rows: pa.Table) -> pa.Table:
        """Of listed_references. A list that a revision left as it was takes the revision's year."""
        if not len(self.contested_lists):
            return rows
        at = pc.index_in(rows["list_id"], whole(self._years["list_id"]))
        years = pc.if_else(pc.is_valid(at), self._years["year"].take(at), rows["citing_year"])
        rows = rows.set_column(rows.column_names.index("citing_year"), "citing_year", years)
        return rows.filter(flags(pc.is_valid(at)) | ~flags(pc.is_in(rows["list_id"], self.contested_lists)))
