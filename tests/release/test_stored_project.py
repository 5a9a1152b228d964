"""What users stored with a release opens, whole: results, verdicts, sheets, a trained model and the run history."""

import shutil
import tarfile
from pathlib import Path

import dagster as dg
import openpyxl
import pandas as pd
import pyarrow.parquet as pq
import pytest

import refpipe
from refpipe.assets.wiring.job import build_definitions
from refpipe.resources.history import open_history
from refpipe.store.project import Project
from refpipe.tables import TABLES

LINKS = "select ref_id, citing_year, work_id, matcher = 'verdict' from resolved_links order by all"
GOLD = "select corpus, ref_id, work_id from gold_links order by all"
EDGES = "select citing_id, cited_id, citing_year from citation_edges order by all"


@pytest.fixture(params=sorted(Path(__file__).parent.glob("project-*.tar.xz")), ids=lambda path: path.name)
def project(request, tmp_path):
    shutil.unpack_archive(request.param, tmp_path, **({"filter": "data"} if hasattr(tarfile, "data_filter") else {}))
    return tmp_path / "project"


def assert_has_todays_columns(project):
    for name, table in TABLES.items():
        assert list(refpipe.read_table(name, project).columns) == table.schema.names
        assert all(pq.read_schema(path) == table.schema for path in (project / "parquet" / name).rglob("*.parquet"))


def test_a_run_keeps_the_links_the_verdicts_and_the_history(project, cli, ask):
    links, edges, decisions = ask(project, LINKS), ask(project, EDGES), (project / "decisions/verdicts.jsonl")
    gold, verdicts = ask(project, GOLD), decisions.read_bytes()
    assert {("r32", 2020, None, True), ("r33", 2018, "Okaga", True), ("r1", 2019, "Varfor", False)} < set(links)
    assert cli("run", "--out", project).status == 0
    assert (ask(project, LINKS), ask(project, EDGES), decisions.read_bytes()) == (links, edges, verdicts)
    assert gold and ask(project, GOLD) == gold
    assert_has_todays_columns(project)
    with open_history(Project(project)) as history:
        runs = history.get_runs()
        assert [run.is_success for run in runs] == [True] * 5
        first = history.all_logs(runs[-1].run_id, of_type=dg.DagsterEventType.ASSET_MATERIALIZATION)
    assert dg.AssetKey("database") in {event.dagster_event.asset_key for event in first}


@pytest.mark.parametrize("loses_workspace", [False, True])
def test_a_backfill_keeps_the_other_years(project, cli, ask, loses_workspace, without_dagster):
    links, edges = ask(project, LINKS), ask(project, EDGES)
    if loses_workspace:
        shutil.rmtree(project / ".refpipe")
    assert cli("run", "--out", project, "--years", "2019").status == 0
    assert (ask(project, LINKS), ask(project, EDGES)) == (links, edges)
    assert ask(project, "from incomplete_years") == [(2018, "outdated"), (2020, "outdated")]
    assert_has_todays_columns(project)


def test_the_commands_work_before_any_run(project, cli, ask):
    assert len(refpipe.read_table("works", project)) == 31
    assert "Candidate 1: Varfor" in cli("explain", "r1", "--out", project).out
    assert cli("export", "--out", project, "--outer", 1).status == 0
    assert cli("sample", "--out", project, "--size", 4).status == 0 and (project / "sample-3.xlsx").exists()
    assert cli("sample", "--out", project, "--of", "outer", "--find", "a").status == 0
    assert "cross-validated" in cli("train", "--out", project, "--gold", project / "in/labels.csv").out


def test_a_sheet_that_was_drawn_then_can_be_answered_now(project, cli, ask, without_dagster):
    book = openpyxl.load_workbook(project / "unanswered.xlsx")
    book.active["A2"] = "none"
    book.save(project / "unanswered.xlsx")
    assert "Verdicts: 1 new" in cli("review", project / "unanswered.xlsx", "--out", project).out
    assert ("r16", 2019, None, True) in ask(project, LINKS)


def test_the_trained_model_still_knows_the_collections_habit(project):
    works = pd.read_csv(project / "in/works.csv")[:1].assign(authors="Quiroz, K", first_page=9)
    unseen = ["Quiroz K, 1980, ACTA PHYTOGEOGR, V3, P9"]
    shipped, own = (refpipe.link(unseen, works, model=model).iloc[0] for model in (None, project / "model.npz"))
    assert own.status == "resolved" and own.confidence != shipped.confidence


def test_any_asset_can_be_materialised_first(project, ask):
    links = ask(project, LINKS)
    job = build_definitions(Project(project)).resolve_job_def("citation_graph")
    with open_history(Project(project)) as history:
        job.execute_in_process(instance=history, asset_selection=[dg.AssetKey("database")])
    assert ask(project, LINKS) == links
    assert_has_todays_columns(project)
