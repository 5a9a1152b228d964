"""The services' answers, kept in the project folder question by question, whatever batch they came in."""

import json
import sqlite3
import threading
import time
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from refpipe.errors import InputError

FORMAT_VERSION = 1
_SCHEMA = """create table if not exists answers (
    route text not null, question text not null, found integer not null, refusal text, seconds real not null,
    asked_at real not null, items blob not null, primary key (route, question))"""


class Answer(NamedTuple):
    """No items and no refusal means 'not found'. A failure is not an answer."""

    items: Sequence[Any] = ()
    refusal: str | None = None  # a final one, which asking again would not change
    seconds: float = 0
    asked_at: float = 0


class Cache:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.Lock()
        self._database: sqlite3.Connection | None = None

    def close(self) -> None:
        with self._lock:
            if self._database:
                self._database.close()
                self._database = None

    def get(self, route: str, question: str) -> Answer | None:
        query = "select items, refusal, seconds, asked_at from answers where route = ? and question = ?"
        for items, *rest in self._select(query, route, question):
            return Answer(json.loads(zlib.decompress(items)), *rest)
        return None

    def questions(self, route: str) -> set[str]:
        return {question for (question,) in self._select("select question from answers where route = ?", route)}

    def state(self) -> object:
        """Changes whenever an answer is added, renewed or deleted."""
        return self._select("select count(*), total(asked_at) from answers having count(*)")

    def put(self, route: str, answers: Mapping[str, Answer]) -> None:
        rows = [
            (route, question, len(items), refusal, seconds, time.time(), zlib.compress(json.dumps(items).encode(), 1))
            for question, (items, refusal, seconds, _) in answers.items()
        ]
        with self._opened() as database, database:
            database.executemany("insert or replace into answers values (?, ?, ?, ?, ?, ?, ?)", rows)

    def _select(self, query: str, *values: str) -> list[Any]:
        if not self._database and not self.path.exists():
            return []
        with self._opened() as database:
            return database.execute(query, values).fetchall()

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        with self._lock:
            try:
                self._database = self._database or self._open()
                yield self._database
            except sqlite3.OperationalError as error:
                raise InputError(f"{self.path}: the cache cannot be used ({error})") from error
            except sqlite3.DatabaseError as error:
                raise InputError(f"{self.path}: the cache is damaged ({error}); delete it to ask again") from error

    def _open(self) -> sqlite3.Connection:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        database = sqlite3.connect(self.path, check_same_thread=False)
        (version,) = database.execute("pragma user_version").fetchone()
        if version > FORMAT_VERSION:
            database.close()
            raise InputError(f"{self.path}: the cache has format version {version}, from a newer refpipe; upgrade")
        database.executescript(f"pragma journal_mode = wal; pragma synchronous = normal; {_SCHEMA}")
        if not version:
            database.execute(f"pragma user_version = {FORMAT_VERSION}")
        return database
