"""From readings to candidate works, and to the hypotheses that hold for them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.pairs import Pairs, Side
from refpipe.match.ads.arrays import Postings
from refpipe.match.ads.evidence import Evidence
from refpipe.match.ads.holdings import Holdings
from refpipe.match.ads.hypotheses import Hypothesis
from refpipe.match.ads.slot_tests import Found
from refpipe.text.columns import whole


class Fits(NamedTuple):
    """Pairs of a reading and a work, with the first hypothesis that holds."""

    references: np.ndarray
    works: np.ndarray
    hypotheses: np.ndarray
    repairs: np.ndarray
    closeness: np.ndarray  # of the authors and the title, from 0 to 1
    is_identified: np.ndarray


def look_up(readings: pa.Table, works: pa.Table, holdings: Holdings, indexed: Postings | None = None) -> Evidence:
    """`indexed` holds each reference's candidates from the shared index. Without it, only exact places are sought."""
    has_filler = (whole(readings["volume"]).to_numpy() >= 0) | (whole(readings["place"]).to_numpy() >= 0)
    heads = holdings.authority.read(pc.if_else(has_filler, readings["source"], ""))
    coded = _packed(holdings.by_bibcode(readings, heads), len(works))
    by_parts = holdings.by_parts(readings, heads)
    if indexed is None:
        parted, listed = _packed([next(by_parts)], len(works)), np.zeros(0, np.int64)
    else:
        parted = _packed(by_parts, len(works))
        listed = _packed([indexed.find(whole(readings["row"]).to_numpy())], len(works))
    packed = np.unique(np.concatenate([coded, parted, listed]))
    rows, work_rows = np.divmod(packed, len(works))

    # For each pair, the best reading of the head under which the work is filed.
    pairs, at = Postings(heads.rows, np.arange(len(heads.rows))).find(rows)
    is_filed = (holdings.authority.of_works[:, work_rows[pairs]] == heads.sources[at]).any(axis=0)
    pairs, first = np.unique(pairs[is_filed], return_index=True)
    at = at[is_filed][first]
    found = Found(
        np.isin(packed, coded),
        np.isin(packed, listed),
        np.full(len(rows), -1),
        np.zeros(len(rows)),
        np.zeros(len(rows), bool),
    )
    found.source[pairs], found.similarity[pairs] = heads.sources[at], heads.similarities[at]
    found.is_best_reading[pairs] = (np.diff(heads.rows, prepend=-1) > 0)[at]
    return Evidence(Pairs(Side(readings, rows), Side(works, work_rows), np.zeros(len(rows))), found, holdings)


def try_out(hypotheses: Sequence[Hypothesis], evidence: Evidence) -> Fits:
    holding = np.array([_holds(hypothesis.slots, evidence) for hypothesis in hypotheses])
    is_left = np.flatnonzero(holding.any(axis=0))
    evidence, holding = evidence.only(is_left), holding[:, is_left]
    holding &= np.array([_holds(hypothesis.checks, evidence) for hypothesis in hypotheses])
    fits = Fits(
        evidence.reference.number("row"),
        evidence.work.rows,
        holding.argmax(axis=0),
        evidence.reference.number("repairs"),
        evidence.closeness,
        evidence.identifier,
    )
    return Fits(*(column[holding.any(axis=0)] for column in fits))


def _holds(tests: str, evidence: Evidence) -> np.ndarray:
    return np.logical_and.reduce([getattr(evidence, test.lstrip("-")) ^ test.startswith("-") for test in tests.split()])


def _packed(found: Iterable[tuple[np.ndarray, np.ndarray]], work_count: int) -> np.ndarray:
    return np.concatenate([rows * work_count + works for rows, works in found])
