"""The gold corpora, read and parsed as a run would."""

import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import Catalogue, build_catalogue
from refpipe.parsing import parse_references
from refpipe.read import read_source
from refpipe.read.collect import LISTED_REFERENCES
from refpipe.read.formats.plain_table import cleaned, read_rows
from refpipe.read.source import Source
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import RAW_REFERENCES, SOURCE_RECORDS

CORPORA = Path(__file__).parent.parent.parent / "shared" / "corpora"
# Twins repeat each other's references, so they are left out together.
FAMILIES = (
    ("wos-cr", "wos-tail"),
    ("scopus",),
    ("acl-pdf",),
    ("pmc-elife", "pmc-glutton"),
    ("cora-citeseer",),
    ("dblp-scholar",),
    ("astro", "astro-ocr"),
)
NAMES = tuple(name for family in FAMILIES for name in family)


def fold_of(owner: str, count: int) -> int:
    return zlib.crc32(owner.encode()) % count


def is_set_aside(owner: str) -> bool:
    """The third of each corpus whose errors nobody reads, so that no feature or rule is shaped by them."""
    return fold_of(f"aside{owner}", 3) == 0


@dataclass
class LinkingCorpus:
    name: str
    folder: Path
    suffix: str = ".csv.gz"

    def path(self, table: str) -> Path:
        return self.folder / f"{table}{self.suffix}"

    @cached_property
    def works(self) -> pa.Table:
        return WORKS.conform(self._read("works"))

    @cached_property
    def gold(self) -> pa.Table:
        return pa.concat_tables(map(cleaned, read_rows(Source(self.path("gold"), "gold"))))

    @cached_property
    def raw(self) -> pa.Table:
        """The labelled references."""
        rows = RAW_REFERENCES.conform(self._read("references"))
        rows = rows.filter(pc.is_in(rows["ref_id"], self.gold["ref_id"].combine_chunks()))
        if self.name != "dblp-scholar":
            return rows
        # It has no citing papers, so all entries of one work go into one fold. The stand-in id names no work.
        targets = self.gold["work_id"].take(pc.index_in(rows["ref_id"], self.gold["ref_id"].combine_chunks()))
        owners = pc.binary_join_element_wise("of", pc.coalesce(targets, rows["ref_id"]), " ")
        return rows.set_column(rows.column_names.index("citing_id"), "citing_id", owners)

    @cached_property
    def parsed(self) -> pa.Table:
        # The rows are shuffled, so the entry before a dash is not the one that it repeats.
        places = pa.array(2 * np.arange(1, len(self.raw) + 1), pa.int32())
        return parse_references(self.raw.set_column(self.raw.column_names.index("position"), "position", places))

    @cached_property
    def catalogue(self) -> Catalogue:
        return build_catalogue(self.works)

    def _read(self, table: str) -> pa.Table:
        batches = read_source(Source(self.path(table), table))
        return pa.concat_tables(rows for kind, rows in batches if kind in (SOURCE_RECORDS, LISTED_REFERENCES))


def load_corpora(folder: Path = CORPORA) -> dict[str, LinkingCorpus]:
    return {name: LinkingCorpus(name, folder / name) for name in NAMES}


def folds_of_papers(corpora: dict[str, LinkingCorpus], count: int) -> dict[str, int]:
    """Each citing paper's fold. A paper of pmc-elife has another id in pmc-glutton, and is known by its strings."""
    papers = {paper for corpus in corpora.values() for paper in corpus.raw["citing_id"].to_pylist()}
    folds = {paper: fold_of(paper, count) for paper in papers}
    large, small = (corpora[name].raw.select(["raw", "citing_id"]).to_pydict() for name in ("pmc-glutton", "pmc-elife"))
    paper_of = dict(zip(*large.values(), strict=True))
    return folds | {paper: folds[paper_of[raw]] for raw, paper in zip(*small.values(), strict=True) if raw in paper_of}
