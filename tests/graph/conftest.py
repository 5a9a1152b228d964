import pytest

from refpipe.stages import edges, merging
from refpipe.stages.stage import Run
from refpipe.store.project import Project
from refpipe.store.settings import Settings
from refpipe.tables import TABLES


@pytest.fixture
def staged(tmp_path):
    """Puts rows into a store's tables, runs the graph's stages on them, and gives a way to query them."""

    def run_stages(**tables):
        run = Run(Project(tmp_path), Settings())
        for name, rows in tables.items():
            run.store.write(TABLES[name], [TABLES[name].from_rows(rows)])
        for stage in (*merging.STAGES, *edges.STAGES):
            stage.run(run)
        database = run.store.connect()
        return lambda query: database.execute(query).fetchall()

    return run_stages
