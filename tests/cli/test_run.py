import subprocess
import sys

import pandas as pd
import pytest

import refpipe

EDGES = "select citing_id, cited_id, citing_year from citation_edges order by all"
ALL_EDGES = [("WOS:2", "WOS:1", 2015), ("WOS:3", "WOS:1", 2020), ("WOS:3", "WOS:2", 2020)]


@pytest.fixture
def project(tmp_path, cli, wos_export, papers):
    wos_export(tmp_path / "exports" / "savedrecs.txt", *papers)
    assert cli("run", tmp_path / "exports", "--out", tmp_path / "out").status == 0
    return tmp_path / "out"


def test_from_an_export_to_edges(project, ask):
    assert ask(project, EDGES) == ALL_EDGES
    assert sorted(path.name for path in (project / "parquet" / "resolved_links").iterdir()) == ["2011", "2015", "2020"]
    assert len(pd.read_parquet(project / "parquet" / "raw_references")) == 5
    assert len(refpipe.read_table("works", project)) == 3
    uncommented = "from duckdb_columns() join duckdb_tables() t using (table_name) where t.comment is null"
    assert ask(project, uncommented) == []


def test_overlapping_exports_and_stray_files(tmp_path, cli, ask, wos_export, papers):
    wos_export(tmp_path / "in" / "a.txt", *papers[:2])
    wos_export(tmp_path / "in" / "b.txt", *papers[1:])
    (tmp_path / "in" / "photo.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0")
    outcome = cli("run", tmp_path / "in", "--out", tmp_path / "out")
    assert outcome.status == 0 and "skipped in/photo.png" in outcome.err
    assert ask(tmp_path / "out", "select count(*) from raw_references") == [(5,)]


def test_inputs_are_replaced_added_and_run_again(project, tmp_path, cli, ask, wos_export, papers):
    replaced = cli("run", wos_export(tmp_path / "last.txt", papers[2]), "--out", project)
    assert "dropped" in replaced.err and ask(project, EDGES) == []
    cli("run", wos_export(tmp_path / "first.txt", *papers[:2]), "--add", "--out", project)
    assert ask(project, EDGES) == ALL_EDGES
    wos_export(tmp_path / "first.txt", papers[0])
    cli("run", "--out", project)
    assert ask(project, EDGES) == [ALL_EDGES[1]]


def test_years_leaves_other_partitions_alone(project, cli, ask):
    before = ask(project, "select any_value(matcher) from resolved_links")[0][0]
    assert cli("run", "--out", project, "--matcher", "wos", "--years", "2014:2016").status == 0
    found = ask(project, "select distinct citing_year, matcher from resolved_links order by 1")
    assert found == [(2011, before), (2015, "wos"), (2020, before)]


def test_bad_input_changes_nothing(project, tmp_path, cli):
    def state():
        return [(project / name).read_bytes() for name in ("refpipe.toml", "refpipe.duckdb")]

    before = state()
    (tmp_path / "empty.txt").touch()
    (tmp_path / "odd.bin").write_bytes(bytes(range(256)))
    (tmp_path / "twice.csv").write_text("ref_id,raw\nr1,Abe T 1990\nr1,Roe J 1985\n")
    causes = {"missing.txt": "no such file", "empty.txt": "empty", "odd.bin": "format", "twice.csv": "'r1'"}
    for name, cause in causes.items():
        outcome = cli("run", tmp_path / name, "--out", project)
        assert outcome.status == 2 and name in outcome.err and cause in outcome.err
    assert state() == before
    assert cli("run", tmp_path / "empty.txt", "--out", tmp_path / "new").status == 2
    assert not (tmp_path / "new").exists()


def test_the_demo_evaluates_every_matcher(tmp_path, cli, ask):
    outcome = cli("demo", "--out", tmp_path / "demo")
    assert outcome.status == 0 and "precision" in outcome.out
    assert {"wos", "cwts", "ifq"} <= {
        name for (name,) in ask(tmp_path / "demo", "select matcher from evaluation_metrics")
    }


def test_help_imports_nothing_heavy():
    shown = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "refpipe", "run", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "--works" in shown.stdout
    assert not [name for name in ("dagster", "pyarrow", "pandas", "numpy") if name in shown.stderr]
