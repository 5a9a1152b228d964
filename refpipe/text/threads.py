"""Arrow and the compiled loops let other threads run, so batches can be worked on side by side."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Given = TypeVar("Given")
Made = TypeVar("Made")
_AHEAD = 2


def in_threads(function: Callable[[Given], Made], batches: Iterable[Given]) -> Iterator[Made]:
    """As `map`, but a little ahead of the caller, so that few batches are in memory."""
    with ThreadPoolExecutor(_AHEAD) as threads:
        started: deque[Future[Made]] = deque()
        for batch in batches:
            started.append(threads.submit(function, batch))
            if len(started) > _AHEAD:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()
