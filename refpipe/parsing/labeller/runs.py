"""Sums and ends over stretches of tokens, such as phrases or whole references."""

import numpy as np


class Runs:
    """Consecutive tokens that belong together. Each method gives every token a fact about its run."""

    def __init__(self, is_first: np.ndarray) -> None:
        self.firsts = np.flatnonzero(is_first)
        self.lasts = np.append(self.firsts[1:], len(is_first)) - 1
        self.index = np.cumsum(is_first) - 1

    def first(self, values: np.ndarray) -> np.ndarray:
        return values[self.firsts].take(self.index)

    def last(self, values: np.ndarray) -> np.ndarray:
        return values[self.lasts].take(self.index)

    def sum(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self.firsts, dtype=np.uint32).take(self.index)

    def union(self, bits: np.ndarray) -> np.ndarray:
        return np.bitwise_or.reduceat(bits, self.firsts).take(self.index)

    def before(self, chosen: np.ndarray) -> np.ndarray:
        counts = np.cumsum(chosen, dtype=np.uint32) - chosen
        return counts - self.first(counts)

    def after(self, chosen: np.ndarray) -> np.ndarray:
        counts = np.cumsum(chosen, dtype=np.uint32)
        return self.last(counts) - counts
