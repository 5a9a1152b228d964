"""Fits the CRF and its hidden layer by maximum likelihood, with AdaGrad, feature dropout and averaged weights."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from evaluation.training.labeller.labelled import Example
from refpipe.parsing.identifiers import find_identifiers
from refpipe.parsing.labeller.features import describe, feature_keys
from refpipe.parsing.labeller.model import FADING, FIELDS, HIDDEN, SLOT_SHIFT, STATES, VIEWS, WIDTH, Model, spread
from refpipe.parsing.labeller.tokens import Tokens, tokenise
from refpipe.text.compiled import njit

EPOCHS = 8
RATE = 0.12
DROPOUT = 0.45
RAREST_FEATURE = 2
MOST_FEATURES = 60_000

_STATE_COUNT = len(STATES)
_NUMBER_OF = {state: number for number, state in enumerate(STATES)}


def fit(examples: list[Example], seed: int = 1) -> Model:
    tokens = tokenise(pa.array([find_identifiers(example.text)["rest"] for example in examples]))
    states = np.array([state for row, example in enumerate(examples) for state in _states(example, tokens, row)])
    keys, features = _numbered(feature_keys(tokens, describe(tokens)))
    random = np.random.default_rng(seed)
    learned = (
        np.zeros((len(keys) + 1, WIDTH), np.float32),
        random.normal(0, 0.25, (VIEWS * HIDDEN, _STATE_COUNT)).astype(np.float32),
        np.zeros((_STATE_COUNT, _STATE_COUNT), np.float32),
    )
    squares = np.full((len(keys) + 1, 1), 0.1, np.float32), np.ones_like(learned[1]), np.ones_like(learned[2])
    weights, mixing, transitions = means = [np.zeros_like(array) for array in learned]
    rounds = [part for _ in range(EPOCHS) for part in np.array_split(random.permutation(len(examples)), 2)]
    averaged = len(rounds) // 2
    for number, order in enumerate(rounds):
        kept = random.random((1009, features.shape[1])) >= DROPOUT
        _descend(order, tokens.bounds, features, states, kept, *learned, squares, RATE)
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
def _descend(order, bounds, features, states, kept, weights, mixing, transitions, squares, rate):
    """One step of descent for each reference. `kept` holds the dropout masks, and `squares` AdaGrad's sums."""
    for row in order:
        start, count = bounds[row], bounds[row + 1] - bounds[row]
        if not count:
            continue
        active = features[start : start + count].copy()
        sums = np.zeros((count, WIDTH), np.float32)
        for at in range(count):
            for template in range(active.shape[1]):
                if not kept[(start + at) % len(kept), template]:
                    active[at, template] = len(weights) - 1
                feature = active[at, template]
                for unit in range(WIDTH):
                    sums[at, unit] += weights[feature, unit]
        hidden = np.zeros((count, VIEWS, HIDDEN), np.float32)
        spread(sums, np.array([0, count]), hidden)
        views = hidden.reshape(count, VIEWS * HIDDEN)

        scores = sums[:, :_STATE_COUNT] + views @ mixing
        slopes, transition_slopes = _likelihood_slopes(scores, transitions, states[start : start + count])
        sum_slopes = _sum_slopes(slopes, (slopes @ mixing.T).reshape(hidden.shape), sums, hidden)

        for at in range(count):
            square = np.float32(0)
            for unit in range(WIDTH):
                square += sum_slopes[at, unit] ** 2
            if square > 1e-4:
                for feature in active[at]:
                    if feature != len(weights) - 1:
                        squares[0][feature, 0] += square
                        step = np.float32(rate / np.sqrt(squares[0][feature, 0]))
                        for unit in range(WIDTH):
                            weights[feature, unit] -= step * sum_slopes[at, unit]
        _step(mixing, views.T @ slopes, squares[1], rate / 2)
        _step(transitions, transition_slopes, squares[2], 2 * rate)


@njit(cache=True, fastmath=True)
def _likelihood_slopes(scores, transitions, states):
    """The slopes of the negative log-likelihood, by the forward-backward algorithm."""
    count, size = len(scores), _STATE_COUNT
    moves, emitted = np.exp(transitions), np.empty((count, size), np.float32)
    forward = np.zeros((count + 1, size), np.float32)
    forward[0, 0] = 1
    for at in range(count):
        for source in range(size):
            mass = forward[at, source]
            if mass > 1e-12:
                for state in range(size):
                    forward[at + 1, state] += mass * moves[source, state]
        highest, total = scores[at].max(), np.float32(0)
        for state in range(size):
            emitted[at, state] = np.exp(max(scores[at, state] - highest, np.float32(-25)))
            total += forward[at + 1, state] * emitted[at, state]
        for state in range(size):
            emitted[at, state] /= total
            forward[at + 1, state] *= emitted[at, state]

    slopes, moves_back = np.empty((count, size), np.float32), moves.T.copy()
    backward, observed = np.ones(size, np.float32), np.zeros((size, size), np.float32)
    for at in range(count - 1, -1, -1):
        for state in range(size):
            slopes[at, state] = forward[at + 1, state] * backward[state]
            emitted[at, state] *= backward[state]
            backward[state] = 0
        slopes[at, states[at]] -= 1
        observed[states[at - 1] if at else 0, states[at]] += 1
        for state in range(size):
            ahead = emitted[at, state]
            if ahead > 1e-12:
                for source in range(size):
                    backward[source] += ahead * moves_back[state, source]
    return slopes, (forward[:count].T @ emitted) * moves - observed


@njit(cache=True, fastmath=True)
def _sum_slopes(slopes, view_slopes, sums, hidden):
    """Carries the slopes of the hidden units' views back to the token that gave each maximum."""
    count = len(slopes)
    for view, first, last, direction in ((1, count - 1, 0, -1), (2, 0, count - 1, 1)):
        for at in range(first, last, direction):
            giver = at + direction
            for unit in range(HIDDEN):
                is_own = hidden[giver, 0, unit] >= hidden[giver, view, unit] * FADING
                slope = view_slopes[at, view, unit]
                view_slopes[giver, 0, unit] += slope * is_own
                view_slopes[giver, view, unit] += slope * FADING * (not is_own)
    sum_slopes = np.empty((count, WIDTH), np.float32)
    for at in range(count):
        for state in range(_STATE_COUNT):
            sum_slopes[at, state] = slopes[at, state]
        for unit in range(HIDDEN):
            sum_slopes[at, _STATE_COUNT + unit] = view_slopes[at, 0, unit] * (sums[at, _STATE_COUNT + unit] >= 0)
    return sum_slopes


@njit(cache=True, fastmath=True)
def _step(values, slopes, squares, rate):
    for row in range(len(values)):
        for state in range(_STATE_COUNT):
            squares[row, state] += slopes[row, state] ** 2
            values[row, state] -= np.float32(rate) * slopes[row, state] / np.sqrt(squares[row, state])
