"""The decorators. Each gives a Dagster asset, in the group that is named after the function's file."""

import inspect
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import dagster as dg

from refpipe.assets.checks import schema
from refpipe.assets.wiring.events import CODE_VERSION, execute
from refpipe.resources.partitions import YEARS
from refpipe.store.project import Project
from refpipe.store.run import Run
from refpipe.store.settings import Settings
from refpipe.store.steps import Check, Source, Step
from refpipe.tables.declare import Table

warnings.filterwarnings("ignore", category=dg.BetaWarning)

SOURCES: dict[dg.AssetKey, Source] = {}
STEPS: dict[str, Step] = {}  # by the name of each asset that they make


def source(state: Callable[[Project, Settings], object]) -> dg.SourceAsset:
    """Files or settings. The function returns something whose repr changes whenever they do."""
    declared = SOURCES[dg.AssetKey(state.__name__)] = Source(state.__name__, state)

    @dg.observable_source_asset(
        name=declared.name, description=state.__doc__, group_name=_group(state), required_resource_keys={"folder"}
    )
    def observe(context: dg.OpExecutionContext) -> dg.DataVersion:
        project = context.resources.folder
        return dg.DataVersion(declared.version(project, project.settings()))

    return observe


def asset(
    *tables: Table,
    deps: Sequence[Table | dg.SourceAsset],
    checks: Sequence[Check] = (),
    state: Callable[[Run], object] | None = None,
    kinds: Collection[str] = ("parquet",),
    is_yearly: bool = False,
    broken_years: Callable[[Run], Iterable[str]] | None = None,
) -> Callable[[Callable[[Run], Mapping[str, Any] | None]], dg.AssetsDefinition]:
    """The function writes the whole of these tables, or else a file. `Step` describes the arguments."""

    def declare(body: Callable[[Run], Mapping[str, Any] | None]) -> dg.AssetsDefinition:
        step = Step(
            name=body.__name__,
            body=body,
            tables=tables,
            deps=tuple(dep if isinstance(dep, Table) else SOURCES[dep.key] for dep in deps),
            checks=(*map(schema, tables), *checks),
            state=state,
            is_yearly=is_yearly,
            broken_years=broken_years,
            makers=STEPS,
        )
        STEPS.update(dict.fromkeys(step.asset_names, step))
        return _definition(step, kinds)

    return declare


# The function writes the years in `run.years`, each from the same year of the dependencies that have years.
yearly_asset = partial(asset, is_yearly=True)


def _definition(step: Step, kinds: Collection[str]) -> dg.AssetsDefinition:
    about = inspect.getdoc(step.body)
    described = [(table.name, f"{table.comment}\n\n{about}", _columns(table)) for table in step.tables]

    @dg.multi_asset(
        name=step.name,
        description=about,
        specs=[
            dg.AssetSpec(
                name,
                deps=[dep.name for dep in step.deps],
                description=description,
                metadata=metadata,
                group_name=_group(step.body),
                kinds=set(kinds),
                code_version=CODE_VERSION,
                skippable=True,
            )
            for name, description, metadata in described or [(step.name, about or "", {})]
        ],
        check_specs=[
            dg.AssetCheckSpec(
                check.name, asset=check.table.name, description=check.description, blocking=check.is_blocking
            )
            for check in step.checks
        ],
        can_subset=True,
        partitions_def=YEARS if step.has_years else None,
        backfill_policy=dg.BackfillPolicy.single_run() if step.has_years else None,
        required_resource_keys={"project"},
    )
    def assets(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult | dg.AssetCheckResult]:
        yield from execute(step, context, context.resources.project)

    return assets


def _group(function: Callable) -> str:
    return function.__module__.rpartition(".")[2]


def _columns(table: Table) -> dict[str, Any]:
    columns = [dg.TableColumn(column.name, str(column.type), column.comment) for column in table.columns]
    return {"dagster/column_schema": dg.TableSchema(columns)}
