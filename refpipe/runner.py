"""One whole run of a project, as the command line and the Python API start it."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from refpipe.errors import InputError
from refpipe.project.files import remove
from refpipe.project.folder import Project
from refpipe.project.settings import Settings, save_settings
from refpipe.project.store import UNDATED
from refpipe.stages.evaluating import check_gold
from refpipe.stages.matching import matcher_files
from refpipe.stages.reading import citing_partitions, repeated_rows, warnings_about
from refpipe.stages.reporter import Reporter
from refpipe.stages.sources import read_files
from refpipe.stages.stage import Run
from refpipe.stages.summary import Summary, summarise
from refpipe.stages.workers import Workers
from refpipe.tables.inputs import RAW_REFERENCES

PathLike: TypeAlias = str | os.PathLike[str]
_PATH_SETTINGS = ("model", "journals")


@dataclass(frozen=True)
class Request:
    inputs: Sequence[PathLike] = ()
    works: Sequence[PathLike] = ()
    gold: Sequence[PathLike] = ()
    add: bool = False
    years: tuple[int, int] | None = None
    workers: int | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)  # None leaves a recorded one as it is


def run_project(project: Project, request: Request, reporter: Reporter) -> Summary:
    """Input that the user must mend raises InputError before the settings or any result change."""
    project.settings()  # a newer format is refused before anything is touched
    with _tidy_on_refusal(project), project.locked(reporter.warn), closing(Workers(request.workers)) as workers:
        recorded = project.settings()
        run = Run(project, _settings_for(request, recorded, project), None, workers, reporter)
        years = _read_and_check(run)
        chosen = _chosen(years, request.years)
        for path in sorted(_paths(recorded) - _paths(run.settings)):
            reporter.warn(f"dropped the recorded input {path} (--add keeps the recorded inputs)")
        save_settings(run.settings, project.settings_file)

        from refpipe.assets.materialise import materialise  # Dagster is slow to import, and bad input need not wait

        for fault in materialise(run, years, chosen):
            reporter.warn(f"a check failed: {fault}")
        return summarise(run.store)


@contextmanager
def _tidy_on_refusal(project: Project) -> Iterator[None]:
    is_new = not project.folder.exists()
    try:
        yield
    except InputError:
        if is_new and not project.settings_file.exists():
            remove(project.folder)
        raise


def _settings_for(request: Request, recorded: Settings, project: Project) -> Settings:
    replaces = bool(request.inputs or request.works) and not request.add
    changes = {name: value for name, value in request.settings.items() if value is not None}
    changes |= {name: project.recorded(changes[name]) for name in _PATH_SETTINGS if name in changes}
    for name in ("inputs", "works", "gold"):
        given = [project.recorded(path) for path in getattr(request, name)]
        kept = () if replaces or (given and not request.add) else getattr(recorded, name)
        changes[name] = tuple(dict.fromkeys([*kept, *given]))
    return replace(recorded, **changes)


def _paths(settings: Settings) -> set[str]:
    return {*settings.inputs, *settings.works, *settings.gold}


def _read_and_check(run: Run) -> set[str]:
    """Reads the inputs, and returns the partitions that they fill or that hold earlier results."""
    check_gold(run)
    matcher_files(run.matcher_options)
    files = read_files(run)
    repeated_rows(files)
    for warning in warnings_about(files):
        run.reporter.warn(warning)
    return citing_partitions(files) | {chunk.partition for chunk in run.store.chunks(RAW_REFERENCES)}


def _chosen(years: set[str], span: tuple[int, int] | None) -> list[str] | None:
    if span is None:
        return None
    dated = sorted(years - {UNDATED})
    chosen = [year for year in dated if span[0] <= int(year) <= span[1]]
    if not chosen:
        known = f"the citing years run from {dated[0]} to {dated[-1]}" if dated else "none has a citing year"
        raise InputError(f"no reference was cited in the years {span[0]} to {span[1]}; {known}")
    return chosen
