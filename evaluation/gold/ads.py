"""Prints the ads matcher's accuracy on the half of the citing papers that it was developed on, and on the other."""

import argparse
import zlib
from pathlib import Path

import numpy as np
import pyarrow.compute as pc

from evaluation.corpora import CORPORA, LinkingCorpus
from refpipe.evaluate.metrics import count_matches
from refpipe.match.ads import ads_matcher
from refpipe.match.decide import link


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=CORPORA)
    folder = parser.parse_args().corpora
    print("| Corpus | Rows | References | Precision | Recall |\n|---|---|---|---|---|")
    for name in ("astro", "astro-ocr"):
        corpus = LinkingCorpus(name, folder / name)
        links = link(corpus.parsed, corpus.catalogue, ads_matcher())
        is_seen = np.array([zlib.crc32(paper.encode()) % 2 == 0 for paper in corpus.raw["citing_id"].to_pylist()])
        developed = pc.field("ref_id").isin(corpus.raw["ref_id"].filter(is_seen).combine_chunks())
        parts = {
            "development half": corpus.gold.filter(developed),
            "held-out half": corpus.gold.filter(~developed),
            "held-out half, hard": corpus.gold.filter(~developed & (pc.field("hard") == "1")),
            "all": corpus.gold,
        }
        for label, gold in parts.items():
            found = count_matches(links, gold).measures()
            print(f"| {name} | {label} | {len(gold):,} | {found['precision']:.1%} | {found['recall']:.1%} |")


if __name__ == "__main__":
    main()
