"""Workers on an existing Dask cluster that shares the project's file system."""

import logging
import pickle
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any, TypeVar

from loky.backend.reduction import dumps

from refpipe.errors import InputError
from refpipe.store.files import UNFINISHED, remove, stamp
from refpipe.store.workers import Workers

T = TypeVar("T")
MOST_BYTES_SENT = 64 << 10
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
        self.address, self._folder = address, folder
        try:
            self._client = Client(address, timeout=_SECONDS_FOR_SCHEDULER, set_as_default=False, name="refpipe")
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"no Dask scheduler answers at {address} ({error})") from error
        try:
            self._check_workers(folder, warn)
            self.count = max(self.count, sum(self._client.nthreads().values()))
        except BaseException:
            self.close()
            raise

    def start(self, errand: Callable[[], object] = int) -> None:
        """They are running already."""

    def sends(self, tasks: int, *, is_large: bool) -> bool:
        return tasks > 0

    def close(self) -> None:
        self._client.close()

    def _results(self, tasks: Sequence[Callable[[], T]], *, is_retry: bool = False) -> Iterator[T]:
        from distributed import KilledWorker

        exchange = self._folder / f"{UNFINISHED}{uuid.uuid4().hex}"
        exchange.mkdir()
        try:
            packed = [_packed(task, exchange) for task in tasks]
            for future in self._client.map(_run, packed, exchange=exchange, pure=False):
                yield _unpacked(future.result())
        except KilledWorker as error:
            raise OSError(f"one task ended several workers of {self.address}, perhaps for lack of memory") from error
        except CancelledError as error:
            raise OSError(f"the Dask scheduler at {self.address} was lost") from error
        finally:
            remove(exchange)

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


def _run(task: bytes | Path, exchange: Path) -> bytes | Path:
    return _packed(_unpacked(task)(), exchange)


def _packed(value: object, exchange: Path) -> bytes | Path:
    """A large task or result goes by way of a file, not through the scheduler."""
    data = bytes(dumps(value))
    if len(data) <= MOST_BYTES_SENT:
        return data
    path = exchange / uuid.uuid4().hex
    path.write_bytes(data)
    return path


def _unpacked(packed: bytes | Path) -> Any:
    return pickle.loads(packed.read_bytes() if isinstance(packed, Path) else packed)


def _view_of(folder: Path) -> tuple[str, bool]:
    return stamp(), folder.is_dir()
