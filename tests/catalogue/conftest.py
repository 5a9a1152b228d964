import pandas as pd
import pytest

from refpipe.catalogue.index import is_gone, rows_in
from refpipe.catalogue.shared import open_catalogue

JOURNAL = {"container": "Journal of Coastal Research", "container_abbrev": "J COASTAL RES"}


@pytest.fixture
def table(tmp_path):
    def write(name, *rows):
        pd.DataFrame(rows).to_csv(tmp_path / name, index=False)
        return tmp_path / name

    return write


@pytest.fixture
def works():
    """The first is also the first of `papers`."""
    return [
        {"work_id": "dunes", "title": "Dunes", "authors": "Varga, P. L.", "year": 2011, "volume": 27, "first_page": 410}
        | {"doi": "10.5555/dunes", "abstract": "Sand möves.", **JOURNAL},
        {"work_id": "gulls", "title": "Gulls", "authors": "Okafor, N.", "year": 2003, "volume": 19, "first_page": 88}
        | JOURNAL,
        {"work_id": "kelp", "title": "Kelp", "authors": "Brandt, E.", "year": 1999, "volume": 15, "first_page": 7}
        | JOURNAL,
    ]


@pytest.fixture
def catalogue(tmp_path, cli, table, works):
    assert cli("catalogue", "add", tmp_path / "catalogue", table("works.csv", *works)).status == 0
    return tmp_path / "catalogue"


@pytest.fixture(scope="session")
def titles():
    """The title of each work that a catalogue's index leads to."""

    def read(folder):
        with open_catalogue(folder) as shared:
            index = shared.index(shared.manifest.keys)
            rows = pd.Series([row for layer in index.layers for row in rows_in(layer.entries)], dtype="int64")
            rows = rows.drop_duplicates().sort_values().to_numpy()
            records = shared.records(rows[~is_gone(index.gone, rows)])
        assert len(records) == shared.manifest.works
        return dict(zip(records["work_id"].to_pylist(), records["title"].to_pylist(), strict=True))

    return read
