"""The shipped model, adapted to a user's labelled references."""

import zlib
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.model import Model
from refpipe.errors import InputError
from refpipe.evaluate.metrics import Counts, count_matches
from refpipe.match.catalogue import Catalogue
from refpipe.match.decide import link
from refpipe.match.learned import LearnedMatcher
from refpipe.match.learned.training.examples import labelled_examples
from refpipe.match.learned.training.fitting import adapt
from refpipe.text.columns import filled, map_distinct

_FOLDS = 3


@dataclass(frozen=True)
class Trained:
    model: Model
    before: Counts
    after: Counts | None  # cross-validated by citing paper; None if there are too few papers


def train(parsed: pa.Table, labels: pa.Table, catalogue: Catalogue, start: LearnedMatcher) -> Trained:
    """`parsed` holds the labelled references alone."""
    examples = list(labelled_examples(parsed, labels, catalogue, start.journals, weight=1.0, absent=0.3))
    if not examples:
        raise InputError("no labelled reference has a candidate in the catalogue, so there is nothing to learn from")
    papers = filled(parsed["citing_id"])
    order = sorted(pc.unique(papers).to_pylist(), key=lambda paper: zlib.crc32(paper.encode()))
    folds = {paper: place % _FOLDS for place, paper in enumerate(order)}
    model = replace(adapt(start.model, examples), trained_papers=tuple(sorted(folds)))
    before = count_matches(link(parsed, catalogue, start), labels)
    if len(folds) < _FOLDS:
        return Trained(model, before, None)
    links = []
    for fold in range(_FOLDS):
        seen = [batch.only(np.array([folds[paper] != fold for paper in batch.citing_ids], bool)) for batch in examples]
        matcher = replace(start, model=adapt(start.model, seen)) if len(seen[0].labels) else start
        links.append(
            link(parsed.filter(pc.equal(map_distinct(papers, folds.get, pa.int64()), fold)), catalogue, matcher)
        )
    return Trained(model, before, count_matches(pa.concat_tables(links), labels))
