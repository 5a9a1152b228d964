"""Pairwise precision and recall of outer works: each corpus's references are run with no catalogue.

python -m evaluation.outer_works ../shared/corpora/wos-cr ../shared/corpora/acl-pdf [--errors]
"""

import argparse
import tempfile
from pathlib import Path

import pandas as pd
import pyarrow as pa

from refpipe.graph.outer import OuterWorks
from refpipe.parsing import parse_references
from refpipe.tables.inputs import RAW_REFERENCES

MOST_ERRORS = 25


def clustered(corpus: Path) -> pd.DataFrame:
    """raw, work_id and outer_id of the references that gold links. The others are clustered too, but not scored."""
    references, gold = (pd.read_csv(corpus / f"{name}.csv.gz", dtype=str) for name in ("references", "gold"))
    parsed = parse_references(RAW_REFERENCES.conform(pa.Table.from_pandas(references)))
    with tempfile.TemporaryDirectory() as scratch:
        outer = OuterWorks(lambda columns: [parsed.select(columns)], lambda ids: ids, Path(scratch))
    links = pa.concat_tables(outer.links()).to_pandas().query("part == 1")
    return references.merge(gold.dropna(subset="work_id"), on="ref_id").merge(links, on="ref_id")


def pairs(links: pd.DataFrame, *by: str) -> pd.Series:
    sizes = links.groupby(list(by)).size()
    return sizes * (sizes - 1) // 2


def print_errors(links: pd.DataFrame, by: str, other: str) -> None:
    """The groups of one side that the other side splits, those that lose most pairs first."""
    lost = pairs(links, by) - pairs(links, by, other).groupby(by).sum()
    for name, count in lost[lost > 0].nlargest(MOST_ERRORS).items():
        print(f"{by} {name}: {count} pairs")
        for _, rows in links[links[by] == name].groupby(other):
            print(f"  {len(rows):4}  {' '.join(rows.raw.mode()[0].split())}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, nargs="+")
    parser.add_argument("--errors", action="store_true", help="list the wrong joins and the wrong splits")
    options = parser.parse_args()
    for corpus in options.corpora:
        links = clustered(corpus)
        correct, made, true = (pairs(links, *by).sum() for by in (("work_id", "outer_id"), ["outer_id"], ["work_id"]))
        print(f"{corpus.name}: {true:,} true pairs, precision {correct / made:.2%}, recall {correct / true:.2%}")
        if options.errors:
            print_errors(links, "outer_id", "work_id")
            print_errors(links, "work_id", "outer_id")


if __name__ == "__main__":
    main()
