import numpy as np
import pytest
from sklearn.ensemble import HistGradientBoostingClassifier

from refpipe.compare.trees import Trees


@pytest.fixture(scope="module")
def fitted():
    rows = np.random.default_rng(1).normal(size=(700, 4)).astype(np.float32)
    return rows, HistGradientBoostingClassifier(max_iter=15).fit(rows, rows[:, 0] * rows[:, 3] > 0.2)


def test_saved_trees_score_as_scikit_learn_does(fitted, tmp_path):
    rows, model = fitted
    Trees.from_sklearn(model).save(tmp_path / "trees.npz")
    assert Trees.load(tmp_path / "trees.npz").margin(rows) == pytest.approx(model.decision_function(rows), abs=1e-5)


def test_an_index_out_of_range_is_refused(fitted):
    trees = Trees.from_sklearn(fitted[1])
    with pytest.raises(ValueError, match="damaged"):
        Trees.from_arrays(trees._replace(children=trees.children + 10_000)._asdict())
