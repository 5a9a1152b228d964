"""The assets as one job, and a run of it in this process, recorded in the project's history."""

import dagster as dg

from refpipe.assets import evaluation, graph, inputs, linking, parsing, publishing
from refpipe.assets.wiring.declare import STEPS
from refpipe.errors import InputError
from refpipe.resources.history import open_history
from refpipe.resources.partitions import partition_keys, range_tags, set_partitions
from refpipe.resources.project import ClusterResource, lent_project, project_resource
from refpipe.resources.services import SERVICE_RESOURCES
from refpipe.store.inputs.rows import known_partitions
from refpipe.store.process import causes
from refpipe.store.project import Project
from refpipe.store.run import Run
from refpipe.store.steps import Step

JOB = "citation_graph"


def build_definitions(project: Project, cluster: ClusterResource | None = None) -> dg.Definitions:
    return _definitions(project, project_resource(project), cluster or ClusterResource())


def step_of(asset_name: str) -> Step:
    return STEPS[asset_name]


def materialise(run: Run) -> list[str]:
    """Runs every asset for the run's years. Returns what the checks that do not block found wrong."""
    job = _definitions(run.project, lent_project(run), ClusterResource()).resolve_job_def(JOB)
    try:
        with open_history(run.project) as instance:
            set_partitions(instance, known_partitions(run))
            result = job.execute_in_process(
                instance=instance,
                run_config={"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}},
                tags=range_tags([key for key in partition_keys(instance) if run.years is None or key in run.years]),
            )
    except dg.Failure as failure:
        raise failure.__cause__ if isinstance(failure.__cause__, InputError) else failure from None
    except BaseException as error:  # Dagster turns Ctrl-C into its own error, and DuckDB wraps that
        if any(isinstance(cause, dg.DagsterExecutionInterruptedError) for cause in causes(error)):
            raise KeyboardInterrupt from None
        raise
    return [str(check.description) for check in result.get_asset_check_evaluations() if not check.passed]


def _definitions(project: Project, opened: dg.ResourceDefinition, cluster: ClusterResource) -> dg.Definitions:
    return dg.Definitions(
        assets=dg.load_assets_from_modules([inputs, parsing, linking, graph, evaluation, publishing]),
        jobs=[
            dg.define_asset_job(JOB, description="From the project's inputs to refpipe.duckdb."),
            # The UI takes the first job by name. Dagster's own, __ASSET_JOB, would split a backfill into five runs.
            dg.define_asset_job("Selection", description="Runs what is selected in the catalog or the lineage."),
        ],
        resources={"project": opened, "folder": project, "cluster": cluster, **SERVICE_RESOURCES},
        executor=dg.in_process_executor,
    )
