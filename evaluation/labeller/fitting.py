"""Fits the CRF by maximum likelihood, with AdaGrad, feature dropout and averaged weights."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numba import njit

from evaluation.labeller.labelled import Example
from refpipe.parsing.identifiers import find_identifiers
from refpipe.parsing.labeller.features import feature_keys
from refpipe.parsing.labeller.model import FIELDS, STATES, Model
from refpipe.parsing.labeller.tokens import Tokens, tokenise

EPOCHS = 8
RATE = 0.12
DROPOUT = 0.3
RAREST_FEATURE = 2
WEAKEST_FEATURE = 0.12

_STATE_COUNT = len(STATES)
_NUMBER_OF = {state: number for number, state in enumerate(STATES)}


def fit(examples: list[Example], seed: int = 1) -> Model:
    tokens = tokenise(pa.array([find_identifiers(example.text)["rest"] for example in examples]))
    states = np.array([state for row, example in enumerate(examples) for state in _states(example, tokens, row)])
    keys, features = _numbered(feature_keys(tokens))
    weights = np.zeros((len(keys) + 1, _STATE_COUNT), np.float32)
    transitions = np.zeros((_STATE_COUNT, _STATE_COUNT), np.float32)
    squares = np.full(len(weights), 0.1, np.float32), np.ones_like(transitions)
    mean_weights, mean_transitions = np.zeros_like(weights), np.zeros_like(transitions)
    random = np.random.default_rng(seed)
    rounds = [part for _ in range(EPOCHS) for part in np.array_split(random.permutation(len(examples)), 4)]
    averaged = len(rounds) // 2
    for number, order in enumerate(rounds):
        kept = random.random((1009, features.shape[1])) >= DROPOUT
        _descend(order, tokens.bounds, features, states, kept, weights, transitions, *squares, RATE)
        if number >= len(rounds) - averaged:
            mean_weights += weights * ((1 - DROPOUT) / averaged)
            mean_transitions += transitions / averaged
    is_strong = np.abs(mean_weights[:-1]).max(axis=1) >= WEAKEST_FEATURE * (1 - DROPOUT)
    return Model(keys[is_strong], mean_weights[:-1][is_strong], mean_transitions)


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
def _descend(order, bounds, features, states, kept, weights, transitions, squares, transition_squares, rate):
    """One step of descent for each reference, with the gradient from the forward-backward algorithm."""
    size, rare = _STATE_COUNT, len(weights) - 1
    for row in order:
        start, count = bounds[row], bounds[row + 1] - bounds[row]
        moves = np.exp(transitions)
        moves_back = moves.T.copy()
        emitted = np.zeros((count, size), np.float32)
        forward = np.zeros((count + 1, size), np.float32)
        forward[0, 0] = 1
        scales = np.zeros(count, np.float32)
        for at in range(count):
            mask = kept[(start + at) % len(kept)]
            for template in range(len(mask)):
                if mask[template]:
                    feature = features[start + at, template]
                    for state in range(size):
                        emitted[at, state] += weights[feature, state]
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

        backward, gradient = np.ones(size, np.float32), np.zeros(size, np.float32)
        onward, expected = np.zeros(size, np.float32), np.zeros((size, size), np.float32)
        observed = np.zeros((size, size), np.float32)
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
            if square > 1e-5:
                mask = kept[(start + at) % len(kept)]
                for template in range(len(mask)):
                    feature = features[start + at, template]
                    if mask[template] and feature != rare:
                        squares[feature] += square
                        step = np.float32(rate / np.sqrt(squares[feature]))
                        for state in range(size):
                            weights[feature, state] -= step * gradient[state]
        for source in range(size):
            for state in range(size):
                slope = expected[source, state] * moves[source, state] - observed[source, state]
                transition_squares[source, state] += slope**2
                transitions[source, state] -= 2 * rate * slope / np.sqrt(transition_squares[source, state])
