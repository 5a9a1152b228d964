"""Trains the four models that ship, on every gold corpus."""

import argparse
import json

import pyarrow as pa

from evaluation.corpora import CORPORA, LinkingCorpus, load_corpora
from evaluation.groups import CLUSTERED, REVIEWS, clustered_records, clustered_references
from evaluation.training import duplicates, links, outer, versions
from refpipe.compare.model import SHIPPED, Model
from refpipe.graph.versions.model import SHIPPED_WEIGHTS
from refpipe.match.learned.examples import Examples


def _works(name: str) -> pa.Table:
    return LinkingCorpus(name, CORPORA / name).works


def other_outer_examples() -> list[Examples]:
    """Those that come from no gold references."""
    counts = {"wos-tail": 3_000, "pmc-elife": 3_000, "astro": 3_000, "acl-pdf": 1_500}
    corpora = [outer.invented_references(_works(name), count) for name, count in counts.items()]
    books = outer.invented_references(_works("wos-cr"), 3_000, book_share=0.9)
    return list(map(outer.examples_of, [*corpora, books]))


def other_duplicate_examples() -> list[Examples]:
    """Those that come from no gold for merging."""
    catalogues = [_works(name) for name in ("wos-tail", "pmc-elife", "acl-pdf")]
    corpora = [duplicates.invented_records(works, 4_000) for works in catalogues]
    return [duplicates.examples_of(corpus) for corpus in (*corpora, *map(duplicates.distinct_records, catalogues[:2]))]


def _trained(question: str) -> Model:
    match question:
        case "links":
            return links.trained_on(batch for corpus in load_corpora().values() for batch in links.examples_of(corpus))
        case "duplicates":
            real = (duplicates.examples_of(clustered_records(name)) for name in ("dblp-acm", *REVIEWS))
            return duplicates.trained_on([*other_duplicate_examples(), *real])
        case _:
            return outer.trained_on(
                [*other_outer_examples(), *(outer.examples_of(clustered_references(name)) for name in CLUSTERED)]
            )


def main() -> None:
    questions = ["links", "duplicates", "outer", "versions"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=questions, action="append")
    for question in parser.parse_args().only or questions:
        if question == "versions":
            corpus = versions.VersionCorpus()
            SHIPPED_WEIGHTS.write_text(json.dumps(corpus.trained_on(corpus.examples())._asdict(), indent=2) + "\n")
        else:
            _trained(question).save(SHIPPED / f"{question}.npz")
        print(f"trained {question}", flush=True)


if __name__ == "__main__":
    main()
