"""Trains the learned matcher on every gold corpus, and writes the model that ships."""

import argparse
from pathlib import Path

import numpy as np

from evaluation.corpora import CORPORA, LinkingCorpus, load_corpora
from refpipe.compare.journals import journal_names
from refpipe.compare.model import SHIPPED_MODEL
from refpipe.match.learned.training.examples import Examples, labelled_examples, made_examples, scanned_copy
from refpipe.match.learned.training.fitting import fit

MOST_PLAIN_PAIRS = 6_000


def examples_of(corpus: LinkingCorpus) -> list[Examples]:
    journals = journal_names(None)
    given = (corpus.gold, corpus.catalogue, journals)
    weight = 2.0 if len(corpus.raw) < 5_000 else 1.0
    batches = list(labelled_examples(corpus.parsed, *given, weight, absent=0.3))
    if corpus.name not in ("wos-cr", "astro-ocr"):
        # Without a title, a reference has little to spare, so these need the most practice.
        for seed in range(4 if corpus.name == "astro" else 1):
            batches += labelled_examples(scanned_copy(corpus.raw.slice(0, 2_000), seed), *given, 0.5, absent=0.3)
    count = {"wos-cr": 16_000, "astro": 8_000, "astro-ocr": 0}.get(corpus.name, min(4_000, len(corpus.works)))
    if count:
        batches += made_examples(corpus.works, count, journals, weight=0.3)
    return [_with_fewer_plain_pairs(batch) for batch in batches]


def _with_fewer_plain_pairs(examples: Examples) -> Examples:
    """Targets that agree in everything, and works far behind a rival, teach little. A sample stands for them."""
    same = np.logical_and.reduce(
        [examples.features[name] == 1 for name in ("family", "volume", "place", "year_in_text")]
    )
    is_plain = np.where(examples.labels, same, examples.features["margin_over_rival"] < -3)
    share = min(MOST_PLAIN_PAIRS / max(is_plain.sum(), 1), 1)
    examples.weights = np.where(is_plain, examples.weights / share, examples.weights)
    return examples.only(~is_plain | (np.random.default_rng(0).random(len(is_plain)) < share))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=CORPORA)
    corpora = load_corpora(parser.parse_args().corpora)
    fit([batch for corpus in corpora.values() for batch in examples_of(corpus)]).save(SHIPPED_MODEL)
    print(f"wrote {SHIPPED_MODEL}")


if __name__ == "__main__":
    main()
