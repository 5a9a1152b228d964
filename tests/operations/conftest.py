import shutil
import sys
from pathlib import Path

import duckdb
import pyarrow.parquet as pq
import pytest

from refpipe.cli import main
from refpipe.tables import TABLES


@pytest.fixture(scope="session")
def first_run(tmp_path_factory, wos_export, papers):
    folder = tmp_path_factory.mktemp("first") / "project"
    for paper in papers[1:]:
        wos_export(folder / "in" / f"{paper['PY']}.txt", paper)
    assert main(["run", str(folder / "in"), "--out", str(folder), "--matcher", "cwts"]) == 0
    return folder


@pytest.fixture
def project(first_run, tmp_path):
    """A copy of a project with its inputs inside: the papers of 2015 and 2020, which both cite that of 2011."""
    return shutil.copytree(first_run, tmp_path / "project")


@pytest.fixture
def add_2011(wos_export, papers):
    return lambda project: wos_export(project / "in" / "2011.txt", papers[0])


@pytest.fixture(scope="session")
def results():
    """Every published table's rows, which the DuckDB file and the Parquet folder must agree on."""

    def read(folder):
        with duckdb.connect(str(folder / "refpipe.duckdb"), read_only=True) as database:
            tables = {name: database.table(name).to_arrow_table().to_pylist() for name in TABLES}
        for name, rows in tables.items():
            rows.sort(key=repr)
            assert rows == sorted(pq.read_table(folder / "parquet" / name).to_pylist(), key=repr)
        return tables

    return read


@pytest.fixture(scope="session")
def all_three(tmp_path_factory, wos_export, papers, results):
    """The results of a fresh run on the three papers."""
    folder = tmp_path_factory.mktemp("fresh")
    for paper in papers:
        wos_export(folder / "in" / f"{paper['PY']}.txt", paper)
    assert main(["run", str(folder / "in"), "--out", str(folder), "--matcher", "cwts"]) == 0
    found = results(folder)
    assert len(found["citation_edges"]) == 3
    return found


@pytest.fixture
def refpipe_command(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    return lambda *arguments: [sys.executable, "-m", "refpipe", *map(str, arguments)]
