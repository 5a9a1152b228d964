"""Prints the accuracy of every matcher and of the baseline on every gold corpus, as Markdown.

The learned matcher is trained anew for each fold and each left-out corpus, so no figure is from rows that it saw.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from evaluation.corpora import CORPORA, FAMILIES, NAMES, LinkingCorpus, folds_of_papers, load_corpora
from evaluation.training import links as training
from refpipe.catalogue.works import build_catalogue
from refpipe.compare.journals import journal_names
from refpipe.evaluate.metrics import count_matches
from refpipe.match.decide import link
from refpipe.match.learned import LearnedMatcher
from refpipe.match.learned.examples import Examples
from refpipe.match.matcher import Matcher
from refpipe.match.registry import MATCHERS, MatcherOptions

Corpora = dict[str, LinkingCorpus]
Links = dict[str, pa.Table]


def trained_on(examples: Iterable[Examples]) -> LearnedMatcher:
    return LearnedMatcher(training.trained_on(examples), journal_names(None))


def cross_validated(corpora: Corpora, examples: dict[str, list[Examples]], count: int) -> Links:
    folds = folds_of_papers(corpora, count)

    def fold_of(papers: Iterable[str]) -> np.ndarray:
        return np.array([folds.get(paper, -1) for paper in papers])

    links: dict[str, list[pa.Table]] = {name: [] for name in corpora}
    for fold in range(count):
        batches = (batch for found in examples.values() for batch in found)
        matcher = trained_on(batch.only(fold_of(batch.owners) != fold) for batch in batches)
        for name, corpus in corpora.items():
            held_out = corpus.parsed.filter(fold_of(corpus.parsed["citing_id"].to_pylist()) == fold)
            links[name].append(link(held_out, corpus.catalogue, matcher))
    return {name: pa.concat_tables(found) for name, found in links.items()}


def left_out(corpora: Corpora, examples: dict[str, list[Examples]]) -> Links:
    links = {}
    for family in FAMILIES:
        matcher = trained_on(batch for name, found in examples.items() if name not in family for batch in found)
        links |= {name: link(corpora[name].parsed, corpora[name].catalogue, matcher) for name in family}
    return links


def baseline(script: Path, corpus: LinkingCorpus) -> pa.Table:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "links.csv"
        command = [sys.executable, script, corpus.path("works"), corpus.path("references"), path]
        subprocess.run(command, check=True, capture_output=True)
        rows = pyarrow.csv.read_csv(path)
    status = pc.if_else(pc.equal(rows["work_id"], ""), "unresolved", "resolved")
    return rows.append_column("status", status).append_column("part", pa.repeat(1, len(rows)))


def table_row(label: str, corpora: Corpora, links: Links, *, only_hard: bool = False) -> str:
    cells = []
    for name in NAMES:
        gold = corpora[name].gold
        found = count_matches(links[name], gold.filter(pc.field("hard") == "1") if only_hard else gold).measures()
        f1, precision, recall = (100 * (found[measure] or 0) for measure in ("f1", "precision", "recall"))
        cells.append(f"**{f1:.2f}** {precision:.1f} / {recall:.1f}")
    return f"| {label} | {' | '.join(cells)} |"


def olensky(corpora: Corpora, matcher: Matcher) -> str:
    corpus = LinkingCorpus("olensky", Path(__file__).parents[1] / "olensky", ".csv")
    links = link(corpus.parsed, build_catalogue(pa.concat_tables([corpus.works, corpora["wos-cr"].works])), matcher)
    missed, false = (count_matches(links, corpus.gold.filter(pc.field("table") == name)) for name in ("A3", "A4"))
    return f"| {matcher.name} | {missed.correct} | {missed.incorrect} | {false.incorrect} |"


def calibration(corpora: Corpora, links: Links) -> list[str]:
    """For links alone, since a reference without one names no work that could be right."""
    scored = pa.concat_tables(
        links[name]
        .filter(pc.field("status") == "resolved")
        .join(corpus.gold.select(["ref_id", "work_id"]).rename_columns(["ref_id", "target"]), "ref_id")
        for name, corpus in corpora.items()
    )
    confidence = scored["confidence"].to_numpy()
    is_right = pc.equal(scored["work_id"], scored["target"]).fill_null(False).to_numpy()
    lines = ["| Confidence | Links | Mean confidence | Right |", "|---|---|---|---|"]
    for low, high in ((0, 0.8), (0.8, 0.95), (0.95, 0.99), (0.99, 1)):
        chosen = (confidence > low) & (confidence <= high)
        lines.append(
            f"| up to {high} | {chosen.sum():,} | {confidence[chosen].mean():.1%} | {is_right[chosen].mean():.1%} |"
        )
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=CORPORA)
    parser.add_argument("--folds", type=int, default=5)
    options = parser.parse_args()
    corpora = load_corpora(options.corpora)
    examples = {name: training.examples_of(corpus) for name, corpus in corpora.items()}
    matchers = {name: make(MatcherOptions()) for name, make in MATCHERS.items()}

    learned = cross_validated(corpora, examples, options.folds)
    print(f"| **F1** precision / recall | {' | '.join(NAMES)} |\n{'|---' * (len(NAMES) + 1)}|")
    print(table_row("learned, cross-validated", corpora, learned))
    print(table_row("the same, hard rows only", corpora, learned, only_hard=True), flush=True)
    print(table_row("learned, corpus left out", corpora, left_out(corpora, examples)), flush=True)
    for name, matcher in matchers.items():
        if name != "learned":
            print(table_row(name, corpora, {key: link(c.parsed, c.catalogue, matcher) for key, c in corpora.items()}))
    script = options.corpora.parent / "baselines" / "search_and_validate.py"
    try:
        print(table_row("baseline", corpora, {name: baseline(script, corpus) for name, corpus in corpora.items()}))
    except subprocess.CalledProcessError as error:
        print(f"The baseline did not run (it needs tantivy): {error.stderr.decode().splitlines()[-1]}", file=sys.stderr)

    print("", *calibration(corpora, learned), sep="\n")
    print("\n| Olensky | Linked of 23 missed | To a wrong work | Linked of 27 false |\n|---|---|---|---|")
    print(*(olensky(corpora, matcher) for matcher in matchers.values()), sep="\n")


if __name__ == "__main__":
    main()
