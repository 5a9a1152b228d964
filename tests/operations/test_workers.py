import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from functools import partial

import pytest

from refpipe.store import cluster
from refpipe.store.workers import Workers

# Ends the first worker that is about to finish a chunk of parsed references.
DIES_ONCE = """
import os, sys
def die(event, about):
    if event == "os.rename" and "parsed_references" in str(about[1]):
        try:
            os.mkdir({marker!r})
        except FileExistsError:
            return
        os.kill(os.getpid(), 9)
sys.addaudithook(die)
"""


def test_a_local_worker_that_dies_is_replaced_once(tmp_path, refpipe_command):
    main = os.getpid()

    def square(number):
        if os.getpid() != main and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os.kill(os.getpid(), 9)
        while not (tmp_path / "died").exists():  # this process would else do them all
            time.sleep(0.05)
        return number**2

    with closing(Workers(2)) as workers:
        assert list(workers.map([partial(square, number) for number in range(4)], is_large=True)) == [0, 1, 4, 9]
    assert (tmp_path / "died").exists()


def test_this_process_and_the_others_share_the_tasks_and_errors_come_in_order(tmp_path, refpipe_command):
    def process(number):
        (tmp_path / str(os.getpid())).touch()
        while len(list(tmp_path.glob("[0-9]*"))) < 2:
            time.sleep(0.05)
        return os.getpid(), 6 // (3 - number)

    with closing(Workers(2)) as workers:
        results = workers.map([partial(process, number) for number in range(5)], is_large=True)
        processes, quotients = zip(*(next(results) for _ in range(3)), strict=True)
        assert quotients == (2, 3, 6) and len(set(processes)) == 2 and os.getpid() in processes
        with pytest.raises(ZeroDivisionError):
            next(results)


def test_a_cluster_gives_the_same_results_though_a_worker_is_killed(
    project, tmp_path, cli, refpipe_command, add_2011, results, all_three, monkeypatch
):
    monkeypatch.setattr(cluster, "MOST_BYTES_SENT", 1000)  # some tasks go by file
    pytest.importorskip("distributed")
    (tmp_path / "dies.py").write_text(DIES_ONCE.format(marker=str(tmp_path / "died")))
    found = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(role, *arguments):
            common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *common, "--scheduler-file", found]
            process = stack.enter_context(subprocess.Popen([*command, *arguments], stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0")
        while not (found.exists() and found.read_text().endswith("}")):
            assert scheduler.poll() is None
            time.sleep(0.1)
        options = ["--no-nanny", "--nthreads", "1", "--local-directory", tmp_path, "--preload", tmp_path / "dies.py"]
        workers = [start("worker", *options) for _ in range(2)]
        add_2011(project)
        assert cli("run", "--out", project, "--scheduler", json.loads(found.read_text())["address"]).status == 0
        assert {worker.poll() for worker in workers} == {None, -9}
    assert results(project) == all_three


def test_a_scheduler_that_does_not_answer(project, cli, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_SECONDS_FOR_SCHEDULER", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        outcome = cli("run", "--out", project, "--scheduler", f"127.0.0.1:{unused.getsockname()[1]}")
    assert outcome.status == 2 and "no Dask scheduler answers" in outcome.err
