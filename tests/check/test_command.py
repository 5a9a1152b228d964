import json
import shlex
import shutil
from pathlib import Path

import pytest

from evaluation.gold.check import planted
from tests.read.documents.typesetting import Paper

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "refpipe" / "example" / "check"
WORKS = ("--works", EXAMPLE / "works.csv")
DUNES = "Varga, P. L., & Ito, K. (2011). Dunes of the inner sea. Journal of Coastal Research, 27, 410-420."
KELP = "Moreau, A., Singh, D., & Berg, J. (2018). Kelp forests reverse coastal erosion. Marine Letters, 5, 101-109."


@pytest.fixture
def check(cli, tmp_path):
    def run(*arguments):
        status, out, err = cli("check", *arguments, "--json", tmp_path / "result.json")
        return status, json.loads((tmp_path / "result.json").read_text()) if status != 2 else None, out, err

    return run


def test_the_readmes_example(check, monkeypatch):
    monkeypatch.chdir(EXAMPLE)
    command = next(line for line in (ROOT / "README.md").read_text().splitlines() if line.startswith("refpipe check"))
    status, rows, out, _ = check(*shlex.split(command, comments=True)[2:])
    assert status == 3 and [row["key"] for row in rows][:2] == ["varga2011", "lund2016"]
    assert [row["verdict"] for row in rows] == "confirmed differs confirmed not_found confirmed unchecked".split()  # noqa: SIM905
    headings = [line.partition("  ")[0] for line in out.splitlines() if "paper.bib" in line]
    assert headings == ["RETRACTED", "NOT FOUND", "DIFFERS", "UNCHECKED", "WITH A NOTICE"]
    assert "under *falling* tides" in out and "Moss on basalt cliffs" in out and "varga2011" not in out


def test_a_clean_list_passes_until_a_work_is_retracted(check, tmp_path):
    (tmp_path / "paper.pdf").write_bytes(Paper().heading("References").entries([DUNES, KELP]).pdf())
    status, rows, out, _ = check(tmp_path / "paper.pdf", *WORKS)
    assert (status, out) == (0, "2 entries: 2 confirmed.\n")
    assert [(row["file"], row["position"], row["key"]) for row in rows] == [("paper.pdf", n, None) for n in (1, 2)]
    assert check(tmp_path / "paper.pdf", *WORKS, "--retractions", EXAMPLE / "retractions.csv")[0] == 3


def test_an_entry_that_cannot_be_read_does_not_pass(check, tmp_path):
    good = (EXAMPLE / "paper.bib").read_text().partition("@article{lund")[0]
    (tmp_path / "a.bib").write_text("@article{broken, title = {Never closed\n\n" + good)
    status, rows, out, _ = check(tmp_path / "a.bib", *WORKS)
    assert status == 3 and [row["verdict"] for row in rows] == ["confirmed", "unchecked"] and "Never closed" in out


def test_a_file_of_crossref_records_brings_its_notices(check, tmp_path):
    update = {"DOI": "10.5555/notice", "type": "retraction", "updated": {"date-parts": [[2021, 3]]}}
    item = {"DOI": "10.5555/kelp", "title": ["RETRACTED: Kelp forests reverse coastal erosion"], "updated-by": [update]}
    (tmp_path / "works.json").write_text(json.dumps([item]))
    (tmp_path / "list.csv").write_text(f'ref_id,raw\nmine,"{KELP} doi:10.5555/kelp"\n')
    status, [row], *_ = check(tmp_path / "list.csv", "--works", tmp_path / "works.json")
    assert (status, row["key"], row["verdict"]) == (3, "mine", "confirmed")
    assert row["notices"] == [{"kind": "retraction", "doi": "10.5555/notice", "date": "2021-03"}]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.bib", "missing.bib: no such file"),
        ("works.csv", "works.csv: it holds no references"),
        ("paper.bib --retractions works.csv", "not the Retraction Watch file"),
        ("paper.bib --html paper.bib", "already uses this file"),
        ("paper.bib --online xml", "needs --email"),
    ],
)
def test_what_must_be_mended_is_refused(check, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(shutil.copytree(EXAMPLE, tmp_path / "example"))
    status, _, _, err = check(*arguments.split())
    assert status == 2 and message in err


def test_the_page_in_a_browser(check, tmp_path):
    playwright = pytest.importorskip("playwright.sync_api")
    hostile = DUNES.replace("inner", "<img src=x onerror=alert(1)> \x1b[2J outer")
    (tmp_path / "list.csv").write_text(f'raw\n"{hostile}"\n')
    files, path = (EXAMPLE / "paper.bib", tmp_path / "list.csv"), tmp_path / "page.html"
    assert "\x1b" not in check(*files, *WORKS, "--retractions", EXAMPLE / "retractions.csv", "--html", path)[2]
    with playwright.sync_playwright() as driver:
        program = shutil.which("chromium") or shutil.which("google-chrome") or driver.chromium.executable_path
        if not Path(program).exists():
            pytest.skip("needs Chromium")
        browser = driver.chromium.launch(
            executable_path=program, args=["--no-sandbox", "--disable-background-networking"]
        )
        page, asked = browser.new_page(viewport={"width": 420, "height": 800}), []
        page.route("**/*", lambda route: (asked.append(route.request.url), route.abort()))
        page.set_content(path.read_text())
        assert page.locator("h2").all_inner_texts()[:3] == ["Retracted", "Not found", "Differs"]
        assert {"falling", "rising", "Haddad, Samir"} <= set(page.locator("mark").all_inner_texts())
        assert page.locator("article a").first.get_attribute("href") == "https://doi.org/10.5555/kelp.retraction"
        assert not page.get_by_text("varga2011").is_visible()
        page.locator("summary").click()
        assert page.get_by_text("varga2011").is_visible()
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert not asked and not page.locator("img, script").count()


def test_planted_errors_are_found(shared):
    _, recall, false_alarms, _ = planted("bibliography.bib")["development"]
    assert recall > 0.93 and false_alarms < 0.02
