"""Pairs of rows that share a key, and how their fields compare."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.pairs import Side, compared
from refpipe.graph.numbering import MAY_HOLD_NUMBER, are_numbered_apart
from refpipe.text.columns import Strings, flags, matches, whole
from refpipe.text.tokens import hashed, mixed

SMALL_WORDS = frozenset(
    {"a", "an", "and", "as", "at", "by", "for", "from", "in", "into", "is", "its", "of", "on", "s", "the", "to", "with"}
    | {"d", "da", "das", "de", "del", "der", "des", "di", "du", "e", "el", "en", "et", "fur", "l", "la", "le", "les"}
    | {"und", "y"}
)
_WINDOW = 10


class RowPairs:
    """Two rows side by side, many times over. Text is '' when missing, and a number negative."""

    def __init__(self, left: Side, right: Side) -> None:
        self.left = left
        self.right = right

    @classmethod
    def within(cls, fields: pa.Table, left: np.ndarray, right: np.ndarray) -> "RowPairs":
        return cls(Side(fields, left), Side(fields, right))

    def __len__(self) -> int:
        return len(self.left.rows)

    @property
    def both_ways(self) -> tuple[tuple[Side, Side], ...]:
        return (self.left, self.right), (self.right, self.left)

    def only(self, chosen: np.ndarray) -> "RowPairs":
        return RowPairs(*(Side(side.fields, side.rows[chosen]) for side in (self.left, self.right)))

    def both(self, name: str) -> np.ndarray:
        return self.left.has(name) & self.right.has(name)

    def same(self, name: str) -> np.ndarray:
        return self._equal(name) & self.left.has(name)

    def differ(self, name: str) -> np.ndarray:
        return ~self._equal(name) & self.both(name)

    def gap(self, name: str) -> np.ndarray:
        """The right number less the left one; 0 if either is missing."""
        return np.where(self.both(name), self.right.number(name) - self.left.number(name), 0)

    def similarity(self, name: str, scorer: Callable[..., Any], missing: float = 0) -> np.ndarray:
        return compared(self.left.text(name), self.right.text(name), scorer, missing)

    def where(self, chosen: np.ndarray, name: str, test: Callable[[str, str], bool]) -> np.ndarray:
        """Runs a test in Python on the chosen pairs alone. The others fail it."""
        passed = np.zeros(len(self), bool)
        left, right = (side.fields[name].take(side.rows[chosen]).to_pylist() for side in (self.left, self.right))
        passed[chosen] = list(map(test, left, right))
        return passed

    def numbered_apart(self, chosen: np.ndarray, name: str) -> np.ndarray:
        """Which of the chosen pairs' titles `are_numbered_apart`."""
        chosen = chosen.copy()
        for side in (self.left, self.right):
            chosen[chosen] = matches(side.fields[name].take(side.rows[chosen]), MAY_HOLD_NUMBER)
        return self.where(chosen, name, are_numbered_apart)

    def _equal(self, name: str) -> np.ndarray:
        return flags(pc.equal(self.left.text(name), self.right.text(name)))


def key(*parts: np.ndarray | Strings) -> np.ndarray:
    """One hash of several strings, hashes or positive numbers per row, and 0 where any is missing."""
    columns = [part.astype(np.uint64) if isinstance(part, np.ndarray) else hashed(part) for part in parts]
    total = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        total = mixed(total + column)
    return np.where(np.logical_and.reduce([column != 0 for column in columns]), total, 0)


def numbers(rows: pa.Table, name: str) -> np.ndarray:
    """A column of numbers as a part of a key."""
    return whole(rows[name]).to_numpy() + 1


def neighbours(keys: np.ndarray, order: Strings | None = None) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of rows with equal keys other than 0.

    In a crowded block a row is paired only with the next few, by `order`, so the pairs grow as the rows do.
    """
    rows = np.flatnonzero(keys)
    rows = rows[np.argsort(keys[rows])]
    starts = np.flatnonzero(np.diff(keys[rows], prepend=np.uint64(0)))
    sizes = np.diff(starts, append=len(rows))
    size = np.repeat(sizes, sizes)
    crowded = np.sort(rows[size > _WINDOW + 1])
    by = pa.table({"key": keys[crowded]} | ({} if order is None else {"order": order.take(crowded)}))
    crowded = crowded[pc.sort_indices(by, [(name, "ascending") for name in by.column_names]).to_numpy()]
    rows = np.concatenate([rows[(size > 1) & (size <= _WINDOW + 1)], crowded])
    blocks, at, left, right = keys[rows], np.arange(len(rows)), [], []
    for step in range(1, _WINDOW + 1):
        at = at[at + step < len(rows)]
        at = at[blocks[at] == blocks[at + step]]
        left.append(rows[at])
        right.append(rows[at + step])
    return np.concatenate(left), np.concatenate(right)


def distinct_pairs(found: list[tuple[np.ndarray, np.ndarray]]) -> tuple[np.ndarray, np.ndarray]:
    """Each pair once, the lower row on the left, in order."""
    packed = np.sort(np.concatenate([np.minimum(*pair).astype(np.int64) << 32 | np.maximum(*pair) for pair in found]))
    packed = packed[np.diff(packed, prepend=-1) != 0]
    return packed >> 32, packed & 0xFFFFFFFF
