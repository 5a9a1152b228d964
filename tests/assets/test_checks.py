import pyarrow as pa
import pytest

from refpipe.assets import checks
from refpipe.store.chunks import Store, write_chunk
from refpipe.store.project import Project
from refpipe.store.run import Run
from refpipe.store.settings import Settings
from refpipe.tables import TABLES

LINKS = TABLES["resolved_links"]
LINKED, LEFT = ({"ref_id": "a", "part": 1, "status": status} for status in ("resolved", "unresolved"))
OUTER = {"ref_id": "a", "part": 1, "outer_id": "x"}


@pytest.fixture
def run(tmp_path):
    return Run(Project(tmp_path), Settings(), Store(tmp_path))


@pytest.mark.parametrize(
    ("check", "tables", "fault"),
    [
        (checks.no_reference_lost(LINKS), {"raw_references": [{}, {}], "resolved_links": [LEFT]}, "2 references were"),
        (checks.names_works(LINKS), {"resolved_links": [LINKED | {"work_id": "gone"}]}, "1 rows name a work"),
        (checks.edges_have_links, {"citation_edges": [{"citing_id": "p", "cited_id": "q"}]}, "1 edges have no link"),
        (checks.unresolved_have_outer_works, {"resolved_links": [LEFT]}, "1 unresolved references are not"),
        (checks.unresolved_have_outer_works, {"resolved_links": [LINKED], "outer_links": [OUTER]}, "not of unresolved"),
        (checks.unresolved_have_outer_works, {"resolved_links": [LEFT], "outer_links": [OUTER]}, "no row of outer_w"),
    ],
)
def test_tables_at_odds_fail_their_check(run, check, tables, fault):
    assert check.fault(run) is None
    for name, rows in tables.items():
        run.store.write(TABLES[name], [TABLES[name].from_rows(rows)])
    assert fault in check.fault(run)


def test_a_wrong_column_fails_its_check(run):
    works = TABLES["works"]
    run.store.commit(works, [write_chunk(run.store.folder(works), "all", works.empty().drop_columns("doi"))])
    assert "doi" in checks.schema(works).fault(run)


def test_an_asset_cannot_read_what_it_does_not_depend_on(run):
    run.store.write(LINKS, [pa.table({"ref_id": ["a"]})])
    with pytest.raises(LookupError, match="resolved_links"):
        run.store.limited_to([TABLES["works"]]).read(LINKS)
