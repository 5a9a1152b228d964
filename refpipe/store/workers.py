"""Where an asset's tasks run. A task is small to send: most name files, and read and write them."""

import importlib
import os
import pickle
import signal
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count, process_executor
from loky.backend.reduction import dumps
from threadpoolctl import threadpool_limits

from refpipe.store.files import UNFINISHED
from refpipe.store.process import collect_garbage_seldom

T = TypeVar("T")
Given = TypeVar("Given")
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class Workers:
    """This machine's cores: this process, and others that start only when there is enough work to pay for them."""

    def __init__(self, count: int | None = None) -> None:
        self.count = count or cpu_count()
        self._pool: ProcessPoolExecutor | None = None
        self._pastime: Callable[[], object] = int

    def start(self, errand: Callable[[], object] = int) -> None:
        """Lets the processes do their imports, and one an errand that nothing waits for, while this one goes on."""
        if self.count > 1:
            self._processes().submit(errand)

    def sends(self, tasks: int, *, is_large: bool) -> bool:
        """Whether so many tasks would go to other processes."""
        return self.count > 1 and tasks > 1 and (is_large or self._pool is not None)

    def map(self, tasks: Sequence[Callable[[], T]], *, is_large: bool) -> Iterator[T]:
        """Each task's result, in order."""
        if not self.sends(len(tasks), is_large=is_large):
            return (task() for task in tasks)
        return self._results(tasks)

    def stream(self, function: Callable[[Given], T], items: Iterator[Given]) -> Iterator[T]:
        """As `map`, with few items in memory. It uses the other processes only if they are running."""
        while tasks := [partial(function, item) for item in islice(items, 4 * self.count)]:
            yield from self.map(tasks, is_large=False)

    @contextmanager
    def meanwhile(self, pastime: Callable[[], object]) -> Iterator[None]:
        """Gives this process something to do before it joins the others."""
        self._pastime = pastime
        try:
            yield
        finally:
            self._pastime = int

    def close(self) -> None:
        self.rest()

    def rest(self) -> None:
        """Frees the processes' memory. They start again if there is more work."""
        if self._pool:
            self._pool.shutdown(kill_workers=True)
            self._pool = None

    def _processes(self) -> ProcessPoolExecutor:
        if self._pool is None:
            others = self.count - 1
            self._pool = ProcessPoolExecutor(others, initializer=_prepare, initargs=(os.getpid(),), env=_ONE_THREAD)
        return self._pool

    def _results(self, tasks: Sequence[Callable[[], T]], *, is_retry: bool = False) -> Iterator[T]:
        """A process takes a task only when it is free, so that all finish together."""
        futures, done, pool = [Future[T]() for _ in tasks], 0, self._processes()
        waiting = deque(zip(tasks, futures, strict=True))
        for _ in range(self.count - 1):
            threading.Thread(target=_feed, args=(pool, waiting), daemon=True).start()
        try:
            self._pastime()
            with threadpool_limits(1):  # as in the other processes
                for future in futures:
                    while not future.done() and _settle_next(waiting, lambda task: task()):
                        pass
                    yield future.result()
                    done += 1
        except BrokenProcessPool as error:
            waiting.clear()
            self.close()
            if is_retry:
                raise OSError("a worker died twice, perhaps for lack of memory; try fewer --workers") from error
            yield from self._results(tasks[done:], is_retry=True)
        finally:
            waiting.clear()


def _feed(pool: ProcessPoolExecutor, waiting: deque) -> None:
    with suppress(BrokenProcessPool, RuntimeError):  # the first task will report it
        pool.submit(int).result()  # so that no task waits for a process that is still starting
    while _settle_next(waiting, lambda task: pool.submit(task).result()):
        pass


def _settle_next(waiting: deque, run: Callable[[Callable[[], T]], T]) -> bool:
    """False if no task was left."""
    try:
        task, future = waiting.popleft()
    except IndexError:
        return False
    try:
        future.set_result(run(task))
    except Exception as error:
        future.set_exception(error)
    return True


def open_workers(count: int | None, scheduler: str | None, folder: Path, warn: Callable[[str], None]) -> Workers:
    if not scheduler:
        return Workers(count)
    from refpipe.store.cluster import ClusterWorkers

    return ClusterWorkers(scheduler, folder, warn)


@contextmanager
def on_disk(function: Callable[..., T], folder: Path) -> Iterator[Callable[..., T]]:
    """A stand-in that is small to send, whatever tables the function holds. Each worker loads it once."""
    path = folder / f"{UNFINISHED}{uuid.uuid4().hex}.pickle"
    try:
        path.write_bytes(dumps(function))
        yield partial(_call, path)
    finally:
        path.unlink(missing_ok=True)
        _load.cache_clear()


def _call(path: Path, *arguments: Any) -> Any:
    return _load(path)(*arguments)


@lru_cache(maxsize=1)
def _load(path: Path) -> Callable[..., Any]:
    return pickle.loads(path.read_bytes())


def _prepare(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which ends the workers
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    collect_garbage_seldom()
    process_executor._MAX_MEMORY_LEAK_SIZE = 1 << 62  # loky would take the mapped index for a leak, and restart
    importlib.import_module("refpipe.store.inputs.files")


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
