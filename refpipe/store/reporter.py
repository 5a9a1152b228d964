"""How a run tells its user what it is doing."""

import logging
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeVar

T = TypeVar("T")


class Reporter:
    """Warns through the 'refpipe' logger and shows no progress."""

    def warn(self, message: str) -> None:
        logging.getLogger("refpipe").warning(message)

    def warn_once(self, message: str) -> None:
        """Of something that happened. Other warnings are about the results, and are repeated while those stand."""
        self.warn(message)

    def track(self, items: Iterable[T], total: int, description: str) -> Iterator[T]:
        yield from items

    def tell(self, message: str) -> None:
        """What is going on, when it is no fault."""

    def done(self, rows: Mapping[str, int | None], seconds: float) -> None:
        """A step has ended: the rows of each table that it made, and the time that it took."""


class RememberingReporter(Reporter):
    def __init__(self, reporter: Reporter) -> None:
        self.reporter = reporter
        self.warnings: list[str] = []

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)
            self.reporter.warn(message)

    def warn_once(self, message: str) -> None:
        self.reporter.warn_once(message)

    def track(self, items: Iterable[T], total: int, description: str) -> Iterator[T]:
        return self.reporter.track(items, total, description)

    def tell(self, message: str) -> None:
        self.reporter.tell(message)

    def done(self, rows: Mapping[str, int | None], seconds: float) -> None:
        self.reporter.done(rows, seconds)
