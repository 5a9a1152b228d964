"""The CRF's states and weights, and Viterbi decoding."""

from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np
from numba import njit

from refpipe.parsing.labeller.features import TEMPLATES

FIELDS = (
    *("author", "editor", "title", "container", "publisher", "location", "note"),
    *("year", "volume", "issue", "pages", "other"),
)
# The gap after each field is a state of its own, so that a transition knows which field came last.
STATES = (
    "gap:start",
    *(f"gap:{field}" for field in FIELDS),
    *(f"in:{field}" for field in FIELDS),
    *(f"begin:{field}" for field in FIELDS[:7]),
)
SHIPPED = Path(__file__).parent / "data" / "crf.npz"

_STATE_COUNT = len(STATES)
_BUCKET_SHIFT = 14
_BEAM = 14.0  # a path this far behind the best is given up


@dataclass(frozen=True, eq=False)
class Model:
    keys: np.ndarray  # of the features, sorted
    weights: np.ndarray  # feature by state
    transitions: np.ndarray  # state by next state; a reference starts from state 0

    def decode(self, keys: np.ndarray, bounds: np.ndarray) -> np.ndarray:
        """The best state for each token, from feature_keys and the tokens' row bounds."""
        scores = np.zeros((keys.shape[1], _STATE_COUNT), np.float32)
        states = np.zeros(len(scores), np.uint8)
        _decode(keys, bounds, self._buckets, self.keys, self.weights, self.transitions, scores, states)
        return states

    def save(self, path: Path) -> None:
        """Plain arrays, with each weight rounded to a byte."""
        step = np.abs(self.weights).max() / 127
        np.savez_compressed(
            path,
            layout=np.array([*STATES, *TEMPLATES]),
            keys=self.keys,
            weights=np.round(self.weights / step).astype(np.int8).T.copy(),
            step=step,
            transitions=self.transitions,
        )

    @cached_property
    def _buckets(self) -> np.ndarray:
        """Where the keys with each value of the top bits start."""
        counts = np.bincount(self.keys >> _BUCKET_SHIFT, minlength=1 << (32 - _BUCKET_SHIFT))
        return np.append(0, np.cumsum(counts)).astype(np.uint32)


@cache
def load(path: Path = SHIPPED) -> Model:
    with np.load(path, allow_pickle=False) as stored:
        if stored["layout"].tolist() != [*STATES, *TEMPLATES]:
            raise ValueError(f"{path} was trained with other states or features; train it again")
        weights = np.ascontiguousarray(stored["weights"].T * stored["step"], np.float32)
        return Model(stored["keys"], weights, stored["transitions"])


@njit(cache=True, nogil=True, fastmath=True)
def _decode(
    keys: np.ndarray,
    bounds: np.ndarray,
    buckets: np.ndarray,
    known: np.ndarray,
    weights: np.ndarray,
    transitions: np.ndarray,
    scores: np.ndarray,
    states: np.ndarray,
) -> None:
    for template in range(keys.shape[0]):
        for token in range(keys.shape[1]):
            key = keys[template, token]
            bucket = key >> _BUCKET_SHIFT
            for feature in range(buckets[bucket], buckets[bucket + 1]):
                if known[feature] == key:
                    for state in range(_STATE_COUNT):
                        scores[token, state] += weights[feature, state]
                    break
    arriving = np.empty(_STATE_COUNT, np.float32)
    for row in range(len(bounds) - 1):
        for token in range(bounds[row], bounds[row + 1]):
            is_first = token == bounds[row]
            for state in range(_STATE_COUNT):
                arriving[state] = transitions[0, state] if is_first else -1e30
            if not is_first:
                floor = scores[token - 1, states[token - 1]] - _BEAM
                for source in range(_STATE_COUNT):
                    score = scores[token - 1, source]
                    if score > floor:
                        for state in range(_STATE_COUNT):
                            moved = score + transitions[source, state]
                            arriving[state] = moved if moved > arriving[state] else arriving[state]
            for state in range(_STATE_COUNT):
                scores[token, state] += arriving[state]
            best = 0
            for state in range(_STATE_COUNT):
                if scores[token, state] > scores[token, best]:
                    best = state
            states[token] = best
        for token in range(bounds[row + 1] - 2, bounds[row] - 1, -1):
            highest = -1e30
            for source in range(_STATE_COUNT):
                moved = scores[token, source] + transitions[source, states[token + 1]]
                if moved > highest:
                    highest, states[token] = moved, source
