"""The project folder and the workers, as resources."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar

import dagster as dg
from pydantic import PrivateAttr

from refpipe.project.folder import Project
from refpipe.stages.reporter import Reporter
from refpipe.stages.stage import Run
from refpipe.stages.workers import Workers

# A run from the command line has read its files before Dagster starts, and lends its warm workers and progress bars.
CALLER: ContextVar[Run | None] = ContextVar("caller", default=None)


class _LogReporter(Reporter):
    def __init__(self, context: dg.InitResourceContext) -> None:
        self.log = context.log or dg.get_dagster_logger()

    def warn(self, message: str) -> None:
        self.log.warning(message)


class ProjectResource(dg.ConfigurableResource):
    """A project folder, locked while the run lasts."""

    folder: str
    workers: int | None = None
    _run: Run = PrivateAttr()

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator["ProjectResource"]:
        if caller := CALLER.get():
            self._run = caller
            yield self
            return
        project, reporter = Project(self.folder), _LogReporter(context)
        with project.locked(reporter.warn), closing(Workers(self.workers)) as workers:
            self._run = Run(project, project.settings(), None, workers, reporter)
            yield self

    @property
    def run(self) -> Run:
        return self._run
