"""Keeps to a service's limit, across the threads of a run and across all of this user's runs on the machine."""

import hashlib
import os
import sqlite3
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from refpipe.online.services import Limit

# A service counts a request when it arrives: by the time of its reply, and presumably within this many seconds.
TRANSIT = 0.2
LONGEST_PAUSE = 600
_POLL = 0.02
_SCHEMA = """pragma journal_mode = wal; pragma synchronous = off;
    create table if not exists requests (start real, counted real); create table if not exists pauses (resume real)"""
_EARLIEST = """select max(moment) from (select max(start) + ?1 as moment from requests
    union all select * from (select counted + ?2 from requests order by counted desc limit 1 offset ?3 - 1)
    union all select resume from pauses where resume <= ?4)"""


class Pacer:
    """One request goes alone until a reply has had the chance to state the limit."""

    def __init__(self, url: str, limit: Limit, spare_folder: Path) -> None:
        self.limit = limit
        self._has_replied = False
        self._stem = _shared_folder(spare_folder) / hashlib.sha1(url.encode()).hexdigest()[:16]
        self._queue = threading.Lock()
        self._changed = threading.Condition()
        self._database = _open_ledger(self._stem.with_suffix(".sqlite"))
        self._slots: list[BaseFileLock] = []

    def replied(self, limit: Limit) -> None:
        self.limit, self._has_replied = limit, True

    def pause(self, seconds: float) -> None:
        with self._ledger() as ledger:
            ledger.execute("delete from pauses where resume < ?", (time.time(),))
            ledger.execute("insert into pauses values (?)", (time.time() + seconds,))

    def close(self) -> None:
        with self._changed:
            self._database.close()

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
        with self._ledger() as ledger:
            now = time.time()
            # What lies in the future was written before the clock was set back.
            ledger.execute("delete from requests where start > ? or counted <= ?", (now, now - limit.seconds))
            (earliest,) = ledger.execute(
                _EARLIEST, (limit.gap, limit.seconds, limit.requests, now + LONGEST_PAUSE)
            ).fetchone()
            if earliest and now < earliest:
                return None, earliest - now
            ledger.execute("insert into requests values (?, ?)", (now, now + TRANSIT))
            return now, 0

    def _finish(self, slot: BaseFileLock | None, start: float | None) -> None:
        with self._changed:
            if slot:
                slot.release()
            self._changed.notify_all()
            if start and time.time() < start + TRANSIT:
                with self._ledger() as ledger:
                    ledger.execute("update requests set counted = ? where start = ?", (time.time(), start))

    @contextmanager
    def _ledger(self) -> Iterator[sqlite3.Connection]:
        with self._changed, self._database:
            self._database.execute("begin immediate")
            yield self._database


def _open_ledger(path: Path) -> sqlite3.Connection:
    """SQLite, because its locks cost a tenth of a lock file's, and two are taken for each request."""
    with FileLock(path.with_suffix(".lock")):
        try:
            return _connect(path)
        except sqlite3.DatabaseError:  # as after a power cut; nothing in it matters for long
            path.unlink(missing_ok=True)
            return _connect(path)


def _connect(path: Path) -> sqlite3.Connection:
    database = sqlite3.connect(path, timeout=60, isolation_level=None, check_same_thread=False)
    database.executescript(_SCHEMA)
    return database


def _shared_folder(spare: Path) -> Path:
    user = os.getuid() if hasattr(os, "getuid") else 0
    with suppress(OSError):
        folder = Path(tempfile.gettempdir()) / f"refpipe-limits-{user}"
        folder.mkdir(mode=0o700, exist_ok=True)
        if folder.lstat().st_uid == user:
            return folder
    spare.mkdir(parents=True, exist_ok=True)
    return spare
