"""Pairs of descriptions, with their fields side by side.

One stands as the reference and the other as the work that it may name. Of two records or two references,
the fuller stands as the work.
"""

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

    @classmethod
    def within(cls, fields: pa.Table, vaguer: np.ndarray, fuller: np.ndarray) -> "Pairs":
        return cls(Side(fields, vaguer), Side(fields, fuller), np.zeros(len(vaguer)))

    def __len__(self) -> int:
        return len(self.votes)

    def only(self, chosen: np.ndarray) -> "Pairs":
        sides = (Side(side.fields, side.rows[chosen]) for side in (self.reference, self.work))
        return Pairs(next(sides), next(sides), self.votes[chosen])

    def equal(self, name: str, work_name: str | None = None) -> np.ndarray:
        """Both sides have the field, and it is the same."""
        same = flags(pc.equal(self.reference.text(name), self.work.text(work_name or name)))
        return same & self.reference.has(name)

    def both(self, name: str) -> np.ndarray:
        return self.reference.has(name) & self.work.has(name)

    def differ(self, name: str) -> np.ndarray:
        return self.both(name) & ~self.equal(name)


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
