"""Fits the CRF by maximum likelihood, with AdaGrad, feature dropout and averaged weights."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numba import njit

from evaluation.labeller.labelled import Example
from refpipe.parsing.identifiers import find_identifiers
from refpipe.parsing.labeller.features import feature_keys
from refpipe.parsing.labeller.model import FIELDS, HIDDEN, SLOT_SHIFT, STATES, WIDTH, Model
from refpipe.parsing.labeller.tokens import Tokens, tokenise

EPOCHS = 8
RATE = 0.12
DROPOUT = 0.35
RAREST_FEATURE = 2
MOST_FEATURES = 60_000

_STATE_COUNT = len(STATES)
_NUMBER_OF = {state: number for number, state in enumerate(STATES)}


def fit(examples: list[Example], seed: int = 1) -> Model:
    tokens = tokenise(pa.array([find_identifiers(example.text)["rest"] for example in examples]))
    states = np.array([state for row, example in enumerate(examples) for state in _states(example, tokens, row)])
    keys, features = _numbered(feature_keys(tokens))
    random = np.random.default_rng(seed)
    learned = (
        np.zeros((len(keys) + 1, WIDTH), np.float32),
        random.normal(0, 0.25, (HIDDEN, _STATE_COUNT)).astype(np.float32),
        np.zeros((_STATE_COUNT, _STATE_COUNT), np.float32),
    )
    squares = np.full(len(keys) + 1, 0.1, np.float32), np.ones_like(learned[1]), np.ones_like(learned[2])
    weights, mixing, transitions = means = [np.zeros_like(array) for array in learned]
    rounds = [part for _ in range(EPOCHS) for part in np.array_split(random.permutation(len(examples)), 2)]
    averaged = len(rounds) // 2
    for number, order in enumerate(rounds):
        kept = random.random((1009, features.shape[1])) >= DROPOUT
        _descend(order, tokens.bounds, features, states, kept, *learned, *squares, RATE)
        if number >= len(rounds) - averaged:
            for mean, array in zip(means, learned, strict=True):
                mean += array / averaged
    return _compact(keys, weights[:-1] * (1 - DROPOUT), mixing, transitions)


def _compact(keys: np.ndarray, weights: np.ndarray, mixing: np.ndarray, transitions: np.ndarray) -> Model:
    """The strongest features, one to a slot, with each weight rounded to a byte."""
    strongest = np.argsort(-np.square(weights).sum(axis=1), kind="stable")[:MOST_FEATURES]
    kept = strongest[np.sort(np.unique(keys[strongest] >> SLOT_SHIFT, return_index=True)[1])]
    step = np.float32(np.abs(weights).max() / 127)
    return Model(keys[kept], np.round(weights[kept] / step).astype(np.int8), np.array(step), mixing, transitions)


def _states(example: Example, tokens: Tokens, row: int) -> list[int]:
    """Each token's state. Blanking identifiers keeps offsets in characters, while tokens count bytes."""
    starts = tokens.starts[tokens.bounds[row] : tokens.bounds[row + 1]]
    if not len(starts):
        return []
    rest = find_identifiers(example.text)["rest"]
    is_lead = (tokens.characters[starts[0] : starts[-1] + 1] & 0xC0) != 0x80
    offsets = np.cumsum(is_lead)[starts - starts[0]] - 1 + len(rest) - len(rest.lstrip())
    spans = iter(example.spans)
    span, last_span, last_field = next(spans, None), None, "start"
    states = []
    for offset in offsets.tolist():
        while span and span[1] <= offset:
            span = next(spans, None)
        if span and span[0] <= offset:
            last_field = span[2] if span[2] in FIELDS else "other"
            begins = span is not last_span and f"begin:{last_field}" in _NUMBER_OF
            states.append(_NUMBER_OF[f"{'begin' if begins else 'in'}:{last_field}"])
            last_span = span
        else:
            states.append(_NUMBER_OF[f"gap:{last_field}"])
    return states


def _numbered(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The keys that are frequent enough, and each token's features as places among them (one more for the rest)."""
    counted = [pc.value_counts(column) for column in keys]
    frequent = [found.field(0).to_numpy()[found.field(1).to_numpy() >= RAREST_FEATURE] for found in counted]
    known = np.unique(np.concatenate(frequent))
    for column, own in zip(keys, frequent, strict=True):
        numbers = np.append(np.searchsorted(known, own), len(known))
        column[:] = numbers[pc.index_in(column, pa.array(own)).fill_null(len(own)).to_numpy()]
    return known, np.ascontiguousarray(keys.T)


@njit(cache=True, fastmath=True)
def _descend(
    order,
    bounds,
    features,
    states,
    kept,
    weights,
    mixing,
    transitions,
    squares,
    mixing_squares,
    transition_squares,
    rate,
):
    """One step of descent for each reference, with the gradient from the forward-backward algorithm."""
    size, rare = _STATE_COUNT, len(weights) - 1
    for row in order:
        start, count = bounds[row], bounds[row + 1] - bounds[row]
        moves = np.exp(transitions)
        moves_back = moves.T.copy()
        emitted = np.zeros((count, size), np.float32)
        sums = np.zeros((count, WIDTH), np.float32)
        forward = np.zeros((count + 1, size), np.float32)
        forward[0, 0] = 1
        scales = np.zeros(count, np.float32)
        for at in range(count):
            mask = kept[(start + at) % len(kept)]
            for template in range(len(mask)):
                if mask[template]:
                    feature = features[start + at, template]
                    for unit in range(WIDTH):
                        sums[at, unit] += weights[feature, unit]
            for state in range(size):
                emitted[at, state] = sums[at, state]
            for unit in range(HIDDEN):
                activity = sums[at, size + unit]
                if activity > 0:
                    for state in range(size):
                        emitted[at, state] += activity * mixing[unit, state]
            highest = emitted[at].max()
            for source in range(size):
                mass = forward[at, source]
                if mass > 1e-12:
                    for state in range(size):
                        forward[at + 1, state] += mass * moves[source, state]
            for state in range(size):
                emitted[at, state] = np.exp(max(emitted[at, state] - highest, np.float32(-25)))
                forward[at + 1, state] *= emitted[at, state]
            scales[at] = forward[at + 1].sum()
            for state in range(size):
                forward[at + 1, state] /= scales[at]

        backward, gradient = np.ones(size, np.float32), np.zeros(WIDTH, np.float32)
        onward, expected = np.zeros(size, np.float32), np.zeros((size, size), np.float32)
        observed, mixing_slopes = np.zeros((size, size), np.float32), np.zeros_like(mixing)
        for at in range(count - 1, -1, -1):
            observed[states[start + at - 1] if at else 0, states[start + at]] += 1
            for state in range(size):
                gradient[state] = forward[at + 1, state] * backward[state]
                onward[state] = emitted[at, state] * backward[state] / scales[at]
                backward[state] = 0
            gradient[states[start + at]] -= 1
            square = np.float32(0)
            for state in range(size):
                square += gradient[state] ** 2
                mass, ahead = forward[at, state], onward[state]
                if mass > 1e-12:
                    for target in range(size):
                        expected[state, target] += mass * onward[target]
                if ahead > 1e-12:
                    for source in range(size):
                        backward[source] += ahead * moves_back[state, source]
            if square > 1e-4:
                for unit in range(HIDDEN):
                    activity, back = sums[at, size + unit], np.float32(0)
                    if activity >= 0:
                        for state in range(size):
                            back += gradient[state] * mixing[unit, state]
                            mixing_slopes[unit, state] += gradient[state] * activity
                    gradient[size + unit] = back
                mask = kept[(start + at) % len(kept)]
                for template in range(len(mask)):
                    feature = features[start + at, template]
                    if mask[template] and feature != rare:
                        squares[feature] += square
                        step = np.float32(rate / np.sqrt(squares[feature]))
                        for unit in range(WIDTH):
                            weights[feature, unit] -= step * gradient[unit]
        _step(transitions, expected * moves - observed, transition_squares, 2 * rate)
        _step(mixing, mixing_slopes, mixing_squares, rate / 2)


@njit(cache=True, fastmath=True)
def _step(values, slopes, squares, rate):
    for row in range(len(values)):
        for state in range(_STATE_COUNT):
            squares[row, state] += slopes[row, state] ** 2
            values[row, state] -= np.float32(rate) * slopes[row, state] / np.sqrt(squares[row, state])
