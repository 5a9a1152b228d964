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
