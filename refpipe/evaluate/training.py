"""A model for the learned matcher, from a project's own labels."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from refpipe.catalogue.works import load_catalogue
from refpipe.errors import InputError
from refpipe.evaluate.decisions import Decisions
from refpipe.evaluate.gold import gold_labels
from refpipe.evaluate.verdicts import rulings_in_force
from refpipe.match.learned.adapting import Trained, train
from refpipe.match.registry import learned_matcher
from refpipe.store.files import replacing
from refpipe.store.matching import catalogue_folder, parsed_rows_of
from refpipe.store.project import Project
from refpipe.store.reporter import Reporter
from refpipe.store.run import Run, published_run
from refpipe.tables.links import PARSED_REFERENCES


def train_on_project(project: Project, gold: Sequence[str], path: Path, reporter: Reporter) -> Trained:
    """Always starts from the shipped model, so that training twice does not count a label twice."""
    with published_run(project, reporter) as run:
        run.settings = replace(run.settings, gold=tuple(map(project.recorded, gold)) or run.settings.gold, model=None)
        if not run.store.count(PARSED_REFERENCES):
            raise InputError(f"{project.folder}: the project has no references yet; read them with 'refpipe run'")
        labels = training_labels(run)
        if not len(labels):
            raise InputError(f"{project.folder}: there are no labels; give --gold, or make some with 'refpipe sample'")
        parsed = parsed_rows_of(run, labels["ref_id"])
        trained = train(parsed, labels, load_catalogue(catalogue_folder(run)), learned_matcher(run.matcher_options))
    with replacing(path) as beside:
        trained.model.save(beside)
    return trained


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
