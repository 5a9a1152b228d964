"""The measures of Olensky, Schmidt and van Eck, with 95% intervals."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from refpipe.evaluate.decisions import Sample
from refpipe.tables import sql

_Z = 1.959964
_DRAWS = 10_000
_ESTIMATED = ("precision", "recall", "f1")

# What a labelled reference adds to correct, incorrect and missed. The first three are links.
_OUTCOMES = np.array([(1, 0, 0), (0, 1, 1), (0, 1, 0), (0, 0, 1), (0, 0, 0)])
_IS_LINK = _OUTCOMES[:, :2].sum(axis=1) > 0
_GLOOMY_PRIOR, _HOPEFUL_PRIOR = np.array([0, 0.25, 0.25, 0.5, 0]), np.array([0.5, 0, 0, 0, 0.5])
_COUNTED = "count(*) filter (is_correct::int = {} and is_incorrect::int = {} and is_missed::int = {})"
_TALLIES = f"""
select corpus, matcher, stratum, [{", ".join(_COUNTED.format(*outcome) for outcome in _OUTCOMES)}] as tally
from outcomes group by all order by all
"""


@dataclass(frozen=True)
class Counts:
    correct: float
    incorrect: float
    missed: float

    def measures(self) -> dict[str, float | None]:
        """Fractions of 1, or None where there is nothing to divide by."""
        linked, true = self.correct + self.incorrect, self.correct + self.missed
        return {
            "precision": _share(self.correct, linked),
            "recall": _share(self.correct, true),
            "f1": _share(2 * self.correct, linked + true),
            "missed_proportion": _share(self.missed, true),
            "incorrect_proportion": _share(self.incorrect, linked),
        }

    def intervals(self) -> dict[str, tuple[float, ...]]:
        """Wilson's. F1 is 2J / (1 + J) for the proportion J = correct / (correct + incorrect + missed)."""
        return {
            "precision": wilson(self.correct, self.correct + self.incorrect),
            "recall": wilson(self.correct, self.correct + self.missed),
            "f1": tuple(
                2 * share / (1 + share) for share in wilson(self.correct, self.correct + self.incorrect + self.missed)
            ),
        }


def count_matches(links: pa.Table, gold: pa.Table) -> Counts:
    """For rows of resolved_links, and ref_id and work_id. An entry is scored by its first resolved part."""
    counted = sql.query(
        """
        with linked as
            (select ref_id, arg_min(work_id, part) as found from links where status = 'resolved' group by all)
        select count(*) filter (found = work_id) as correct,
            count(*) filter (found is not null and found is distinct from work_id) as incorrect,
            count(*) filter (work_id is not null and found is distinct from work_id) as missed
        from gold left join linked using (ref_id)
        """,
        links=links,
        gold=gold,
    )
    return Counts(**counted.to_pylist()[0])


def wilson(hits: float, trials: float) -> tuple[float, ...]:
    if not trials:
        return ()
    middle = hits + _Z**2 / 2
    reach = _Z * math.sqrt(hits * (trials - hits) / trials + _Z**2 / 4)
    low, high = ((middle + sign * reach) / (trials + _Z**2) for sign in (-1, 1))
    return low if hits else 0.0, high if hits < trials else 1.0


def metric_rows(outcomes: pa.Table, samples: Mapping[str, Sample]) -> Iterator[dict[str, Any]]:
    """Rows of evaluation_metrics, in the order in which the outcomes name corpora and matchers."""
    pairs = outcomes.group_by(["corpus", "matcher"], use_threads=False).aggregate([]).to_pylist()
    tallies: dict[tuple[str, str], dict[str, np.ndarray]] = {(row["corpus"], row["matcher"]): {} for row in pairs}
    for row in sql.query(_TALLIES, outcomes=outcomes).to_pylist():
        tallies[row["corpus"], row["matcher"]][row["stratum"]] = np.array(row["tally"])
    for (corpus, matcher), by_stratum in tallies.items():
        tally = np.sum(list(by_stratum.values()), axis=0)
        counts = Counts(*(tally @ _OUTCOMES).tolist())
        if sample := samples.get(corpus):
            measures, intervals = estimate(by_stratum, sample.strata, drew_strata=sample.matcher == matcher)
        else:
            measures, intervals = counts.measures(), counts.intervals()
        ends = {
            f"{name}_{end}": value
            for name in intervals
            for end, value in zip(("low", "high"), intervals[name], strict=False)
        }
        labels = {"corpus": corpus, "matcher": matcher, "labelled": int(tally.sum()), "is_weighted": bool(sample)}
        yield labels | vars(counts) | measures | ends


def estimate(
    tallies: Mapping[str, np.ndarray], sizes: Mapping[str, int], *, drew_strata: bool
) -> tuple[dict[str, float | None], dict[str, tuple[float, ...]]]:
    """Measures for a whole collection, from the outcomes in each stratum of a sample and the strata's sizes.

    Errors are rare and weights unequal, so an interval from the sample's variance would often have no width. These come
    from draws of the references that were not reviewed, under a prior that leans towards the end that is sought.
    """
    if sizes.keys() - tallies.keys():
        return {}, {}
    totals = np.sum([tally * sizes[stratum] / tally.sum() for stratum, tally in tallies.items()], axis=0)
    measures = Counts(*(totals @ _OUTCOMES).tolist()).measures()
    lows, highs = (
        np.quantile(_drawn_measures(tallies, sizes, prior, drew_strata), share, axis=1)
        for prior, share in ((_GLOOMY_PRIOR, 0.025), (_HOPEFUL_PRIOR, 0.975))
    )
    return measures, {
        name: (min(float(low), value), max(float(high), value))
        for name, low, high in zip(_ESTIMATED, lows, highs, strict=True)
        if (value := measures[name]) is not None
    }


def _drawn_measures(
    tallies: Mapping[str, np.ndarray], sizes: Mapping[str, int], prior: np.ndarray, drew_strata: bool
) -> np.ndarray:
    random = np.random.default_rng(0)
    drawn = np.zeros((_DRAWS, len(_OUTCOMES)))
    for stratum, tally in tallies.items():
        # The matcher whose links made the strata links all of one or none of it.
        possible = np.isin(_IS_LINK, _IS_LINK[tally > 0]) if drew_strata else True
        shares = random.gamma(tally + prior * possible, size=drawn.shape)
        unreviewed = max(sizes[stratum] - tally.sum(), 0)
        drawn += tally + random.multinomial(unreviewed, shares / shares.sum(axis=1, keepdims=True))
    correct, incorrect, missed = (drawn @ _OUTCOMES).T
    return correct / np.maximum(correct + np.array([incorrect, missed, (incorrect + missed) / 2]), 0.5)


def _share(part: float, whole: float) -> float | None:
    return part / whole if whole else None
