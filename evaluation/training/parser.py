"""Trains the reference labeller that ships in refpipe/parsing/labeller/data.

python -m evaluation.training.parser [--shared ../shared]
"""

import argparse
from pathlib import Path

from evaluation.training.labeller.fitting import fit
from evaluation.training.labeller.generated import generate
from evaluation.training.labeller.labelled import TRAINABLE, examples, read_set
from refpipe.parsing.labeller.model import SHIPPED, Model

GENERATED = 60_000
REPEATS = 4  # of each real reference, which the generated ones would otherwise drown


def train(rows: list[dict]) -> Model:
    """A model of these labelled rows, and of references generated from their words."""
    real = examples(rows)
    families = [row["first_author_family"] for row in rows if row["first_author_family"]]
    return fit([*real * REPEATS, *generate(GENERATED, real, families)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="the folder that holds labelled/")
    options = parser.parse_args()
    model = train([row for name in TRAINABLE for row in read_set(options.shared, name)])
    model.save(SHIPPED)
    print(f"{SHIPPED}: {len(model.keys):,} features, {SHIPPED.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
