"""The project folder and the workers, as resources."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

import dagster as dg
from pydantic import Field

from refpipe.errors import InputError
from refpipe.resources.partitions import chosen_range, set_partitions, years_between
from refpipe.resources.services import SERVICE_RESOURCES, service_overrides
from refpipe.store.files import read_text, remove, write_text
from refpipe.store.inputs.rows import known_partitions
from refpipe.store.project import Project
from refpipe.store.recovery import open_store
from refpipe.store.reporter import RememberingReporter, Reporter
from refpipe.store.run import Run
from refpipe.store.workers import open_workers


class ClusterResource(dg.ConfigurableResource):
    """Where tasks run: on this machine's cores, or on a Dask cluster that shares the file system."""

    workers: int | None = Field(default=None, description="Processes on this machine. Default: its cores.")
    scheduler: str | None = Field(
        default=None, description="The address of a Dask scheduler, in place of those processes."
    )


class _LogReporter(Reporter):
    def __init__(self, context: dg.InitResourceContext) -> None:
        self.log = context.log or dg.get_dagster_logger()

    def warn(self, message: str) -> None:
        self.log.warning(message)


def project_resource(default: Project) -> dg.ResourceDefinition:
    @dg.resource(
        config_schema={"folder": dg.Field(str, default_value=str(default.folder))},
        required_resource_keys={"cluster", *SERVICE_RESOURCES},
        description="A project folder, locked while the run lasts.",
    )
    def project(context: dg.InitResourceContext) -> Iterator[Run]:
        assert context.instance and context.run
        reporter, cluster = RememberingReporter(_LogReporter(context)), context.resources.cluster
        try:
            opened = Project.existing(context.resource_config["folder"])
            with (
                opened.locked(reporter.warn),
                closing(open_workers(cluster.workers, cluster.scheduler, opened.workspace, reporter.warn)) as workers,
            ):
                run = Run(opened, opened.settings(), open_store(opened), reporter, workers)
                run.session.overrides = service_overrides(context)
                ends = chosen_range(context.instance, context.run)
                set_partitions(context.instance, known_partitions(run))
                run.years = years_between(context.instance, *ends) if ends else None
                with _in_progress(run, context):
                    yield run
        except InputError as error:
            raise dg.Failure(str(error), allow_retries=False) from error

    return project


def lent_project(run: Run) -> dg.ResourceDefinition:
    """For the command line, which has read the files before Dagster starts, and has warm workers and progress bars."""

    @dg.resource
    def project(context: dg.InitResourceContext) -> Iterator[Run]:
        with _in_progress(run, context):
            yield run

    return project


@contextmanager
def _in_progress(run: Run, context: dg.InitResourceContext) -> Iterator[None]:
    """The history would show a killed run as running for ever, so the next to hold the lock marks it as failed."""
    instance, record, note = context.instance, context.run, run.project.running
    assert instance and record
    if (killed := instance.get_run_by_id(read_text(note))) and not killed.is_finished:
        instance.report_run_failed(killed, "The run's process ended before the run did.")
    write_text(note, record.run_id)
    run.session.years = run.years  # a year that joins the run later is not sent anywhere
    run.will_publish = not record.asset_selection or dg.AssetKey("database") in record.asset_selection
    with run.at_end:
        yield
    set_partitions(instance, known_partitions(run))
    remove(note)
