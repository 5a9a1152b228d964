"""`refpipe ui` with its real web server and daemon. The tests share one, which is slow to start."""

import re
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import httpx
import psutil
import pytest
import yaml
from dagster import AssetKey, DagsterRunStatus

from refpipe.resources.history import open_history
from refpipe.resources.partitions import partition_keys
from refpipe.store.project import Project
from tests.assets.test_any_order import FAULTS

ROOT = Path(__file__).parents[2]
# The schedule has nothing to do until the year arrives.
AUTOMATION = 'schedule = "* * * * *"\nschedule_years = "1999"\n'


class Served(NamedTuple):
    folder: Path
    port: int
    process: psutil.Popen

    @property
    def site(self):
        return f"http://127.0.0.1:{self.port}"


def wait_for(condition, served):
    deadline = time.monotonic() + 400
    while not (found := condition()):
        assert served.process.poll() is None and time.monotonic() < deadline
        time.sleep(0.5)
    return found


def finished_run(served, is_meant):
    with open_history(Project(served.folder)) as history:
        run = wait_for(lambda: [run for run in history.get_runs() if is_meant(run) and run.is_finished], served)[0]
    assert run.status == DagsterRunStatus.SUCCESS
    return run


def graphql(served, query):
    return httpx.post(f"{served.site}/graphql", json={"query": query}, trust_env=False, timeout=100).json()["data"]


@pytest.fixture(scope="module")
def served(first_run, tmp_path_factory):
    folder = shutil.copytree(first_run, tmp_path_factory.mktemp("ui") / "project")
    with (folder / "refpipe.toml").open("a") as settings:
        settings.write(AUTOMATION)
    refpipe = [sys.executable, "-m", "refpipe"]
    subprocess.run([*refpipe, "run", "--out", folder, "--matcher", "learned"], cwd=ROOT, check=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    log = folder.parent / "log"
    with log.open("w") as stream:
        command = [*refpipe, "ui", folder, "--port", str(port)]
        served = Served(folder, port, psutil.Popen(command, cwd=ROOT, stdout=stream, stderr=stream))
    try:
        wait_for(lambda: served.site in log.read_text(), served)
        assert graphql(served, "{version}")  # the address answers as soon as it is printed
        yield served
    finally:
        family = [served.process, *served.process.children(recursive=True)]
        served.process.terminate()
        _, left = psutil.wait_procs(family, timeout=90)
        left = [process for process in left if process.status() != psutil.STATUS_ZOMBIE]
        for process in left:
            process.kill()
    assert not left and served.process.returncode == 0 and "DEBUG" not in log.read_text()


def test_it_is_on_loopback_alone_and_once(served, cli):
    family = [child for child in served.process.children(recursive=True) if child.status() != psutil.STATUS_ZOMBIE]
    sockets = [found for process in family for found in process.net_connections()]
    assert {address.ip for found in sockets for address in (found.laddr, found.raddr) if address} == {"127.0.0.1"}
    second = cli("ui", served.folder, "--port", served.port)
    assert second.status == 2 and "another 'refpipe ui'" in second.err


def test_the_checkouts_workspace_is_the_same(served):
    workspaces = (folder / "workspace.yaml" for folder in (ROOT, served.folder / "dagster"))
    assert yaml.safe_load(next(workspaces).read_text()) == yaml.safe_load(next(workspaces).read_text())


@pytest.fixture(scope="module")
def page(served):
    playwright, elsewhere = pytest.importorskip("playwright.sync_api"), []
    with playwright.sync_playwright() as driver:
        program = shutil.which("chromium") or shutil.which("google-chrome") or driver.chromium.executable_path
        if not Path(program).exists():
            pytest.skip("needs Chromium")
        flags = ["--no-sandbox", "--disable-background-networking"]
        page = driver.chromium.launch(executable_path=program, args=flags).new_page()
        page.set_default_timeout(200_000)
        page.route(
            lambda url: not url.startswith(served.site), lambda route: (elsewhere.append(route.request), route.abort())
        )
        yield page
    assert not elsewhere


def materialise(page, address, *years):
    page.goto(address)
    with page.expect_response(lambda reply: "mutation Launch" in (reply.request.post_data or "")):
        page.get_by_role("button", name=re.compile("Materialize")).first.click()
        if years:
            page.get_by_role("dialog").get_by_text("Select a partition or create one").click()
            for year in years:
                page.get_by_role("menuitem").filter(has_text=year).click()
            page.get_by_text("Launch runs to materialize").click()  # closes the list
            page.get_by_role("button", name=re.compile("Launch (1 run|backfill)")).click()


def test_a_new_threshold_then_the_links_then_the_database(served, page, ask):
    [(confidence,)] = ask(served.folder, "select confidence from citation_edges")
    with (served.folder / "refpipe.toml").open("a") as settings:
        settings.write(f"threshold = {(confidence + 1) / 2}\n")
    for name, *years in (("resolved_links", "2020"), ("database",)):
        materialise(page, f"{served.site}/assets/{name}", *years)
        finished_run(served, lambda run, name=name: run.asset_selection == {AssetKey(name)})
    assert [fault for fault in FAULTS if ask(served.folder, fault)] == []
    assert ask(served.folder, "select count(*) from outer_links") == [(4,)]
    assert ask(served.folder, "from citation_edges") == ask(served.folder, "from incomplete_years") == []


def test_a_new_file_then_a_backfill_of_other_years_from_the_lineage(served, page, ask, add_2011):
    add_2011(served.folder)
    materialise(page, f"{served.site}/asset-groups", "2015", "2020")
    finished_run(served, lambda run: "dagster/backfill" in run.tags)  # the first to finish does it all
    assert [fault for fault in FAULTS if ask(served.folder, fault)] == []
    assert ask(served.folder, "from incomplete_years") == [(2011, "missing")]
    assert "cited in 2011 are missing" in (served.folder / "report.html").read_text()
    shown = graphql(
        served,
        """{assetNodeOrError(assetKey: {path: ["resolved_links"]}) {... on AssetNode {partitionKeys
        latestMaterializationByPartition {metadataEntries {... on IntMetadataEntry {intValue}}}}}}""",
    )["assetNodeOrError"]
    rows = [last and last["metadataEntries"][0]["intValue"] for last in shown["latestMaterializationByPartition"]]
    assert dict(zip(shown["partitionKeys"], rows, strict=True)) == {"undated": 0, "2011": None, "2015": 1, "2020": 3}


def test_the_sensor_takes_in_a_new_year_and_the_schedule_backfills_it(served, ask, wos_export):
    wos_export(served.folder / "in" / "1999.txt", {"AU": "Poe, E", "PY": 1999, "UT": "WOS:9", "CR": ["Ng A, 1980"]})
    sensor = 'repositoryName: "__repository__", repositoryLocationName: "refpipe", sensorName: "changed_inputs"'
    graphql(served, f"mutation {{startSensor(sensorSelector: {{{sensor}}}) {{__typename}}}}")
    finished_run(served, lambda run: "dagster/sensor_name" in run.tags)
    assert ask(served.folder, "select raw from raw_references where citing_year = 1999") == [("Ng A, 1980",)]
    assert ask(served.folder, "from incomplete_years") == []
    tags = finished_run(served, lambda run: "dagster/schedule_name" in run.tags).tags
    assert tags["dagster/asset_partition_range_start"] == tags["dagster/asset_partition_range_end"] == "1999"
    with open_history(Project(served.folder)) as history:
        assert partition_keys(history)[:2] == ["undated", "1999"]
