"""A stage as Dagster assets with their checks."""

import warnings
from collections.abc import Iterator

import dagster as dg

from refpipe.assets.metadata import notes_metadata, schema_metadata, table_metadata
from refpipe.errors import InputError
from refpipe.resources.services import SERVICE_RESOURCES, STAGES_WITH_SERVICES, lend_services
from refpipe.stages.checks import schema_check
from refpipe.stages.stage import Stage

warnings.filterwarnings("ignore", category=dg.BetaWarning)


def stage_assets(stage: Stage, partitions: dg.PartitionsDefinition) -> dg.AssetsDefinition:
    checks = (*map(schema_check, stage.tables), *stage.checks)
    uses_services = stage.name in STAGES_WITH_SERVICES

    @dg.multi_asset(
        name=stage.name,
        specs=_specs(stage),
        check_specs=[
            dg.AssetCheckSpec(
                check.name, asset=check.table.name, description=check.description, blocking=check.is_blocking
            )
            for check in checks
        ],
        partitions_def=partitions if stage.by_year else None,
        backfill_policy=dg.BackfillPolicy.single_run() if stage.by_year else None,
        required_resource_keys={"project", *(SERVICE_RESOURCES if uses_services else ())},
    )
    def assets(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult]:
        run = context.resources.project.run_for(context, by_year=stage.by_year)
        if uses_services:
            lend_services(context, run.session)
        try:
            notes = notes_metadata(stage.run(run) or {})
        except InputError as error:
            raise dg.Failure(str(error), allow_retries=False) from error
        for table in stage.tables:
            faults = {check.name: check.fault(run) for check in checks if check.table is table}
            results = [
                dg.AssetCheckResult(check_name=name, asset_key=table.name, passed=not fault, description=fault)
                for name, fault in faults.items()
            ]
            yield dg.MaterializeResult(
                asset_key=table.name, metadata=table_metadata(run, table) | notes, check_results=results
            )
        if not stage.tables:
            yield dg.MaterializeResult(asset_key=stage.name, metadata=notes)

    return assets


def _specs(stage: Stage) -> list[dg.AssetSpec]:
    described = [(table.name, table.comment, schema_metadata(table)) for table in stage.tables]
    return [
        dg.AssetSpec(name, deps=stage.needs, description=description, metadata=metadata, group_name="refpipe")
        for name, description, metadata in described or [(stage.name, stage.description, {})]
    ]
