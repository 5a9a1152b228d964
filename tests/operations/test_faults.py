"""Faults, with real processes."""

import resource
import signal
import subprocess
import sys

import pytest

from refpipe.assets import inputs
from refpipe.resources.history import open_history
from refpipe.store.project import Project

KILLED_AT_A_RENAME = """
import os, sys
from refpipe.cli import main
target = sys.argv.pop(1)
def die(event, about):
    if event == "os.rename" and str(about[1]).endswith(target):
        os.kill(os.getpid(), 9)
sys.addaudithook(die)
main()
"""


@pytest.mark.parametrize("target", ["resolved_links/manifest.json", "refpipe.duckdb"])
def test_a_killed_run(project, cli, ask, refpipe_command, add_2011, results, all_three, target):
    before = results(project)
    add_2011(project)
    killed = subprocess.run([sys.executable, "-c", KILLED_AT_A_RENAME, target, "run", "--out", project])
    assert killed.returncode == -signal.SIGKILL
    assert results(project) == before
    cli("run", "--out", project, "--years", "2020")  # must finish what the killed run began in other years
    assert ask(project, "select count(*) from raw_references anti join resolved_links using (ref_id)") == [(0,)]
    cli("run", "--out", project)
    assert results(project) == all_three
    assert not list(project.glob(".unfinished*"))
    with open_history(Project(project)) as history:
        assert [run.status.value for run in history.get_runs()] == ["SUCCESS", "SUCCESS", "FAILURE", "SUCCESS"]


def test_ctrl_c(project, cli, add_2011, monkeypatch):
    monkeypatch.setattr(inputs, "problems_of", lambda _: signal.raise_signal(signal.SIGINT))
    add_2011(project)
    outcome = cli("run", "--out", project)
    assert (outcome.status, outcome.err) == (130, "refpipe: interrupted\n")


def test_a_full_disk(project, cli, refpipe_command, add_2011, results, all_three):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, 600_000))

    before = results(project)
    add_2011(project)
    failed = subprocess.run(refpipe_command("run", "--out", project), preexec_fn=limit_files, capture_output=True)
    assert failed.returncode == 1 and b"the run stopped" in failed.stderr and b"Traceback" not in failed.stderr
    assert results(project) == before
    assert cli("run", "--out", project).status == 0
    assert results(project) == all_three


def test_runs_at_once(project, refpipe_command, add_2011, results, all_three):
    add_2011(project)
    runs = [
        subprocess.Popen(refpipe_command("run", "--out", project, "--years", years), stderr=subprocess.PIPE, text=True)
        for years in ("2011:2015", "2020")
    ]
    messages = "".join(run.communicate()[1] for run in runs)
    assert [run.returncode for run in runs] == [0, 0] and "waiting" in messages
    found = results(project)
    for table in ("raw_references", "resolved_links", "citation_edges"):
        assert found[table] == all_three[table]


def test_a_line_for_each_step_and_a_reader_that_stops_early(project, refpipe_command, add_2011, results, all_three):
    add_2011(project)
    with subprocess.Popen(refpipe_command("run", "--out", project), stdout=subprocess.PIPE, text=True) as run:
        assert any("raw_references (5)" in line for line in run.stdout)
        run.stdout.close()
    assert run.returncode == 0 and results(project) == all_three
