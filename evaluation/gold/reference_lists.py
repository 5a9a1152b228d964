"""How well plain-text lists are cut into entries: python -m evaluation.gold.reference_lists [SHARED]

Real references are set as lists in several layouts. An entry is right if it comes back with exactly its own words.
"""

import csv
import gzip
import random
import sys
import textwrap
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from refpipe.read.formats.reference_list.layout import entries_in

CORPORA = ("wos-cr", "scopus", "acl-pdf", "pmc-elife", "pmc-glutton", "cora-citeseer", "astro-ocr")
LISTS_PER_CORPUS = 40
LIST_SIZE = 30


def _wrapped(text: str, width: int, indent: str = "") -> str:
    return textwrap.fill(text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


LAYOUTS: dict[str, Callable[[int, str, int], str]] = {
    "one a line": lambda number, text, width: text,
    "[1], wrapped": lambda number, text, width: _wrapped(f"[{number}] {text}", width),
    "1., wrapped": lambda number, text, width: _wrapped(f"{number}. {text}", width),
    "hanging": lambda number, text, width: _wrapped(text, width, "   "),
    "blank lines": lambda number, text, width: _wrapped(text, width) + "\n",
    "wrapped only": lambda number, text, width: _wrapped(text, width),
}


def reference_lists(corpus: Path) -> Iterator[list[str]]:
    by_paper = defaultdict(list)
    with gzip.open(corpus / "references.csv.gz", "rt", encoding="utf-8") as rows:
        for row in csv.DictReader(rows):
            by_paper[row["citing_id"]].append(" ".join(row["raw"].split()))
    texts = [text for paper in by_paper.values() for text in paper if text]
    lists = [paper[:LIST_SIZE] for paper in by_paper.values() if len(paper) >= 10]
    yield from (lists or [texts[at : at + LIST_SIZE] for at in range(0, len(texts), LIST_SIZE)])[:LISTS_PER_CORPUS]


def main(shared: Path) -> None:
    print("| Corpus | Entries | " + " | ".join(LAYOUTS) + " |\n|---|---|" + "---|" * len(LAYOUTS))
    for corpus in CORPORA:
        widths, right, total = random.Random(1), Counter[str](), 0
        for texts in reference_lists(shared / "corpora" / corpus):
            total, width = total + len(texts), widths.randint(55, 110)
            for name, layout in LAYOUTS.items():
                page = "\n".join(layout(number, text, width) for number, text in enumerate(texts, 1))
                pieces = entries_in(page.split("\n"))
                found = {" ".join(text.split()) for piece in pieces for text in (piece.body, piece.raw)}
                right[name] += sum(text in found for text in texts)
        print(f"| {corpus} | {total:,} | " + " | ".join(f"{100 * right[name] / total:.1f}" for name in LAYOUTS) + " |")


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "../shared"))
