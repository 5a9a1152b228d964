"""`refpipe ui` with its real web server and daemon. The tests share one, which is slow to start."""

import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import psutil
import pytest
import yaml
from dagster import DagsterRunStatus

from refpipe.resources.history import open_history
from refpipe.resources.partitions import partition_keys
from refpipe.store.project import Project

ROOT = Path(__file__).parents[2]
# The schedule has nothing to do until the year arrives.
AUTOMATION = 'watch = true\nschedule = "* * * * *"\nschedule_years = "2011"\n'


class Served(NamedTuple):
    folder: Path
    port: int
    process: psutil.Popen


def wait_for(condition, served):
    deadline = time.monotonic() + 400
    while not (found := condition()):
        assert served.process.poll() is None and time.monotonic() < deadline
        time.sleep(0.5)
    return found


def finished_run(served, tag):
    with open_history(Project(served.folder)) as history:
        run = wait_for(lambda: [run for run in history.get_runs() if tag in run.tags and run.is_finished], served)[0]
    assert run.status == DagsterRunStatus.SUCCESS
    return run


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="module")
def served(first_run, tmp_path_factory):
    folder = shutil.copytree(first_run, tmp_path_factory.mktemp("ui") / "project")
    with (folder / "refpipe.toml").open("a") as settings:
        settings.write(AUTOMATION)
    refpipe = [sys.executable, "-m", "refpipe"]
    subprocess.run([*refpipe, "run", "--out", folder], cwd=ROOT, check=True)  # so the sensor finds nothing new
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    served = Served(folder, port, psutil.Popen([*refpipe, "ui", folder, "--port", str(port)], cwd=ROOT))
    try:
        wait_for(lambda: answers(port), served)
        yield served
    finally:
        family = [served.process, *served.process.children(recursive=True)]
        served.process.terminate()
        _, left = psutil.wait_procs(family, timeout=90)
        left = [process for process in left if process.status() != psutil.STATUS_ZOMBIE]
        for process in left:
            process.kill()
    assert not left and served.process.returncode == 0


def test_it_is_on_loopback_alone_and_once(served, cli):
    sockets = [found for process in served.process.children(recursive=True) for found in process.net_connections()]
    assert {address.ip for found in sockets for address in (found.laddr, found.raddr) if address} == {"127.0.0.1"}
    second = cli("ui", served.folder, "--port", served.port)
    assert second.status == 2 and "another 'refpipe ui'" in second.err


def test_the_checkouts_workspace_is_the_same(served):
    workspaces = (folder / "workspace.yaml" for folder in (ROOT, served.folder / "dagster"))
    assert yaml.safe_load(next(workspaces).read_text()) == yaml.safe_load(next(workspaces).read_text())


def test_a_backfill_from_the_browser_materialises_the_assets(served, results):
    playwright = pytest.importorskip("playwright.sync_api")
    before, site, elsewhere = results(served.folder), f"http://127.0.0.1:{served.port}", []
    with playwright.sync_playwright() as driver:
        program = shutil.which("chromium") or shutil.which("google-chrome") or driver.chromium.executable_path
        if not Path(program).exists():
            pytest.skip("needs Chromium")
        (served.folder / "refpipe.duckdb").unlink()
        flags = ["--no-sandbox", "--disable-background-networking"]
        page = driver.chromium.launch(executable_path=program, args=flags).new_page()
        page.set_default_timeout(200_000)
        page.route(lambda url: not url.startswith(site), lambda route: (elsewhere.append(route.request), route.abort()))
        page.goto(f"{site}/locations/refpipe/jobs/citation_graph")
        page.get_by_role("button", name="Materialize all").click()
        page.get_by_role("button", name="All", exact=True).click()
        page.get_by_role("button", name="Launch backfill").click()
        page.get_by_role("dialog").wait_for(state="hidden")
    finished_run(served, "dagster/backfill")
    assert results(served.folder) == before and not elsewhere


def test_the_sensor_takes_in_a_new_year_and_the_schedule_backfills_it(served, add_2011, results, all_three):
    add_2011(served.folder)
    finished_run(served, "dagster/sensor_name")
    assert results(served.folder) == all_three
    tags = finished_run(served, "dagster/schedule_name").tags
    assert tags["dagster/asset_partition_range_start"] == tags["dagster/asset_partition_range_end"] == "2011"
    with open_history(Project(served.folder)) as history:
        assert partition_keys(history) == ["undated", "2011", "2015", "2020"]
