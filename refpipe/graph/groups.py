"""Joins rows into groups, pair by pair, but never two groups that contradict each other."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from refpipe.text.tokens import mixed


class Mark(NamedTuple):
    """A value per row, 0 for none. Groups contradict each other if both have values in a scope and share none."""

    values: np.ndarray
    scopes: np.ndarray | None = None  # None: all rows are in one


class Groups:
    def __init__(self, count: int) -> None:
        self.roots = np.arange(count, dtype=np.int32)  # the first row of each row's group

    def join(self, left: np.ndarray, right: np.ndarray, marks: Sequence[Mark] = ()) -> None:
        """Earlier pairs win. Only those that would bring a contradiction into reach are taken one by one."""
        left, right = self.roots[left], self.roots[right]
        left, right = left[left != right], right[left != right]
        reach = _connected(self.roots, left, right)
        is_touched = np.zeros(len(reach), bool)
        is_touched[reach[left]] = True
        rows = np.flatnonzero(is_touched[reach])
        is_disputed = np.zeros(len(reach), bool)
        for mark in marks:
            is_disputed[_disputed(reach, rows, mark)] = True
        accepted = ~is_disputed[reach[left]]
        held = self._held(rows[is_disputed[reach[rows]]], marks)
        accepted[~accepted] = _one_by_one(left[~accepted].tolist(), right[~accepted].tolist(), held)
        self.roots = reach if accepted.all() else _connected(self.roots, left[accepted], right[accepted])

    def _held(self, rows: np.ndarray, marks: Sequence[Mark]) -> "_Held":
        held: _Held = defaultdict(dict)
        for number, mark in enumerate(marks):
            marked = rows[mark.values[rows] != 0]
            scopes = np.full(len(marked), number) if mark.scopes is None else mark.scopes[marked]
            for root, scope, value in zip(
                self.roots[marked].tolist(), scopes.tolist(), mark.values[marked].tolist(), strict=True
            ):
                held[root].setdefault(scope, set()).add(value)
        return held


_Held = dict[int, dict[int, set[int]]]  # by group, then by scope


def _connected(roots: np.ndarray, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    parents = roots.copy()
    ends = np.concatenate([left, right])
    while len(left):
        np.minimum.at(parents, np.maximum(left, right), np.minimum(left, right))
        while not np.array_equal(above := parents[parents[ends]], parents[ends]):
            parents[ends] = above
        left, right = parents[left], parents[right]
        left, right = left[left != right], right[left != right]
    return parents[roots]


def _disputed(roots: np.ndarray, rows: np.ndarray, mark: Mark) -> np.ndarray:
    """The roots of the groups that have several values in one scope."""
    rows = rows[mark.values[rows] != 0]
    places = roots[rows] if mark.scopes is None else mixed(mark.scopes[rows]) + roots[rows].astype(np.uint64)
    order = np.argsort(places)
    rows, places = rows[order], places[order]
    values = mark.values[rows]
    return roots[rows[1:][(places[1:] == places[:-1]) & (values[1:] != values[:-1])]]


def _one_by_one(left: list[int], right: list[int], held: _Held) -> list[bool]:
    parents: dict[int, int] = {}

    def root(row: int) -> int:
        while row in parents:
            parents[row] = row = parents.get(parents[row], parents[row])
        return row

    accepted = []
    for first, second in zip(map(root, left), map(root, right), strict=True):
        ours, theirs = held[first], held[second]
        fits = first != second and not any(ours[scope].isdisjoint(theirs[scope]) for scope in ours if scope in theirs)
        accepted.append(fits)
        if fits:
            parents[second] = first
            for scope, values in held.pop(second).items():
                ours.setdefault(scope, set()).update(values)
    return accepted
