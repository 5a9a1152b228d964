import json

import pytest

from tests.standins.server import Response

RETRACTION = {"DOI": "10.5555/notice", "type": "retraction", "updated": {"date-parts": [[2021, 3, 14]]}}


@pytest.fixture
def check(cli, tmp_path):
    def run(entries, *flags):
        (tmp_path / "list.csv").write_text("raw\n" + "".join(f'"{entry}"\n' for entry in entries))
        cli("check", tmp_path / "list.csv", "--json", tmp_path / "result.json", "--email", "me@example.org", *flags)
        return json.loads((tmp_path / "result.json").read_text())

    return run


def verdicts(rows):
    return [row["verdict"] for row in rows]


def test_nothing_is_sent_unless_asked(check, cited, services):
    assert set(verdicts(check(cited.values()))) == {"unchecked"} and not services.count()


@pytest.mark.parametrize("mode", ["rest", "xml"])
def test_the_services_are_the_catalogue(check, cited, mode):
    rows = check([*cited.values(), cited["dunes"] + " doi:10.5555/moss"], "--online", mode)
    assert verdicts(rows) == ["confirmed", "confirmed", "confirmed", "not_found", "differs"]
    assert rows[3]["reason"] == "looked for in Crossref"
    assert rows[4]["differences"] == [{"field": "doi", "cited": "10.5555/moss", "recorded": "10.5555/dunes"}]


def test_an_entry_that_was_not_looked_up_is_unchecked(check, cited):
    assert verdicts(check(cited.values(), "--online", "identifiers")) == ["unchecked", *["confirmed"] * 2, "unchecked"]


def test_an_entry_whose_service_failed_is_unchecked(check, cited, services, monkeypatch):
    monkeypatch.setattr(services.crossref, "answer", lambda request: Response("No.", 400))
    rows = check([cited["absent"], cited["branes"]], "--online", "rest")
    assert verdicts(rows) == ["unchecked", "confirmed"] and "could not be looked up: Crossref" in rows[0]["reason"]


def test_crossref_gives_the_notices_of_the_users_own_works(check, cited, services, monkeypatch, tmp_path):
    monkeypatch.setitem(services.crossref.holdings.by_doi["10.5555/moss"], "updated-by", [RETRACTION])
    (tmp_path / "works.csv").write_text("title,doi\nMoss on basalt cliffs,10.5555/moss\n")
    [row] = check([cited["moss"]], "--online", "rest", "--works", tmp_path / "works.csv")
    assert row["notices"] == [{"kind": "retraction", "doi": "10.5555/notice", "date": "2021-03-14"}]
