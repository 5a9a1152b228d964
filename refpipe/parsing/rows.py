"""Lets Python work on the few rows of a table that need it."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.text.columns import Strings, matches, whole

Row = dict[str, Any]


def only_matching(strings: Strings, pattern: str) -> pa.Array:
    """Null for every string that does not hold the pattern."""
    return pc.if_else(matches(strings, pattern), whole(strings), pa.scalar(None, pa.string()))


def replace_rows(table: pa.Table, places: np.ndarray, rows: list[Row]) -> pa.Table:
    if not rows:
        return table
    order = np.arange(len(table))
    order[places] = len(table) + np.arange(len(rows))
    return pa.concat_tables([table, pa.Table.from_pylist(rows, table.schema)]).take(order)


def expanded(texts: pa.Array, places: np.ndarray, pieces: list[list[str]]) -> tuple[pa.Array, np.ndarray]:
    """The texts with those at `places` exchanged for their pieces, and the place from which each one comes."""
    counts = np.ones(len(texts), int)
    counts[places] = [len(own) for own in pieces]
    source = np.repeat(np.arange(len(texts)), counts)
    order, is_piece = source.copy(), np.isin(source, places)
    order[is_piece] = len(texts) + np.arange(is_piece.sum())
    added = pa.array([piece for own in pieces for piece in own], pa.string())
    return pa.concat_arrays([texts, added]).take(order), source
