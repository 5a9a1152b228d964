"""From texts to the stretches of them that the CRF gives to each field."""

import numpy as np
import pyarrow as pa

from refpipe.parsing.labeller.features import describe, feature_keys
from refpipe.parsing.labeller.model import FIELDS, STATES, Model
from refpipe.parsing.labeller.tokens import Tokens, tokenise
from refpipe.text.columns import blank_to_null, join_by_row, places

_BATCH = 5000  # references whose tokens are held at once
_BLOCK = 1000  # and whose features, which then stay in the processor's cache
_FIELD_OF_STATE = np.array([-1 if state[:3] == "gap" else FIELDS.index(state.partition(":")[2]) for state in STATES])
_BEGINS = np.array([state.startswith("begin") for state in STATES])
_REPEATABLE = ("author", "year", "note", "other")
_MAY_END_IN_STOP = [FIELDS.index(field) for field in ("author", "editor", "container")]


def label(texts: pa.Array, model: Model) -> pa.Table:
    """A column for each of FIELDS, with its first stretch in each text (all, for _REPEATABLE), or null."""
    batches = [_label_batch(texts[start : start + _BATCH], model) for start in range(0, len(texts) or 1, _BATCH)]
    return pa.concat_tables(batches).combine_chunks()


def _states(tokens: Tokens, model: Model) -> np.ndarray:
    described, states = describe(tokens), []
    for row in range(0, len(tokens.bounds) - 1, _BLOCK):
        block, start = tokens.of_rows(row, row + _BLOCK), tokens.bounds[row]
        if len(block.starts):
            states.append(model.decode(feature_keys(block, described[start : start + len(block.starts)]), block.bounds))
    return np.concatenate(states)


def _label_batch(texts: pa.Array, model: Model) -> pa.Table:
    tokens = tokenise(texts)
    if not len(tokens.starts):
        return pa.table({field: pa.nulls(len(texts), pa.string()) for field in FIELDS})
    states = _states(tokens, model)
    fields, rows = _FIELD_OF_STATE[states], tokens.rows
    is_edge = np.append(True, (fields[1:] != fields[:-1]) | (rows[1:] != rows[:-1]) | _BEGINS[states[1:]])
    firsts = np.flatnonzero(is_edge)
    lasts = np.append(firsts[1:], len(fields)) - 1
    firsts, lasts = firsts[fields[firsts] >= 0], lasts[fields[firsts] >= 0]
    # The labelled sets leave out the stop of a final initial or abbreviation, and the normalisers want to see it.
    is_open = np.isin(fields[firsts], _MAY_END_IN_STOP)
    for mark in ".,":
        after = np.minimum(lasts + 1, len(fields) - 1)
        is_open &= (tokens.characters[tokens.starts[after]] == ord(mark)) & (fields[after] < 0)
        is_open &= rows[after] == rows[lasts]
        lasts = np.where(is_open, after, lasts)
    stretches = tokens.text(tokens.starts[firsts], tokens.ends[lasts])
    columns = {}
    for number, field in enumerate(FIELDS):
        chosen = np.flatnonzero(fields[firsts] == number)
        if field not in _REPEATABLE:
            chosen = chosen[places(rows[firsts[chosen]]) == 0]
        joined = join_by_row(stretches.take(chosen), rows[firsts[chosen]], len(texts), "; ")
        columns[field] = blank_to_null(joined)
    return pa.table(columns)
