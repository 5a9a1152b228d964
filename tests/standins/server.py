"""A server that records its requests, notes every breach of its limits, and fails on demand."""

import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple, Self
from urllib.parse import parse_qsl, unquote, urlsplit

from refpipe.online.services import Limit


class Request(NamedTuple):
    path: str
    query: dict[str, str]
    headers: Mapping[str, str]
    time: float


@dataclass(frozen=True)
class Response:
    body: bytes | str = b""
    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)
    delay: float = 0
    is_cut_off: bool = False


Fault = Callable[[Request], Response | None]


class StandIn:
    """`script` replaces the next responses, where it is not None; `fault` may replace any."""

    def __init__(self, limit: Limit) -> None:
        self.limit = limit
        self.latency = 0.0
        self.script: deque[Response | None] = deque()
        self.fault: Fault = lambda _: None
        self.requests: list[Request] = []
        self.breaches: list[str] = []
        self.most_at_once = 0
        self._at_once = 0
        self._resume = 0.0
        self._lock = threading.Lock()
        self._server = _Server(("127.0.0.1", 0), _Handler)
        self._server.stand_in = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()

    def answer(self, request: Request) -> Response:
        raise NotImplementedError

    def headers(self) -> dict[str, str]:
        return {}

    def handle(self, target: str, headers: Mapping[str, str]) -> Response:
        parts = urlsplit(target)
        with self._lock:
            request = Request(unquote(parts.path), dict(parse_qsl(parts.query)), headers, time.time())
            self._admit(request)
            scripted = self.script.popleft() if self.script else None
        try:
            response = scripted or self.fault(request) or self.answer(request)
            time.sleep(self.latency)
            if (after := response.headers.get("Retry-After", "")).replace(".", "").isdigit():
                self._resume = time.time() + float(after)
        finally:
            with self._lock:
                self._at_once -= 1
        time.sleep(response.delay)  # uncounted, since a client that gave up on it rightly sends the next
        return response

    def _admit(self, request: Request) -> None:
        limit = self.limit
        self._at_once += 1
        self.most_at_once = max(self.most_at_once, self._at_once)
        if self._at_once > limit.at_once:
            self.breaches.append(f"{self._at_once} requests at once")
        if len(self.requests) >= limit.requests and request.time - self.requests[-limit.requests].time < limit.seconds:
            self.breaches.append(f"more than {limit.requests} requests in {limit.seconds} s")
        if request.time < self._resume:
            self.breaches.append("a request before the end of Retry-After")
        self.requests.append(request)


class _Server(ThreadingHTTPServer):
    stand_in: StandIn

    def handle_error(self, request: object, client_address: object) -> None:
        if not isinstance(sys.exception(), ConnectionError):
            self.stand_in.breaches.append(f"a request that the stand-in could not handle: {sys.exception()!r}")


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: _Server

    def do_GET(self) -> None:
        stand_in = self.server.stand_in
        response = stand_in.handle(self.path, {name.lower(): value for name, value in self.headers.items()})
        body = response.body.encode() if isinstance(response.body, str) else response.body
        self.send_response(response.status)
        for name, value in {**stand_in.headers(), **response.headers, "Content-Length": str(len(body))}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if response.is_cut_off else body)
        self.close_connection |= response.is_cut_off

    def log_message(self, *_: object) -> None:
        pass
