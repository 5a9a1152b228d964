"""Requests to one service: paced, retried, and given up when the service is down or says so."""

import gzip
import math
import re
import threading
import time
import zlib
from collections import deque
from collections.abc import Callable, Collection, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from urllib.parse import quote, urlencode

import httpx
import tenacity

from refpipe import __version__
from refpipe.online.headers import stated_limit, stated_pause
from refpipe.online.pacing import LONGEST_PAUSE, Pacer
from refpipe.online.services import Service

T = TypeVar("T")
ATTEMPTS = 4
_MOST_REDIRECTS = 5
_LARGEST_REPLY = 1 << 30
_RETRIED = (406, 408, 429)  # arXiv sends 406 to shed load
_REJECTED = (400, 413, 414, 431)


class Failure(Exception):
    """A question got no answer. The message says what the service did, as in 'answered HTTP 503'."""


class Transient(Failure):
    """The same request may work in a moment."""


class Unreachable(Transient):
    """No connection was made, which has nothing to do with the question."""


class Rejected(Failure):
    """The service objects to the request, so perhaps to only one question in it."""


class Reply(NamedTuple):
    status: int
    body: bytes


class Connection:
    def __init__(self, service: Service, email: str | None, spare_folder: Path, token: str | None = None) -> None:
        self.service = service
        self.email = email
        self.pacer = Pacer(service.url, service.limit, spare_folder)
        self.stop_cause = ""
        self._stopped = threading.Event()
        self._errors: deque[bool] = deque(maxlen=200)
        self._waited = threading.local()
        contact = f" (mailto:{email})" if email else ""
        headers = {"User-Agent": f"refpipe/{__version__}{contact}", "Accept-Encoding": "gzip"}
        if token:
            headers["Authorization"] = f"Bearer {token}"
        self._client = httpx.Client(headers=headers, timeout=service.timeout)

    def close(self) -> None:
        self.stop("was not asked, because the run was stopped")
        self._client.close()
        self.pacer.close()

    def stop(self, cause: str) -> Failure:
        """Nothing more is sent, and every further question fails with this cause."""
        self.stop_cause = self.stop_cause or cause
        self._stopped.set()
        return Failure(cause)

    def seconds_waited(self) -> float:
        """How long this thread has waited for replies since it last asked, its turns in the queue aside."""
        return vars(self._waited).pop("seconds", 0.0)

    def get(
        self,
        path: str,
        parameters: Mapping[str, Any],
        read: Callable[[Reply], T],
        *,
        expected: Collection[int] = (),
        sets_limit: bool = True,
    ) -> T:
        """What `read` makes of a reply with status 200 or an expected one. It may raise Transient to ask again."""
        try:
            # Encoded here, because httpx would go through the whole address twice.
            query = urlencode(parameters, safe=",", quote_via=quote)
            request = self._client.build_request("GET", f"{self.service.url}{path}?{query}".removesuffix("?"))
        except httpx.InvalidURL as error:
            raise Rejected(f"cannot be sent this question ({error})") from None
        gap = self.service.limit.gap
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(Transient),
            stop=tenacity.stop_after_attempt(ATTEMPTS),
            wait=tenacity.wait_exponential(multiplier=max(gap, min(3 * gap, 1))),
            sleep=self._sleep,
            reraise=True,
        )
        try:
            return retrying(self._attempt, request, read, expected, sets_limit)
        except Unreachable as error:
            raise self.stop(str(error)) from None

    def _sleep(self, seconds: float) -> None:
        self._stopped.wait(seconds)

    def _attempt(
        self, request: httpx.Request, read: Callable[[Reply], T], expected: Collection[int], sets_limit: bool
    ) -> T:
        try:
            reply = self._follow(request, sets_limit)
            self._check(reply.status, expected)
            try:
                result = read(reply)
            except (ValueError, LookupError, TypeError, AttributeError, SyntaxError):
                what = "an HTML page" if is_html(reply.body) else "a reply that is cut off or cannot be read"
                raise Transient(f"sent {what} in place of an answer") from None
        except Transient as error:
            self._errors.append(True)
            if self.service.stops_on_errors and 100 <= len(self._errors) <= 10 * self._errors.count(True):
                self.stop(f"failed a tenth of the requests, the point at which it asks clients to stop (it {error})")
            raise
        self._errors.append(False)
        return result

    def _check(self, status: int, expected: Collection[int]) -> None:
        if status == 200 or status in expected:
            return
        cause = f"answered HTTP {status} {httpx.codes.get_reason_phrase(status)}".strip()
        if status in (401, 403):
            has_token = "Authorization" in self._client.headers
            raise self.stop(cause + ("; check the token" if has_token else ""))
        if status in _RETRIED or status >= 500:
            raise Transient(cause)
        raise Rejected(cause) if status in _REJECTED else Failure(cause)

    def _follow(self, request: httpx.Request, sets_limit: bool) -> Reply:
        """A redirect is a request too, and waits its turn."""
        for _ in range(_MOST_REDIRECTS):
            with self.pacer.turn(self._stopped):
                if self._stopped.is_set():
                    raise Failure(self.stop_cause)
                response, body = self._send(request)
                self._obey(response, sets_limit)
            if response.next_request is None:
                return Reply(response.status_code, body)
            request = response.next_request
        raise Failure("redirected the request again and again")

    def _send(self, request: httpx.Request) -> tuple[httpx.Response, bytes]:
        start, body = time.monotonic(), bytearray()
        try:
            with closing(self._client.send(request, stream=True)) as response:
                for piece in response.iter_raw():
                    body += piece
                    if len(body) > _LARGEST_REPLY:
                        raise Failure("sent more than a gigabyte")
            return response, _decoded(bytes(body), response.headers)
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            raise Unreachable(f"could not be reached at {request.url.host} ({error})") from None
        except httpx.TimeoutException:
            raise Transient(f"did not answer within {self.service.timeout:g} s") from None
        except httpx.HTTPError:
            raise Transient("broke off its reply") from None
        finally:
            self._waited.seconds = self.seconds_waited() + time.monotonic() - start

    def _obey(self, response: httpx.Response, sets_limit: bool) -> None:
        limit = stated_limit(response.headers, self.pacer.limit) if sets_limit else self.pacer.limit
        self.pacer.replied(limit.within(self.service.limit) if self.service.is_limit_chosen else limit)
        pause = stated_pause(response.headers)
        if pause > LONGEST_PAUSE:
            self.stop(f"takes no more requests for {math.ceil(pause / 60):,} minutes")
        elif pause or response.status_code == 429:
            self.pacer.pause(pause or self.pacer.limit.seconds)


def is_html(body: bytes) -> bool:
    return bool(
        re.match(rb"(?is)(\xef\xbb\xbf|\s|<\?xml.*?>|<!--.*?-->)*+<(!doctype html|html|head|body|h1)", body[:2000])
    )


def _decoded(body: bytes, headers: httpx.Headers) -> bytes:
    """httpx would pass over the missing end of a compressed body, which may be the only sign of a cut."""
    encoding = headers.get("content-encoding", "").lower()
    if encoding not in ("gzip", "x-gzip") or not body:
        return body
    try:
        return gzip.decompress(body)
    except (EOFError, OSError, zlib.error):
        raise Transient("broke off its reply") from None
