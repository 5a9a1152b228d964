"""Pairwise precision and recall of merged records and of outer works, each row scored by a model that never saw it."""

import argparse
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from types import ModuleType

import numpy as np
import pyarrow as pa

from evaluation.corpora import fold_of, is_set_aside
from evaluation.groups import CLUSTERED, REVIEWS, Grouped, clustered_records, clustered_references
from evaluation.training import duplicates, outer
from evaluation.training.shipped import other_duplicate_examples, other_outer_examples
from refpipe.compare.model import Model
from refpipe.graph.duplicates import find_duplicates
from refpipe.graph.outer import Batch, OuterWorks
from refpipe.match.learned.examples import Examples

Grouper = Callable[[Grouped, Model | None], np.ndarray]


def outer_works(corpus: Grouped, model: Model | None = None) -> np.ndarray:
    """wos-outer labels families, and the others works."""
    with tempfile.TemporaryDirectory() as scratch:
        found = OuterWorks([Batch.of(corpus.rows)], lambda ids: ids, Path(scratch), model=model)
    ids = pa.concat_tables(found.links())["outer_id"].to_pandas()
    families = pa.concat_tables(found.works()).to_pandas().set_index("outer_id").family_id
    return (ids.map(families) if corpus.name == "wos-outer" else ids).to_numpy()


def merged_works(corpus: Grouped, model: Model | None = None) -> np.ndarray:
    members = find_duplicates(lambda: [corpus.rows], model=model).members.to_pydict()
    groups = dict(zip(members["work_id"], map(str, members["group_number"]), strict=True))
    return np.array([groups.get(work_id, f"only {work_id}") for work_id in corpus.rows["work_id"].to_pylist()])


def report(
    corpora: Sequence[Grouped], question: ModuleType, others: list[Examples], group: Grouper, folds: int
) -> None:
    examples = {corpus.name: question.examples_of(corpus) for corpus in corpora}
    counts = {corpus.name: np.zeros((2, 3)) for corpus in corpora}
    for fold in range(folds):
        model = question.trained_on([*others, *(without_fold(found, fold, folds) for found in examples.values())])
        for corpus in corpora:
            groups, scored = group(corpus, model), corpus.folds(folds) == fold
            is_aside = np.array(list(map(is_set_aside, corpus.owners)))
            counts[corpus.name] += [corpus.pair_counts(groups, scored), corpus.pair_counts(groups, scored & is_aside)]
    print("\n| Precision / recall | True pairs | Cross-validated | Set aside | Corpus left out |\n" + "|---" * 5 + "|")
    for corpus in corpora:
        # wos-cr and wos-outer draw on the same exports, and astro-ocr repeats astro.
        model = question.trained_on(
            [*others, *(found for name, found in examples.items() if name[:3] != corpus.name[:3])]
        )
        unseen = corpus.pair_counts(group(corpus, model), np.ones(len(corpus.works), bool))
        cells = (
            f"{100 * correct / max(made, 1):.2f} / {100 * correct / true:.1f}"
            for correct, made, true in (*counts[corpus.name], unseen)
        )
        print(f"| `{corpus.name}` | {unseen[2]:,.0f} | {' | '.join(cells)} |", flush=True)


def without_fold(examples: Examples, fold: int, count: int) -> Examples:
    return examples.only(
        np.array([all(fold_of(owner, count) != fold for owner in pair) for pair in examples.owners], bool)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folds", type=int, default=5)
    folds = parser.parse_args().folds
    report(
        [clustered_records(name) for name in ("dblp-acm", *REVIEWS)],
        duplicates,
        other_duplicate_examples(),
        merged_works,
        folds,
    )
    report([clustered_references(name) for name in CLUSTERED], outer, other_outer_examples(), outer_works, folds)


if __name__ == "__main__":
    main()
