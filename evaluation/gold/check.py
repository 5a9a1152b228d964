"""Scores `refpipe check`: on planted errors (hallmark), and by its alarms on published references."""

import argparse
import hashlib
from collections import Counter

from evaluation.corpora import CORPORA, LinkingCorpus, is_set_aside
from refpipe.check.files import check_files
from refpipe.check.results import Checked, Verdict
from refpipe.store.reporter import Reporter
from refpipe.store.settings import Settings

PARTS = {False: "development", True: "set aside"}


def checked(corpus: LinkingCorpus, file: str) -> dict[str | None, Checked]:
    settings = Settings((str(corpus.folder / file),), (str(corpus.path("works")),))
    return {entry.key: entry for entry in check_files(settings, Reporter())}


def planted(file: str) -> dict[str, tuple[int, float, float, float]]:
    """For each part: entries, then recall, false alarms and F1 of 'not confirmed'."""
    corpus = LinkingCorpus("hallmark", CORPORA / "hallmark")
    entries, figures = checked(corpus, file), {}
    for is_aside, part in PARTS.items():
        rows = [
            r for r in corpus.gold.to_pylist() if (hashlib.sha256(r["key"].encode()).digest()[0] % 3 == 0) == is_aside
        ]
        counts = Counter((row["label"] == "wrong", not entries[row["key"]].passes) for row in rows)
        caught, missed, false = counts[True, True], counts[True, False], counts[False, True]
        f1 = 2 * caught / (2 * caught + missed + false)
        figures[part] = len(rows), caught / (caught + missed), false / (false + counts[False, False]), f1
    return figures


def published(name: str) -> dict[str, list[Checked]]:
    """For each part, the references whose work is in the catalogue."""
    corpus = LinkingCorpus(name, CORPORA / name)
    entries = checked(corpus, "references.csv.gz")
    papers = dict(zip(corpus.raw["ref_id"].to_pylist(), corpus.raw["citing_id"].to_pylist(), strict=True))
    linked = [row["ref_id"] for row in corpus.gold.to_pylist() if row["work_id"]]
    return {
        part: [entries[key] for key in linked if is_set_aside(papers[key]) == aside] for aside, part in PARTS.items()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--alarms", choices=PARTS.values(), help="list that part's alarms on published references")
    options = parser.parse_args()
    print("| hallmark | Entries | Recall | False alarms | F1 |\n|---|---|---|---|---|")
    for file in ("bibliography.bib", "references.csv.gz"):
        for part, (count, *shares) in planted(file).items():
            print(f"| {file}, {part} | {count} |", " | ".join(f"{share:.1%}" for share in shares), "|")
    print("\n| Published | References | Not confirmed |\n|---|---|---|")
    for name in ("pmc-elife", "acl-pdf"):
        for part, entries in published(name).items():
            alarms = [entry for entry in entries if entry.worst.verdict is not Verdict.CONFIRMED]
            print(f"| {name}, {part} | {len(entries)} | {len(alarms)} ({len(alarms) / len(entries):.1%}) |")
            for entry in sorted(alarms, key=lambda entry: entry.key or "") if options.alarms == part else ():
                print(entry.text, "\n   ", entry.worst.verdict, [tuple(found) for found in entry.worst.differences])


if __name__ == "__main__":
    main()
