"""What a matcher is."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
import pyarrow as pa

from refpipe.catalogue.works import Catalogue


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


class Matcher(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def policy(self) -> Policy: ...

    def score(self, references: pa.Table, catalogue: Catalogue) -> Scored:
        """`references` holds reference_fields. A reference's scores must not depend on the others in the batch."""
