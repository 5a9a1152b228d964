"""A rerun does only the work that a change causes, and its tables equal a fresh run's."""

import os
import random

import pandas as pd
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from refpipe.assets.wiring.job import step_of
from refpipe.catalogue.adding import add_files
from refpipe.graph.outer import cluster, judging
from refpipe.match import scoring
from refpipe.match.learned import LearnedMatcher
from refpipe.store.project import Project
from refpipe.store.recovery import open_store
from refpipe.store.reporter import Reporter
from refpipe.store.run import Run
from refpipe.store.settings import Settings
from refpipe.store.steps import bring_up_to_date
from refpipe.tables import TABLES

COMPARED = ("works", "source_names", "candidate_matches", "resolved_links", "outer_works", "outer_links")
BOOK = "Alvarez R., 1997, TIDES INNER SEA"


def work(number):
    """Few names and numbers, so that works are each other's rivals."""
    rng = random.Random(number)
    return {
        "work_id": f"w{number}",
        "authors": f"{rng.choice(['Varga', 'Okafor', 'Lindqvist', 'Ito'])}, {rng.choice('PK')}.",
        "title": f"{rng.choice(['Dunes', 'Kelp', 'Gulls'])} of coast {number}",
        "year": 2000 + number % 3,
        "container": "Coastal Research",
        "volume": 10 + number % 3,
        "first_page": 100 + 7 * number,
        "doi": f"10.5555/{number}",
    }


def cited(rng):
    found = work(rng.randrange(24))
    name = rng.choice([found["authors"].replace(",", "")] * 3 + ["[Anonymous]"])
    parts = [name, str(found["year"] + rng.choice([0, 0, 0, 1])), rng.choice(["COAST RES", "KUSTEN"])]
    optional = (f"V{found['volume']}", f"P{found['first_page']}", f"DOI {found['doi']}")
    return ", ".join(parts + [part for part in optional if rng.random() < 0.6])


def write(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    pd.DataFrame(rows).to_csv(path, index=False)


def references(name, year, strings):
    return [
        {"ref_id": f"{name}{at}", "citing_id": f"{name}-{at % 3}", "citing_year": year, "raw": raw}
        for at, raw in enumerate(strings)
    ]


def tables(folder, out, **more):
    project = Project(folder / out)
    run = Run(project, Settings(inputs=(str(folder / "in"),), **more), open_store(project))
    list(bring_up_to_date(step_of("outer_works"), run))
    return {name: run.store.read(TABLES[name]).to_pylist() for name in COMPARED}


def change(folder, kind, place, seed):
    rng, path = random.Random(seed), folder / "in" / f"{kind}-{place}.csv"
    works = [work(number) for number in range(8 * place, 8 * place + 8) if rng.random() < 0.8]
    works = [one | {"first_page": one["first_page"] + 7 * (rng.random() < 0.2)} for one in works]
    if kind == "update":
        write(folder / "update.csv", works)
        add_files(folder / "catalogue", [folder / "update.csv"], Reporter())
    elif not seed:
        path.unlink(missing_ok=True)
    elif kind == "works":
        write(path, works)
    else:
        write(path, references(f"r{place}-", 2010 + place % 2, [cited(rng) for _ in range(40)]))


changes = st.tuples(st.sampled_from(["works", "works", "cited", "update"]), st.integers(0, 2), st.integers(0, 3))


@settings(
    max_examples=int(os.environ.get("HYPOTHESIS_EXAMPLES", 2)),
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(changes, min_size=2, max_size=4))
@example([("works", 1, 1), ("works", 0, 2), ("cited", 2, 1), ("works", 1, 0), ("update", 2, 2), ("cited", 0, 0)])
def test_after_any_changes_a_rerun_equals_a_fresh_run(tmp_path_factory, changes):
    folder = tmp_path_factory.mktemp("reruns")
    write(folder / "in" / "always.csv", references("a", 2012, [cited(random.Random(seed)) for seed in range(60)]))
    for first in (("works", 0, 1), ("cited", 0, 1), ("update", 2, 1)):
        change(folder, *first)
    catalogue = str(folder / "catalogue")
    tables(folder, "kept", catalogue=catalogue)
    for step, one in enumerate(changes):
        change(folder, *one)
        assert tables(folder, "kept", catalogue=catalogue) == tables(folder, f"fresh-{step}", catalogue=catalogue)


@pytest.mark.parametrize("is_shared", [False, True])
def test_a_new_work_rescores_only_the_references_that_could_name_it(tmp_path, monkeypatch, is_shared):
    new = work(2) | {"authors": "Meyer, H.", "container": "Peat", "year": 1980}
    strings = ["Meyer H, 1980, PEAT, V12, P114", f"{work(0)['authors'].replace(',', '')}, 2000, COAST RES, V10, P100"]
    write(tmp_path / "in" / "cited.csv", references("r", 2010, strings))
    scored, looked_up, score, hits_for = set(), set(), LearnedMatcher.score, scoring.hits_for

    def noting(self, pairs, catalogue):
        scored.update(pairs.reference.text("family").to_pylist())
        return score(self, pairs, catalogue)

    def links_with(one):
        write(path := tmp_path / ("sent" if is_shared else "in") / f"{one['work_id']}.csv", [one])
        if is_shared:
            add_files(tmp_path / "catalogue", [path], Reporter())
        found = tables(tmp_path, "out", catalogue=str(tmp_path / "catalogue") if is_shared else None)
        return [link["work_id"] for link in found["resolved_links"]]

    def noting_look_up(references, catalogue):
        looked_up.update(references["family"].to_pylist())
        return hits_for(references, catalogue)

    assert links_with(work(0)) == [None, "w0"]
    monkeypatch.setattr(scoring, "hits_for", noting_look_up)
    monkeypatch.setattr(LearnedMatcher, "score", noting)
    assert links_with(new) == ["w2", "w0"] and scored == {"meyer"}
    assert is_shared or looked_up == {"meyer"}


def test_a_new_spelling_is_compared_and_grouped_alone_and_leaves_the_ids(tmp_path, monkeypatch):
    others = ["Okafor N., 2003, GULLS TERNS", "Okafor Ngozi, 2003, Gulls and Terns"]
    write(tmp_path / "in" / "b.csv", references("r", 2010, [BOOK, *others]))
    before = tables(tmp_path, "out")["outer_works"]
    usual, reprint = "Alvarez Rosa, 1997, The Tides of the Inner Sea", BOOK.replace("1997", "2009")
    write(tmp_path / "in" / "a.csv", references("a", 2011, [usual] * 2 + [reprint] * 3))
    compared, regrouped, shortlisted, grouped = set(), set(), judging.shortlisted, cluster.grouped

    def noting_pairs(fields, vaguer, fuller):
        compared.update(fields["family"].take(vaguer).to_pylist())
        return shortlisted(fields, vaguer, fuller)

    def noting_groups(roots, edges, *more):
        regrouped.update(roots.tolist())
        return grouped(roots, edges, *more)

    monkeypatch.setattr(judging, "shortlisted", noting_pairs)
    monkeypatch.setattr(cluster, "grouped", noting_groups)
    after = {one["text"]: one for one in tables(tmp_path, "out")["outer_works"]}
    [book] = [one for one in before if one["text"] == BOOK]
    assert compared == {"alvarez"} and len(regrouped) == 3 and len(after) == 3
    assert after[usual]["outer_id"] == book["outer_id"] and after[reprint]["family_id"] == book["family_id"]


def test_a_damaged_memory_only_costs_time(tmp_path):
    for first in (("works", 0, 1), ("cited", 0, 1)):
        change(tmp_path, *first)
    tables(tmp_path, "out")
    paths = [path for path in Project(tmp_path / "out").memory.rglob("*") if path.is_file()]
    for path in paths:
        path.write_bytes(path.read_bytes()[:200] + b"damage" + path.read_bytes()[206:])
    change(tmp_path, "works", 1, 1)
    assert len(paths) == 4 and tables(tmp_path, "out") == tables(tmp_path, "fresh")
