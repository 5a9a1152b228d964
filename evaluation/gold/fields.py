"""Field F1 of the parser on references that its model has not seen.

python -m evaluation.gold.fields [--shared ../shared]

Trains a model for each trial, as the shipped one is trained but without the rows to be scored, and hands the
predictions to labelled/score_fields.py. The shipped model is not touched.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa

from evaluation.training.labeller.labelled import TRAINABLE, read_set
from evaluation.training.parser import train
from refpipe.parsing.ditto import inherit
from refpipe.parsing.free_text import read_fields
from refpipe.parsing.labeller.model import Model
from refpipe.parsing.tidy import decoded

HELD_BACK_FOLD = 0


def trials(shared: Path) -> dict[str, tuple[list[dict], dict[str, list[dict]]]]:
    """For each trial, the rows to train on and the sets to score."""
    sets = {name: read_set(shared, name) for name in (*TRAINABLE, "parscit")}
    held_back = [row for row in sets["grobid"] if row["fold"] == HELD_BACK_FOLD]
    rest = [row for row in sets["grobid"] if row["fold"] != HELD_BACK_FOLD]
    return {
        "grobid": (
            rest + sets["ads"] + sets["anystyle_core"] + sets["anystyle_good"],
            {"a held-back fifth of grobid": held_back, "parscit, never trained on": sets["parscit"]},
        ),
        "anystyle": (
            sets["grobid"] + sets["ads"],
            {"anystyle_core, no AnyStyle set trained on": sets["anystyle_core"]},
        ),
    }


def score(rows: list[dict], model: Model, shared: Path) -> str:
    strings = [row["raw"] for row in rows]
    fields = read_fields(decoded(pa.array(strings)), model)
    fields = inherit(fields.append_column("part", pa.repeat(1, len(rows))), np.zeros(len(rows), bool))
    with tempfile.TemporaryDirectory() as folder:
        files = {Path(folder, "gold.jsonl"): rows}
        files[Path(folder, "found.jsonl")] = fields.append_column("raw", pa.array(strings)).to_pylist()
        for path, items in files.items():
            path.write_text("".join(json.dumps(item) + "\n" for item in items))
        return subprocess.check_output([sys.executable, shared / "labelled" / "score_fields.py", *files], text=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="the folder that holds labelled/")
    parser.add_argument("--only", choices=["grobid", "anystyle"], help="run one trial")
    options = parser.parse_args()
    for name, (training, scored) in trials(options.shared).items():
        if options.only in (None, name):
            model = train(training)
            for title, rows in scored.items():
                print(f"{title}\n{score(rows, model, options.shared)}", flush=True)


if __name__ == "__main__":
    main()
