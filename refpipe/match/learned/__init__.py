"""The default matcher: gradient-boosted trees over the evidence for each candidate."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from refpipe.catalogue.works import Catalogue
from refpipe.compare.model import Model
from refpipe.compare.pairs import Pairs
from refpipe.match.learned.identifiers import weigh_identifiers
from refpipe.match.learned.rivals import levelled, probabilities, rival_features
from refpipe.match.learned.shortlist import shortlist, without_outdone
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

    def score(self, pairs: Pairs, catalogue: Catalogue) -> Scored:
        found = shortlist(pairs, self.journals)
        if not len(found.pairs):
            return Scored(found.pairs.reference.rows, found.pairs.work.rows, np.zeros(0), pa.array([], pa.string()))
        found.update(rival_features(found, found.pairs.reference.rows))
        found = without_outdone(found)
        rows, work_rows = found.pairs.reference.rows, found.pairs.work.rows
        margins = self.model.margin(found)
        if "title_swapped" not in self.model.feature_names:  # one of release 0.1.0, which knows no look-alikes
            margins -= 8 * (found["parts_differ"] == 2) * (found["place"] != 1) + 4 * (found["section_differs"] == 2)
        weighed = weigh_identifiers(levelled(margins, found, rows), found)
        scores = probabilities(weighed.margins, rows).round(5)
        kept = (scores >= _LEAST_KEPT) | weighed.is_named
        return Scored(rows[kept], work_rows[kept], scores[kept], weighed.reasons.filter(kept))
