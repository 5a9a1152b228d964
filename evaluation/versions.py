"""Cross-validates the linking of preprints to published versions, and with --save trains the shipped model.

python -m evaluation.versions ../shared/corpora/versions [--save] [--errors]
"""

import argparse
import json
import zlib
from pathlib import Path

import pandas as pd
import pyarrow as pa
from sklearn.linear_model import LogisticRegression

from refpipe.graph.versions.candidates import candidate_pairs
from refpipe.graph.versions.decide import decide_links
from refpipe.graph.versions.model import SHIPPED, VersionModel
from refpipe.read import read_source
from refpipe.read.source import Source
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import SOURCE_RECORDS

FOLDS = 10
WRONG_LINK_COST = 2  # in missed links
THRESHOLD = WRONG_LINK_COST / (1 + WRONG_LINK_COST)  # the probability from which linking costs less

Gold = dict[str, str | None]


def read_works(path: Path) -> pa.Table:
    found = read_source(Source(path, path.name, True, True))
    return WORKS.conform(pa.concat_tables(rows for table, rows in found if table is SOURCE_RECORDS))


def of_preprints(pairs: pa.Table, gold: Gold) -> pa.Table:
    return pairs.filter(pa.array([name in gold for name in pairs["preprint_id"].to_pylist()]))


def linked(pairs: pa.Table, gold: Gold, model: VersionModel) -> Gold:
    links = decide_links(list(gold), [of_preprints(pairs, gold)], model)
    return dict(zip(gold, links["work_id"].to_pylist(), strict=True))


def counts(links: Gold, gold: Gold) -> tuple[int, int, int]:
    """Correct, incorrect and missed."""
    correct = sum(links[name] == true for name, true in gold.items() if true)
    return correct, sum(bool(links[name]) for name in gold) - correct, sum(map(bool, gold.values())) - correct


def train(pairs: pa.Table, gold: Gold) -> VersionModel:
    """Weights come from all pairs. They are scaled on each preprint's best pair, which alone can be linked."""
    frame = of_preprints(pairs, gold).to_pandas()
    names = list(frame.select_dtypes("number"))
    frame["is_true"] = frame.preprint_id.map(gold) == frame.work_id
    fit = LogisticRegression(C=10, max_iter=5000).fit(frame[names], frame.is_true)
    frame["margin"] = fit.decision_function(frame[names])
    best = frame.loc[frame.groupby("preprint_id").margin.idxmax()]
    scaling = LogisticRegression(C=10).fit(best[["margin"]], best.is_true)
    slope, shift = scaling.coef_.item(), scaling.intercept_.item()
    weights = dict(zip(names, (slope * fit.coef_[0]).round(3).tolist(), strict=True))
    return VersionModel(weights, round(slope * fit.intercept_.item() + shift, 3), round(THRESHOLD, 3))


def held_out(pairs: pa.Table, gold: Gold, folds: dict[str, object]) -> Gold:
    links: Gold = {}
    for fold in set(folds.values()):
        model = train(pairs, {name: true for name, true in gold.items() if folds[name] != fold})
        links |= linked(pairs, {name: true for name, true in gold.items() if folds[name] == fold}, model)
    return links


def report(method: str, links: Gold, gold: Gold) -> None:
    correct, incorrect, missed = counts(links, gold)
    print(
        f"{method}: {correct} correct, {incorrect} incorrect, {missed} missed, "
        f"precision {correct / (correct + incorrect):.2%}, recall {correct / (correct + missed):.2%}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--save", action="store_true", help="replace the shipped model with one trained on all rows")
    parser.add_argument("--errors", action="store_true", help="list the cross-validation's errors")
    options = parser.parse_args()
    preprints, works = (read_works(options.corpus / f"{name}.csv.gz") for name in ("preprints", "works"))
    labels = pd.read_csv(options.corpus / "gold.csv.gz", dtype=str, keep_default_na=False)
    gold = {row.preprint_id: row.work_id or None for row in labels.itertuples()}
    pairs = pa.concat_tables(candidate_pairs(preprints, [works]))
    rows = preprints.to_pylist()

    by_author = {row["work_id"]: zlib.crc32(row["authors"].split(",")[0].lower().encode()) % FOLDS for row in rows}
    links = held_out(pairs, gold, by_author)
    report(f"{FOLDS} folds by first author", links, gold)
    report("one server left out", held_out(pairs, gold, {row["work_id"]: row["container"] for row in rows}), gold)
    if options.errors:
        about = {
            row["work_id"]: f"{row['year']} {row['title']} | {(row['authors'] or '')[:80]}"
            for row in rows + works.to_pylist()
        }
        for name in (name for name in gold if links[name] != gold[name]):
            print(f"{name} {about[name]}\n  gold   {about.get(gold[name])}\n  linked {about.get(links[name])}")
    if options.save:
        SHIPPED.write_text(json.dumps(train(pairs, gold)._asdict(), indent=2) + "\n")


if __name__ == "__main__":
    main()
