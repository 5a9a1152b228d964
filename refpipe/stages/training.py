"""A model for the learned matcher, from a project's own labels."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.errors import InputError
from refpipe.match.catalogue import load_catalogue
from refpipe.match.learned.training.own_gold import Trained, train
from refpipe.match.registry import learned_matcher
from refpipe.project.files import replacing
from refpipe.project.folder import Project
from refpipe.stages.matching import catalogue_folder
from refpipe.stages.reporter import Reporter
from refpipe.stages.stage import Run
from refpipe.stages.verdicts import training_labels
from refpipe.tables.links import PARSED_REFERENCES


def train_on_project(project: Project, gold: Sequence[str], path: Path, reporter: Reporter) -> Trained:
    """Always starts from the shipped model, so that training twice does not count a label twice."""
    with project.locked(reporter.warn):
        settings = project.settings()
        run = Run(project, replace(settings, gold=tuple(map(project.recorded, gold)) or settings.gold, model=None))
        if not run.store.count(PARSED_REFERENCES):
            raise InputError(f"{project.folder}: the project has no references yet; read them with 'refpipe run'")
        labels = training_labels(run)
        if not len(labels):
            raise InputError(f"{project.folder}: there are no labels; give --gold, or make some with 'refpipe sample'")
        labelled = labels["ref_id"].combine_chunks()
        parsed = pa.concat_tables(
            rows.filter(pc.is_in(rows["ref_id"], labelled)) for rows in run.store.batches(PARSED_REFERENCES)
        )
        trained = train(parsed, labels, load_catalogue(catalogue_folder(run)), learned_matcher(run.matcher_options))
    with replacing(path) as beside:
        trained.model.save(beside)
    return trained
