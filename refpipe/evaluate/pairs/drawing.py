"""Drawing pairs for review: the doubtful and much cited first, or those with a text."""

from typing import Any

import duckdb
import pyarrow as pa

from refpipe.evaluate.decisions import Decisions, DrawnPair
from refpipe.evaluate.describe import described
from refpipe.evaluate.pairs.candidates import CANDIDATES, PAIRS
from refpipe.evaluate.pairs.kinds import OUTER, Kind, Thing, standing
from refpipe.evaluate.pairs.verdicts import in_force, latest
from refpipe.evaluate.sampling import row_id
from refpipe.evaluate.sheet import Layout

_WORKS_A_ROW, _LEAST_WORKS = 10, 2000  # the most cited ones, among which pairs are looked for
_STATUSES = {"same": "one work", "editions": "editions", "different": "apart"}
_ALIKE = "the most like it among those found"

_CHOSEN = """
create temp table chosen as
select work from things
where $text::varchar is null or $text in (name, id, doi, work, family) or contains(lower(searched), lower($text))
group by work having bool_or(is_first) or $text is not null order by sum(citations) desc, work limit $most
"""
# What the user looks for may be too unlike for any model to have paired it.
_NEAREST = """
with found as (from things semi join chosen using (work) where leads)
select one.name as one,
    arg_max(other.name, (jaro_winkler_similarity(lower(one.searched), lower(other.searched)), other.name)) as other,
    null, $nearest, false
from found one join found other on one.family != other.family and one.is_first and other.is_second
group by one.name
"""
_RANKED = """
with pairs as (select *, false as is_ruled from candidates union all select *, true from ruled {nearest}),
asked as (
    select pairs.*, sqrt((1 + a.citations) * (1 + b.citations)) as weight,
        if(reason is not distinct from $nearest, 0, coalesce(if(a.family = b.family, 1 - confidence, confidence), 0.5))
            * weight as urgency,
        -- Two works, or two families, are asked about once.
        list_sort(case when a.work = b.work or a.is_first != a.is_second then [a.name, b.name]
            when a.family = b.family or $is_search then [a.work, b.work] else [a.family, b.family] end) as question
    from pairs join things a on a.name = one join things b on b.name = other
    where not $is_search or a.work in (from chosen) or b.work in (from chosen)
)
select one, other, confidence, reason from asked
qualify if(is_ruled, $is_search,
    row_number() over (partition by question order by is_ruled desc, urgency desc, confidence, one, other) = 1)
order by is_ruled desc, urgency desc, weight desc, one, other limit $size
"""


def layout(kind: Kind) -> Layout:
    meanings = " ".join(f"{verdict}: {meaning}." for verdict, meaning in kind.verdicts.items())
    widths = {"verdict": 10, "first": 56, "second": 56, "status": 12, "note": 24, "citations": 10}
    widths |= {
        "other_citations": 15,
        "confidence": 12,
        "reason": 40,
        **dict.fromkeys(kind.id_columns, 24),
        "row_id": 26,
    }
    notes = {
        "verdict": f"{meanings} ok: the status is right. Leave empty if unsure.",
        "confidence": "How likely they are one work, or editions of one, by their fields alone.",
        "row_id": f"To judge another pair, add a row with a verdict, {' and '.join(kind.id_columns)}, and no row_id.",
    }
    return Layout(widths, notes, {"verdict": ("ok", *kind.verdicts, "withdraw")}, ("verdict", "note"))


def draw_pairs(
    database: duckdb.DuckDBPyConnection, decisions: Decisions, kind: Kind, size: int, text: str | None
) -> list[tuple[DrawnPair, dict[str, Any]]]:
    """Each row as it is stored, and its cells. Pairs that have a verdict come only in a search."""
    held, _ = in_force(database, kind, latest(decisions, kind))
    ruled = [
        {"one": one, "other": other, "reason": f"a verdict says: {verdict}"}
        for one, other, verdict in held.rulings.values()
    ]
    database.register("ruled", pa.Table.from_pylist(ruled, PAIRS))
    database.execute(f"create temp table things as {kind.things}")
    database.execute(_CHOSEN, {"text": text, "most": max(_WORKS_A_ROW * size, _LEAST_WORKS)})
    database.register("candidates", CANDIDATES[kind.name](database).rename_columns(PAIRS.names).cast(PAIRS))
    query = _RANKED.format(nearest="" if text is None else f"union all ({_NEAREST})")
    pairs = database.execute(query, {"size": size, "is_search": text is not None, "nearest": _ALIKE}).fetchall()
    names = [name for pair in pairs for name in pair[:2]]
    found = database.sql("from things where name in (select unnest(?::varchar[]))", params=[names]).to_arrow_table()
    things = {thing["name"]: thing for thing in found.to_pylist()}
    return [_row(kind, things[one], things[other], *rest) for one, other, *rest in pairs]


def _row(
    kind: Kind, one: Thing, other: Thing, confidence: float | None, reason: str | None
) -> tuple[DrawnPair, dict[str, Any]]:
    if kind is OUTER and (other["leads"], other["citations"]) > (one["leads"], one["citations"]):
        one, other = other, one
    first, second = ((thing["name"], thing["doi"]) for thing in (one, other))
    status, ids = standing(one, other), (one["id"], other["id"])
    row = DrawnPair(row_id(kind.name, first, second, status, ids), first, second, ids, status)
    cells: dict[str, Any] = {
        "first": _shown(one),
        "second": _shown(other),
        "status": _STATUSES[status],
        "row_id": row.row_id,
    }
    cells |= {"citations": one["citations"], "other_citations": other["citations"], "reason": reason}
    return row, cells | {"confidence": confidence and round(confidence, 3)} | dict(
        zip(kind.id_columns, ids, strict=True)
    )


def _shown(thing: Thing) -> str:
    file = f" [{thing['source_file']}]" if thing.get("source_file") else ""
    return thing.get("text") or (described(thing) or thing["name"]) + file
