"""The stages' dependencies without those that others imply, so that the UI's graph can be read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from refpipe.stages.stage import Stage


def with_direct_needs(stages: Sequence[Stage]) -> list[Stage]:
    makers = {name: stage for stage in stages for name in [table.name for table in stage.tables] or [stage.name]}
    return [replace(stage, needs=_direct(stage, makers)) for stage in stages]


def _direct(stage: Stage, makers: Mapping[str, Stage]) -> tuple[str, ...]:
    implied = _ancestors(stage.needs, makers)
    if stage.by_year:  # a year depends on the same year upstream, which a path through a whole table does not say
        yearly = {name: maker for name, maker in makers.items() if maker.by_year}
        implied = (implied - yearly.keys()) | _ancestors(stage.needs, yearly)
    main = stage.needs[:1] if stage.tables else ()  # what a table is made from is always shown
    return tuple(name for name in stage.needs if name in main or name not in implied)


def _ancestors(names: Sequence[str], makers: Mapping[str, Stage]) -> set[str]:
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        if maker := makers.get(waiting.pop()):
            waiting += set(maker.needs) - found
            found |= set(maker.needs)
    return found
