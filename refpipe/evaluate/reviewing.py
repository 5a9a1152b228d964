"""What `refpipe sample` and `refpipe review` do to a project."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import duckdb

from refpipe.catalogue.works import load_catalogue
from refpipe.errors import InputError
from refpipe.evaluate.anchors import Part, anchors_of, parts_table
from refpipe.evaluate.decisions import Decisions, Drawn, PairSample, Sample
from refpipe.evaluate.describe import described
from refpipe.evaluate.pairs.drawing import draw_pairs, layout
from refpipe.evaluate.pairs.kinds import Kind
from refpipe.evaluate.pairs.review import kind_of, read_pairs
from refpipe.evaluate.review import Review, read_review
from refpipe.evaluate.sampling import SHOWN_CANDIDATES, Draw, nearest_works, row_id
from refpipe.evaluate.sheet import LINKS, Layout, check_sheet_path, write_sheet
from refpipe.evaluate.user_table import read_table
from refpipe.store.matching import catalogue_folder
from refpipe.store.run import Run
from refpipe.tables.links import PARSED_REFERENCES, RESOLVED_LINKS

_Sample = TypeVar("_Sample", Sample, PairSample)
_STATUSES = {"resolved": "linked to candidate 1", "ambiguous": "ambiguous"}

_CHOSEN = """
select parsed.*, raw, status, links.work_id, links.confidence, links.reason, ranked,
    coalesce(work_ids.work_id, parsed.citing_id) as citing_work_id,
    count(*) over (partition by ref_id) > 1 or part > 1 or clean_text is not null as shows_text
from chosen join parsed_references parsed using (ref_id, part) join resolved_links links using (ref_id, part)
join raw_references using (ref_id)
left join (
    select ref_id, part, list(work_id order by rank) as ranked
    from candidate_matches semi join chosen using (ref_id, part) group by all
) using (ref_id, part)
left join work_ids on work_ids.source_id = parsed.citing_id
"""


def write_sample(
    run: Run, draw: Callable[[duckdb.DuckDBPyConnection], Draw], seed: int, path: Path | None
) -> tuple[Sample, Path]:
    """Records how the sample was drawn, and writes its sheet. The same draw again is the same sample."""
    if not run.store.count(RESOLVED_LINKS):
        raise InputError(f"{run.project.folder}: the project has no references to review")
    decisions = Decisions(run.project.folder)
    with run.store.connect() as database:
        drawn = draw(database)
        if not drawn.parts:
            raise InputError(f"{run.project.folder}: no reference fits, so there is nothing to review")
        rows, cells = zip(*_sheet_rows(run, database, drawn), strict=True)
    sample = Sample(decisions.unused_name(), run.settings.matcher, seed, drawn.strata, list(rows))
    return _write(run, sample, decisions.samples(), LINKS, cells, path)


def write_pairs(run: Run, kind: Kind, size: int, text: str | None, path: Path | None) -> tuple[PairSample, Path]:
    decisions = Decisions(run.project.folder)
    with run.store.connect() as database:
        drawn = draw_pairs(database, decisions, kind, size, text)
    if not drawn:
        raise InputError(
            f"{run.project.folder}: no pair {'is left in doubt' if text is None else 'fits'}, so there is nothing to "
            f"review. To judge any pair, give 'refpipe review' a table of {', '.join(kind.id_columns)} and verdict"
        )
    rows, cells = zip(*drawn, strict=True)
    sample = PairSample(decisions.unused_name(kind.name), list(rows))
    return _write(run, sample, decisions.pair_samples(kind.name), layout(kind), cells, path)


def _write(
    run: Run, sample: _Sample, others: list[_Sample], look: Layout, cells: Sequence[dict[str, Any]], path: Path | None
) -> tuple[_Sample, Path]:
    earlier = next((other for other in others if replace(other, name=sample.name) == sample), None)
    path = path or run.project.folder / f"{(earlier or sample).name}.xlsx"
    check_sheet_path(path)
    write_sheet(path, look, cells)
    if not earlier:
        Decisions(run.project.folder).add_sample(sample)
    return earlier or sample, path


def take_verdicts(run: Run, path: Path, may_replace: bool) -> Review:
    """Stores the sheet's new verdicts. The results change in the next run."""
    decisions, (table, unread) = Decisions(run.project.folder), read_table(path)
    review: Review
    with run.store.connect() as database:
        if kind := kind_of(table):
            review = read_pairs(database, decisions, kind, path, table, may_replace)
        else:
            review = read_review(database, decisions, path, table, may_replace)
    review.problems += [(problem["line"], problem["cause"]) for problem in unread]
    review.problems.sort(key=lambda problem: problem[0] or 0)
    if review.verdicts:
        decisions.add_verdicts([*review.displaced, *review.verdicts], kind.name if kind else None)
    return review


def _sheet_rows(run: Run, database: duckdb.DuckDBPyConnection, drawn: Draw) -> list[tuple[Drawn, dict[str, Any]]]:
    anchors = anchors_of(database, list(drawn.parts))
    database.register("chosen", parts_table(list(drawn.parts)))
    chosen = database.sql(_CHOSEN).to_arrow_table()
    nearest = nearest_works(PARSED_REFERENCES.conform(chosen), load_catalogue(catalogue_folder(run)))
    rows: dict[Part, dict[str, Any]] = {}
    for row, near in zip(chosen.to_pylist(), nearest, strict=True):
        offered = filter(None, (row["work_id"], *(row["ranked"] or ()), *near))
        rows[row["ref_id"], row["part"]] = row | {"offered": list(dict.fromkeys(offered))[:SHOWN_CANDIDATES]}
    needed = [work_id for row in rows.values() for work_id in (*row["offered"], row["citing_work_id"])]
    found = database.sql("from works where work_id in (select unnest(?::varchar[]))", params=[needed]).to_arrow_table()
    works = {work["work_id"]: work for work in found.to_pylist()}

    sheet = []
    for part, stratum in drawn.parts.items():
        row, anchor = rows[part], anchors[part]
        name = row_id("row", anchor, row["status"], row["offered"])
        candidates = [(work_id, works[work_id]["doi"]) for work_id in row["offered"]]
        cells = {
            "reference": (row["shows_text"] and row["text"]) or row["raw"],
            "status": _STATUSES.get(row["status"], "not linked"),
            **{f"candidate_{at}": f"{described(works[key])} [{key}]" for at, key in enumerate(row["offered"], 1)},
            "citing_work": described(works.get(row["citing_work_id"], {"work_id": row["citing_work_id"]})),
            "confidence": row["confidence"] and round(row["confidence"], 3),
            "reason": row["reason"],
            "ref_id": row["ref_id"],
            "row_id": name,
        }
        sheet.append((Drawn(name, row["ref_id"], anchor, stratum, row["status"], candidates), cells))
    return sheet
