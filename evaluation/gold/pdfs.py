"""How well and how fast references are found in PDFs: python -m evaluation.gold.pdfs [SHARED]

Entries are paired one to one with gold's. A pair is right if its letters and digits are at least 90% alike.
"""

import csv
import gzip
import hashlib
import re
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import psutil
import pypdfium2
from rapidfuzz.distance import Indel

from refpipe.errors import InputError
from refpipe.read import read_source
from refpipe.read.collect import LISTED_REFERENCES
from refpipe.read.formats.reference_list.signs import letters_of
from refpipe.read.source import Source
from refpipe.store.process import collect_garbage_seldom

CORPORA = ("mixed-pdf", "jose-pdf", "excite-pdf")
TIMED_FILES = 500
_LABEL = re.compile(r"^\s*(\[[^\]]{1,12}\]|\(\d{1,3}\)|\d{1,3}[.)]?\s)")


class Score(NamedTuple):
    placement: str  # end or footnote
    is_held_out: bool
    matched: int
    found: int
    gold: int


def entries_in(path: Path) -> list[str]:
    with suppress(InputError):
        batches = read_source(Source(path, path.name))
        return [raw for table, rows in batches if table is LISTED_REFERENCES for raw in rows["raw"].to_pylist()]
    return []


def matched(found: Sequence[str], gold: Sequence[str]) -> int:
    ours, theirs = ([letters_of(_LABEL.sub("", text)) for text in texts] for texts in (found, gold))
    pairs = [(Indel.normalized_similarity(a, b), i, j) for i, a in enumerate(ours) for j, b in enumerate(theirs)]
    partners: dict[int, int] = {}
    for similarity, i, j in sorted(pairs, reverse=True):
        if similarity >= 0.9 and i not in partners and j not in partners.values():
            partners[i] = j
    return len(partners)


def scores(corpus: Path) -> Iterator[Score]:
    """The third of the files whose names have the lowest hashes was not looked at while the reader was written."""
    gold: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    with gzip.open(corpus / "gold.csv.gz", "rt", encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            gold[row["placement"]][row["file"]].append(row["raw"])
    for placement, files in sorted(gold.items()):
        for at, name in enumerate(sorted(files, key=lambda name: hashlib.sha256(name.encode()).digest())):
            found = entries_in(corpus / "pdfs" / name)
            yield Score(
                placement, at < round(len(files) / 3), matched(found, files[name]), len(found), len(files[name])
            )


def figures(rows: Sequence[Score]) -> tuple[float, float, float]:
    """Precision, recall and F1, in per cent."""
    right, found, gold = (sum(row[at] for row in rows) for at in (2, 3, 4))
    return 100 * right / max(found, 1), 100 * right / max(gold, 1), 200 * right / max(found + gold, 1)


def _bare_text(path: Path) -> None:
    with pypdfium2.PdfDocument(path) as pdf:
        for page in pdf:
            with closing(page), closing(page.get_textpage()) as text:
                text.get_text_range()


def _cpu_seconds(read: Callable[[Path], object], paths: Sequence[Path]) -> float:
    def so_far() -> float:
        return time.process_time() + sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children())

    start = so_far()
    for path in paths:
        read(path)
    return so_far() - start


def main(shared: Path) -> None:
    print("| Corpus | PDFs | F1 (precision, recall) | Held-out PDFs | F1 (precision, recall) |\n|---|---|---|---|---|")
    for corpus in CORPORA:
        rows = list(scores(shared / "corpora" / corpus))
        for placement in sorted({row.placement for row in rows}):
            part = [row for row in rows if row.placement == placement]
            groups = part, [row for row in part if row.is_held_out]
            cells = ("{0} | {3:.1f} ({1:.1f}, {2:.1f})".format(len(group), *figures(group)) for group in groups)
            print(f"| {corpus}, {placement} | {' | '.join(cells)} |")
    files = [path for corpus in CORPORA for path in sorted((shared / "corpora" / corpus / "pdfs").iterdir())]
    paths = list(islice(cycle(files), TIMED_FILES))
    collect_garbage_seldom()  # as in a run
    # In turns, so that a busy machine slows both alike.
    turns = [paths[at : at + 10] for at in range(0, len(paths), 10)]
    bare, ours = map(
        sum, zip(*((_cpu_seconds(_bare_text, turn), _cpu_seconds(entries_in, turn)) for turn in turns), strict=True)
    )
    print(f"\n{len(paths)} PDFs take {ours:.1f} CPU seconds: {ours / bare:.2f} times PDFium's bare text ({bare:.1f})")


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "../shared"))
