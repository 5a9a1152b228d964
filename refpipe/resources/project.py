"""The project folder and the workers, as resources."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from dataclasses import replace

import dagster as dg
from pydantic import Field, PrivateAttr

from refpipe.errors import InputError
from refpipe.resources.partitions import covers_every_year, partition_keys, set_partitions
from refpipe.stages.reading import known_partitions
from refpipe.stages.stage import Run
from refpipe.store.files import read_text, remove, write_text
from refpipe.store.project import Project
from refpipe.store.recovery import changing, drop_damaged
from refpipe.store.reporter import Reporter
from refpipe.store.workers import open_workers
from refpipe.tables import TABLES

# A run from the command line has read its files before Dagster starts, and lends its warm workers and progress bars.
CALLER: ContextVar[Run | None] = ContextVar("caller", default=None)


class _LogReporter(Reporter):
    def __init__(self, context: dg.InitResourceContext) -> None:
        self.log = context.log or dg.get_dagster_logger()

    def warn(self, message: str) -> None:
        self.log.warning(message)


class ClusterResource(dg.ConfigurableResource):
    """Where tasks run: on this machine's cores, or on a Dask cluster that shares the file system."""

    workers: int | None = Field(default=None, description="Processes on this machine. Default: its cores.")
    scheduler: str | None = Field(
        default=None, description="The address of a Dask scheduler, in place of those processes."
    )


class ProjectResource(dg.ConfigurableResource):
    """A project folder, locked while the run lasts."""

    folder: str
    cluster: ClusterResource
    _run: Run = PrivateAttr()
    _is_every_year: bool = PrivateAttr()

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator["ProjectResource"]:
        instance, record = context.instance, context.run
        assert instance and record
        with self._opened(context) as run, _in_progress(run.project, instance, record):
            self._run, self._is_every_year = run, covers_every_year(instance, record.tags)
            run.will_publish = not record.asset_selection or dg.AssetKey("database") in record.asset_selection
            is_whole = self._is_every_year and not record.asset_selection and not record.parent_run_id
            with changing(run.project, run.store, is_whole=is_whole), run.at_end:
                yield self
            _update_partitions(run, instance)

    def run_for(self, context: dg.AssetExecutionContext, *, by_year: bool) -> Run:
        """Choosing every partition also takes in years that are not partitions yet."""
        if not by_year or self._is_every_year:
            return self._run
        return replace(self._run, partitions=frozenset(context.partition_keys))

    @contextmanager
    def _opened(self, context: dg.InitResourceContext) -> Iterator[Run]:
        if caller := CALLER.get():
            yield caller
            return
        reporter = _LogReporter(context)
        try:
            project = Project.existing(self.folder)
            with project.locked(reporter.warn):
                workers = open_workers(self.cluster.workers, self.cluster.scheduler, project.workspace, reporter.warn)
                with closing(workers):
                    run = Run(project, project.settings(), None, workers, reporter)
                    drop_damaged(project, run.store)
                    yield run
        except InputError as error:
            raise dg.Failure(str(error), allow_retries=False) from error


@contextmanager
def _in_progress(project: Project, instance: dg.DagsterInstance, record: dg.DagsterRun) -> Iterator[None]:
    """The history would show a killed run as running for ever, so the next to hold the lock marks it as failed."""
    note = project.workspace / "running"
    if (killed := instance.get_run_by_id(read_text(note))) and not killed.is_finished:
        instance.report_run_failed(killed, "The run's process ended before the run did.")
    write_text(note, record.run_id)
    yield
    remove(note)


def _update_partitions(run: Run, instance: dg.DagsterInstance) -> None:
    before = set(partition_keys(instance))
    set_partitions(instance, known_partitions(run))
    for table in TABLES.values():
        if table.by_year:
            metadata = {"dagster/row_count": run.store.count(table)}
            for year in sorted({chunk.partition for chunk in run.store.chunks(table)} - before):
                instance.report_runless_asset_event(
                    dg.AssetMaterialization(table.name, partition=year, metadata=metadata)
                )
