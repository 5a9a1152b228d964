"""Dagster's view of the pipeline: one asset per table, made from the stages."""

import dagster as dg

from refpipe.assets.automation import JOB, backfill_schedule, input_sensor, years_sensor
from refpipe.assets.lineage import with_direct_needs
from refpipe.assets.online import arxiv_schedule
from refpipe.assets.stage_assets import stage_assets
from refpipe.resources.partitions import YEARS
from refpipe.resources.project import ClusterResource, ProjectResource
from refpipe.resources.services import SERVICE_RESOURCES
from refpipe.stages.pipeline import STAGES
from refpipe.store.project import Project


def build_definitions(project: Project, cluster: ClusterResource | None = None) -> dg.Definitions:
    cluster = cluster or ClusterResource()
    return dg.Definitions(
        assets=[stage_assets(stage, YEARS) for stage in with_direct_needs(STAGES)],
        jobs=[dg.define_asset_job(JOB, description="From the project's inputs to refpipe.duckdb.")],
        resources={
            "project": ProjectResource(folder=str(project.folder), cluster=cluster),
            "cluster": cluster,
            **SERVICE_RESOURCES,
        },
        executor=dg.in_process_executor,
    )


def build_automation(project: Project) -> dg.Definitions:
    settings = project.settings()
    return dg.Definitions(
        sensors=[input_sensor(project, settings), years_sensor(project)],
        schedules=[backfill_schedule(project, settings), arxiv_schedule(project)],
    )
