"""How a run tells its user what it is doing."""

import logging
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


class Reporter:
    """Warns through the 'refpipe' logger and shows no progress."""

    def warn(self, message: str) -> None:
        logging.getLogger("refpipe").warning(message)

    def track(self, items: Iterable[T], total: int, description: str) -> Iterator[T]:
        yield from items


class RememberingReporter(Reporter):
    def __init__(self, reporter: Reporter) -> None:
        self.reporter = reporter
        self.warnings: list[str] = []

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        self.reporter.warn(message)

    def track(self, items: Iterable[T], total: int, description: str) -> Iterator[T]:
        return self.reporter.track(items, total, description)
