"""Prints the accuracy of every matcher and of the baseline on every gold corpus, as Markdown.

The learned matcher is trained anew for each fold and each left-out corpus, so no figure is from rows that it saw.
The baseline needs tantivy.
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

from evaluation.corpora import CORPORA, FAMILIES, LinkingCorpus, fold_of, folds_of_papers, is_set_aside, load_corpora
from evaluation.groups import read_table
from evaluation.training import links as training
from refpipe.catalogue.works import Catalogue, build_catalogue
from refpipe.compare.journals import journal_names
from refpipe.evaluate.metrics import count_matches
from refpipe.match.decide import link
from refpipe.match.learned import LearnedMatcher
from refpipe.match.learned.examples import Examples
from refpipe.match.matcher import Matcher
from refpipe.match.registry import MATCHERS, MatcherOptions

_HALVED = ("wos-cr", "pmc-glutton", "astro", "acl-pdf")
_BASELINE_NEEDS = ["container_abbrev", "volume", "issue", "first_page", "last_page"]
Corpora = dict[str, LinkingCorpus]
Links = dict[str, pa.Table]


def trained_on(examples: Iterable[Examples]) -> LearnedMatcher:
    return LearnedMatcher(training.trained_on(examples), journal_names(None))


def fold_matchers(folds: dict[str, int], examples: dict[str, list[Examples]]) -> list[LearnedMatcher]:
    """Each is trained without the citing papers of its fold."""
    joined = Examples.joined([batch for found in examples.values() for batch in found])
    owners = np.array([folds.get(paper, -1) for paper in joined.owners])
    return [trained_on([joined.only(owners != fold)]) for fold in sorted(set(folds.values()))]


def cross_validated(
    parsed: pa.Table, catalogue: Catalogue, folds: dict[str, int], matchers: list[LearnedMatcher]
) -> pa.Table:
    owners = np.array([folds[paper] for paper in parsed["citing_id"].to_pylist()])
    return pa.concat_tables(
        link(parsed.filter(owners == fold), catalogue, matcher) for fold, matcher in enumerate(matchers)
    )


def without_half(corpus: LinkingCorpus, folds: dict[str, int], matchers: list[LearnedMatcher]) -> str:
    """How many references link to something else once their work is taken out of the catalogue."""
    gone = pa.array({work_id for work_id in corpus.gold["work_id"].to_pylist() if work_id and fold_of(work_id, 2)})
    orphans = corpus.gold.filter(pc.field("work_id").isin(gone))["ref_id"].combine_chunks()
    catalogue = build_catalogue(corpus.works.filter(~pc.field("work_id").isin(gone)))
    links = cross_validated(corpus.parsed.filter(pc.field("ref_id").isin(orphans)), catalogue, folds, matchers)
    wrong = len(pc.unique(links.filter(pc.field("status") == "resolved")["ref_id"]))
    return f"{corpus.name}: {wrong} of {len(orphans):,} ({wrong / len(orphans):.2%})"


def left_out(corpora: Corpora, examples: dict[str, list[Examples]]) -> Links:
    links = {}
    for family in FAMILIES:
        matcher = trained_on(batch for name, found in examples.items() if name not in family for batch in found)
        links |= {name: link(corpora[name].parsed, corpora[name].catalogue, matcher) for name in family}
    return links


def baseline(script: Path, corpus: LinkingCorpus) -> pa.Table:
    with tempfile.TemporaryDirectory() as folder:
        works, path = Path(folder) / "works.csv.gz", Path(folder) / "links.csv"
        given = read_table(corpus.path("works"))
        given.reindex(columns=given.columns.union(_BASELINE_NEEDS), fill_value="").to_csv(works, index=False)
        command = [sys.executable, script, works, corpus.path("references"), path]
        subprocess.run(command, check=True, capture_output=True)
        rows = pyarrow.csv.read_csv(path)
    status = pc.if_else(pc.equal(rows["work_id"], ""), "unresolved", "resolved")
    return rows.append_column("status", status).append_column("part", pa.repeat(1, len(rows)))


def cell(links: pa.Table, gold: pa.Table, *, in_full: bool = False) -> str:
    found = count_matches(links, gold).measures()
    f1, precision, recall = (100 * (found[measure] or 0) for measure in ("f1", "precision", "recall"))
    return f"**{f1:.2f}** {precision:.1f}/{recall:.1f}" if in_full else f"{f1:.2f}"


def set_aside(corpus: LinkingCorpus) -> pa.Table:
    rows = corpus.raw.filter(pa.array(map(is_set_aside, corpus.raw["citing_id"].to_pylist()), pa.bool_()))
    return corpus.gold.filter(pc.field("ref_id").isin(rows["ref_id"].combine_chunks()))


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
    for low, high in ((0.5, 0.7), (0.7, 0.9), (0.9, 1)):
        chosen = (confidence > low) & (confidence <= high)
        lines.append(
            f"| {low} to {high} | {chosen.sum():,} | {confidence[chosen].mean():.1%} | {is_right[chosen].mean():.1%} |"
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
    folds = folds_of_papers(corpora, options.folds)
    of_folds = fold_matchers(folds, examples)
    learned = {name: cross_validated(c.parsed, c.catalogue, folds, of_folds) for name, c in corpora.items()}
    print(
        *calibration(corpora, learned), "\nLinked to something else, with half of the cited works taken out:", sep="\n"
    )
    print(*(without_half(corpora[name], folds, of_folds) for name in _HALVED), sep="\n")

    unseen, others = left_out(corpora, examples), [name for name in matchers if name != "learned"]
    script = options.corpora.parent / "baselines" / "search_and_validate.py"
    header = ["Corpus", "`learned`", "set aside", "left out", *(f"`{name}`" for name in others), "baseline"]
    print("\n|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    for name, corpus in corpora.items():
        cells = [cell(learned[name], corpus.gold, in_full=True), cell(learned[name], set_aside(corpus))]
        found = [unseen[name], *(link(corpus.parsed, corpus.catalogue, matchers[other]) for other in others)]
        cells += [cell(links, corpus.gold) for links in (*found, baseline(script, corpus))]
        print(f"| `{name}` | {' | '.join(cells)} |", flush=True)

    print("\n| Olensky | Linked of 23 missed | To a wrong work | Linked of 27 false |\n|---|---|---|---|")
    print(*(olensky(corpora, matcher) for matcher in matchers.values()), sep="\n")


if __name__ == "__main__":
    main()
