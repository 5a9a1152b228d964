"""The logistic model that weighs a pair's features. `python -m evaluation.versions --save` trains it."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa

SHIPPED = Path(__file__).parent / "data" / "model.json"


class VersionModel(NamedTuple):
    weights: dict[str, float]
    intercept: float
    threshold: float  # the least probability that makes a link

    @classmethod
    def shipped(cls) -> "VersionModel":
        return cls(**json.loads(SHIPPED.read_bytes()))

    def margin(self, pairs: pa.Table) -> np.ndarray:
        """The log-odds that each pair is one paper."""
        terms = [weight * pairs[name].to_numpy() for name, weight in self.weights.items()]
        return self.intercept + np.sum(terms, axis=0)
