"""Gradient-boosted trees as plain arrays: scikit-learn trains them, and a compiled loop reads them."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from refpipe.text.compiled import njit

_BLOCK_ROWS = 256


class Trees(NamedTuple):
    """All trees' nodes in one sequence. A leaf is its own child on both sides."""

    roots: np.ndarray
    depths: np.ndarray
    features: np.ndarray
    thresholds: np.ndarray
    children: np.ndarray  # of node n: at 2n if the value is at most the threshold, else at 2n + 1
    values: np.ndarray

    @classmethod
    def from_sklearn(cls, model: Any) -> "Trees":
        """From a HistGradientBoosting regressor or binary classifier, fitted on float32 features without NaN."""
        trees = [predictor.nodes for (predictor,) in model._predictors]
        sizes = [len(tree) for tree in trees]
        roots = np.cumsum([0, *sizes[:-1]])
        nodes, own = np.concatenate(trees), np.arange(sum(sizes))
        sides = [np.where(nodes["is_leaf"], own, nodes[side] + np.repeat(roots, sizes)) for side in ("left", "right")]
        values = nodes["value"].copy()
        values[: sizes[0]] += model._baseline_prediction.item()
        # Rounding a threshold up could move a float32 value to its other side.
        thresholds = nodes["num_threshold"].astype(np.float32)
        thresholds = np.where(thresholds > nodes["num_threshold"], np.nextafter(thresholds, -np.inf), thresholds)
        return cls(
            roots.astype(np.uint32),
            np.array([tree["depth"].max() for tree in trees], np.uint32),
            nodes["feature_idx"].astype(np.uint32),
            thresholds.astype(np.float32),
            np.stack(sides, axis=1).ravel().astype(np.uint32),
            values.astype(np.float32),
        )

    @classmethod
    def from_arrays(cls, arrays: Any, feature_count: int | None = None, prefix: str = "") -> "Trees":
        """Raises ValueError if an index is out of range, since the compiled loop does not look."""
        kinds = (np.uint32, np.uint32, np.uint32, np.float32, np.uint32, np.float32)
        trees = cls(*(np.array(arrays[prefix + name], kind) for name, kind in zip(cls._fields, kinds, strict=True)))
        count = len(trees.values)
        shapes = [(len(trees.roots),)] * 2 + [(count,), (count,), (2 * count,), (count,)]
        if [array.shape for array in trees] != shapes or max(trees.roots.max(), trees.children.max()) >= count:
            raise ValueError("the trees are damaged")
        if trees.depths.max() > count or (feature_count is not None and trees.features.max() >= feature_count):
            raise ValueError("the trees are damaged")
        return trees

    @classmethod
    def load(cls, path: Path) -> "Trees":
        with np.load(path, allow_pickle=False) as arrays:
            return cls.from_arrays(arrays)

    def followed_by(self, more: "Trees") -> "Trees":
        """Trees whose margin is the sum of both."""
        moved = more._replace(roots=more.roots + len(self.values), children=more.children + len(self.values))
        return Trees(*(np.concatenate(pair) for pair in zip(self, moved, strict=True)))

    def save(self, path: Path) -> None:
        with path.open("wb") as stream:
            np.savez_compressed(stream, **self._asdict())

    def margin(self, features: np.ndarray) -> np.ndarray:
        """The log-odds of each row."""
        return _margin(np.ascontiguousarray(features, np.float32), *self)


@njit(cache=True, nogil=True)
def _margin(
    rows: np.ndarray,
    roots: np.ndarray,
    depths: np.ndarray,
    features: np.ndarray,
    thresholds: np.ndarray,
    children: np.ndarray,
    values: np.ndarray,
) -> np.ndarray:
    """Takes a block of rows down a tree level by level, so that no step waits for the one before it."""
    margins = np.zeros(len(rows), np.float64)
    nodes = np.zeros(_BLOCK_ROWS, np.uint32)
    for start in range(0, len(rows), _BLOCK_ROWS):
        block = rows[start : start + _BLOCK_ROWS]
        for tree in range(len(roots)):
            for row in range(len(block)):
                nodes[row] = roots[tree]
            for _ in range(depths[tree]):
                for row in range(len(block)):
                    node = nodes[row]
                    nodes[row] = children[np.uint32(2 * node + (block[row, features[node]] > thresholds[node]))]
            for row in range(len(block)):
                margins[start + row] += values[nodes[row]]
    return margins
