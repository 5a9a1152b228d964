"""The citing years as Dagster partitions. Only years with references are, because each asset-year costs an event."""

from collections.abc import Collection, Sequence
from itertools import takewhile

import dagster as dg

from refpipe.errors import InputError
from refpipe.store.project import Project
from refpipe.store.years import in_order

_NAME = "citing_year"
_FIRST, _LAST = "dagster/asset_partition_range_start", "dagster/asset_partition_range_end"
_BACKFILL = "dagster/backfill"
EVERY_YEAR = "refpipe/every_year"  # a run with this tag also takes in years that arrive while it is queued
YEARS = dg.DynamicPartitionsDefinition(name=_NAME)


def partition_keys(instance: dg.DagsterInstance) -> list[str]:
    return list(instance.get_dynamic_partitions(_NAME))


def set_partitions(instance: dg.DagsterInstance, partitions: Collection[str]) -> None:
    """A range runs in the order in which keys were added, so those after a new year are added again."""
    held, wanted = partition_keys(instance), in_order(partitions)
    same = len(list(takewhile(lambda keys: keys[0] == keys[1], zip(held, wanted, strict=False))))
    for key in held[same:]:
        instance.delete_dynamic_partition(_NAME, key)
    if wanted[same:]:
        instance.add_dynamic_partitions(_NAME, wanted[same:])


def seed_partitions(project: Project, instance: dg.DagsterInstance) -> None:
    """Gives a new instance the years that are published. Runs keep them up to date from then on."""
    if not partition_keys(instance):
        set_partitions(instance, [path.name for path in (project.parquet / "raw_references").glob("*/")])


def range_tags(keys: Sequence[str]) -> dict[str, str]:
    return {_FIRST: keys[0], _LAST: keys[-1]}


def chosen_range(instance: dg.DagsterInstance, run: dg.DagsterRun) -> tuple[str, str] | None:
    """A run's first and last partition. None stands for all, and takes in the years that are not partitions yet."""
    # A backfill may run the assets that have no years apart from those that have.
    backfill = {_BACKFILL: run.tags[_BACKFILL]} if _BACKFILL in run.tags else None
    others = instance.get_runs(dg.RunsFilter(tags=backfill)) if backfill else []
    keys = partition_keys(instance)
    for tags in (found.tags for found in (run, *others)):
        first, last = (tags.get(end, tags.get("dagster/partition")) for end in (_FIRST, _LAST))
        if first and last:
            return None if EVERY_YEAR in tags or [first, last] == keys[:1] + keys[-1:] else (first, last)
    return None


def years_between(instance: dg.DagsterInstance, first: str, last: str) -> frozenset[str]:
    keys = partition_keys(instance)
    if gone := {first, last} - set(keys):
        raise InputError(f"no reference was cited in {min(gone)}, so it is no longer a partition")
    return frozenset(keys[keys.index(first) : keys.index(last) + 1])
