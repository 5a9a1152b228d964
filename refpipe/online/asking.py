"""Puts the questions that the cache cannot answer to a service, in batches and on several connections."""

import queue
import random
import threading
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from typing import Self, TypeAlias

from refpipe.online.cache import Answer, Cache
from refpipe.online.connection import Connection, Failure, Rejected
from refpipe.online.services import ADS, Service, ads_token, configured_services
from refpipe.online.session import CACHE_FILE, Overrides
from refpipe.store.project import Project
from refpipe.store.reporter import Reporter

Fetch: TypeAlias = Callable[[Connection, list[str]], Mapping[str, Answer]]
_MOST_THREADS = 16
_FAILURES_IN_A_ROW = 5
_SECONDS_WORTH_A_WARNING = 1800


@dataclass(frozen=True)
class Route:
    """One kind of question. Its name stands in users' caches."""

    name: str
    service: Service
    fetch: Fetch
    batch_size: int = 1


class Asker:
    """The cache and the connections of one asset."""

    def __init__(
        self, project: Project, email: str | None, overrides: Mapping[str, Overrides], reporter: Reporter
    ) -> None:
        self.cache = Cache(project.folder / CACHE_FILE)
        self.reporter = reporter
        self.services = configured_services(overrides, email)
        self._email = email
        self._spare_folder = project.workspace / "limits"
        self._connections: dict[str, Connection] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for connection in self._connections.values():
            connection.close()
        self.cache.close()

    def connection(self, service: Service) -> Connection:
        if service.key not in self._connections:
            token = ads_token() if service is ADS else None
            self._connections[service.key] = Connection(
                self.services[service.key], self._email, self._spare_folder, token
            )
        return self._connections[service.key]

    def ask(self, route: Route, questions: Iterable[str]) -> dict[str, str]:
        """Adds the answers that the cache lacks to it. Returns why each of the other questions has none."""
        return self.ask_afresh(route, set(questions) - self.cache.questions(route.name))

    def ask_afresh(self, route: Route, questions: Iterable[str]) -> dict[str, str]:
        waiting = sorted(questions)
        if not waiting:
            return {}
        batches = [waiting[start : start + route.batch_size] for start in range(0, len(waiting), route.batch_size)]
        # Questions that always fail must not stand together at the front, and end each run's asking.
        random.Random(len(batches)).shuffle(batches)
        connection = self.connection(route.service)
        seconds = len(batches) * connection.pacer.limit.gap
        if seconds > _SECONDS_WORTH_A_WARNING:
            self.reporter.warn(
                f"{len(batches):,} requests to {route.service.name} take about {seconds / 3600:.1f} hours at its "
                f"limit{' for clients without --email' if route.service.polite_limit and not self._email else ''}; "
                "an interrupted run resumes where it stopped"
            )
        failures: dict[str, str] = {}
        with closing(_Round(route, connection, self.cache).run(batches)) as results:
            for failed in self.reporter.track(results, len(batches), route.name):
                failures |= failed
        return {question: f"{route.service.name} {cause}" for question, cause in failures.items()}


def commonest(causes: Iterable[str]) -> str:
    return Counter(causes).most_common(1)[0][0]


class _Round:
    def __init__(self, route: Route, connection: Connection, cache: Cache) -> None:
        self.route, self.connection, self.cache = route, connection, cache
        self.failed_in_a_row = 0
        self.given_up = ""

    def run(self, batches: list[list[str]]) -> Generator[dict[str, str], None, None]:
        """Yields each batch's failures. The threads are daemons, so that Ctrl-C need not wait for a reply."""
        waiting, results = iter(batches), queue.SimpleQueue[dict[str, str] | BaseException]()

        def work() -> None:
            try:
                for batch in waiting:
                    results.put(self._ask(batch))
            except BaseException as error:
                results.put(error)

        for _ in range(min(self.connection.pacer.limit.at_once, len(batches), _MOST_THREADS)):
            threading.Thread(target=work, daemon=True).start()
        try:
            for _ in batches:
                if isinstance(result := results.get(), BaseException):
                    raise result
                yield result
        finally:
            self.given_up = "was not asked, because the run was stopped"

    def _ask(self, batch: list[str]) -> dict[str, str]:
        if cause := self.given_up or self.connection.stop_cause:
            return dict.fromkeys(batch, cause)
        try:
            answers = self.route.fetch(self.connection, batch)
        except Failure as failure:
            self.connection.seconds_waited()
            if isinstance(failure, Rejected) and len(batch) > 1:
                return self._ask(batch[: len(batch) // 2]) | self._ask(batch[len(batch) // 2 :])
            self.failed_in_a_row += 1
            if self.failed_in_a_row >= _FAILURES_IN_A_ROW:
                self.given_up = str(failure)
            return dict.fromkeys(batch, str(failure))
        self.failed_in_a_row = 0
        seconds = self.connection.seconds_waited() / len(batch)
        self.cache.put(self.route.name, {name: answer._replace(seconds=seconds) for name, answer in answers.items()})
        return {question: "left the question out of its reply" for question in batch if question not in answers}
