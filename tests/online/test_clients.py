"""Each route against its stand-in, and against replies recorded from the real services."""

import gzip
from dataclasses import replace
from datetime import date

import pytest

from refpipe.online import ads, arxiv, crossref
from refpipe.online.connection import ATTEMPTS
from refpipe.online.crossref_xml import BATCH_QUERY
from refpipe.online.papers import fetch_papers, list_category
from refpipe.online.records import from_ads, from_arxiv, from_crossref
from refpipe.online.wanted import parse_wanted
from tests.standins.arxiv import Eprint, feed, source_archive
from tests.standins.server import Response

TODAY = date(2026, 1, 1)


def items(asker, route, *questions):
    assert asker.ask(route, questions) == {}
    return [asker.cache.get(route.name, question).items for question in questions]


def test_dois_go_in_batches_and_are_paired_by_id(services, asker):
    dois = ["10.5555/dunes", "10.5555/none", *(f"10.5555/n{number}" for number in range(78))]
    found = items(asker, crossref.BY_DOI, *dois)
    assert [each[0]["DOI"].lower() if each else "10.5555/none" for each in found] == dois
    assert len(services.crossref.requests) == 2


def test_short_pages_of_dois_are_followed_to_the_end(services, asker):
    services.crossref.longest_page = 4
    assert all(items(asker, crossref.BY_DOI, *(f"10.5555/n{number}" for number in range(10))))


def test_a_doi_with_a_comma_is_asked_alone(asker):
    found = items(asker, crossref.BY_DOI, "10.5555/a,b<c>#d", "10.5555/no,ne", "10.5555/moss")
    assert list(map(len, found)) == [1, 0, 1]


def test_text_is_escaped_in_urls_and_xml(services, asker):
    text = 'Ito & Ölz <b>50% ]]> "Moss on basalt cliffs" a+b=c #1 &rows=0 </query>'
    for route in (crossref.SEARCH, BATCH_QUERY):
        assert items(asker, route, text)[0][0]["DOI"] == "10.5555/moss"
    assert services.crossref.requests[0].query["query.bibliographic"] == text


def test_xml_answers_are_paired_by_key_and_an_echoed_doi_is_none(services, asker, cited):
    found = items(asker, replace(BATCH_QUERY, batch_size=3), *cited.values())
    assert [[item["DOI"] for item in each] for each in found] == [["10.5555/Dunes"], ["10.5555/moss"], [], []]
    assert sorted(request.query["qdata"].count("<query ") for request in services.crossref_xml.requests) == [1, 3]


def test_a_query_missing_from_an_xml_answer_is_not_cached(services, asker):
    reply = '<crossref_result><query key="other" status="unresolved"/></crossref_result>'
    services.crossref_xml.script.append(Response(reply))
    assert "left the question out" in asker.ask(BATCH_QUERY, ["Some text"])["Some text"]
    assert not asker.cache.questions(BATCH_QUERY.name)


def test_arxiv_ids_are_paired_by_id_and_a_malformed_one_spoils_none(asker):
    found = items(asker, arxiv.BY_ID, "2003.00001", "2003.99999", "hep-th/9711001", "abc")
    assert [[entry["title"] for entry in each] for each in found] == [["Tides"], [], ["Branes at the seaside"], []]


@pytest.mark.parametrize("total", [0, 1])
def test_an_empty_page_is_not_taken_for_not_found(services, asker, total):
    services.arxiv.script.append(Response(feed([], total)))
    assert items(asker, arxiv.BY_ID, "2003.00001")[0]


@pytest.fixture
def month(services):
    papers = [Eprint(f"2106.{number:05}", "Paper", ["A B"], "2021-06-09", category="gr-qc") for number in range(25)]
    services.arxiv.eprints |= {paper.id: paper for paper in papers}
    services.arxiv.longest_page = 10
    return parse_wanted("arxiv:gr-qc:2021-06")


def test_a_listing_survives_short_and_empty_pages(services, asker, month):
    services.arxiv.script.extend([None, Response(feed([], 25)), Response(feed([], 0))])
    ids, failures = list_category(asker, month, TODAY)
    assert (len(ids), failures) == (25, [])
    assert [request.query["start"] for request in services.arxiv.requests] == ["0", "10", "10", "10", "20"]
    assert list_category(asker, month, TODAY)[0] == ids and asker.ask(arxiv.BY_ID, ids) == {}
    assert len(services.arxiv.requests) == 5


def test_a_broken_listing_keeps_what_came_and_is_asked_again(services, asker, month):
    services.arxiv.script.extend([None, *[Response(feed([], 25))] * ATTEMPTS])
    ids, failures = list_category(asker, month, TODAY)
    assert len(ids) == 10 and "empty page" in failures[0]
    assert len(list_category(asker, month, TODAY)[0]) == 25


def test_a_list_that_is_too_long_is_split_by_date(services, asker, month, monkeypatch):
    monkeypatch.setattr(arxiv, "_LONGEST_LIST", 20)
    services.arxiv.longest_list = 20
    ids, failures = list_category(asker, month, TODAY)
    assert not ids and "25 papers for one day" in failures[0]
    for day, paper in enumerate([paper for paper in services.arxiv.eprints.values() if paper.category == "gr-qc"], 6):
        services.arxiv.eprints[paper.id] = replace(paper, submitted=f"2021-06-{day:02}")
    ids, failures = list_category(asker, month, TODAY)
    assert (len(ids), failures) == (25, [])


ARCHIVE = source_archive(["A. Roe, Tides (2001)."], bytes(range(256)) * 9)


@pytest.mark.parametrize(
    "fault",
    [
        Response(ARCHIVE, is_cut_off=True),
        Response(ARCHIVE[:-20]),
        Response(ARCHIVE[:-20], headers={"Content-Encoding": "gzip"}),
        Response(gzip.decompress(ARCHIVE)[:1500]),
        Response("<html><body>We are \\down</body></html>"),
        Response("Rate exceeded."),
        Response(""),
    ],
)
def test_a_bad_download_is_not_kept(services, asker, fault):
    services.arxiv.fault = lambda request: fault if "/src/" in request.path else None
    (paper,) = fetch_papers(asker, {"2003.00001": True})
    assert paper.failure and paper.entry and not list(asker.cache.path.parent.rglob("*.gz"))
    services.arxiv.fault = lambda _: None
    assert fetch_papers(asker, {"2003.00001": True})[0].path.exists()


@pytest.mark.parametrize(
    "replies",
    [
        [Response(ARCHIVE, headers={"Content-Encoding": "gzip"})],
        [Response("", 301, {"Location": "/src/2003.00001v2"}), Response(ARCHIVE)],
    ],
)
def test_a_source_may_be_unzipped_on_the_way_or_redirected(services, asker, replies):
    services.arxiv.script.extend([None, *replies])
    (paper,) = fetch_papers(asker, {"2003.00001": True})
    assert gzip.decompress(paper.path.read_bytes()) == gzip.decompress(ARCHIVE)


def test_being_shut_out_is_not_taken_for_a_private_source(services, asker, new_asker):
    services.arxiv.script.extend([None, Response("<h1>Access denied</h1> See Robots Beware", 403)])
    assert all(
        "shut this client out" in paper.failure
        for paper in fetch_papers(asker, {"2003.00001": True, "2003.00005": True})
    )
    assert fetch_papers(new_asker(), {"2003.00001": True})[0].path


@pytest.mark.parametrize("page", ["", "<html><h1>403 Forbidden</h1></html>"])
def test_only_a_private_source_is_refused_for_good(services, asker, page):
    services.arxiv.script.extend([None, Response(page, 403)])
    assert "HTTP 403" in fetch_papers(asker, {"2003.00001": True})[0].failure
    fetched, private = fetch_papers(asker, {"2003.00001": True, "2004.00004": True})
    assert fetched.path and "private" in private.problems[0] and not private.failure
    asked = len(services.arxiv.requests)
    assert fetch_papers(asker, {"2004.00004": True}) == [private] and len(services.arxiv.requests) == asked


def test_ads_finds_a_renamed_bibcode(asker, token):
    old, none = items(asker, ads.BY_BIBCODE, "1998tmp.....1....1V", "2000ApJ...999....1X")
    assert from_ads(old[0])["bibcode"] == "1998MGL.....3...12V" and not none


def test_ads_is_not_asked_beyond_its_quota(services, asker, token):
    services.ads.quota = 2
    failures = asker.ask(ads.SEARCH, [f"year:{year}" for year in range(2000, 2006)])
    assert len(failures) == 4 and all("no more requests" in cause for cause in failures.values())


def test_ads_queries_quote_the_references_text():
    reference = {"year": 1998, "first_author_family": 'O"Neil\\', "volume": "3) OR (x", "title": "Reefs: a sea"}
    assert ads.search_query(reference | {"first_page": None, "article_number": None}) == (
        'author:"^O\\"Neil\\\\" AND year:[1997 TO 1999] AND (volume:"3) OR (x" OR title:("reefs"))'
    )


@pytest.fixture
def recorded(shared):
    return lambda name, status=200: Response((shared / "samples/services" / name).read_bytes(), status)


def test_recorded_crossref_replies(services, asker, recorded):
    names = ("bibliographic_unstructured.json", "search_empty.json")
    services.crossref.script.extend(recorded(f"crossref/{name}") for name in names)
    (found,), (none,) = items(asker, crossref.SEARCH, "CERMINE"), items(asker, crossref.SEARCH, "nothing")
    row = from_crossref(found[0])
    assert (len(found), none, round(found[0]["score"], 1)) == (5, [], 167.7)
    assert (row["doi"], row["volume"], row["first_page"]) == ("10.1007/s10032-015-0249-8", "18", "317")
    assert row["source_link"].endswith(row["doi"]) and row["last_modified"].startswith("201")


def test_recorded_xml_replies(services, asker, recorded):
    def with_key(request):
        key = request.query["qdata"].partition('key="')[2].partition('"')[0]
        body = recorded(
            "crossref_xml/" + ("unresolved.xml" if "none" in request.query["qdata"] else "resolved.xml")
        ).body
        return Response(body.replace(b"<query ", f'<query key="{key}" '.encode()))

    services.crossref_xml.fault = with_key
    found, none = items(asker, replace(BATCH_QUERY, batch_size=1), "Calvo 2012", "none such")
    row = from_crossref(found[0])
    assert row["authors"].startswith("Calvo, Rocío; Zheng") and (row["year"], row["container"]) == (2012, "PLoS ONE")
    assert none == []


def test_recorded_arxiv_replies(services, asker, recorded):
    def rows(name, *ids, status=200):
        services.arxiv.fault = lambda _: recorded(f"arxiv_api/{name}.xml", status)
        return [[from_arxiv(entry) for entry in each] for each in items(asker, arxiv.BY_ID, *ids)]

    missing, (found,) = rows("two_ids_one_missing", "0808.05394", "1707.08567")
    assert not missing and (found["year"], found["primary_category"]) == (2017, "cs.IT")
    assert "; de With, Peter H. N.; " in found["authors"]
    assert rows("title_zero", "2104.12255")[0][0]["title"] == "0"
    assert rows("old_style_id", "astro-ph/0601001")[0][0]["pdf_link"] == "https://arxiv.org/pdf/astro-ph/0601001v1"
    assert rows("empty", "0000.0000") == rows("error_400", "abc", status=400) == [[]]


def test_recorded_ads_reply(services, asker, recorded, token):
    services.ads.script.append(recorded("ads/bigquery.json"))
    found = items(asker, ads.BY_BIBCODE, "1907AN....174...59.", "1908PA.....16..445.", "1989LNP...334..242S")
    assert [from_ads(each[0])["year"] for each in found] == [1907, 1908, 1989]
