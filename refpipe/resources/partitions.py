"""The citing years as Dagster partitions. Only years with references are, because each asset-year costs an event."""

from collections.abc import Collection, Mapping, Sequence
from itertools import takewhile

import dagster as dg

from refpipe.store.project import Project
from refpipe.store.years import in_order

_NAME = "citing_year"
_FIRST, _LAST = "dagster/asset_partition_range_start", "dagster/asset_partition_range_end"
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


def covers_every_year(instance: dg.DagsterInstance, tags: Mapping[str, str]) -> bool:
    keys, single = partition_keys(instance), tags.get("dagster/partition")
    return EVERY_YEAR in tags or [tags.get(_FIRST, single), tags.get(_LAST, single)] == keys[:1] + keys[-1:]


def chosen_years(instance: dg.DagsterInstance, tags: Mapping[str, str]) -> frozenset[str] | None:
    """A run's partitions, for an asset that has none. None stands for all."""
    single = tags.get("dagster/partition")
    first, last = tags.get(_FIRST, single), tags.get(_LAST, single)
    if first is None or last is None or covers_every_year(instance, tags):
        return None
    keys = partition_keys(instance)
    return frozenset(keys[keys.index(first) : keys.index(last) + 1])
