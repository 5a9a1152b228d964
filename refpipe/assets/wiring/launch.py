"""One whole run of a project, as the command line and the Python API start it.

Heavy imports wait until there is work: a run with nothing to do needs none, and bad input need not wait for Dagster.
"""

import importlib
import os
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import Any, TypeAlias

from refpipe.errors import InputError
from refpipe.store.files import remove
from refpipe.store.process import causes
from refpipe.store.project import Project
from refpipe.store.reporter import RememberingReporter, Reporter
from refpipe.store.settings import Settings, save_settings
from refpipe.store.state import input_bytes, inputs_stamp, recall_run, remember_run
from refpipe.store.summary import Summary, summarise
from refpipe.store.workers import Workers, open_workers
from refpipe.store.years import within

PathLike: TypeAlias = str | os.PathLike[str]
_PATH_SETTINGS = ("model", "journals", "retractions", "catalogue")
_BYTES_WORTH_WORKERS = 4 << 20


@dataclass(frozen=True)
class Request:
    inputs: Sequence[PathLike] = ()
    works: Sequence[PathLike] = ()
    gold: Sequence[PathLike] = ()
    add: bool = False
    years: tuple[int, int] | None = None
    workers: int | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)  # None leaves a recorded one as it is
    scheduler: str | None = None


def run_project(project: Project, request: Request, reporter: Reporter) -> Summary:
    """Input that the user must mend raises InputError before the settings or any result change."""
    project.settings()  # a newer format is refused before anything is touched
    with _tidy_on_refusal(project), project.locked(reporter.warn), _plain_disk_errors(project):
        settings = _settings_for(request, project.settings(), project)
        inputs = inputs_stamp(project, settings)
        is_blocked = project.database_log.is_symlink()  # against writing, which a run may now allow
        if request.years is None and not is_blocked and (outcome := recall_run(project, inputs)):
            save_settings(settings, project.settings_file)
            for warning in outcome["warnings"]:
                reporter.warn(warning)
            return replace(Summary(**outcome["summary"]), is_unchanged=True)
        with closing(open_workers(request.workers, request.scheduler, project.workspace, reporter.warn)) as workers:
            if input_bytes(project, settings) >= _BYTES_WORTH_WORKERS:
                workers.start()
            return _work(project, settings, inputs, request.years, workers, reporter)


def _work(
    project: Project,
    settings: Settings,
    inputs: str,
    years: tuple[int, int] | None,
    workers: Workers,
    reporter: Reporter,
) -> Summary:
    from refpipe.check.retraction_watch import require_watch_file
    from refpipe.compare.warming import compile_comparisons
    from refpipe.evaluate.study import check_gold
    from refpipe.match.registry import learned_matcher
    from refpipe.store.copying import check_catalogue
    from refpipe.store.inputs.rows import files_of, known_partitions, repeated_rows
    from refpipe.store.recovery import open_store
    from refpipe.store.run import Run
    from refpipe.text.compiled import cache_folder, was_never_compiled

    if (is_new := was_never_compiled()) and cache_folder():
        workers.start(compile_comparisons)
    remembered = RememberingReporter(reporter)  # a run with nothing to do repeats these warnings
    run = Run(project, settings, open_store(project), remembered, workers)
    check_gold(run)
    if settings.retractions:
        require_watch_file(project.located(settings.retractions))
    check_catalogue(run)
    if settings.model or settings.journals:
        learned_matcher(run.matcher_options)  # refuses files that cannot be used
    with workers.meanwhile(lambda: importlib.import_module("refpipe.assets.wiring.job")):
        files_of(run)
    repeated_rows(run)
    if years is not None:
        run.years = frozenset(within(known_partitions(run), years))
    if is_new:
        reporter.tell("Compiling refpipe's inner loops for this machine, so this run takes longer than later ones.")
    for path in sorted(_paths(project.settings()) - _paths(settings)):
        reporter.warn(f"dropped the recorded input {path} (--add keeps the recorded inputs)")
    save_settings(settings, project.settings_file)

    from refpipe.assets.wiring.job import materialise

    for fault in materialise(run):
        remembered.warn(f"a check failed: {fault}")
    summary = summarise(run.store)
    # A service that could not be reached is asked again.
    if years is None and not settings.online and not run.session.has_arxiv_inputs:
        remember_run(project, inputs, {"summary": asdict(summary), "warnings": remembered.warnings})
    return summary


@contextmanager
def _plain_disk_errors(project: Project) -> Iterator[None]:
    """Arrow, DuckDB and SQLite each have their own error for a full disk, and Dagster wraps them."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        if not (cause := _disk_error(error)):
            raise
        said = str(cause).partition("\n")[0]
        raise OSError(f"{project.folder}: the run stopped, and the published results are whole: {said}") from error


def _disk_error(error: BaseException) -> BaseException | None:
    import duckdb

    kinds = (OSError, sqlite3.OperationalError, duckdb.IOException, duckdb.FatalException, duckdb.TransactionException)
    return next((cause for cause in causes(error) if isinstance(cause, kinds)), None)


@contextmanager
def _tidy_on_refusal(project: Project) -> Iterator[None]:
    is_new = not project.folder.exists()
    try:
        yield
    except InputError:
        if is_new and not project.settings_file.exists():
            remove(project.workspace if any(project.cache.glob("*")) else project.folder)  # downloads are kept
        raise


def _settings_for(request: Request, recorded: Settings, project: Project) -> Settings:
    replaces = bool(request.inputs or request.works) and not request.add
    changes = {name: value for name, value in request.settings.items() if value is not None}
    changes |= {name: project.recorded(changes[name]) for name in _PATH_SETTINGS if changes.get(name)}
    if changes.get("catalogue") == "":
        changes["catalogue"] = None
    if changes.get("online") == "off" or (replaces and "online" not in changes):
        changes["online"] = None  # new inputs are sent nowhere unless the user says so again
    for name in ("inputs", "works", "gold"):
        given = [project.recorded(path) for path in getattr(request, name)]
        kept = () if replaces or (given and not request.add) else getattr(recorded, name)
        changes[name] = tuple(dict.fromkeys([*kept, *given]))
    return replace(recorded, **changes)


def _paths(settings: Settings) -> set[str]:
    return {*settings.inputs, *settings.works, *settings.gold}
