"""Pairs of rows that share a key."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.text.columns import Strings, whole
from refpipe.text.tokens import hashed, mixed

_WINDOW = 10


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


def neighbours(
    keys: np.ndarray, order: Strings | None = None, places: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of rows with equal keys other than 0.

    In a crowded block a row is paired only with the next few, by `order`, so the pairs grow as the rows do.
    `places` says where each row stands in `order`, if not in its own place.
    """
    rows = np.flatnonzero(keys)
    rows = rows[np.argsort(keys[rows])]
    starts = np.flatnonzero(np.diff(keys[rows], prepend=np.uint64(0)))
    sizes = np.diff(starts, append=len(rows))
    size = np.repeat(sizes, sizes)
    crowded = np.sort(rows[size > _WINDOW + 1])
    by = pa.table(
        {"key": keys[crowded]}
        | ({} if order is None else {"order": order.take(crowded if places is None else places[crowded])})
    )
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


def by_fullness(left: np.ndarray, right: np.ndarray, fullness: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair as its vaguer row and its fuller one."""
    is_turned = fullness[left] > fullness[right]
    return np.where(is_turned, right, left), np.where(is_turned, left, right)
