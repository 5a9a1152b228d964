"""Whole runs of the command line against the stand-ins."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime

import dagster as dg
import pytest

from refpipe.assets.automation import build_automation
from refpipe.assets.wiring.job import JOB, build_definitions
from refpipe.resources.history import open_history
from refpipe.store.project import Project
from tests.standins.arxiv import Eprint, source_archive
from tests.standins.server import Response

EMAIL = ("--email", "me@example.org")
LINKS = """select reference_num, status, work_id, lookup from reference_metadata
    where paper_id = '2003.00001' order by reference_num"""
ALL_FOUND = [
    (1, "resolved", "doi:10.5555/dunes", "offered"),
    (2, "resolved", "doi:10.5555/moss", "offered"),
    (3, "resolved", "arxiv:hep-th/9711001", "offered"),
    (4, "unresolved", None, "offered"),
]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run_in_dagster(cli, out):
    return lambda *arguments: cli("run", *arguments, "--out", out, "--workers", 1)


@pytest.fixture
def run(run_in_dagster, without_dagster):
    return run_in_dagster


def test_arxiv_inputs_alone_ask_only_arxiv(services, run, ask, out, tmp_path):
    ids = tmp_path / "ids.txt"
    ids.write_text("arxiv:2003.00002\n2003.00003\n2004.00004\n2003.1\narxiv:2003.99999\n", encoding="utf-16")
    outcome = run("arxiv:2003.00001", "arXiv:hep-th/9711001v1", ids)
    assert outcome.status == 0 and "withdrawn" in outcome.err
    assert services.count() == len(services.arxiv.requests) == 7
    assert ask(out, "select title, authors, year from works where work_id = 'arxiv:2003.00001'") == [
        ("Tides", "van der Berg, Jo; Na, Li", 2020)
    ]
    assert ask(out, "select citing_id, cited_id, citing_year from citation_edges") == [
        ("arxiv:2003.00001", "arxiv:hep-th/9711001", 2020)
    ]
    assert ask(out, "select arxiv_comment from reference_metadata where status = 'resolved'") == [("12 pages",)]
    problems = ask(out, "select source_file, line, cause from input_problems order by 1")
    words = ("PDF", "withdrawn", "no paper", "private", "neither an arXiv id")
    assert all(word in cause for word, (*_, cause) in zip(words, problems, strict=True))
    assert problems[-1][:2] == ("ids.txt", 4)


def test_a_paper_without_source_is_read_from_its_pdf(run, ask, out):
    assert run("arxiv:2101.00006").status == 0
    assert ask(out, "select citing_id, raw like '%Ito%' from raw_references") == [("arxiv:2101.00006", True)]


def test_works_from_arxiv_need_no_source(services, run, ask, out):
    assert run("arxiv:2003.00001", "--works", "arxiv:hep-th:1997-11").status == 0
    assert [request.path for request in services.arxiv.requests if "/src/" in request.path] == ["/src/2003.00001"]
    assert ask(out, "select cited_id from citation_edges") == [("arxiv:hep-th/9711001",)]


def test_a_refusal_keeps_the_downloads(services, run):
    assert run("arxiv:2003.00001", "--years", "1900").status == 2
    asked = services.count()
    assert run("arxiv:2003.00001").status == 0 and services.count() == asked


def test_the_modes(services, run, ask, out):
    assert run("arxiv:2003.00001", "--online", "identifiers").status == 0
    assert [row[1] for row in ask(out, LINKS)] == ["ignored", "resolved", "resolved", "ignored"]
    assert len(services.crossref.requests) == 1

    assert run("--online", "xml", *EMAIL, "--batch-size", 1).status == 0
    assert ask(out, LINKS) == ALL_FOUND
    searched = [request.query["query.bibliographic"] for request in services.crossref.requests[1:]]
    assert len(services.crossref_xml.requests) == 2 and len(searched) == 1 and "Reefs" in searched[0]

    assert run("--online", "rest").status == 0
    assert ask(out, LINKS) == ALL_FOUND
    # Crossref's first hit for the last reference is wrong, and is not taken.
    assert ask(out, "select record_id from service_answers where rank = 1 and question like '%Reefs%'") == [
        ("doi:10.5555/dunes",)
    ]
    fields = "title, container, type, database_name, pdf_link, score > 0, time_taken > 0, clean_bibitem[:11]"
    assert ask(out, f"select {fields} from reference_metadata where reference_num = 1") == [
        (
            *("Dunes of the inner sea under winter storms", "Journal of Coastal Research", "journal-article"),
            *("crossref", "https://example.org/Dunes.pdf", True, True, "P. L. Varga"),
        )
    ]

    asked = services.count()
    assert run("--score-floor", 1000).status == 0
    assert ask(out, LINKS)[0] == (1, "unresolved", None, "below the floor")
    assert services.count() == asked and not services.ads.requests


def test_what_the_local_catalogue_resolves_is_not_sent(services, run, ask, out, tmp_path, wos_export, papers):
    export = wos_export(tmp_path / "a.txt", *papers)
    again = tmp_path / "works.csv"
    again.write_text('title,authors,year,container,volume,first_page\nMoss,"Ito, K",2015,J COASTAL RES,31,77\n')
    assert run(export, "--works", again, "--online", "rest").status == 0
    assert [request.query["query.bibliographic"] for request in services.crossref.requests] == papers[0]["CR"]


def test_years_limit_what_is_sent(services, run_in_dagster, tmp_path, cited):
    run = run_in_dagster
    table = tmp_path / "references.csv"
    table.write_text(f'citing_year,raw\n2019,"{cited["dunes"]}"\n2020,"{cited["absent"]}"\n')
    assert run(table).status == 0 and services.count() == 0
    assert run("--online", "rest", "--years", "2020").status == 0
    assert ["Reefs" in request.query["query.bibliographic"] for request in services.crossref.requests] == [True]


def test_a_failure_is_told_apart_and_asked_again(services, run, ask, out, tmp_path):
    ids = tmp_path / "ids.txt"
    ids.write_text("2003.00001\n2003.00005\n")
    services.crossref.fault = lambda request: Response("", 503) if "Dunes" in str(request.query) else None
    services.arxiv.fault = lambda request: Response("", 500) if request.path == "/src/2003.00005" else None
    outcome = run(ids, "--online", "rest", "--score-floor", 1000)
    assert outcome.status == 0 and "Crossref answered HTTP 503" in outcome.err and "arXiv answered" in outcome.err
    reasons = [reason for (reason,) in ask(out, "select reason from reference_metadata order by reference_num")]
    assert reasons[0].startswith("could not be checked: Crossref") and reasons[3].startswith("not found")

    services.crossref.fault = services.arxiv.fault = lambda _: None
    asked = services.count()
    assert run("--score-floor", 0).status == 0
    assert ask(out, LINKS) == ALL_FOUND and services.count() == asked + 2
    assert ask(out, "from input_problems") == []


def test_ads_is_asked_last_and_its_token_is_stored_nowhere(services, run_in_dagster, ask, out, token, caplog):
    run = run_in_dagster
    caplog.set_level("DEBUG")
    services.ads.token = "another"
    refused = run("arxiv:2003.00001", "--online", "rest")
    assert "HTTP 401 Unauthorized; check the token" in refused.err
    services.ads.token = token
    assert run().status == 0
    assert ask(out, LINKS)[3][:3] == (4, "resolved", "bibcode:1998MGL.....3...12V") and len(services.ads.requests) == 2
    assert token not in refused.err + caplog.text + str(ask(out, "from service_answers"))
    assert not [path for path in out.rglob("*") if path.is_file() and token.encode() in path.read_bytes()]
    assert all("authorization" not in request.headers for request in services.crossref.requests)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["arxiv:2003.00001", "arxiv:20o3.1"], "arxiv:20o3.1: is neither"),
        (["arxiv:2003.00001", "missing.txt"], "no such file"),
        (["arxiv:2003.00001", "--online", "xml"], "needs --email"),
        (["arxiv:2003.00001", "--email", "me@x\nHost: y"], "--email must be"),
        (["arxiv:2003.00001", "--score-floor", "nan"], "score floor"),
        (["arxiv:2003.00001", "--batch-size", "5000"], "batch size"),
    ],
)
def test_bad_input_is_refused_before_anything_is_sent(services, run, out, arguments, cause):
    outcome = run(*arguments)
    assert outcome.status == 2 and cause in outcome.err
    assert services.count() == 0 and not out.exists()


def test_with_no_paper_at_all_the_run_is_refused(services, run):
    services.arxiv.fault = lambda _: Response("<html>Down</html>", 503)
    outcome = run("arxiv:2003.00001")
    assert outcome.status == 2 and "arxiv:2003.00001: its source could not be fetched: arXiv answered" in outcome.err


def test_the_schedule_takes_in_new_papers(services, run, ask, out, cited, monkeypatch):
    today = datetime.now(UTC).date().isoformat()
    assert run(f"arxiv:gr-qc:{today}:", "--online", "identifiers").status == 0  # none has been announced yet
    source = source_archive([cited["moss"]])
    services.arxiv.eprints["2612.00001"] = Eprint("2612.00001", "News", ["Bo Ek"], today, source, "gr-qc")
    with closing(sqlite3.connect(out / "cache/answers.sqlite")) as cache, cache:
        cache.execute("update answers set asked_at = asked_at - 86400")

    project = Project(out)
    definitions = dg.Definitions.merge(build_definitions(project), build_automation(project))
    monkeypatch.setenv("REFPIPE_CROSSREF_URL", services.ads.url)  # the resource's own setting comes first
    with open_history(project) as instance:
        tick = definitions.resolve_schedule_def("arxiv_daily").evaluate_tick(dg.build_schedule_context(instance))
        definitions.resolve_job_def(JOB).execute_in_process(
            {"resources": {"crossref": {"config": {"url": services.crossref.url}}}},
            instance,
            tags=tick.run_requests[0].tags,
        )
    assert ask(out, "select citing_id, cited_id from citation_edges") == [("arxiv:2612.00001", "doi:10.5555/moss")]


def test_a_preprint_and_its_published_version_do_not_tie(services, run, ask, out, tmp_path):
    services.arxiv.eprints["1501.00001"] = Eprint(
        "1501.00001", "Moss on basalt cliffs", ["Ken Ito"], "2015-01-05", doi="10.5555/moss"
    )
    table = tmp_path / "references.csv"
    table.write_text(
        'raw\n"K. Ito, arXiv:1501.00001"\n"K. Ito, https://doi.org/10.48550/arXiv.1501.00001"\n'
        '"K. Ito, doi:10.5555/moss"\n'
        '"K. Ito, Moss on basalt cliffs, J. Coastal Res. 31, 77 (2015), arXiv:1501.00001, doi:10.5555/moss"\n'
    )
    assert run(table, "--online", "identifiers").status == 0
    assert ask(out, "select work_id from reference_metadata order by reference_num") == [
        *[("arxiv:1501.00001",)] * 2,
        *[("doi:10.5555/moss",)] * 2,
    ]


def test_an_offline_run_loads_no_client(services, out, tmp_path, wos_export, papers):
    script = """import sys, refpipe.cli
assert refpipe.cli.main(sys.argv[1:]) == 0
print(sorted(name for name in sys.modules if name.startswith(("refpipe.online.", "httpx", "tenacity"))))"""
    command = [sys.executable, "-c", script, "run", wos_export(tmp_path / "a.txt", *papers), "--out", out]
    printed = subprocess.run([*command, "--workers", "1"], capture_output=True, text=True, check=True).stdout
    assert printed.splitlines()[-1] == str(
        [f"refpipe.online.{name}" for name in ("candidates", "reasons", "session", "wanted")]
    )
    assert services.count() == 0 and not (out / "cache").exists()
