import pandas as pd
import pytest

import refpipe

NAMES = [
    start + end for start in ("Var", "Oka", "Lin", "Tan", "Mor", "Bel") for end in ("ga", "for", "dell", "aki", "ows")
]
# This collection's authors cite the issue in place of the volume, and the journal by its former name.
WORKS = pd.DataFrame(
    {
        "work_id": name,
        "authors": f"{name}, K",
        "year": 1980 + at,
        "container": "OIKOS",
        "volume": 40 + at,
        "first_page": 7,
    }
    for at, name in enumerate(NAMES)
)
REFERENCES = pd.DataFrame(
    {"ref_id": f"r{at}", "citing_id": f"p{at % 6}", "raw": f"{name} K, {1980 + at}, ACTA PHYTOGEOGR, V2, P7"}
    for at, name in enumerate(NAMES)
)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    WORKS.to_csv(folder / "works.csv", index=False)
    REFERENCES.to_csv(folder / "references.csv", index=False)
    REFERENCES[["ref_id"]].assign(work_id=NAMES).to_csv(folder / "labels.csv", index=False)
    refpipe.run(folder / "references.csv", works=folder / "works.csv", out=folder / "out")
    return folder / "out"


def test_explain_shows_the_reference_beside_its_candidate(project, cli):
    shown = cli("explain", "r0", "--out", project).out
    assert "Varga K, 1980" in shown and "Candidate 1: Varga" in shown and "different source, volume" in shown
    rows = [line.split() for line in shown.splitlines() if line.startswith((" year", " volume"))]
    assert rows == [["year", "1980", "1980"], ["volume", "2", "40", "differs"]]


def test_explain_refuses_an_unknown_reference(project, cli):
    outcome = cli("explain", "r'; drop --", "--out", project)
    assert outcome.status == 2 and "no reference" in outcome.err


def test_train_needs_labels(project, cli):
    assert "no labels" in cli("train", "--out", project).err


def test_a_trained_model_learns_the_collections_habit(project, cli):
    outcome = cli("train", "--out", project, "--gold", project.parent / "labels.csv")
    assert outcome.status == 0 and "cross-validated" in outcome.out
    unseen = WORKS[:1].assign(authors="Quiroz, K", first_page=9), ["Quiroz K, 1980, ACTA PHYTOGEOGR, V3, P9"]
    before, after = (refpipe.link(*unseen[::-1], model=model).iloc[0] for model in (None, project / "model.npz"))
    assert after.confidence > before.confidence and after.status == "resolved"
