"""Which of the stored verdicts hold for the project as it is now, and what they do to its links."""

from dataclasses import dataclass, field
from typing import NamedTuple

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.evaluate.anchors import Part, current_ids, locate
from refpipe.evaluate.decisions import Decisions, Verdict

VERDICT = "verdict"  # in resolved_links.matcher


class Ruling(NamedTuple):
    work_id: str | None  # as the catalogue names it now
    mark: str | None
    line: int


@dataclass
class Rulings:
    by_part: dict[Part, Ruling] = field(default_factory=dict)
    problems: list[dict] = field(default_factory=list)  # rows of label_problems


def rulings_in_force(database: duckdb.DuckDBPyConnection, decisions: Decisions) -> Rulings:
    """The latest verdict on each reference. One whose work has left the catalogue still forbids any other link."""
    stored, rulings = decisions.verdicts(), Rulings()
    latest = {verdict.reference: line for line, verdict in stored.items()}
    verdicts = {line: stored[line] for line in sorted(latest.values())}
    if not verdicts:
        return rulings

    def report(line: int, cause: str) -> None:
        place = {"source_file": str(decisions.verdicts_file), "line": line}
        rulings.problems.append(place | {"cause": cause, "text": stored[line].reference.raw})

    located = locate(database, [verdict.reference for verdict in verdicts.values()])
    work_ids = current_ids(database, [(verdict.work_id, verdict.work_doi) for verdict in verdicts.values()])
    for (line, verdict), parts, work_id in zip(verdicts.items(), located, work_ids, strict=True):
        if verdict.action == "withdraw":
            for part in parts:
                rulings.by_part.pop(part, None)
            continue
        ruling = Ruling(work_id, verdict.mark, line)
        earlier = next((rulings.by_part[part] for part in parts if part in rulings.by_part), None)
        if cause := _fault(verdict, ruling, parts, earlier):
            report(line, cause)
        rulings.by_part |= dict.fromkeys(parts, ruling)
    return rulings


def _fault(verdict: Verdict, ruling: Ruling, parts: list[Part], earlier: Ruling | None) -> str | None:
    if not parts:
        return "the inputs no longer hold this reference; the verdict is kept for when they do"
    if verdict.work_id and not ruling.work_id:
        return f"the work '{verdict.work_id}' is no longer in the catalogue, so the reference is left unlinked"
    if earlier and earlier[:2] != ruling[:2] and verdict.action != "replace":
        return f"it contradicts line {earlier.line}, which now names the same reference; the later verdict holds"
    return None


def overridden(by_part: dict[Part, Ruling], links: pa.Table) -> pa.Table:
    """Rows of resolved_links, with the verdicts in place of what the matcher decided."""
    named = pc.is_in(links["ref_id"], pa.array([ref_id for ref_id, _ in by_part], pa.string()))
    rows = links.filter(named).to_pylist()
    if not rows:
        return links
    changed = pa.Table.from_pylist(
        [
            row | _override(row, ruling) if (ruling := by_part.get((row["ref_id"], row["part"]))) else row
            for row in rows
        ],
        links.schema,
    )
    mask = named.combine_chunks()
    columns = [
        pc.replace_with_mask(old.combine_chunks(), mask, new.combine_chunks())
        for old, new in zip(links.columns, changed.columns, strict=True)
    ]
    return pa.table(columns, schema=links.schema)


def _override(link: dict, ruling: Ruling) -> dict:
    work_id = None if ruling.mark == "not_cited" else ruling.work_id
    if work_id == link["work_id"]:
        reason = f"a verdict confirms {link['matcher']}: {link['reason']}"
    else:
        did = f"linked {link['work_id']}" if link["work_id"] else "made no link"
        reason = f"a verdict overrides {link['matcher']}, which {did}"
    return {
        "status": "resolved" if work_id else "unresolved",
        "work_id": work_id,
        "confidence": 1.0 if work_id else None,
        "matcher": VERDICT,
        "reason": reason,
    }
