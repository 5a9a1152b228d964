"""The user's verdicts, which override the matcher and can train it."""

from functools import partial

import pyarrow as pa

from refpipe.evaluate.anchors import Part
from refpipe.evaluate.decisions import Decisions
from refpipe.evaluate.gold import gold_labels
from refpipe.evaluate.verdicts import Ruling, overridden, rulings_in_force
from refpipe.stages.stage import Adjustment, Run


def link_adjustment(run: Run) -> Adjustment | None:
    decisions = Decisions(run.project.folder)
    if not decisions.files():
        return None
    with run.store.connect() as database:
        by_part = rulings_in_force(database, decisions).by_part
    return Adjustment(partial(_apply, by_part), sorted(by_part.items())) if by_part else None


def _apply(by_part: dict[Part, Ruling], links: pa.Table, raw: pa.Table) -> pa.Table:
    return overridden(by_part, links)


def training_labels(run: Run) -> pa.Table:
    """ref_id and work_id (null: not in the catalogue), one row per reference, from the gold files and the verdicts.

    A verdict beats gold, and a later gold file an earlier one. An entry of several parts has its first work.
    """
    labels: dict[str, str | None] = {}
    with run.store.connect() as database:
        for path in map(run.project.located, run.settings.gold):
            rows = gold_labels(database, path, path.name)[0]
            labels.update(zip(rows["ref_id"].to_pylist(), rows["work_id"].to_pylist(), strict=True))
        by_part = rulings_in_force(database, Decisions(run.project.folder)).by_part
    ruled: dict[str, str | None] = {}
    for (ref_id, part), ruling in sorted(by_part.items()):
        if not ruled.get(ref_id) and (ruling.work_id or part == 1):
            ruled[ref_id] = ruling.work_id
    labels |= ruled
    return pa.table({"ref_id": pa.array(labels, pa.string()), "work_id": pa.array(labels.values(), pa.string())})
