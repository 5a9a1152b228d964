"""What a matcher is."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
import pyarrow as pa

from refpipe.catalogue.works import Catalogue
from refpipe.compare.pairs import Pairs


class Scored(NamedTuple):
    """The candidates that a matcher keeps, in any order."""

    reference_rows: np.ndarray
    work_rows: np.ndarray
    scores: np.ndarray  # from 0 to 1
    reasons: pa.Array


@dataclass(frozen=True)
class Policy:
    """How scores become links."""

    threshold: float = 0.0  # the least score that links
    rival_share: float = 1.0  # a runner-up with this share of the best score makes a tie
    least_tied: float = 0.0  # a tie below this score is no better than no candidate
    ties_to_most_cited: bool = False
    reads_all_works: bool = False  # so any new work may change any score, and no shared catalogue can be used


class Matcher(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def policy(self) -> Policy: ...

    @property
    def journals(self) -> Mapping[str, str]: ...

    def score(self, pairs: Pairs, catalogue: Catalogue) -> Scored:
        """A reference's scores must depend on its own pairs alone, unless the policy says otherwise."""
