"""The time and memory of a command with all the processes that it starts."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

import psutil

_SECONDS_BETWEEN_SAMPLES = 0.1


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    gigabytes: float  # the peak of the sum of resident memory, so what processes share counts for each
    distinct_gigabytes: float  # the same, with mapped files such as the index counted once
    private_gigabytes: float  # without mapped files
    output: str

    def __str__(self) -> str:
        memory = (
            f"{self.gigabytes:.2f} GB ({self.distinct_gigabytes:.2f} distinct, {self.private_gigabytes:.2f} private)"
        )
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} CPU s, {memory}"


def measure(*arguments: object, variables: Mapping[str, str] | None = None) -> Cost:
    """Runs Python with the arguments."""
    command, peak, ended = [sys.executable, *map(str, arguments)], [0, 0, 0], threading.Event()
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = psutil.Popen(
            command, stdout=output, stderr=subprocess.STDOUT, env={**os.environ, **(variables or {})}
        )
        sampler = threading.Thread(target=_sample, args=(process, peak, ended), daemon=True)
        sampler.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        ended.set()
        sampler.join()
        output.seek(0)
        said = output.read()
    if status:
        raise SystemExit(f"{' '.join(command)} failed:\n{said}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak[0] / 1e9, peak[1] / 1e9, peak[2] / 1e9, said)


def _sample(process: psutil.Process, peak: list[int], ended: threading.Event) -> None:
    while not ended.is_set():
        with suppress(psutil.Error):
            family = [member.memory_info() for member in (process, *process.children(recursive=True))]
            total, mapped = sum(used.rss for used in family), [getattr(used, "shared", 0) for used in family]
            private = total - sum(mapped)
            peak[:] = map(max, peak, (total, private + max(mapped), private))
        ended.wait(_SECONDS_BETWEEN_SAMPLES)
