"""A project's Dagster instance: run history in SQLite, and no telemetry."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module

import dagster as dg

from refpipe.store.history import dagster_environment
from refpipe.store.project import Project

_FITTING_DAGSTER = "1.13."


def _event_log() -> type:
    """The fast one rests on Dagster's private API. Dagster's own reads the same file."""
    if dg.__version__.startswith(_FITTING_DAGSTER):
        with suppress(ImportError):
            return import_module("refpipe.resources.event_log").FastEventLog
    return import_module("dagster._core.storage.event_log").ConsolidatedSqliteEventLogStorage


EventLog = _event_log()  # every project's dagster.yaml names it here


@contextmanager
def open_history(project: Project) -> Iterator[dg.DagsterInstance]:
    variables = dagster_environment(project)
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        with dg.DagsterInstance.from_config(str(project.history)) as instance:
            yield instance
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
