"""Keeps to a service's limit, across the threads of a run and across all of this user's runs on the machine."""

import hashlib
import json
import os
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import BaseFileLock, FileLock, Timeout

from refpipe.online.services import Limit

# A service counts a request when it arrives: by the time of its reply, and presumably within this many seconds.
TRANSIT = 0.2
LONGEST_PAUSE = 600
_POLL = 0.02


class Pacer:
    """One request goes alone until a reply has had the chance to state the limit."""

    def __init__(self, url: str, limit: Limit, spare_folder: Path) -> None:
        self.limit = limit
        self._has_replied = False
        self._stem = _shared_folder(spare_folder) / hashlib.sha1(url.encode()).hexdigest()[:16]
        self._queue = threading.Lock()
        self._changed = threading.Condition()
        self._state_lock = FileLock(f"{self._stem}.lock", thread_local=False)
        self._slots: list[BaseFileLock] = []

    def replied(self, limit: Limit) -> None:
        self.limit, self._has_replied = limit, True

    def pause(self, seconds: float) -> None:
        with self._state() as state:
            state["resume"] = max(state["resume"], time.time() + seconds)

    @contextmanager
    def turn(self, stopped: threading.Event) -> Iterator[None]:
        """Waits until a request may be sent, or until `stopped` is set."""
        slot, start = None, None
        try:
            with self._queue:
                while not stopped.is_set() and not (slot := self._free_slot()):
                    pass
                while not stopped.is_set():
                    start, wait = self._book()
                    if start:
                        break
                    stopped.wait(wait)
            yield
        finally:
            self._finish(slot, start)

    def _free_slot(self) -> BaseFileLock | None:
        """Waits a little if there is none. The system frees the slots of a killed run."""
        with self._changed:
            allowed = self.limit.at_once if self._has_replied else 1
            while len(self._slots) < allowed:
                self._slots.append(FileLock(f"{self._stem}.{len(self._slots)}.lock", thread_local=False))
            if sum(slot.is_locked for slot in self._slots) >= allowed:
                self._changed.wait(1)
                return None
            for slot in self._slots[:allowed]:
                if not slot.is_locked:
                    with suppress(Timeout):
                        slot.acquire(blocking=False)
                        return slot
            self._changed.wait(_POLL)
            return None

    def _book(self) -> tuple[float | None, float]:
        """The time booked for a request, or else how long to wait before trying again."""
        limit = self.limit
        with self._state() as state:
            now = time.time()
            # What lies in the future was written before the clock was set back.
            recent = [times for times in state["recent"] if times[0] <= now < times[1] + limit.seconds]
            earliest = state["resume"] if state["resume"] <= now + LONGEST_PAUSE else 0
            if recent:
                earliest = max(earliest, recent[-1][0] + limit.gap)
            if len(recent) >= limit.requests:
                earliest = max(earliest, sorted(counted for _, counted in recent)[-limit.requests] + limit.seconds)
            if now < earliest:
                return None, earliest - now
            state["recent"] = [*recent, [now, now + TRANSIT]]
            return now, 0

    def _finish(self, slot: BaseFileLock | None, start: float | None) -> None:
        if start and time.time() < start + TRANSIT:
            with self._state() as state:
                state["recent"] = [[start, time.time()] if times[0] == start else times for times in state["recent"]]
        with self._changed:
            if slot:
                slot.release()
            self._changed.notify_all()

    @contextmanager
    def _state(self) -> Iterator[dict[str, Any]]:
        """When recent requests started and were counted, and when a pause ends."""
        path = Path(f"{self._stem}.json")
        with self._changed, self._state_lock.acquire(poll_interval=_POLL / 10):
            try:
                state = json.loads(path.read_bytes())
            except (OSError, ValueError):
                state = {"recent": [], "resume": 0}
            before = dict(state)
            yield state
            if state != before:
                path.write_text(json.dumps(state))


def _shared_folder(spare: Path) -> Path:
    user = os.getuid() if hasattr(os, "getuid") else 0
    with suppress(OSError):
        folder = Path(tempfile.gettempdir()) / f"refpipe-limits-{user}"
        folder.mkdir(mode=0o700, exist_ok=True)
        if folder.lstat().st_uid == user:
            return folder
    spare.mkdir(parents=True, exist_ok=True)
    return spare
