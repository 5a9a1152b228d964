"""Dagster's view of the pipeline: one asset per table, made from the stages."""

from collections.abc import Collection

import dagster as dg

from refpipe.assets.stage_assets import stage_assets
from refpipe.project.store import UNDATED
from refpipe.resources.project import ProjectResource
from refpipe.stages.pipeline import STAGES

JOB = "citation_graph"


def partition_keys(years: Collection[str]) -> list[str]:
    return sorted({*years, UNDATED})


def build_definitions(project: ProjectResource, years: Collection[str]) -> dg.Definitions:
    """Only years with references are partitions, because Dagster stores an event for each asset and year."""
    partitions = dg.StaticPartitionsDefinition(partition_keys(years))
    return dg.Definitions(
        assets=[stage_assets(stage, partitions) for stage in STAGES],
        jobs=[dg.define_asset_job(JOB, description="From the project's inputs to refpipe.duckdb.")],
        resources={"project": project},
        executor=dg.in_process_executor,
    )
