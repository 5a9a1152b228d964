import pytest

from refpipe.assets.wiring.job import step_of
from refpipe.store.chunks import Store
from refpipe.store.project import Project
from refpipe.store.run import Run
from refpipe.store.settings import Settings
from refpipe.tables import TABLES


@pytest.fixture
def staged(tmp_path):
    """Puts rows into a store's tables, makes the graph's assets from them, and gives a way to query them."""

    def make(**tables):
        project = Project(tmp_path)
        run = Run(project, Settings(), Store(project.tables))
        for name, rows in tables.items():
            run.store.write(TABLES[name], [TABLES[name].from_rows(rows)])
        for name in ("works", "version_links", "citation_edges", *["outer_works"] * ("parsed_references" in tables)):
            step_of(name).body(run)
        database = run.store.connect()
        return lambda query: database.execute(query).fetchall()

    return make
