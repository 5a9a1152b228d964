"""The labelled reference strings, and which of them a model may see."""

import gzip
import json
from collections import Counter
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

FOLDS = 5
# parscit's licence does not clearly let weights ship, and anystyle_noisy has too many wrong labels.
TRAINABLE = ("grobid", "ads", "anystyle_core", "anystyle_good")
_LARGEST_PAPER = 200


class Example(NamedTuple):
    text: str
    spans: list[tuple[int, int, str]]

    def values(self, field: str) -> list[str]:
        return [self.text[start:end] for start, end, name in self.spans if name == field]


def read_set(shared: Path, name: str) -> list[dict]:
    """The set's rows, each with a `fold`. A citing paper lies in one fold; a file that pools papers is split by row."""
    with gzip.open(shared / "labelled" / f"{name}.jsonl.gz", "rt", encoding="utf-8") as lines:
        rows = [json.loads(line) for line in lines]
    sizes = Counter(row["group"] for row in rows)
    for row in rows:
        unit = row["raw"] if sizes[row["group"]] > _LARGEST_PAPER else row["group"]
        row["fold"] = crc32(unit.encode()) % FOLDS
    return rows


def examples(rows: list[dict]) -> list[Example]:
    """Without the rows whose numbers could not be told apart, or that hold tags, which the labeller never meets."""
    usable = [row for row in rows if not row.get("loose") and "</" not in row["raw"]]
    return [Example(row["raw"], [tuple(span) for span in row["spans"]]) for row in usable]
