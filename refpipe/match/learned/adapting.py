"""The shipped model, adapted to a user's labelled references."""

import zlib
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from sklearn.ensemble import HistGradientBoostingRegressor

from refpipe.catalogue.works import Catalogue
from refpipe.compare.model import Model
from refpipe.compare.trees import Trees
from refpipe.errors import InputError
from refpipe.evaluate.metrics import Counts, count_matches
from refpipe.match.decide import link
from refpipe.match.learned import LearnedMatcher
from refpipe.match.learned.examples import Examples, labelled_examples
from refpipe.text.columns import filled, map_distinct

_FOLDS = 3
_NEWTON_STEPS = 8


@dataclass(frozen=True)
class Trained:
    model: Model
    before: Counts
    after: Counts | None  # cross-validated by citing paper; None if there are too few papers


def train(parsed: pa.Table, labels: pa.Table, catalogue: Catalogue, start: LearnedMatcher) -> Trained:
    """`parsed` holds the labelled references alone."""
    batches = list(labelled_examples(parsed, labels, catalogue, start.journals, start.model.feature_names, absent=0.3))
    if not batches:
        raise InputError("no labelled reference has a candidate in the catalogue, so there is nothing to learn from")
    examples, papers = Examples.joined(batches), filled(parsed["citing_id"])
    order = sorted(pc.unique(papers).to_pylist(), key=lambda paper: zlib.crc32(paper.encode()))
    folds = {paper: place % _FOLDS for place, paper in enumerate(order)}
    model = replace(_adapted(start.model, examples), trained_papers=tuple(sorted(folds)))
    before = count_matches(link(parsed, catalogue, start), labels)
    if len(folds) < _FOLDS:
        return Trained(model, before, None)
    links = []
    for fold in range(_FOLDS):
        seen = examples.only(np.array([folds[paper] != fold for paper in examples.owners], bool))
        matcher = replace(start, model=_adapted(start.model, seen)) if len(seen.labels) else start
        links.append(
            link(parsed.filter(pc.equal(map_distinct(papers, folds.get, pa.int64()), fold)), catalogue, matcher)
        )
    return Trained(model, before, count_matches(pa.concat_tables(links), labels))


def _adapted(model: Model, examples: Examples) -> Model:
    """Adds trees that correct the model's errors on the examples, so that a few labels do not undo what it knows."""
    rows, labels, weights, trees = examples.features, examples.labels, examples.weights, model.trees
    for _ in range(_NEWTON_STEPS):
        chance = (1 / (1 + np.exp(-trees.margin(rows)))).clip(1e-4, 1 - 1e-4)
        curvature = chance * (1 - chance)
        regressor = HistGradientBoostingRegressor(
            max_iter=5, max_depth=4, min_samples_leaf=5, l2_regularization=2, early_stopping=False, random_state=0
        )
        # One more row, which asks for no change, holds the intercept back as the penalty does the leaves.
        steps = np.append((labels - chance) / curvature, 0)
        regressor.fit(np.vstack([rows, rows[:1] * 0]), steps, np.append(weights * curvature, 10))
        trees = trees.followed_by(Trees.from_sklearn(regressor))
    return Model(model.feature_names, trees)
