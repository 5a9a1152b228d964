"""Whatever changes, and whatever is then materialised in whatever order, what is published is consistent."""

import os
import shutil
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from refpipe.assets.wiring.job import step_of
from refpipe.evaluate.anchors import anchors_of
from refpipe.evaluate.decisions import Decisions, Verdict
from refpipe.store.project import Project
from refpipe.store.recovery import open_store
from refpipe.store.run import Run
from refpipe.store.settings import save_settings
from refpipe.store.steps import bring_up_to_date
from refpipe.tables import TABLES

YEARS = ("2011", "2015", "2020")
# Written apart from the pipeline's own checks. Each gives the rows that there must not be.
FAULTS = (
    "from resolved_links anti join works using (work_id) where status = 'resolved'",
    "from candidate_matches anti join works using (work_id)",
    "from raw_references anti join work_ids on citing_id = source_id",
    "from raw_references full join resolved_links using (ref_id) where raw is null or status is null",
    "select ref_id from raw_references group by all having count(*) > 1",
    """from citation_edges full join (
        select citing.work_id as citing_id, links.work_id as cited_id from resolved_links links
        join raw_references using (ref_id) join work_ids citing on source_id = citing_id where status = 'resolved'
    ) links using (citing_id, cited_id) where citation_edges.cited_id is null or links.cited_id is null""",
    """from resolved_links full join outer_links using (ref_id, part)
    where (status = 'unresolved') is distinct from (outer_links.ref_id is not null) and status <> 'ambiguous'""",
    "from outer_links full join outer_works using (outer_id) where outer_id is not null and (part + citations) is null",
)
CHANGES = ("2011", "2015", "2020", "twin", "moved", "matcher", "verdict", "workspace")
moves = st.tuples(
    st.lists(st.sampled_from(CHANGES), max_size=2),
    st.sampled_from([*TABLES, *["database"] * 8]),
    st.none() | st.frozensets(st.sampled_from(YEARS), max_size=2),
)


@pytest.fixture
def change(wos_export, papers):
    def toggle(path, paper):
        path.unlink() if path.exists() else wos_export(path, paper)

    def make(project, kind):
        if kind in YEARS:
            toggle(project.folder / "in" / f"{kind}.txt", papers[YEARS.index(kind)])
        elif kind == "twin":  # another record of the first paper, whose id the work then takes
            toggle(project.folder / "in" / "twin.txt", papers[0] | {"UT": "WOS:0"})
        elif kind == "moved":  # the last paper, with another year
            toggle(project.folder / "in" / "0.txt", papers[2] | {"PY": 2011})
        elif kind == "matcher":
            other = "learned" if project.settings().matcher == "cwts" else "cwts"
            save_settings(replace(project.settings(), matcher=other), project.settings_file)
        elif kind == "verdict":
            with open_store(project).connect() as database:
                parts = database.execute("select ref_id, part from parsed_references order by all limit 1").fetchall()
                for anchor in anchors_of(database, parts).values():
                    Decisions(project.folder).add_verdicts([Verdict(anchor, None)])
        else:
            shutil.rmtree(project.workspace, ignore_errors=True)

    return make


def materialise(project, name, years=None):
    list(bring_up_to_date(step_of(name), Run(project, project.settings(), open_store(project), years=years)))


@settings(
    max_examples=int(os.environ.get("HYPOTHESIS_EXAMPLES", 3)),
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(moves, min_size=2, max_size=4))
@example([(["2011"], "resolved_links", frozenset({"2020"})), (["2015", "moved"], "works", frozenset())])
def test_the_database_is_consistent_and_says_what_it_lacks(
    first_run, tmp_path_factory, change, ask, results, wos_export, moves
):
    project = Project(shutil.copytree(first_run, tmp_path_factory.mktemp("any") / "project"))
    wos_export(project.folder / "in" / "always.txt", {"AU": "Poe, E", "TI": "Bells", "PY": 1999, "UT": "WOS:9"})
    for changes, name, years in moves:
        for kind in changes:
            change(project, kind)
        materialise(project, name, years)
    materialise(project, "database", years)
    assert [fault for fault in FAULTS if ask(project.folder, fault)] == []
    partial = results(project.folder)

    materialise(project, "database")
    whole = results(project.folder)
    for path in (project.workspace, project.parquet):
        shutil.rmtree(path)
    materialise(project, "database")
    assert whole == results(project.folder) and not whole["incomplete_years"]
    lacking = {row["citing_year"] for row in partial["incomplete_years"]}
    found, fresh = (
        [row for row in got["resolved_links"] if row["citing_year"] not in lacking] for got in (partial, whole)
    )
    assert found == fresh
