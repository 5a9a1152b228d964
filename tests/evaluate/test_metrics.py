import numpy as np
import pyarrow as pa
import pytest

from refpipe.evaluate.metrics import Counts, count_matches, estimate, metric_rows, wilson
from refpipe.tables import sql
from refpipe.tables.evaluation import EVALUATION_OUTCOMES, VIEWS

TABLE_1 = {"WoS": Counts(3697, 0, 244), "CWTS": Counts(3888, 16, 53), "iFQ": Counts(3889, 28, 52)}


def outcome(true_id, found_id, **more):
    is_correct = found_id is not None and found_id == true_id
    return {
        **{"corpus": "c", "matcher": "m", "part": 1, "weight": 1.0, "true_id": true_id, "found_id": found_id},
        **{"best_id": found_id, "status": "resolved" if found_id else "unresolved", "is_correct": is_correct},
        **{"is_incorrect": bool(found_id) and not is_correct, "is_missed": bool(true_id) and not is_correct},
    } | more


def view(name, rows):
    query = next(view.sql for view in VIEWS if view.name == name)
    return sql.query(query, evaluation_outcomes=EVALUATION_OUTCOMES.from_rows(rows)).to_pylist()


@pytest.mark.parametrize(
    ("matcher", "percentages"),
    [
        ("WoS", [100.00, 93.81, 96.81, 6.19, 0]),
        ("CWTS", [99.59, 98.66, 99.12, 1.34, 0.41]),
        ("iFQ", [99.29, 98.68, 98.98, 1.32, 0.71]),
    ],
)
def test_reproduces_table_1_of_olensky(matcher, percentages):
    assert [round(100 * share, 2) for share in TABLE_1[matcher].measures().values()] == percentages


@pytest.mark.parametrize(
    ("matcher", "tied", "technical", "empirical", "verified"),
    [("WoS", 0, 96.81, 96.41, 96.41), ("CWTS", 0, 99.12, 98.74, 98.74), ("iFQ", 8, 98.98, 98.61, 98.71)],
)
def test_reproduces_table_2_of_olensky(matcher, tied, technical, empirical, verified):
    correct, incorrect, missed = vars(TABLE_1[matcher]).values()
    marks = ["not_cited"] * 29 + ["double_record"] * 4 + ["correction"] * 2
    rows = [outcome("a", "a", mark=mark) for mark in marks]
    rows += [outcome("a", "a")] * (correct - len(marks) - tied)
    rows += [outcome("a", None, status="ambiguous", tied_ids=["b", "a"])] * tied
    rows += [outcome(None, "b")] * (incorrect - tied) + [outcome("a", None)] * missed
    f1 = {(r["correctness"], r["ambiguous"]): round(100 * r["f1"], 2) for r in view("evaluation_correctness", rows)}
    assert f1["technical", "all_linked"] == technical
    assert f1["empirical", "all_linked"] == empirical
    assert f1["empirical", "verified"] == verified


def test_wilson_interval_is_newcombes_example_and_stays_within_bounds():
    assert wilson(81, 263) == pytest.approx((0.2553, 0.3662), abs=1e-4)
    assert wilson(0, 20) == pytest.approx((0, 0.1611), abs=1e-4)
    assert wilson(20, 20)[1] == 1
    assert wilson(0, 0) == ()


def test_a_wrong_link_is_both_incorrect_and_missed():
    rows = [outcome("a", "a"), outcome("a", "b"), outcome(None, "a"), outcome("a", None), outcome(None, None)]
    (row,) = metric_rows(EVALUATION_OUTCOMES.from_rows(rows), {})
    assert [row[name] for name in ("labelled", "correct", "incorrect", "missed")] == [5, 1, 2, 2]
    assert row["f1_low"] < row["f1"] == pytest.approx(1 / 3)


def test_the_first_resolved_part_of_an_entry_counts():
    gold = pa.table({"ref_id": ["right", "wrong", "absent", "tied"], "work_id": ["a", "a", None, "a"]})
    links = pa.table(
        {
            "ref_id": ["right", "right", "right", "wrong", "absent", "tied", "unlabelled"],
            "part": [1, 2, 3, 1, 1, 1, 1],
            "status": ["unresolved", *["resolved"] * 4, "ambiguous", "resolved"],
            "work_id": [None, "a", "b", "b", "a", None, "a"],
        }
    )
    assert count_matches(links, gold) == Counts(correct=1, incorrect=2, missed=2)


def test_a_sample_is_weighted_by_its_strata():
    tallies = {"linked": np.array([9, 0, 1, 0, 0]), "not": np.array([0, 0, 0, 1, 9])}
    measures, _ = estimate(tallies, {"linked": 100, "not": 900}, drew_strata=True)
    assert (measures["precision"], measures["recall"]) == pytest.approx((0.9, 0.5))


def test_no_error_in_a_sample_is_no_certainty_unless_it_is_a_census():
    tallies = {"linked": np.array([50, 0, 0, 0, 0]), "not": np.array([0, 0, 0, 0, 50])}
    _, intervals = estimate(tallies, {"linked": 1000, "not": 20_000}, drew_strata=True)
    assert 0.9 < intervals["precision"][0] < 0.97
    assert intervals["recall"][0] < 0.6
    assert estimate(tallies, {"linked": 50, "not": 50}, drew_strata=True)[1]["f1"] == (1, 1)


def test_a_stratum_without_verdicts_leaves_no_estimate():
    assert estimate({"linked": np.array([5, 0, 0, 0, 0])}, {"linked": 9, "not": 9}, drew_strata=True) == ({}, {})


@pytest.mark.parametrize(
    "population",
    [
        {"linked": [1900, 40, 60, 0, 0], "not": [0, 0, 0, 400, 7600]},
        {
            "sure": [18_000, 0, 5, 0, 0],
            "less": [400, 10, 40, 0, 0],
            "near": [0, 0, 0, 90, 1000],
            "far": [0, 0, 0, 9, 10**6],
        },
    ],
    ids=["common errors", "rare errors"],
)
def test_sample_intervals_cover_the_truth(population):
    right, wrong_work, wrong, missed, _ = np.sum(list(population.values()), axis=0)
    truth = Counts(right, wrong_work + wrong, wrong_work + missed).measures()
    random, covered = np.random.default_rng(1), []
    for _ in range(20):
        tallies = {name: random.multivariate_hypergeometric(counts, 40) for name, counts in population.items()}
        _, intervals = estimate(tallies, {name: sum(counts) for name, counts in population.items()}, drew_strata=True)
        covered += [low <= truth[name] <= high for name, (low, high) in intervals.items()]
    assert np.mean(covered) >= 0.9


def test_curve_and_calibration_count_the_best_candidate_whether_linked_or_not():
    rows = [outcome("a", "a", confidence=1.0), outcome(None, "b", confidence=0.6)]
    rows += [outcome("a", None, best_id="a", confidence=0.2), outcome("a", None)]
    rows += [outcome("a", None, best_id="a", tied_ids=["a", "b"], confidence=0.5, status="ambiguous")]
    curve = {r["threshold"]: (r["correct"], r["incorrect"], r["missed"]) for r in view("precision_recall_curve", rows)}
    assert [curve[0.2], curve[0.6], curve[0.65]] == [(2, 1, 2), (1, 1, 3), (1, 0, 3)]
    bands = [(r["confidence_from"], r["labelled"], r["share_correct"]) for r in view("calibration", rows)]
    assert bands == [(0.1, 1, 1), (0.5, 2, 0.5), (0.99, 1, 1)]


def test_breakdown_and_differences():
    exact = {"reason": "rule 'exact'", "kind": "cr"}
    rows = [outcome("a", "a", ref_id="1", citing_year=2001, **exact), outcome("b", "c", ref_id="2", **exact)]
    rows += [outcome("a", None, ref_id="1", matcher="n"), outcome("b", "c", ref_id="2", matcher="n")]
    found = {(r["dimension"], r["value"]): r["precision"] for r in view("evaluation_breakdown", rows[:2])}
    assert found == {
        **{("citing_year", "2001"): 1, ("citing_year", "undated"): 0},
        **{("kind", "cr"): 0.5, ("rule", "rule 'exact'"): 0.5},
    }
    differences = pa.Table.from_pylist(view("matcher_differences", rows))
    assert differences.select(["matcher", "other_matcher", "ref_id"]).to_pylist() == [
        {"matcher": "m", "other_matcher": "n", "ref_id": "1"}
    ]
