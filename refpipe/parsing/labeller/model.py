"""The CRF's states and weights, and Viterbi decoding.

The chain is linear, but the features also feed hidden units, whose maxima to the left and right tell a token what the
rest of the reference holds. The model's file is plain arrays of hashed features and byte weights.
"""

from dataclasses import dataclass, fields
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from refpipe.parsing.labeller.features import TEMPLATES
from refpipe.text.compiled import njit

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

HIDDEN = 32
VIEWS = 3  # of a hidden unit: at the token, and its fading maximum from the left and from the right
FADING = np.float32(0.93)
WIDTH = len(STATES) + HIDDEN
SLOT_SHIFT = 11  # a key's top bits are its slot in the look-up table, and no two features share one

_STATE_COUNT = len(STATES)
_ROWS_AT_ONCE = 100  # so that their hidden layer stays in the processor's cache
_BEAM = 10.0  # a path this far behind the best is given up


@dataclass(frozen=True, eq=False)
class Model:
    """A token's features add up to a score for each state, and to a small hidden layer that corrects those scores."""

    keys: np.ndarray  # of the features
    weights: np.ndarray  # bytes, feature by WIDTH
    step: np.ndarray  # what one unit of a weight is worth
    mixing: np.ndarray  # hidden unit by state
    transitions: np.ndarray  # state by next state; a reference starts from state 0

    def decode(self, keys: np.ndarray, bounds: np.ndarray) -> np.ndarray:
        """The best state for each token, from feature_keys (which it uses up) and the tokens' row bounds."""
        all_sums, states = np.zeros((keys.shape[1], WIDTH), np.int16), np.zeros(keys.shape[1], np.uint8)
        _add_weights(keys, *self._lookup, all_sums)
        for row in range(0, len(bounds) - 1, _ROWS_AT_ONCE):
            start, own = bounds[row], bounds[row : row + _ROWS_AT_ONCE + 1] - bounds[row]
            sums = all_sums[start : start + own[-1]]
            hidden = np.zeros((len(sums), VIEWS, HIDDEN), np.float32)
            spread(sums, own, hidden)
            scores = hidden.reshape(len(sums), VIEWS * HIDDEN) @ self.mixing
            scores += sums[:, :_STATE_COUNT]
            scores *= self.step
            _viterbi(scores, own, self.transitions, np.zeros(_STATE_COUNT, np.float32), states[start:])
        return states

    def save(self, path: Path) -> None:
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        np.savez_compressed(path, layout=np.array([*STATES, *TEMPLATES]), **arrays)

    @cached_property
    def _lookup(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each slot's feature, and the keys and weights behind a feature 0 that weighs nothing."""
        slots = np.zeros(1 << (32 - SLOT_SHIFT), np.min_scalar_type(len(self.keys)))
        slots[self.keys >> SLOT_SHIFT] = np.arange(1, len(self.keys) + 1)
        return slots, np.pad(self.keys, (1, 0)), np.pad(self.weights, ((1, 0), (0, 0)))


@cache
def load(path: Path = SHIPPED) -> Model:
    with np.load(path, allow_pickle=False) as stored:
        if stored["layout"].tolist() != [*STATES, *TEMPLATES]:
            raise ValueError(f"{path} was trained with other states or features; train it again")
        return Model(*(stored[field.name] for field in fields(Model)))


@njit(cache=True, nogil=True)
def _add_weights(keys: np.ndarray, slots: np.ndarray, known: np.ndarray, weights: np.ndarray, sums: np.ndarray) -> None:
    """Turns the keys into features in place. Two tight loops wait less for memory than one that does both."""
    for template in range(keys.shape[0]):
        for token in range(len(sums)):
            feature = slots[keys[template, token] >> np.uint32(SLOT_SHIFT)]
            keys[template, token] = feature * (known[feature] == keys[template, token])
    for stretch in range((len(sums) + 127) // 128):
        start = stretch * 128
        own = sums[start : start + 128]
        for template in range(keys.shape[0]):
            features = keys[template, start : start + 128]
            for token in range(len(own)):
                found = features[token]
                for unit in range(WIDTH):
                    own[token, unit] += weights[found, unit]


@njit(cache=True, nogil=True, fastmath=True)
def spread(sums: np.ndarray, bounds: np.ndarray, hidden: np.ndarray) -> None:
    """Fills in the VIEWS, through which a token learns that, say, a journal's name is still to come."""
    for row in range(len(bounds) - 1):
        for token in range(bounds[row], bounds[row + 1]):
            for unit in range(HIDDEN):
                hidden[token, 0, unit] = max(np.float32(sums[token, _STATE_COUNT + unit]), np.float32(0))
        for token in range(bounds[row], bounds[row + 1] - 1):
            for unit in range(HIDDEN):
                hidden[token + 1, 1, unit] = max(hidden[token, 0, unit], hidden[token, 1, unit] * FADING)
        for token in range(bounds[row + 1] - 1, bounds[row], -1):
            for unit in range(HIDDEN):
                hidden[token - 1, 2, unit] = max(hidden[token, 0, unit], hidden[token, 2, unit] * FADING)


@njit(cache=True, nogil=True, fastmath=True)
def _viterbi(
    scores: np.ndarray, bounds: np.ndarray, transitions: np.ndarray, arriving: np.ndarray, states: np.ndarray
) -> None:
    for row in range(len(bounds) - 1):
        for state in range(_STATE_COUNT):
            arriving[state] = transitions[0, state]
        for token in range(np.uint64(bounds[row]), np.uint64(bounds[row + 1])):
            highest = np.float32(-1e30)
            for state in range(_STATE_COUNT):
                scores[token, state] += arriving[state]
                arriving[state] = -1e30
            for state in range(_STATE_COUNT):
                if scores[token, state] > highest:
                    highest, states[token] = scores[token, state], state
            for source in range(_STATE_COUNT):
                score = scores[token, source]
                if score > highest - _BEAM:
                    for state in range(_STATE_COUNT):
                        moved = score + transitions[source, state]
                        arriving[state] = moved if moved > arriving[state] else arriving[state]
        for token in range(bounds[row + 1] - 2, bounds[row] - 1, -1):
            target, best = states[token + 1], states[token]
            highest = scores[token, best] + transitions[best, target]
            for source in range(_STATE_COUNT):
                moved = scores[token, source] + transitions[source, target]
                if moved > highest:
                    highest, states[token] = moved, source
