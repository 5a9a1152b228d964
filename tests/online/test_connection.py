"""Limits, retries and giving up, seen through Crossref's search."""

import socket
import threading
import time
from email.utils import formatdate

import httpx
import pytest

from refpipe.errors import InputError
from refpipe.online.connection import ATTEMPTS
from refpipe.online.crossref import BY_DOI, SEARCH
from refpipe.online.headers import stated_pause
from refpipe.online.services import Limit, configured_services
from tests.standins.server import Response

TEXTS = [f"Note {number}" for number in range(12)]


def test_the_stand_in_notices_a_broken_limit(services):
    services.crossref.limit = Limit(1, 60)
    for _ in range(2):
        httpx.get(f"{services.crossref.url}/works/x")
    assert services.crossref.breaches.pop() == "more than 1 requests in 60 s"


@pytest.mark.parametrize(("email", "crossref"), [(None, (1, 1, 1)), ("me@example.org", (3, 1, 3))])
def test_the_defaults_are_the_published_limits(monkeypatch, email, crossref):
    monkeypatch.delenv("REFPIPE_CROSSREF_LIMIT")
    monkeypatch.delenv("REFPIPE_ARXIV_LIMIT")
    found = configured_services({}, email)
    assert (found["crossref"].limit, found["arxiv"].limit) == (crossref, (1, 3, 1))


@pytest.mark.parametrize(
    ("name", "value"), [("REFPIPE_ARXIV_LIMIT", "1/0s"), ("REFPIPE_ADS_URL", "127.0.0.1:1"), ("REFPIPE_TIMEOUT", "nan")]
)
def test_a_senseless_variable_is_named(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=name):
        configured_services({}, None)


def test_it_uses_the_connections_that_it_may_and_no_more(services, asker):
    services.crossref.latency = 0.1
    assert asker.ask(SEARCH, TEXTS) == {}
    assert services.crossref.most_at_once == 3


def test_reply_headers_lower_the_limit(services, asker):
    services.crossref.limit, services.crossref.latency = Limit(2, 0.1, 1), 0.01
    assert asker.ask(SEARCH, TEXTS) == {}
    assert asker.connection(SEARCH.service).pacer.limit == (2, 0.1, 1)


def test_two_projects_share_one_limit(services, new_asker):
    services.crossref.latency = 0.03
    threads = [threading.Thread(target=new_asker(name).ask, args=(SEARCH, TEXTS)) for name in "abc"]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(services.crossref.requests) == 3 * len(TEXTS) and not services.crossref.breaches


def test_the_contact_address_is_sent(services, asker):
    asker.ask(SEARCH, ["Moss"])
    (request,) = services.crossref.requests
    assert request.query["mailto"] == "me@example.org" and "mailto:me@example.org" in request.headers["user-agent"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (Response("<html>Slow down</html>", 429), "HTTP 429"),
        (Response("", 503), "HTTP 503"),
        (Response("", 406), "HTTP 406"),
        (Response("<!DOCTYPE html><p>Down for maintenance"), "an HTML page"),
        (Response('{"message": {"items": [{"DOI'), "cut off"),
        (Response('{"message": {"items": [], "total-results": 4}}'), "empty page"),
        (Response('{"message": {"items": []}}', is_cut_off=True), "broke off"),
        (Response('{"message": {"items": []}}', delay=0.6), "within 0.3 s"),
    ],
)
def test_a_fault_is_retried_and_never_cached(services, new_asker, monkeypatch, fault, cause):
    if fault.delay:
        monkeypatch.setenv("REFPIPE_TIMEOUT", "0.3")
    asker = new_asker()
    services.crossref.script.extend([fault] * (ATTEMPTS + 1))
    assert cause in asker.ask(SEARCH, ["Moss"])["Moss"]
    assert asker.cache.get(SEARCH.name, "Moss") is None
    assert asker.ask(SEARCH, ["Moss"]) == {}
    assert asker.cache.get(SEARCH.name, "Moss").items[0]["DOI"] == "10.5555/moss"


def test_waits_double(services, asker):
    services.crossref.script.extend([Response("", 500)] * 3)
    asker.ask(SEARCH, ["Moss"])
    times = [request.time for request in services.crossref.requests]
    assert all(times[at + 1] - times[at] >= 0.01 * 2**at for at in range(3))


def test_retry_after_holds_back_every_thread(services, asker):
    services.crossref.script.append(Response("", 429, {"Retry-After": "0.3"}))
    assert asker.ask(SEARCH, TEXTS) == {}
    first, second = services.crossref.requests[:2]
    assert second.time - first.time >= 0.3


def test_retry_after_may_be_a_date():
    assert 50 < stated_pause({"retry-after": formatdate(time.time() + 90, usegmt=True)}) <= 90
    assert stated_pause({"retry-after": "soon"}) == 0


def test_a_long_pause_ends_the_asking(services, asker):
    services.crossref.script.append(Response("", 429, {"Retry-After": "7200"}))
    failures = asker.ask(SEARCH, TEXTS)
    assert set(failures.values()) == {"Crossref takes no more requests for 120 minutes"}
    assert len(services.crossref.requests) == 1


def test_a_service_that_fails_everything_is_left_alone(services, asker):
    services.crossref.fault = lambda _: Response("", 502)
    texts = [f"text {number}" for number in range(200)]
    assert set(asker.ask(SEARCH, texts)) == set(texts)
    assert len(services.crossref.requests) < 60


def test_it_stops_when_a_tenth_of_the_requests_fail(services, asker):
    services.crossref.script.extend([None, None, None, None, Response("", 500)] * 40)
    failures = asker.ask(SEARCH, [f"text {number}" for number in range(200)])
    assert 100 <= len(services.crossref.requests) < 110
    assert len(failures) + len(asker.cache.questions(SEARCH.name)) == 200


def test_a_service_that_is_down_is_named(new_asker, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("REFPIPE_CROSSREF_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        failures = new_asker().ask(SEARCH, TEXTS)
    assert len(failures) == len(TEXTS) and "Crossref could not be reached at 127.0.0.1" in failures[TEXTS[0]]


def test_one_bad_question_does_not_spoil_its_batch(services, asker):
    services.crossref.fault = lambda request: Response("", 400) if "bad" in request.query["filter"] else None
    dois = ["10.5555/bad", *(f"10.5555/n{number}" for number in range(7))]
    assert list(asker.ask(BY_DOI, dois)) == ["10.5555/bad"]
    assert asker.cache.questions(BY_DOI.name) == set(dois[1:])


def test_an_equal_question_is_asked_once(services, new_asker):
    new_asker().ask(BY_DOI, ["10.5555/moss", "10.5555/none", "10.5555/moss"])
    new_asker().ask(BY_DOI, ["10.5555/none", "10.5555/n1", "10.5555/moss"])
    filters = [request.query["filter"] for request in services.crossref.requests]
    assert filters == ["doi:10.5555/moss,doi:10.5555/none", "doi:10.5555/n1"]


def test_a_damaged_cache_is_named(asker):
    asker.cache.path.parent.mkdir(parents=True)
    asker.cache.path.write_text("not a database" * 100)
    with pytest.raises(InputError, match=r"answers\.sqlite: the cache is damaged"):
        asker.ask(SEARCH, ["Moss"])
