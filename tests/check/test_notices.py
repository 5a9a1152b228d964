import itertools

import pandas as pd
import pytest

import refpipe
from refpipe.check.notices import is_retracted
from refpipe.check.retraction_watch import RetractionWatch

HEADER = "Title,Journal,Author,RetractionDate,RetractionDOI,OriginalPaperDate,OriginalPaperDOI,RetractionNature,\n"
KELP = "Kelp forests reverse coastal erosion"


def watch_file(folder, *rows):
    (folder / "watch.csv").write_text(HEADER + "".join(f"{row},\n" for row in rows) + ",,,,,,,,\n")
    return folder / "watch.csv"


def row(day, nature, doi="10.5555/KELP"):
    return f"{KELP},Marine Letters,Anne Moreau;Dev Singh,{day} 0:00,unavailable,1/2/2018 0:00,{doi},{nature}"


@pytest.mark.parametrize(
    ("rows", "stands"),
    [
        ([row("3/14/2019", "Expression of concern"), row("3/14/2020", "Correction")], False),
        ([row("12/1/2019", "Retraction"), row("2/1/2020", "Reinstatement")], False),
        ([row("12/1/2019", "Retraction"), row("2/1/2020", "Reinstatement"), row("1/1/2021", "Retraction")], True),
        ([row("01.12.2019", "Retraction"), row("12.02.2019", "Reinstatement")], True),
    ],
)
def test_the_last_word_counts_in_any_order_of_rows(tmp_path, rows, stands):
    for order in itertools.permutations(rows):
        watch = RetractionWatch(watch_file(tmp_path, *order), pytest.fail)
        notices = watch.notices({"doi": "10.5555/kelp", "title": None})
        assert len(notices) == len(rows) and is_retracted(notices) == stands


def test_without_a_doi_the_whole_description_must_fit(tmp_path):
    cited = f"Moreau, A., & Singh, D. (2018). {KELP}. Mar. Lett., 5, 101-109."
    others = [cited.replace("Mar. Lett.", "Ocean Reports"), cited.replace("Moreau", "Novak"), cited + " doi:10.5555/b"]
    path = watch_file(tmp_path, row("3/14/2021", "Retraction"))
    found = refpipe.check([cited, *others], pd.DataFrame(), retractions=path)
    assert found.notices.tolist() == [[{"kind": "retraction", "doi": None, "date": "2021-03-14"}], [], [], []]


def test_rows_that_make_no_sense_are_told_of(tmp_path):
    warnings = []
    watch = RetractionWatch(watch_file(tmp_path, row("soon", "Retraction"), row("1/1/2020", "Rumour")), warnings.append)
    assert "line 2: 'soon 0:00' is no date" in warnings[0] and warnings[0].endswith(": 2)")
    assert is_retracted(watch.notices({"doi": "10.5555/kelp", "title": None}))


def test_every_notice_of_the_real_file_is_found(shared):
    for path in (shared / "samples" / "retractions").glob("*.csv"):
        listed = pd.read_csv(path).OriginalPaperDOI.dropna().loc[lambda dois: dois.str.startswith("10.")]
        found = refpipe.check([f"https://doi.org/{doi}" for doi in listed], pd.DataFrame(), retractions=path)
        assert len(found) > 40 and all(found.notices)


def test_a_run_lists_the_citations_made_after_a_retraction(tmp_path, cli, ask, without_dagster):
    (tmp_path / "works.csv").write_text(f"work_id,title,doi\nkelp,{KELP},10.5555/kelp\nback,Urchins,10.5555/back\n")
    outer = '"Novak, T. (2017). Gravel on the move. Ocean Reports, 3, 1-9. doi:10.5555/outer"'
    cited = [f"p{year},{year},{raw}" for year in (2020, 2022) for raw in ("10.5555/kelp", "10.5555/back", outer)]
    (tmp_path / "cited.csv").write_text("\n".join(["citing_id,citing_year,raw", *cited]))
    rows = [row("3/14/2021", "Retraction", f"10.5555/{name}") for name in ("kelp", "back", "outer")]
    out, path = tmp_path / "out", watch_file(tmp_path, *rows, row("4/14/2021", "Reinstatement", "10.5555/back"))
    cli("run", tmp_path / "cited.csv", "--works", tmp_path / "works.csv", "--retractions", path, "--out", out)
    query = "select citing_id, retracted_on, is_outer from citations_after_retraction order by all"
    assert ask(out, query) == [("p2022", "2021-03-14", False), ("p2022", "2021-03-14", True)]
    assert ask(out, "select count(*) from work_notices") == [(4,)]

    watch_file(tmp_path, rows[0])
    cli("run", "--out", out)
    assert ask(out, "select work_id, kind, is_retracted from work_notices") == [("kelp", "retraction", True)]
