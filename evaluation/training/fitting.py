"""From examples to a model, for each of the four questions."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import lightgbm
import numpy as np

from refpipe.compare.evidence import Evidence
from refpipe.compare.model import Model
from refpipe.compare.trees import Trees
from refpipe.match.learned.examples import Examples

# More of these never speaks against one work, or never for it. Saying so keeps the trees sensible on unseen fields.
_FOR = """family family_in_name work_family_in_name family_in_text family_rarity source source_abbreviates source_inside
source_in_text source_words_in_text title_in_text title_start_in_text title_end_in_text title_words_weight
author_letters_in_text cites_main_title numbers_explained volume_is_issue swapped page_is_last_or_issue
margin_over_rival title_shared book_shared source_shared authors_shared citing_authors_in_work text_start text_end
source_cited_share source_work_share book_cited_share cites_own_work"""
_AGAINST = """section_differs page_letters_differ numbers_unexplained parts_differ only_work_is_erratum work_is_response
words_unexplained title_words_missing title_lookalike title_swapped title_swapped_commonness title_swapped_marks
title_cited_marks title_work_marks title_cited_before title_cited_among title_cited_after title_work_before
title_work_among title_work_after title_opening title_closing rivals_by_author
types_differ serials collections fewer_uses source_swapped source_swapped_marks source_work_among"""
_TREND = dict.fromkeys(_FOR.split(), 1) | dict.fromkeys(_AGAINST.split(), -1)


def fit(examples: Examples, names: Sequence[str], trees: int, rate: float = 0.08, depth: int = 7) -> Model:
    """LightGBM fits these trees five times as fast as scikit-learn. Only training needs it."""
    settings = {
        **{"objective": "binary", "learning_rate": rate, "num_leaves": 40, "max_depth": depth, "max_bin": 63},
        **{"min_data_in_leaf": 15, "lambda_l2": 3, "feature_fraction": 0.3, "use_missing": False},
        **{"seed": 0, "deterministic": True, "force_col_wise": True, "verbose": -1},
        "monotone_constraints": [_TREND.get(name, 0) for name in names],
    }
    booster = lightgbm.train(
        settings, lightgbm.Dataset(examples.features, examples.labels, weight=examples.weights), trees
    )
    parts = [_tree(tree["tree_structure"]) for tree in booster.dump_model()["tree_info"]]
    return Model(tuple(names), reduce(Trees.followed_by, parts))


def _tree(root: dict[str, Any]) -> Trees:
    nodes, depths, children = [root], [0], []
    for at, node in enumerate(nodes):
        below = [node[side] for side in ("left_child", "right_child") if side in node]
        children += [len(nodes), len(nodes) + 1] if below else [at, at]
        nodes += below
        depths += [depths[at] + 1] * len(below)
    columns = {"features": "split_feature", "thresholds": "threshold", "values": "leaf_value"}
    arrays = {name: [node.get(key, 0) for node in nodes] for name, key in columns.items()}
    return Trees.from_arrays(arrays | {"roots": [0], "depths": [max(depths)], "children": children})


def pair_examples(found: Evidence, names: Sequence[str], works: np.ndarray, owners: np.ndarray) -> Examples:
    """For pairs within one table, whose rows have these works and owners."""
    ends = np.stack([found.pairs.reference.rows, found.pairs.work.rows], axis=1)
    labels = works[ends[:, 0]] == works[ends[:, 1]]
    return Examples(np.stack([found[name] for name in names], axis=1), labels, np.ones(len(labels)), owners[ends])


def sampled(examples: Examples, is_plain: np.ndarray, most: int) -> Examples:
    """Plain pairs teach little, so a sample of them stands for all."""
    share = min(most / max(is_plain.sum(), 1), 1)
    examples.weights = np.where(is_plain, examples.weights / share, examples.weights)
    return examples.only(~is_plain | (np.random.default_rng(0).random(len(is_plain)) < share))


def weighted(examples: Examples, weight: float) -> Examples:
    examples.weights = examples.weights * weight
    return examples
