import shutil
import subprocess
import sys

import pytest

from refpipe.resources.history import open_history
from refpipe.resources.partitions import partition_keys
from refpipe.store import database, steps
from refpipe.store.project import Project

LINKS = "select citing_year, count(work_id) from resolved_links group by all order by all"


def partitions(project):
    with open_history(Project(project)) as history:
        return partition_keys(history)


def test_a_moved_project_with_nothing_to_do_imports_nothing_heavy(project, cli, refpipe_command):
    with (project / "refpipe.toml").open("a") as settings:
        settings.write("# mine\n")
    cli("run", "--out", project)
    moved = project.rename(project.with_name("moved"))
    command = [sys.executable, "-X", "importtime", *refpipe_command("run", "--out", moved)[1:]]
    rerun = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Nothing has changed" in rerun.stdout and "citation edges" in rerun.stdout
    assert not [name for name in ("dagster", "pyarrow", "numba", "duckdb") if name in rerun.stderr]
    assert "# mine" in (moved / "refpipe.toml").read_text()
    shutil.rmtree(moved / "parquet" / "works")
    assert "Nothing has changed" not in cli("run", "--out", moved).out
    assert (moved / "parquet" / "works").is_dir()


def test_inputs_that_come_and_go_give_a_fresh_runs_results(
    project, cli, add_2011, results, all_three, wos_export, papers, monkeypatch
):
    monkeypatch.setattr(database, "ROWS_WORTH_KEEPING", 1)
    monkeypatch.setattr(steps, "ROWS_WORTH_A_DRAFT", 1)
    before = results(project)
    (project / "in" / "2020.txt").unlink()
    cli("run", "--out", project)
    assert partitions(project) == ["undated", "2015"]
    assert not list((project / "parquet").glob("*/2020"))
    parsed = {path: path.stat().st_mtime_ns for path in project.glob(".refpipe/tables/parsed_references/*.parquet")}
    wos_export(project / "in" / "2020.txt", papers[2])
    cli("run", "--out", project)
    assert results(project) == before
    add_2011(project)
    cli("run", "--out", project)
    assert results(project) == all_three
    assert partitions(project) == ["undated", "2011", "2015", "2020"]
    assert parsed and parsed == {path: path.stat().st_mtime_ns for path in parsed}


@pytest.mark.parametrize("loses_workspace", [False, True])
def test_years_after_the_inputs_changed(
    project, cli, ask, add_2011, results, all_three, loses_workspace, without_dagster
):
    add_2011(project)
    if loses_workspace:
        shutil.rmtree(project / ".refpipe")
    outcome = cli("run", "--out", project, "--years", "2020")
    assert ask(project, LINKS) == [(2015, 0), (2020, 2)]
    assert ask(project, "from incomplete_years") == [(2011, "missing"), (2015, "outdated")]
    for text in (outcome.err, (project / "report.html").read_text()):
        assert "partial: the references cited in 2011 are missing, and those cited in 2015 were linked before" in text
    cli("run", "--out", project)
    assert results(project) == all_three


def test_a_newer_format_is_refused_untouched(project, cli):
    (project / "refpipe.toml").write_text("format_version = 99\nfuture = true\n")
    before = {path: path.stat().st_mtime_ns for path in project.rglob("*")}
    for outcome in (cli("run", "--out", project), cli("ui", project)):
        assert outcome.status == 2 and "newer refpipe" in outcome.err
    assert before == {path: path.stat().st_mtime_ns for path in project.rglob("*")}


def test_a_backfill_leaves_no_link_or_edge_to_a_work_that_has_gone(project, cli, ask, add_2011, without_dagster):
    add_2011(project)
    cli("run", "--out", project)
    (project / "in" / "2011.txt").unlink()
    cli("run", "--out", project, "--years", "2015")
    assert ask(project, LINKS) == [(2015, 0), (2020, 1)]
    assert ask(project, "select citing_id, cited_id from citation_edges") == [("WOS:3", "WOS:2")]
