"""How tables are kept current, whatever is asked for and in whatever order.

The store records the version of every dependency from which a step last made its tables, year by year if they have
years. `bring_up_to_date` runs the steps whose record differs, upstream first. Years outside the run may stay older than
the inputs, but never at odds with the other tables: such a year joins the run.
"""

import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from refpipe.errors import InputError
from refpipe.store.chunks import WHOLE
from refpipe.store.database import Draft
from refpipe.store.files import stamp
from refpipe.store.inputs.rows import citing_years
from refpipe.store.project import Project
from refpipe.store.publish import published_files
from refpipe.store.recovery import PUBLISHED
from refpipe.store.reporter import RememberingReporter
from refpipe.store.run import Run
from refpipe.store.settings import Settings
from refpipe.store.years import UNDATED
from refpipe.tables.declare import Table
from refpipe.tables.inputs import RAW_REFERENCES

ROWS_WORTH_A_DRAFT = 100_000
Versions = dict[str, str]  # by the dependency's name


@dataclass(frozen=True)
class Source:
    """Something outside the store that a step depends on: files or settings."""

    name: str
    state: Callable[[Project, Settings], object]  # whose repr changes whenever the source does

    def version(self, project: Project, settings: Settings) -> str:
        return stamp(self.state(project, settings))


class Check(NamedTuple):
    table: Table
    name: str
    description: str
    fault: Callable[[Run], str | None]  # what is wrong, or None
    is_blocking: bool = True


@dataclass(frozen=True, eq=False)
class Step:
    name: str
    body: Callable[[Run], Mapping[str, Any] | None]  # may return notes for the UI: numbers, or Markdown
    tables: tuple[Table, ...]  # none, if it makes a file
    deps: tuple[Table | Source, ...]
    checks: tuple[Check, ...]
    state: Callable[[Run], object] | None  # whatever else makes it stale by changing
    is_yearly: bool  # each year is made from the same year of its dependencies
    broken_years: Callable[[Run], Iterable[str]] | None  # those that cannot stay as they are
    makers: Mapping[str, "Step"]  # every table's step

    @property
    def asset_names(self) -> list[str]:
        return [table.name for table in self.tables] or [self.name]

    @property
    def has_years(self) -> bool:
        return any(table.by_year for table in self.tables)

    @property
    def upstream(self) -> list["Step"]:
        return list(dict.fromkeys(self.makers[dep.name] for dep in self.deps if isinstance(dep, Table)))


class CheckFailed(InputError):
    def __init__(self, step: Step, faults: Mapping[Check, str]) -> None:
        said = (f"the check {check.name} of {check.table.name} failed: {fault}" for check, fault in faults.items())
        super().__init__(f"{'; '.join(said)}. Nothing was published")
        self.step, self.faults = step, faults


def bring_up_to_date(step: Step, run: Run) -> Iterator[tuple[Step, set[str]]]:
    """Yields each step that had work, with the years that it made."""
    current: set[Step] = run.memo.setdefault("current steps", set())
    while step not in current:
        years = run.years
        for upstream in step.upstream:
            yield from bring_up_to_date(upstream, run)
        if step.is_yearly and run.years is not None and (broken := _broken_years(step, run) - run.years):
            run.years |= broken
            current.clear()
        if run.years == years:
            made = list(_make(step, run))
            current.add(step)
            if made and step.tables:
                _load_meanwhile(run, [table for one in current for table in one.tables])
            yield from made


def source_version(source: Source, run: Run) -> str:
    """The same throughout a run, so that what changes meanwhile counts as new."""
    versions = run.memo.setdefault("source versions", {})
    if source.name not in versions:
        versions[source.name] = source.version(run.project, run.settings)
    return versions[source.name]


def notes_of(step: Step, run: Run) -> dict[str, Any]:
    return run.store.record(step.name).get("notes", {})


def outdated_years(step: Step, run: Run) -> set[str]:
    """The years that this yearly step, or one upstream, would make again in a run of all years."""
    if not step.is_yearly:
        return set()
    made, wanted = _made_from(step, run), _wanted(step, run, _years(step, run))
    own = {year for year, versions in wanted.items() if made.get(year) != versions}
    return own.union(*(outdated_years(upstream, run) for upstream in step.upstream))


def _make(step: Step, run: Run) -> Iterator[tuple[Step, set[str]]]:
    store, started = run.store, time.monotonic()
    partitions = _chosen_years(step, run) if step.is_yearly else {WHOLE}
    record, made, wanted = store.record(step.name), _made_from(step, run), _wanted(step, run, partitions)
    if all(made.get(partition) == versions for partition, versions in wanted.items()):
        for warning in record.get("warnings", ()):
            run.reporter.warn(warning)
        return
    store.keep_record(step.name, {"made_from": made | {partition: {} for partition in partitions}})  # if it is killed
    before = _year_versions(step, run)
    reporter, recipe = RememberingReporter(run.reporter), stamp(step.name, _shared_versions(step, run))
    readable = [table for table in (*step.deps, *step.tables) if isinstance(table, Table)]
    notes = step.body(replace(run, store=store.limited_to(readable), reporter=reporter, recipe=recipe))
    if faults := {check: fault for check in step.checks if check.is_blocking and (fault := check.fault(run))}:
        raise CheckFailed(step, faults)
    made |= _wanted(step, run, partitions)  # the step may have changed its own state
    store.keep_record(step.name, {"made_from": made, "notes": dict(notes or {}), "warnings": reporter.warnings})
    rows = {table.name: store.count(table) for table in step.tables}
    run.reporter.done(rows or {step.name: None}, time.monotonic() - started)
    changed = {year for year, _ in before ^ _year_versions(step, run)}
    yield step, changed | _chosen_years(step, run) if step.has_years else set()


def _load_meanwhile(run: Run, final: Collection[Table]) -> None:
    """Starts to load the next database with tables that will not change again. A backfill may come back to any."""
    if not run.will_publish or run.years is not None or run.workers.count < 2 or RAW_REFERENCES not in final:
        return
    if "draft" not in run.memo and run.store.count(RAW_REFERENCES) >= ROWS_WORTH_A_DRAFT:
        run.memo["draft"] = Draft(run.store, run.project, published_files(run.project), final)
        run.at_end.callback(run.memo["draft"].discard)
    if "draft" in run.memo:
        run.memo["draft"].begin(final)


def _made_from(step: Step, run: Run) -> dict[str, Versions]:
    return run.store.record(step.name).get("made_from", {})


def _wanted(step: Step, run: Run, partitions: Iterable[str]) -> dict[str, Versions]:
    shared = _shared_versions(step, run)
    return {partition: shared | _same_year_versions(step, run, partition) for partition in partitions}


def _shared_versions(step: Step, run: Run) -> Versions:
    versions = {
        dep.name: source_version(dep, run) if isinstance(dep, Source) else run.store.version(dep)
        for dep in step.deps
        if dep not in _yearly_deps(step)
    }
    return versions | {"": stamp(step.state(run)) if step.state else ""}


def _same_year_versions(step: Step, run: Run, year: str) -> Versions:
    return {table.name: run.store.version(table, year) for table in _yearly_deps(step)}


def _yearly_deps(step: Step) -> list[Table]:
    return [dep for dep in step.deps if step.is_yearly and isinstance(dep, Table) and dep.by_year]


def _year_versions(step: Step, run: Run) -> set[tuple[str, str]]:
    tables = [table for table in step.tables if table.by_year]
    return {(year, run.store.version(table, year)) for table in tables for year in run.store.partitions(table)}


def _stored_years(step: Step, run: Run) -> set[str]:
    return {year for table in (*step.tables, *_yearly_deps(step)) for year in run.store.partitions(table)}


def _years(step: Step, run: Run) -> set[str]:
    return {UNDATED} | citing_years(run) | _stored_years(step, run)


def _chosen_years(step: Step, run: Run) -> set[str]:
    return _years(step, run) if run.years is None else set(run.years)


def _broken_years(step: Step, run: Run) -> set[str]:
    made = run.store.record(PUBLISHED) | _made_from(step, run)
    behind = {
        year
        for year in _stored_years(step, run)
        if not _same_year_versions(step, run, year).items() <= made.get(year, {}).items()
    }
    return behind.union(step.broken_years(run) if step.broken_years else ())
