import dagster as dg
import pyarrow as pa
import pytest

from refpipe.assets import build_definitions
from refpipe.resources.history import open_history
from refpipe.stages.checks import no_reference_lost, schema_check
from refpipe.stages.pipeline import STAGES
from refpipe.stages.stage import Run
from refpipe.store.chunks import write_chunk
from refpipe.store.project import Project
from refpipe.store.settings import Settings
from refpipe.tables import TABLES


def test_every_table_is_an_asset_and_years_are_partitions(tmp_path):
    specs = build_definitions(Project(tmp_path)).resolve_all_asset_specs()
    by_name = {spec.key.to_user_string(): spec for spec in specs}
    assert set(TABLES) < set(by_name)
    assert by_name["resolved_links"].partitions_def.name == "citing_year"


def test_the_graph_shows_direct_needs_and_keeps_every_order(tmp_path):
    graph = build_definitions(Project(tmp_path)).resolve_asset_graph()
    assert dg.AssetKey("raw_references") not in graph.get(dg.AssetKey("database")).parent_keys
    assert dg.AssetKey("parsed_references") in graph.get(dg.AssetKey("candidate_matches")).parent_keys
    for stage in STAGES:
        name = stage.tables[0].name if stage.tables else stage.name
        assert set(map(dg.AssetKey, stage.needs)) <= dg.AssetSelection.assets(name).upstream().resolve(graph)


def test_a_run_is_in_the_projects_history(tmp_path, cli, wos_export, papers):
    cli("run", wos_export(tmp_path / "a.txt", *papers), "--out", tmp_path / "out")
    with open_history(Project(tmp_path / "out")) as history:
        assert [run.is_success for run in history.get_runs()] == [True]
        assert not history.telemetry_enabled
        event = history.get_latest_materialization_event(dg.AssetKey("raw_references"))
    metadata = event.asset_materialization.metadata
    assert metadata["dagster/row_count"].value == 5 and "Varga PL" in metadata["preview"].value


@pytest.fixture
def run(tmp_path):
    return Run(Project(tmp_path), Settings())


def test_a_lost_reference_fails_its_check(run):
    run.store.write(TABLES["raw_references"], [pa.table({"ref_id": ["a", "b"]})])
    run.store.write(TABLES["resolved_links"], [pa.table({"ref_id": ["a", "a"], "part": [1, 2]})])
    assert "2 references were read, but 1" in no_reference_lost(TABLES["resolved_links"]).fault(run)


def test_a_wrong_column_fails_its_check(run):
    works = TABLES["works"]
    run.store.commit(works, [write_chunk(run.store.folder(works), "all", works.empty().drop_columns("doi"))])
    assert "doi" in schema_check(works).fault(run)
