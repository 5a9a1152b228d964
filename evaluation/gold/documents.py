"""The LaTeX and XML samples against their expected values: python -m evaluation.gold.documents [SHARED] [--misses]"""

import csv
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa
from anyascii import anyascii

from refpipe.parsing import parse_references
from refpipe.read import read_source
from refpipe.read.collect import LISTED_REFERENCES
from refpipe.read.source import Source
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.text.latex import latex_to_text

Parts = list[dict[str, Any]]
Check = tuple[str, bool, str]  # what was checked, whether it was right, and the case

_XML_FIELDS = {"family": "first_author_family", "year": "year", "volume": "volume", "first_page": "first_page"}


def parsed_entries(path: Path) -> list[tuple[str | None, Parts]]:
    """Each entry's key, and its rows of parsed_references."""
    batches = [rows for table, rows in read_source(Source(path, path.name)) if table is LISTED_REFERENCES]
    raw = RAW_REFERENCES.conform(pa.concat_tables(batches))
    parts = defaultdict(list)
    for row in parse_references(raw).to_pylist():
        parts[row["ref_id"]].append(row)
    return [(row["key"], parts[row["ref_id"]]) for row in raw.to_pylist()]


def latex_checks(folder: Path) -> Iterator[Check]:
    by_key = {}
    for row in _rows(folder / "expected.csv"):
        entries = parsed_entries(folder / row["file"])
        by_key |= {(row["file"], key): parts[0] for key, parts in entries}
        counts = {
            f"items_with_{column}": sum(any(part[column] for part in parts) for _, parts in entries)
            for column in ("doi", "arxiv_id")
        }
        for name, count in ({"items": len(entries)} | counts).items():
            yield f"LaTeX files: {name}", count == int(row[name]), f"{row['file']}: {count}, not {row[name]}"
    for row in _rows(folder / "fields.csv"):
        found = by_key[row["file"], row["key"]]
        for name in row["printed"].split():
            value = found[name] or (found["article_number"] if name == "first_page" else None)
            case = f"{row['file']}: {value!r}, not {row[name]!r}, in {found['text']}"
            is_right = _folded(value) == _folded(latex_to_text(row[name]))
            yield from ((f"LaTeX fields: {kind}", is_right, case) for kind in (name, "all"))


def xml_checks(folder: Path) -> Iterator[Check]:
    for row in _rows(folder / "expected.csv"):
        entries = parsed_entries(folder / row["file"])
        yield "XML files: references", len(entries) == int(row["references"]), f"{row['file']}: {len(entries)}"
        for name, column in _XML_FIELDS.items():
            value = entries[0][1][0][column]
            yield "XML first references: fields", _folded(value) == _folded(row[name]), f"{row['file']}: {name} {value}"


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def _folded(value: object) -> str:
    return re.sub(r"[^a-z0-9]", "", anyascii(str(value or "")).lower())


def main(shared: Path, shows_misses: bool) -> None:
    right, total = Counter[str](), Counter[str]()
    for name, is_right, case in (*latex_checks(shared / "samples/latex"), *xml_checks(shared / "samples/xml")):
        right[name] += is_right
        total[name] += 1
        if shows_misses and not is_right and not name.endswith("all"):
            print(name, case)
    print("| Check | Right | Of | % |\n|---|---|---|---|")
    for name in sorted(total):
        print(f"| {name} | {right[name]:,} | {total[name]:,} | {100 * right[name] / total[name]:.1f} |")


if __name__ == "__main__":
    folders = [argument for argument in sys.argv[1:] if argument != "--misses"]
    main(Path(folders[0] if folders else "../shared"), "--misses" in sys.argv)
