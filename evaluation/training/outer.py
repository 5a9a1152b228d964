"""Examples for the model that says whether two references cite one work, or editions of one."""

from collections import Counter
from collections.abc import Iterable
from functools import cache
from random import Random

import numpy as np
import pandas as pd
import pyarrow as pa

from evaluation.corpora import CORPORA
from evaluation.groups import Grouped
from evaluation.training.fitting import fit, pair_examples, sampled, weighted
from evaluation.training.invented import invented_works, parsed_and_labels, reference_to, scanned_copy
from refpipe.compare.evidence import Evidence
from refpipe.compare.journals import journal_names
from refpipe.compare.model import Model
from refpipe.compare.pairs import Pairs
from refpipe.graph.outer.judging import candidate_pairs, shortlisted
from refpipe.graph.outer.spellings import (
    PARSED_SOURCE_COLUMNS,
    Sources,
    source_columns,
    spelling_fields,
    with_spellings,
)
from refpipe.match.learned.examples import Examples
from refpipe.parsing import parse_references
from refpipe.read import read_source
from refpipe.read.source import Source
from refpipe.tables.inputs import RAW_REFERENCES

# Far fewer than for links, since a collection has more such pairs than references.
_NAMES = """family family_in_name work_family_in_name family_size first_initial initials_fit family_in_text
second_family_in_text cited_authors_in_work author_letters_in_text years_apart year_edits other_volume_fits_year volume
volume_edits volume_is_dated volume_is_year place place_later place_edits place_digits page_in_range page_is_one
page_inside_cited page_letters_differ last_page issue swapped volume_and_page_misread outline_misread numbers_explained
numbers_unexplained source source_abbreviates source_inside source_size work_source_size section_differs source_shared
source_swapped source_swapped_marks source_cited_marks source_work_marks source_cited_after source_work_before
source_work_among source_cited_share source_work_share title title_in_text cited_title_inside title_size
cited_title_size title_shared title_lookalike title_swapped title_swapped_commonness title_swapped_marks
title_cited_marks title_work_marks title_cited_before title_cited_among title_cited_after title_work_before
title_work_among title_work_after title_closing book_shared book_cited_share book_swapped_marks text_start text_end
is_cr work_is_cr is_garbled work_is_garbled theses serials cites_meeting work_is_meeting only_cited_is_report
work_is_report collections fewer_uses work_uses vaguer_style"""
NAMES = tuple(_NAMES.split())
_WEIGHTS = {"wos-outer": 5, "acl-pdf": 2, "astro-ocr": 2, "wos-cr": 3, "astro": 3, "scanned": 0.5, "invented": 0.3}


def examples_of(corpus: Grouped) -> Examples:
    """A sample of authors cannot show which books have many, so wos-outer counts again within a whole export."""
    batches = [_examples(corpus, [corpus.rows])]
    if corpus.name == "wos-outer":
        batches = [weighted(batch, 0.5) for batch in (*batches, _examples(corpus, [corpus.rows, *_whole_export()]))]
    if corpus.name == "astro":
        raw = RAW_REFERENCES.conform({"ref_id": np.arange(len(corpus.rows)), "raw": corpus.rows["text"]})
        scans = [scanned_copy(raw, seed) for seed in range(3)]
        rows = np.concatenate([scan["ref_id"].cast(pa.int64()).to_numpy() for scan in scans])
        batches.append(
            _examples(Grouped("scanned", pa.concat_tables(scans), corpus.works[rows], corpus.owners[rows]), [])
        )
    return Examples.joined(batches)


@cache
def _whole_export() -> list[pa.Table]:
    files = sorted((CORPORA.parent / "exports" / "archaeology").glob("*.gz"))
    found = (
        rows for path in files for table, rows in read_source(Source(path, path.name)) if "raw" in rows.column_names
    )
    return [parse_references(RAW_REFERENCES.conform(rows)).select(PARSED_SOURCE_COLUMNS) for rows in found]


def _examples(corpus: Grouped, collection: list[pa.Table]) -> Examples:
    journals, texts = journal_names(), np.array(corpus.rows["text"].to_pylist(), object)
    labelled, counts = np.flatnonzero(pd.notna(corpus.works)), Counter(texts)
    rows = labelled[np.unique(texts[labelled], return_index=True)[1]]
    uses = np.array([counts[text] for text in texts[rows]])
    sources = Sources((pa.table(source_columns(batch)) for batch in collection), journals)
    fields = spelling_fields(with_spellings(corpus.rows.take(rows)), uses, sources).combine_chunks()
    vaguer, fuller = candidate_pairs(fields.append_column("number", pa.array(np.arange(len(fields)))))
    works = corpus.works[rows]
    is_known = (works[vaguer] != "") | (works[fuller] != "")
    pairs = Pairs.within(fields, vaguer, fuller).only(shortlisted(fields, vaguer, fuller)[1] & is_known)
    examples = pair_examples(Evidence(pairs, journals), NAMES, works, corpus.owners[rows])
    found = dict(zip(NAMES, examples.features.T, strict=True))
    if corpus.name == "invented":
        # Twins that differ past the end of a cut title, and spellings with nothing in common, would teach guessing.
        is_unnumbered = (found["place"] != 1) & (found["volume"] != 1) & (found["title"] < 0)
        is_alike = np.maximum(found["source_cited_share"], found["book_cited_share"])
        is_identical = (found["source_cited_share"] == 1) & (
            found["source_work_among"] + found["source_work_marks"] == 0
        )
        is_guess = np.where(
            examples.labels, is_alike < 0.5, is_identical & (found["volume"] < 0) & (found["place"] < 0)
        )
        examples.weights[is_unnumbered & is_guess] *= 0.1
    is_plain = ~examples.labels & (found["title"] >= 0) & (found["title_in_text"] < 0.6) & (found["place"] != 1)
    return sampled(weighted(examples, _WEIGHTS.get(corpus.name, 1)), is_plain, 3_000)


def invented_references(works: pa.Table, count: int, book_share: float = 0.06) -> Grouped:
    """A few references to each work, some of them to other editions, and one to each twin."""
    random = Random(1)
    plain, twins = invented_works(works, count, random, book_share)
    references = []
    for work in plain[:count]:
        is_indexed = random.random() < max(book_share, 0.5)
        for copy in range(3):
            later = random.randint(1, 25) if work["type"] == "book" and work["year"] and random.random() < 0.3 else 0
            edition = work | {"year": work["year"] + later} if later else work
            references.append(reference_to(edition, random, is_damaged=copy > 0, is_indexed=is_indexed))
    for pair in twins:
        style = random.random()
        references += [
            reference_to(work, Random(random.choice([style, random.random()])), is_damaged=False) for work in pair
        ]
    parsed, labels = parsed_and_labels(references)
    cited = np.array(labels["work_id"].to_pylist(), object)[parsed["ref_id"].cast(pa.int64()).to_numpy()]
    return Grouped("invented", parsed, cited, np.full(len(cited), "", object))


def trained_on(examples: Iterable[Examples]) -> Model:
    return fit(Examples.joined(list(examples)), NAMES, trees=250, rate=0.1)
