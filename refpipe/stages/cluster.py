"""Workers on an existing Dask cluster that shares the project's file system."""

import logging
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from pathlib import Path
from typing import TypeVar

from refpipe.errors import InputError
from refpipe.project.files import stamp
from refpipe.stages.workers import Workers

T = TypeVar("T")
_SECONDS_FOR_SCHEDULER = 10
_SECONDS_FOR_WORKERS = 300


class ClusterWorkers(Workers):
    """Dask gives the tasks of a worker that dies to the others."""

    def __init__(self, address: str, folder: Path, warn: Callable[[str], None]) -> None:
        super().__init__()
        try:
            from distributed import Client
        except ImportError as error:
            raise InputError("--scheduler needs Dask: install refpipe with its extra, refpipe[dask]") from error
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self.address = address
        try:
            self._client = Client(address, timeout=_SECONDS_FOR_SCHEDULER, set_as_default=False, name="refpipe")
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"no Dask scheduler answers at {address} ({error})") from error
        try:
            self._check_workers(folder, warn)
        except BaseException:
            self.close()
            raise

    def start(self) -> None:
        """They are running already."""

    def sends(self, tasks: int, *, is_large: bool) -> bool:
        return tasks > 0

    def close(self) -> None:
        self._client.close()

    def _results(self, tasks: Sequence[Callable[[], T]], *, is_retry: bool = False) -> Iterator[T]:
        from distributed import KilledWorker

        try:
            for future in self._client.map(_run, tasks, pure=False):
                yield future.result()
        except KilledWorker as error:
            raise OSError(f"one task ended several workers of {self.address}, perhaps for lack of memory") from error
        except CancelledError as error:
            raise OSError(f"the Dask scheduler at {self.address} was lost") from error

    def _check_workers(self, folder: Path, warn: Callable[[str], None]) -> None:
        if not self._client.nthreads():
            warn(f"the cluster at {self.address} has no workers; waiting for one")
            try:
                self._client.wait_for_workers(1, _SECONDS_FOR_WORKERS)
            except TimeoutError as error:
                raise InputError(f"no worker joined the cluster at {self.address}") from error
        for worker, found in self._client.run(_view_of, folder, on_error="return").items():
            if isinstance(found, Exception) or found[0] != stamp():
                raise InputError(f"the worker {worker} does not have the same refpipe as this machine")
            if not found[1]:
                raise InputError(f"the worker {worker} does not see {folder}; the cluster must share its file system")


def _run(task: Callable[[], T]) -> T:
    return task()


def _view_of(folder: Path) -> tuple[str, bool]:
    return stamp(), folder.is_dir()
