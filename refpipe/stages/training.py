"""A model for the learned matcher, from a project's own labels."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from refpipe.errors import InputError
from refpipe.match.catalogue import load_catalogue
from refpipe.match.learned.training.own_gold import Trained, train
from refpipe.match.registry import learned_matcher
from refpipe.stages.matching import catalogue_folder
from refpipe.stages.parsing import parsed_rows_of
from refpipe.stages.stage import Run
from refpipe.stages.verdicts import training_labels
from refpipe.store.files import replacing
from refpipe.store.project import Project
from refpipe.store.reporter import Reporter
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
        parsed = parsed_rows_of(run, labels["ref_id"])
        trained = train(parsed, labels, load_catalogue(catalogue_folder(run)), learned_matcher(run.matcher_options))
    with replacing(path) as beside:
        trained.model.save(beside)
    return trained
