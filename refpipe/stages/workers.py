"""Where a stage's tasks run. A task is small to send: it names files, and reads and writes them itself."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from loky import ProcessPoolExecutor, cpu_count

T = TypeVar("T")


class Workers:
    """This machine's cores. Processes start only when there is enough work to pay for them."""

    def __init__(self, count: int | None = None) -> None:
        self.count = count or cpu_count()
        self._pool: ProcessPoolExecutor | None = None

    def map(self, tasks: Sequence[Callable[[], T]], *, is_large: bool) -> Iterator[T]:
        """Each task's result, in order."""
        if self.count < 2 or len(tasks) < 2 or not (is_large or self._pool):
            return (task() for task in tasks)
        if self._pool is None:
            self._pool = ProcessPoolExecutor(self.count, env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"})
        futures = [self._pool.submit(task) for task in tasks]
        return (future.result() for future in futures)

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(kill_workers=True)
            self._pool = None
