"""Analysts who open refpipe.duckdb for writing, as DuckDB does unless it is told otherwise."""

import subprocess
import sys

import duckdb
import pytest

import refpipe

pytestmark = pytest.mark.usefixtures("without_dagster")
ANALYST = """
import duckdb, sys
database = duckdb.connect(sys.argv[1])
for query in sys.stdin:
    try:
        print(database.execute(query).fetchall(), flush=True)
    except duckdb.Error as error:
        print("refused", flush=True)
"""


@pytest.fixture
def analyst(project):
    command = [sys.executable, "-c", ANALYST, project / "refpipe.duckdb"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ask(query):
            print(query, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        process.ask = ask
        assert ask("select count(*) from works") == "[(2,)]"
        yield process


def kept_rows(project, table):
    [kept] = project.glob("kept/*.duckdb")
    with duckdb.connect(kept) as database:
        return database.table(table).fetchall()


def test_a_write_after_the_run_does_not_reach_the_new_file(project, cli, analyst, add_2011, results, all_three):
    add_2011(project)
    assert "open for writing" in cli("run", "--out", project).err
    cli("run", "--out", project)
    assert analyst.ask("delete from works") == "refused"
    analyst.kill()
    analyst.wait()
    assert results(project) == all_three and not (project / "kept").exists()
    assert cli("run", "--out", project).err == ""
    with duckdb.connect(project / "refpipe.duckdb") as database:
        database.execute("create table mine as select 1")


@pytest.mark.parametrize("later", ["", "checkpoint"])
def test_what_an_analyst_is_writing_is_kept(project, cli, analyst, add_2011, results, all_three, later):
    analyst.ask("create table mine as select 1; insert into works (work_id) values ('mine')")
    assert len(refpipe.read_table("citation_edges", project)) == 1
    add_2011(project)
    assert "of your own (mine)" in cli("run", "--out", project).err
    analyst.ask(f"insert into mine values (2); {later}")
    analyst.ask("delete from works")
    assert results(project) == all_three
    analyst.communicate("")
    assert results(project) == all_three and kept_rows(project, "mine") == [(1,), (2,)]


def test_a_notebook_that_holds_the_file_and_starts_the_run(project, add_2011, caplog, results, all_three):
    add_2011(project)
    with duckdb.connect(project / "refpipe.duckdb") as database:
        assert len(refpipe.run(out=project)) == 3 and "open for writing" in caplog.text
        with pytest.raises(duckdb.Error):
            database.execute("delete from works")
    assert results(project) == all_three


def test_an_analysts_tables_do_not_vanish_unannounced(project, cli):
    with duckdb.connect(project / "refpipe.duckdb") as database:
        database.execute("create table mine as select 1; create view seen as from mine")
    assert "of your own (mine, seen)" in cli("run", "--out", project).err
    assert kept_rows(project, "seen") == [(1,)] and cli("run", "--out", project).err == ""
