"""Matchers that are a table of named rules, in falling strictness."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from refpipe.catalogue.works import Catalogue
from refpipe.compare.pairs import Pairs
from refpipe.match.agreement import Agreement
from refpipe.match.matcher import Policy, Scored


class Rule(NamedTuple):
    name: str
    tests: str  # names in Agreement, all of which must hold; with a leading '-', must not

    def fits(self, agreement: Agreement) -> np.ndarray:
        held = [getattr(agreement, test.lstrip("-")) ^ test.startswith("-") for test in self.tests.split()]
        return np.logical_and.reduce(held)


@dataclass(frozen=True)
class RuleMatcher:
    name: str
    rules: tuple[Rule, ...]
    policy: Policy = field(default_factory=Policy)
    journals: Mapping[str, str] = field(default_factory=dict, compare=False)

    def score(self, pairs: Pairs, catalogue: Catalogue) -> Scored:
        agreement = Agreement(pairs)
        fitting = np.array([rule.fits(agreement) for rule in self.rules])
        kept = fitting.any(axis=0)
        strictest = fitting.argmax(axis=0)[kept]
        names = pa.array([f"rule '{rule.name}'" for rule in self.rules])
        scores = np.round(1 - strictest / (2 * len(self.rules)), 3)
        return Scored(pairs.reference.rows[kept], pairs.work.rows[kept], scores, names.take(strictest))
