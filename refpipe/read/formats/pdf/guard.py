"""Starts the process in which PDFium runs, and says why it ended."""

import atexit
import pickle
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from refpipe.errors import InputError
from refpipe.read import limits

_idle: list["Engine"] = []


def too_slow() -> InputError:
    return InputError(f"the PDF takes longer to read than the limit of {limits.PDF_SECONDS} s")


class Engine:
    def __init__(self) -> None:
        command = [sys.executable, "-P", str(Path(__file__).with_name("engine.py")), str(limits.PDF_MEMORY_BYTES)]
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )

    def ask(self, method: str, *arguments: object) -> Any:
        assert self.process.stdin and self.process.stdout
        started = time.monotonic()
        try:
            pickle.dump((limits.PDF_SECONDS, method, arguments), self.process.stdin)
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            if time.monotonic() - started >= limits.PDF_SECONDS:
                raise too_slow() from None
            raise InputError(
                "the PDF crashed the reader: it is damaged, or needs more memory than the limit of "
                f"{limits.PDF_MEMORY_BYTES // 10**9} GB"
            ) from None

    def stop(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:
            pass


@contextmanager
def running_engine() -> Iterator[Engine]:
    """One that no other thread is using. It is kept for the next file, unless something went wrong."""
    engine = _kept() or Engine()
    try:
        yield engine
    except BaseException:
        engine.stop()
        raise
    _idle.append(engine)


def _kept() -> Engine | None:
    with suppress(IndexError):
        while (engine := _idle.pop()).process.poll() is not None:
            engine.stop()
        return engine
    return None


@atexit.register
def stop_engines() -> None:
    while engine := _kept():
        engine.stop()
