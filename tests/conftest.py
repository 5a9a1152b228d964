import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import duckdb
import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from refpipe.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("HYPOTHESIS_EXAMPLES", 60)),
)
settings.load_profile("seeded")
# Hypothesis draws constants from whichever modules are loaded, which would make the examples depend on test order.
providers._get_local_constants = lambda: providers._local_constants

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared():
    """The collected data beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs ../shared")
    return folder


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Runs a command in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def without_dagster(monkeypatch):
    """Runs make the same assets without Dagster's history, which takes most of a small run's time."""
    from refpipe.assets.wiring import job
    from refpipe.store.steps import bring_up_to_date

    def materialise(run):
        run.session.years = run.years
        for name in ("database", "report"):
            list(bring_up_to_date(job.step_of(name), run))
        return []

    monkeypatch.setattr(job, "materialise", materialise)


@pytest.fixture(scope="session")
def ask():
    """Queries a project's refpipe.duckdb."""

    def query(folder, sql):
        with duckdb.connect(str(folder / "refpipe.duckdb"), read_only=True) as database:
            return database.execute(sql).fetchall()

    return query


_COUNT_ROWS = """
import duckdb, sys
database = duckdb.connect(sys.argv[1], read_only=True)
print(duckdb.__version__)
for (name,) in database.execute("show tables").fetchall():
    print(name, len(database.execute(f'from "{name}"').fetchall()))
"""


@pytest.fixture(scope="session")
def compare_clients():
    """Asserts that the oldest DuckDB that the manual names finds as many rows in each table and view as ours."""
    oldest = Path(sys.prefix) / "oldest-duckdb"
    if not oldest.is_dir():
        pytest.skip("needs the old client that .ci/run installs")

    def compare(folder):
        command = [sys.executable, "-c", _COUNT_ROWS, folder / "refpipe.duckdb"]
        old, ours = (
            subprocess.check_output(command, env=os.environ | {"PYTHONPATH": path}, text=True).splitlines()
            for path in (str(oldest), "")
        )
        assert f"DuckDB {old[0].rpartition('.')[0]} or later" in (ROOT / "docs/database.md").read_text(encoding="utf-8")
        assert sorted(old[1:]) == sorted(ours[1:])

    return compare


@pytest.fixture(scope="session")
def wos_export():
    """Writes records, given as dicts of tags, as a Web of Science plain-text export."""

    def write(path, *records):
        lines = ["FN Clarivate Analytics Web of Science", "VR 1.0"]
        for record in records:
            lines.append("PT J")
            for tag, value in record.items():
                lines.append(f"{tag} " + "\n   ".join(value if isinstance(value, list) else [str(value)]))
            lines += ["ER", ""]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join([*lines, "EF"]), encoding="utf-8-sig")
        return path

    return write


@pytest.fixture(scope="session")
def papers():
    """Three invented records for wos_export: the second cites the first, and the third both and a book."""
    journal = {"SO": "JOURNAL OF COASTAL RESEARCH", "J9": "J COASTAL RES"}
    first, second = "Varga PL, 2011, J COASTAL RES, V27, P410", "Ito K, 2015, J COASTAL RES, V31, P77"
    book = "Alvarez R., 1997, TIDES INNER SEA"
    return (
        {"AU": "Varga, PL", "TI": "Dunes", **journal, "PY": 2011, "VL": 27, "BP": 410, "EP": 420, "UT": "WOS:1"}
        | {"DI": "10.5555/dunes", "CR": [book]},
        {"AU": "Ito, K", "TI": "Moss", **journal, "PY": 2015, "VL": 31, "BP": 77, "EP": 85, "UT": "WOS:2"}
        | {"CR": [first]},
        {"AU": "Roe, J", "TI": "Tides", **journal, "PY": 2020, "VL": 36, "BP": 5, "EP": 19, "UT": "WOS:3"}
        | {"CR": [f"{first}, DOI 10.5555/dunes", second, book]},
    )
