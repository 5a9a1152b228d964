"""The gold corpora that say which records, or which references, are of one work."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from evaluation.corpora import CORPORA, LinkingCorpus, fold_of
from refpipe.parsing import parse_references
from refpipe.read import read_source
from refpipe.read.source import Source
from refpipe.tables.inputs import RAW_REFERENCES, SOURCE_RECORDS

REVIEWS = ("haematology", "stroke", "digital_work")
CLUSTERED = ("wos-outer", "wos-cr", "scopus", "acl-pdf", "pmc-glutton", "cora-citeseer", "astro", "astro-ocr")


@dataclass
class Grouped:
    """Rows of parsed_references or source_records, each with its work and with what decides its fold."""

    name: str
    rows: pa.Table
    works: np.ndarray  # '' where gold only says that it is none of the others, and None where it is silent
    owners: np.ndarray

    def folds(self, count: int) -> np.ndarray:
        return np.array([fold_of(owner, count) for owner in self.owners])

    def pair_counts(self, groups: np.ndarray, scored: np.ndarray) -> np.ndarray:
        """The correct, made and true pairs of the scored rows. A pair counts a half at each end."""
        frame = pd.DataFrame({"work": self.works, "group": groups, "scored": scored})[self.works.astype(bool)]
        keys = (["work", "group"], ["group"], ["work"])
        return np.array([(frame.groupby(by).scored.transform("size") - 1)[frame.scored].sum() / 2 for by in keys])


def read_table(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def read_records(path: Path) -> pa.Table:
    found = read_source(Source(path, path.name, True, True))
    return SOURCE_RECORDS.conform(pa.concat_tables(rows for table, rows in found if table is SOURCE_RECORDS))


def clustered_references(name: str, folder: Path = CORPORA) -> Grouped:
    references, gold = (read_table(folder / name / f"{table}.csv.gz") for table in ("references", "gold"))
    labels = dict(zip(gold.ref_id, gold.family if name == "wos-outer" else gold.work_id, strict=True))
    if name == "wos-outer":
        parsed = parse_references(
            RAW_REFERENCES.conform({name: references[name] for name in ("ref_id", "citing_id", "raw")})
        )
    else:
        parsed = LinkingCorpus(name, folder / name).parsed
    rows = parsed.select(["ref_id", "part", "text"]).to_pylist()
    works = np.array([labels.get(row["ref_id"]) if row["part"] == 1 else None for row in rows], object)
    # wos-outer was sampled by author. astro-ocr repeats astro's references under the same works' ids.
    authors = [re.match("[a-z]*", row["text"].lower())[0] for row in rows]
    owners = authors if name == "wos-outer" else [work or author for work, author in zip(works, authors, strict=True)]
    return Grouped(name, parsed, works, np.array(owners, object))


def clustered_records(name: str, folder: Path = CORPORA) -> Grouped:
    if name == "dblp-acm":
        records = pa.concat_tables(read_records(folder / name / f"{table}.csv.gz") for table in ("dblp", "acm"))
        gold = read_table(folder / name / "gold.csv.gz")
        twins = dict(zip(gold.acm_id, gold.dblp_id, strict=True))
        works = [twins.get(work_id, work_id) for work_id in records["work_id"].to_pylist()]
    else:
        records = read_records(folder / "dedup-reviews" / name / "works.csv.gz")
        clusters = dict(read_table(folder / "dedup-reviews" / name / "gold.csv.gz").values)
        works = [clusters[ids[0].removeprefix("record:")] for ids in records["other_ids"].to_pylist()]
    return Grouped(name, records, np.array(works, object), np.array(works, object))
