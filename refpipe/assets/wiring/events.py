"""Runs a step for Dagster, and tells it all that was made, so that each asset's and partition's status is true."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import dagster as dg
import pyarrow.parquet as pq

from refpipe import __version__
from refpipe.errors import InputError
from refpipe.store.files import stamp
from refpipe.store.run import Run
from refpipe.store.steps import Check, CheckFailed, Source, Step, bring_up_to_date, notes_of, source_version
from refpipe.store.years import in_order
from refpipe.tables import TABLES
from refpipe.tables.declare import Table

CODE_VERSION = f"{__version__}+{stamp()[:8]}"  # any change to the code or the models makes every table again
_DATA_VERSION = "dagster/data_version"
_PREVIEW_ROWS = 5
_PREVIEW_WIDTH = 70


def execute(
    step: Step, context: dg.AssetExecutionContext, run: Run
) -> Iterator[dg.MaterializeResult | dg.AssetCheckResult]:
    selected = [name for name in step.asset_names if dg.AssetKey(name) in context.selected_asset_keys]
    checks = [check for check in step.checks if _key(check) in context.selected_asset_check_keys]
    if not selected:
        yield from (_result(check, check.fault(run)) for check in checks)
        return
    years = list(context.partition_keys) if step.has_years else []
    try:
        is_news = _observe(step, context, run)
        for made, partitions in bring_up_to_date(step, run):
            is_news |= made is not step
            if made is not step:
                _observe(made, context, run)
            for name in made.asset_names:
                is_selected = made is step and name in selected
                _report(made, name, partitions - set(years) if is_selected else partitions, is_selected, context, run)
    except InputError as error:
        if isinstance(error, CheckFailed) and error.step is step:
            yield from (_result(check, error.faults.get(check)) for check in checks if check.is_blocking)
        raise dg.Failure(str(error), allow_retries=False) from error
    # Dagster looked at the dependencies before this step began.
    tags = _provenance(step, context.instance) if is_news else None
    for name in selected:
        for year in years:
            context.add_asset_metadata(_metadata(step, name, run, year), asset_key=name, partition_key=year)
        yield dg.MaterializeResult(
            asset_key=name,
            metadata=None if years else _metadata(step, name, run),
            data_version=dg.DataVersion(_version(step, name, run)),
            tags=tags,
        )
    # A step is current only once it has passed its blocking checks.
    yield from (_result(check, None if check.is_blocking else check.fault(run)) for check in checks)


def new_observations(instance: dg.DagsterInstance, versions: Mapping[str, str]) -> Iterator[dg.AssetObservation]:
    for name, version in versions.items():
        if _last_event(instance, name, is_source=True)[1] != version:
            yield dg.AssetObservation(name, tags={_DATA_VERSION: version})


def _observe(step: Step, context: dg.AssetExecutionContext, run: Run) -> bool:
    versions = {dep.name: source_version(dep, run) for dep in step.deps if isinstance(dep, Source)}
    observations = list(new_observations(context.instance, versions))
    for observation in observations:
        context.log_event(observation)
    return bool(observations)


def _report(
    step: Step, name: str, partitions: set[str], is_selected: bool, context: dg.AssetExecutionContext, run: Run
) -> None:
    """What was made beyond the run's selection: stale assets upstream, a step's other tables, and other years."""
    years: list[Any] = [year for year in in_order(partitions) if year in partitions]
    if not step.has_years:
        years = [] if is_selected else [None]
    if years:
        tags = _provenance(step, context.instance) | {_DATA_VERSION: _version(step, name, run)}
        for year in years:
            metadata = _metadata(step, name, run, year)
            context.log_event(dg.AssetMaterialization(name, partition=year, metadata=metadata, tags=tags))


def _provenance(step: Step, instance: dg.DagsterInstance) -> dict[str, str]:
    """The tags from which Dagster tells whether an asset is stale."""
    tags = {"dagster/code_version": CODE_VERSION}
    for dep in step.deps:
        number, version = _last_event(instance, dep.name, is_source=isinstance(dep, Source))
        tags[f"dagster/input_event_pointer/{dep.name}"] = number
        tags[f"dagster/input_data_version/{dep.name}"] = version
    return tags


def _last_event(instance: dg.DagsterInstance, name: str, *, is_source: bool) -> tuple[str, str]:
    """Its number and its data version."""
    fetch = instance.fetch_observations if is_source else instance.fetch_materializations
    for record in fetch(dg.AssetKey(name), limit=1).records:
        event = record.asset_observation or record.asset_materialization
        return str(record.storage_id), ((event and event.tags) or {}).get(_DATA_VERSION, "INITIAL")
    return "NULL", "INITIAL"


def _version(step: Step, name: str, run: Run) -> str:
    if step.tables:
        return run.store.version(TABLES[name])
    return stamp([run.store.version(dep) for dep in step.deps if isinstance(dep, Table)])


def _key(check: Check) -> dg.AssetCheckKey:
    return dg.AssetCheckKey(dg.AssetKey(check.table.name), check.name)


def _result(check: Check, fault: str | None) -> dg.AssetCheckResult:
    return dg.AssetCheckResult(check_name=check.name, asset_key=check.table.name, passed=not fault, description=fault)


def _metadata(step: Step, name: str, run: Run, year: str | None = None) -> dict[str, Any]:
    notes = notes_of(step, run)
    metadata = {key: dg.MetadataValue.md(note) if isinstance(note, str) else note for key, note in notes.items()}
    if not step.tables:
        return metadata
    table, years = TABLES[name], [year] if year else None
    counts = {"dagster/row_count": run.store.count(table, years)}
    return metadata | counts | {"preview": dg.MetadataValue.md(_preview(run, table, years))}


def _preview(run: Run, table: Table, years: list[str] | None) -> str:
    chunk = next((chunk for chunk in reversed(run.store.chunks(table, years)) if chunk.rows), None)
    if chunk is None:
        return "No rows."
    file = pq.ParquetFile(run.store.path(table, chunk), memory_map=True, pre_buffer=False)
    rows = next(file.iter_batches(_PREVIEW_ROWS, use_threads=False)).to_pylist()
    names = [name for name in table.schema.names if any(row[name] is not None for row in rows)]
    lines = [names, ["---"] * len(names), *([_cell(row[name]) for name in names] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(value: object) -> str:
    text = "" if value is None else " ".join(str(value)[:_PREVIEW_WIDTH].split())
    return re.sub(r"[^\w ,]|_", lambda found: "\\" + found[0] if found[0].isascii() else found[0], text)
