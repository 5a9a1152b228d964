"""The assets as Dagster sees them."""

import subprocess
import sys

import dagster as dg
import pytest
from dagster._core.definitions.data_version import CachingStaleStatusResolver
from dagster._core.loader import LoadingContextForTest

from refpipe.assets.automation import input_sensor, source_sensor
from refpipe.assets.wiring.job import JOB, build_definitions
from refpipe.resources.history import open_history
from refpipe.resources.partitions import partition_keys, range_tags
from refpipe.store.project import Project
from refpipe.store.settings import Settings
from refpipe.tables import TABLES


@pytest.fixture
def history(project):
    with open_history(Project(project)) as instance:
        yield instance


@pytest.fixture
def materialise(project, history):
    """As the UI does: some assets or all, for a range of years."""

    def run(*names, years=None):
        job = build_definitions(Project(project)).resolve_job_def(JOB)
        selection = [dg.AssetKey(name) for name in names] or None
        return job.execute_in_process(instance=history, asset_selection=selection, tags=years and range_tags(years))

    return run


@pytest.fixture
def stale(project, history):
    """The assets and partitions that Dagster shows as stale, once its sensor has looked at the sources."""

    def names():
        sensor = source_sensor(Project(project))
        for event in sensor(dg.build_sensor_context(history)).asset_events:
            history.report_runless_asset_event(event)
        graph = build_definitions(Project(project)).resolve_asset_graph()
        resolver = CachingStaleStatusResolver(history, graph, LoadingContextForTest(history))
        return {
            f"{key.to_user_string()} {year or ''}".strip()
            for key in graph.materializable_asset_keys
            for year in (partition_keys(history) if graph.get(key).partitions_def else [None])
            if resolver.get_status(key, year).value == "STALE"
        }

    return names


def row_counts(history, name):
    records = history.fetch_materializations(dg.AssetKey(name), limit=100, ascending=True).records
    return {
        record.partition_key: record.asset_materialization.metadata["dagster/row_count"].value for record in records
    }


def test_every_table_is_an_asset_in_a_group_that_follows_the_flow(tmp_path):
    specs = {spec.key.to_user_string(): spec for spec in build_definitions(Project(tmp_path)).resolve_all_asset_specs()}
    groups = ["inputs", "parsing", "linking", "graph", "evaluation", "publishing"]
    assert set(TABLES) < set(specs) and {spec.group_name for spec in specs.values()} == set(groups)
    for spec in specs.values():
        upstream = [specs[dep.asset_key.to_user_string()].group_name for dep in spec.deps]
        assert spec.description and all(groups.index(group) <= groups.index(spec.group_name) for group in upstream)


def test_a_run_is_in_the_projects_history_with_each_years_own_rows(history):
    assert [run.is_success for run in history.get_runs()] == [True] and not history.telemetry_enabled
    assert row_counts(history, "raw_references") == {"undated": 0, "2015": 1, "2020": 3}
    of_2020 = dg.AssetRecordsFilter(dg.AssetKey("raw_references"), asset_partitions=["2020"])
    [event] = history.fetch_materializations(of_2020, limit=1).records
    assert "Alvarez" in event.asset_materialization.metadata["preview"].value


def test_stale_is_true_after_a_change_and_after_any_selection(
    project, materialise, stale, add_2011, results, all_three
):
    materialise(years=["undated", "2020"])  # the copied files have new times
    assert stale() == set()
    settings = (project / "refpipe.toml").read_text()
    (project / "refpipe.toml").write_text(f"{settings}threshold = 0.99\n")
    assert {"resolved_links 2015", "evaluation_metrics"} < stale()
    assert not {name.split()[0] for name in stale()} & {"candidate_matches", "works", "raw_references"}
    (project / "refpipe.toml").write_text(settings)
    add_2011(project)
    assert {"raw_references 2015", "source_records"} < stale()
    materialise("works")
    assert "candidate_matches 2020" in stale() and not {"works", "work_ids", "source_records"} & stale()
    materialise("database", "report")
    assert stale() == set() and results(project) == all_three


def test_only_the_years_that_were_made_show_as_materialised(project, history, materialise, add_2011):
    add_2011(project)
    materialise(years=["2020"])
    assert partition_keys(history) == ["undated", "2011", "2015", "2020"]
    assert row_counts(history, "resolved_links") == {"undated": 0, "2015": 1, "2020": 3}
    materialise("resolved_links", years=["2011"])
    assert row_counts(history, "raw_references")["2011"] == row_counts(history, "resolved_links")["2011"] == 1


def test_a_table_that_fails_its_check_is_never_published(project, materialise, add_2011, results, monkeypatch):
    before = results(project)
    add_2011(project)
    monkeypatch.setattr("refpipe.assets.graph.CITATION_EDGES_QUERY", "select 'a' as citing_id, 'b' as cited_id")
    for selection in ("citation_edges", "database"):
        with pytest.raises(dg.Failure, match="edges_have_links of citation_edges failed: 1 edges have no link"):
            materialise(selection, years=["undated", "2020"] if selection == "citation_edges" else None)
    assert results(project) == before


def test_under_another_dagster_its_own_event_log_opens_the_history(project):
    script = """import sys, dagster
dagster.__version__ = "9.0.0"
from refpipe.resources.history import Project, open_history
with open_history(Project(sys.argv[1])) as history:
    print(type(history.event_log_storage).__name__, bool(history.all_logs(history.get_runs()[0].run_id)))"""
    printed = subprocess.run([sys.executable, "-c", script, project], capture_output=True, text=True, check=True).stdout
    assert printed == "ConsolidatedSqliteEventLogStorage True\n"


def test_the_setting_watch_starts_the_sensor(tmp_path):
    sensors = (input_sensor(Project(tmp_path), Settings(watch=watch)) for watch in (None, True))
    assert [sensor.default_status.value for sensor in sensors] == ["STOPPED", "RUNNING"]
