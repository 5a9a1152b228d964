"""The default matcher: gradient-boosted trees over the evidence for each candidate."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from refpipe.compare.model import Model
from refpipe.match.catalogue import Catalogue
from refpipe.match.learned.evidence import compare
from refpipe.match.learned.features import features_of
from refpipe.match.learned.identifiers import weigh_identifiers
from refpipe.match.learned.reasons import reasons
from refpipe.match.learned.rivals import levelled, probabilities, rival_features, siblings_penalty
from refpipe.match.matcher import Policy, Scored

DEFAULT_THRESHOLD = 0.6  # above a half, because a wrong link costs more than a missed one
_LEAST_KEPT = 0.005


@dataclass(frozen=True)
class LearnedMatcher:
    model: Model
    journals: Mapping[str, str]
    threshold: float = DEFAULT_THRESHOLD
    name: str = "learned"

    @property
    def policy(self) -> Policy:
        return Policy(self.threshold, rival_share=0.6, least_tied=0.1)

    def score(self, references: pa.Table, catalogue: Catalogue) -> Scored:
        both = compare(references, catalogue, self.journals)
        rows, work_rows = both.pairs.reference.rows, both.pairs.work.rows
        if not len(rows):
            return Scored(rows, work_rows, np.zeros(0), pa.array([], pa.string()))
        features = features_of(both)
        margins = self.model.margin(features | rival_features(features, rows)) - siblings_penalty(features)
        weighed = weigh_identifiers(levelled(margins, features, rows), features, both)
        scores = probabilities(weighed.margins, rows).round(5)
        kept = (scores >= _LEAST_KEPT) | (weighed.identifier > 0)
        return Scored(rows[kept], work_rows[kept], scores[kept], reasons(features, weighed).filter(kept))
