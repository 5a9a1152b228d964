"""A whole study, from the command line."""

import base64
import csv
import shutil
from xml.etree import ElementTree

import lxml.html
import openpyxl
import pytest

from refpipe.assets.wiring.job import step_of
from refpipe.cli import main
from refpipe.evaluate.sampling import draw_random
from refpipe.evaluate.training import training_labels
from refpipe.match.registry import MATCHERS
from refpipe.store.project import Project
from refpipe.store.reporter import Reporter
from refpipe.store.run import published_run
from refpipe.store.steps import bring_up_to_date, notes_of

HOSTILE = '=HYPERLINK("x") <script>alert(1)</script> <img src=x> & more'
WORKS = [
    ["work_id", "authors", "year", "container", "volume", "first_page", "doi"],
    ["dunes", "Varga, PL", 2011, "J COASTAL RES", 27, 410, "10.5555/dunes"],
    ["moss", "Ito, K", 2015, "J COASTAL RES", 31, 77, "10.5555/moss"],
    ["twin", "Ito, K", 2015, "J COASTAL RES", 31, 77, "10.5555/twin"],
    ["tides", "Roe, J", 2020, "J COASTAL RES", 36, 5, ""],
]
REFERENCES = [
    ["ref_id", "citing_id", "citing_year", "raw"],
    ["exact", "p", 2021, "Varga PL, 2011, J COASTAL RES, V27, P410, DOI 10.5555/dunes"],
    ["by-doi", "p", 2021, "Ito KJ, 2015, J COASTAL RES, V31, P77, DOI 10.5555/moss"],
    ["late", "q", 2022, "Roe J, 2021, J COASTAL RES, V36, P5"],
    ["hostile", "q", 2022, HOSTILE],
]
GOLD = [["ref_id", "work_id"], ["exact", "dunes"], ["late", "tides"], ["hostile", "moss"], ["nobody", "moss"]]


def write(path, rows):
    with path.open("w", newline="") as stream:
        csv.writer(stream).writerows(rows)
    return str(path)


@pytest.fixture(scope="module")
def studied(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    works, references, gold = (
        write(folder / f"{name}.csv", rows) for name, rows in (("works", WORKS), ("refs", REFERENCES), ("mine", GOLD))
    )
    assert (
        main(
            ["run", references, "--works", works, "--gold", gold, "--doi-gold", "--matcher=wos", f"--out={folder}/out"]
        )
        == 0
    )
    return folder / "out"


@pytest.fixture
def out(studied, tmp_path):
    return shutil.copytree(studied, tmp_path / "out")


def test_every_matcher_is_measured_on_every_corpus(studied, ask):
    assert ask(studied, "select corpus, matcher from evaluation_metrics") == [
        (corpus, matcher) for corpus in ("mine", "printed-dois") for matcher in MATCHERS
    ]
    counts = "select correct, incorrect, missed from evaluation_metrics where matcher = 'wos'"
    assert ask(studied, counts) == [(1, 0, 2), (1, 0, 1)]  # without its DOI, by-doi is missed
    assert ask(studied, "select line, text from label_problems") == [(5, "nobody")]


def test_the_oldest_client_reads_the_studys_tables_and_views(studied, compare_clients):
    compare_clients(studied)


def test_inaccuracies_of_missed_links_and_of_the_runs_own(studied, ask):
    codes = "select field, code, is_linked from link_inaccuracies where ref_id = '{}'"
    assert ask(studied, codes.format("late")) == [("year", "T", False)]
    assert ask(studied, codes.format("by-doi")) == [("second_initial", "N", True)]
    single = (
        "select missed, with_one, single_share from missed_inaccuracy_counts where corpus = 'mine' and matcher = 'wos'"
    )
    assert ask(studied, single) == [(2, 1, 0.5)]


def test_the_report_stands_alone_and_text_stays_text(studied):
    page = lxml.html.parse(studied / "report.html").getroot()
    assert not page.xpath("//script | //link | //*[@src] | //a[not(starts-with(@href, '#'))]")
    assert "alert(1)" in page.text_content()
    assert "Accuracy on printed-dois" in page.xpath("//h2/text()")
    assert "2020" in page.xpath("//mark/text()")


def test_the_charts_reach_dagster_and_an_unchanged_report_is_left_alone(studied):
    project = Project(studied)
    written = (studied / "report.html").stat().st_mtime_ns
    with published_run(project, Reporter()) as run:
        list(bring_up_to_date(step_of("report"), run))
        notes = notes_of(step_of("report"), run)
    image = notes["mine: Precision against recall"].partition("base64,")[2].removesuffix(")")
    assert ElementTree.fromstring(base64.b64decode(image)).tag == "{http://www.w3.org/2000/svg}svg"
    assert (studied / "report.html").stat().st_mtime_ns == written


def test_verdicts_from_excel_change_edges_but_not_what_is_measured(out, cli, ask, tmp_path):
    metrics = "select * from evaluation_metrics where corpus = 'mine'"
    before = ask(out, metrics)
    assert cli("sample", "--out", out).status == 0
    book = openpyxl.load_workbook(sheet := out / "sample-1.xlsx")
    header, *rows = book.active.iter_rows()
    cells = [dict(zip((cell.value for cell in header), row, strict=True)) for row in rows]
    for row in cells:
        row["verdict"].value = {"by-doi": "none", "late": 1}.get(row["ref_id"].value, "ok")
        assert row["reference"].data_type == "s"
    book.save(sheet)

    outcome = cli("review", sheet, "--out", out)
    assert (outcome.status, "4 new" in outcome.out) == (0, True)
    edges = "select citing_id, cited_id from citation_edges order by all"
    assert ask(out, edges) == [("p", "dunes"), ("q", "tides")]
    assert ask(out, metrics) == before
    estimate = "select correct, incorrect, missed, corpus from evaluation_metrics where is_weighted and matcher = 'wos'"
    assert ask(out, estimate) == [(1, 1, 1, "sample-1")]
    assert "Accuracy on sample-1" in (out / "report.html").read_text()
    project = Project(out)
    with published_run(project, Reporter()) as run:
        labels = training_labels(run).to_pydict()
    assert dict(zip(*labels.values(), strict=True)) == {
        "exact": "dunes",
        "late": "tides",
        "hostile": None,
        "by-doi": None,
    }

    # Other ids, another order, another spelling, and nothing derived to lean on
    again = [REFERENCES[0], *([f"n{at}", *row[1:3], row[3].upper()] for at, row in enumerate(REFERENCES[:0:-1]))]
    shutil.rmtree(out / ".refpipe")
    works = project.settings().works[0]
    outcome = cli("run", write(tmp_path / "new.csv", again), "--works", works, "--f1-floor", 0.9, "--out", out)
    assert ask(out, edges) == [("p", "dunes"), ("q", "tides")]
    assert "F1 of the wos matcher is 0.5000 on sample-1" in outcome.err


def test_a_csv_sheet_holds_no_formula_and_is_never_overwritten(out, cli, tmp_path):
    arguments = ("sample", "--find", "hyperlink", "--to", sheet := tmp_path / "sheet.csv", "--out", out)
    assert cli(*arguments).status == 0
    with sheet.open(encoding="utf-8-sig", newline="") as stream:
        assert [row["reference"] for row in csv.DictReader(stream)] == [f"'{HOSTILE}"]
    assert "exists already" in cli(*arguments).err
    outcome = cli("review", sheet, "--out", out)
    assert (outcome.status, "no verdict is filled in" in outcome.err) == (2, True)


def test_the_doubtful_come_first(out, cli, tmp_path):
    assert cli("run", "--matcher", "cwts", "--out", out).status == 0
    assert cli("sample", "--doubtful", "--size", 1, "--to", tmp_path / "sheet.csv", "--out", out).status == 0
    assert ",late," in (tmp_path / "sheet.csv").read_text()


def test_a_draw_depends_on_its_seed_alone_and_strata_take_turns(project_tables):
    references = [(f"r{at}", "p", "text") for at in range(300)]
    links = {f"r{at}": "a" for at in range(30)}
    one, same, other = (
        draw_random(project_tables(listed, "a", links=links), 10, seed)
        for listed, seed in ((references, 1), (references[::-1], 1), (references, 2))
    )
    assert list(one.parts) == list(same.parts) != list(other.parts)
    assert list(one.parts.values()) == ["linked", "not linked"] * 5
    assert one.strata == {"linked": 30, "not linked": 270}
