"""From examples to a model."""

from collections.abc import Sequence

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor

from refpipe.compare.model import Model
from refpipe.compare.trees import Trees
from refpipe.match.learned.training.examples import Examples

# More of these never speaks against a link, or never for one. Saying so keeps the trees sensible on unseen fields.
_FOR = """family family_in_name work_family_in_name family_in_text family_rarity source source_abbreviates source_inside
source_in_text source_words_in_text title_in_text title_start_in_text title_end_in_text title_words_weight
author_letters_in_text cites_main_title
numbers_explained volume_is_issue swapped page_is_last_or_issue margin_over_rival"""
_AGAINST = """section_differs page_letters_differ numbers_unexplained parts_differ only_work_is_erratum work_is_response
words_unexplained title_words_missing"""
_TREND = dict.fromkeys(_FOR.split(), 1) | dict.fromkeys(_AGAINST.split(), -1)
_NEWTON_STEPS = 8


def fit(examples: Sequence[Examples], trees: int = 400) -> Model:
    names = tuple(examples[0].features)
    rows, labels, weights = _stacked(examples, names)
    classifier = HistGradientBoostingClassifier(
        max_iter=trees,
        learning_rate=0.08,
        max_leaf_nodes=31,
        max_depth=7,
        min_samples_leaf=30,
        l2_regularization=3,
        max_features=0.3,
        max_bins=63,
        monotonic_cst=[_TREND.get(name, 0) for name in names],
        early_stopping=False,
        random_state=0,
    )
    return Model(names, Trees.from_sklearn(classifier.fit(rows, labels, weights)))


def adapt(model: Model, examples: Sequence[Examples]) -> Model:
    """Adds trees that correct the model's errors on the examples, so that a few labels do not undo what it knows."""
    rows, labels, weights = _stacked(examples, model.feature_names)
    trees = model.trees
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


def _stacked(examples: Sequence[Examples], names: Sequence[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    return (
        np.concatenate([np.stack([batch.features[name] for name in names], axis=1) for batch in examples]),
        np.concatenate([batch.labels for batch in examples]),
        np.concatenate([batch.weights for batch in examples]),
    )
