"""Pairs of a reference and a candidate work, with their fields side by side."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from rapidfuzz.process import cpdist

from refpipe.text.columns import flags, lengths, whole


class Side:
    """One side's fields, one row per pair. A column is gathered when it is first asked for."""

    def __init__(self, fields: pa.Table, rows: np.ndarray) -> None:
        self.fields = fields
        self.rows = rows
        self._columns: dict[str, pa.Array] = {}

    def text(self, name: str) -> pa.Array:
        if name not in self._columns:
            self._columns[name] = whole(self.fields[name].take(self.rows))
        return self._columns[name]

    def number(self, name: str) -> np.ndarray:
        return self.text(name).to_numpy(zero_copy_only=False)

    def has(self, name: str) -> np.ndarray:
        column = self.text(name)
        return lengths(column) > 0 if pa.types.is_string(column.type) else self.number(name) >= 0


@dataclass
class Pairs:
    reference: Side
    work: Side
    votes: np.ndarray  # from the index

    def __len__(self) -> int:
        return len(self.votes)

    def only(self, chosen: np.ndarray) -> "Pairs":
        sides = (Side(side.fields, side.rows[chosen]) for side in (self.reference, self.work))
        return Pairs(next(sides), next(sides), self.votes[chosen])

    def equal(self, name: str, work_name: str | None = None) -> np.ndarray:
        """Both sides have the field, and it is the same."""
        same = flags(pc.equal(self.reference.text(name), self.work.text(work_name or name)))
        return same & self.reference.has(name)


def compared(left: pa.Array, right: pa.Array, scorer: Callable[..., Any], missing: float = 0) -> np.ndarray:
    """A RapidFuzz score for each row, or `missing` where a side is blank."""
    scores = np.full(len(left), missing, np.float32)
    chosen = (lengths(left) > 0) & (lengths(right) > 0)
    if chosen.any():
        sides = (side.filter(chosen).to_numpy(zero_copy_only=False) for side in (left, right))
        scores[chosen] = cpdist(next(sides), next(sides), scorer=scorer, dtype=np.float32)
    return scores


def listed(values: pa.Array, lists: pa.Array, prefix: str = "") -> np.ndarray:
    """Whether each row's list holds the prefix followed by that row's value."""
    rows = pc.list_parent_indices(lists).to_numpy()
    wanted = pc.binary_join_element_wise(prefix, values.take(rows), "")
    found = np.zeros(len(values), bool)
    found[rows[flags(pc.equal(lists.flatten(), wanted))]] = True
    return found
