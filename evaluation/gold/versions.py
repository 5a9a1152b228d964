"""Cross-validates the linking of preprints to published versions."""

import argparse

import numpy as np

from evaluation.corpora import fold_of
from evaluation.training.versions import VersionCorpus
from refpipe.graph.versions.decide import decide_links

FOLDS = 10


def held_out(corpus: VersionCorpus, folds: dict[str, object]) -> dict[str, dict]:
    links, examples = {}, corpus.examples()
    for fold in set(folds.values()):
        model = corpus.trained_on(examples.only(np.array([folds[owner] != fold for owner in examples.owners])))
        rows = decide_links([name for name in folds if folds[name] == fold], [corpus.pairs], model).to_pylist()
        links |= {row["preprint_id"]: row for row in rows}
    return links


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--errors", action="store_true", help="list the wrong and the missed links")
    options, corpus = parser.parse_args(), VersionCorpus()
    rows, gold = corpus.preprints.to_pylist(), corpus.gold
    methods = {
        f"{FOLDS} folds by first author": {
            row["work_id"]: fold_of(row["authors"].split(",")[0].lower(), FOLDS) for row in rows
        },
        "one server left out": {row["work_id"]: row["container"] for row in rows},
    }
    print("| Trained on | Correct | Incorrect | Missed | Precision | Recall |\n|---|---|---|---|---|---|")
    for method, folds in methods.items():
        links = held_out(corpus, folds)
        correct = sum(links[name]["work_id"] == true for name, true in gold.items())
        made, true = sum(bool(link["work_id"]) for link in links.values()), sum(map(bool, gold.values()))
        cells = (method, correct, made - correct, true - correct, f"{correct / made:.1%}", f"{correct / true:.1%}")
        print("|", " | ".join(map(str, cells)), "|")
        for name in (name for name in gold if options.errors and (links[name]["work_id"] or "") != gold[name]):
            print(f"{name}: gold {gold[name] or 'none'}, linked {links[name]['work_id']}; {links[name]['reason']}")


if __name__ == "__main__":
    main()
