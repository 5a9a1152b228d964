"""Examples for the model that merges records."""

from collections.abc import Iterable
from random import Random

import numpy as np
import pyarrow as pa

from evaluation.groups import Grouped
from evaluation.training.damage import Citation, damage
from evaluation.training.fitting import fit, pair_examples, weighted
from evaluation.training.invented import invented_works
from evaluation.training.retitling import content_words
from evaluation.training.twins import Work, thinned
from refpipe.compare.evidence import Evidence
from refpipe.compare.journals import journal_names
from refpipe.compare.model import Model
from refpipe.compare.pairs import Pairs
from refpipe.graph.duplicates import candidate_pairs
from refpipe.match.learned.examples import Examples
from refpipe.tables.inputs import SOURCE_RECORDS

_NAMES = """family family_in_name first_initial cited_authors_in_work authors_in_text authors_shared more_authors
work_authors years_apart volume volume_edits volume_is_dated issue place place_edits page_in_range page_letters_differ
last_page work_pages source source_abbreviates work_source_abbreviates source_cited_share source_work_share
source_swapped section_differs title cited_title_inside title_size cited_title_size title_shared title_lookalike
title_swapped title_swapped_commonness title_swapped_marks title_cited_marks title_work_marks title_cited_before
title_cited_among title_cited_after title_work_before title_work_among title_work_after title_cited_share
title_work_share cites_main_title cites_meeting work_is_meeting work_is_book_or_thesis work_is_report types_differ"""
NAMES = tuple(_NAMES.split())


def examples_of(corpus: Grouped) -> Examples:
    records = corpus.rows.set_column(0, "work_id", pa.array(map(str, range(len(corpus.rows))), pa.string()))
    fields, vaguer, fuller = candidate_pairs(lambda: [records], pa.array([], pa.string()))
    rows = fields["work_id"].cast(pa.int64()).to_numpy()
    found = Evidence(Pairs.within(fields, vaguer, fuller), journal_names())
    examples = pair_examples(found, NAMES, corpus.works[rows], corpus.owners[rows])
    return weighted(examples, 0.3 if corpus.name == "invented" else 2)


def distinct_records(works: pa.Table) -> Grouped:
    """A catalogue's records with different DOIs, among which are real look-alikes."""
    records = SOURCE_RECORDS.conform(works.filter(works["doi"].is_valid()))
    dois = np.array(records["doi"].to_pylist(), object)
    return Grouped("distinct", records, dois, np.full(len(dois), "", object))


def invented_records(works: pa.Table, count: int) -> Grouped:
    random = Random(2)
    plain, twins = invented_works(works, count, random)
    records = [
        record
        for work in plain[:count]
        for record in (work, _as_another_database_has_it(work, random.choice(plain)["title"], random))
    ]
    for work in plain[count : count + count // 6]:
        if (work["first_page"] or "").isdigit() and work["volume"]:
            records += [work | random.choice([{}, {"last_page": None}]), _namesake(work, random.choice(plain), random)]
    records += [_thin(work, random) for pair in twins for work in pair]
    ids = np.array([record["work_id"] for record in records], object)
    blanks = dict.fromkeys(("doi", "arxiv_id", "bibcode", "pmid"))
    return Grouped(
        "invented", SOURCE_RECORDS.from_rows([row | blanks for row in records]), ids, np.full(len(ids), "", object)
    )


def _namesake(work: Work, other: Work, random: Random) -> Work:
    """An abstract or a talk with the paper's title and year. Unlike a reference, a record seldom has a wrong page."""
    page = int(work["first_page"]) + random.choice([random.randint(1, 9), random.randint(10, 900)])
    twin = work | {"work_id": f"twin of {work['work_id']}", "first_page": str(page), "last_page": None, "issue": None}
    topic = " ".join(content_words(other["title"] or "")[:2])
    meeting = f"Proceedings of the {topic} {random.choice(['Workshop', 'Conference'])}"
    return twin | random.choice(
        [{}, {"container": meeting, "container_abbrev": None, "volume": None, "first_page": None}]
    )


def _thin(work: Work, random: Random) -> Work:
    numbers = dict.fromkeys(("volume", "issue", "first_page", "last_page", "article_number"))
    return work | numbers if random.random() < 0.25 else thinned(work, random) if random.random() < 0.3 else work


def _as_another_database_has_it(work: Work, translation: str, random: Random) -> Work:
    cited = Citation.of(work)
    damage(cited, random.choice([0, 1, 1]), random, "B E F I J K M N O")
    if cited.page and cited.last_page not in ("", cited.page) and random.random() < 0.02:
        return work | {"title": translation, "container": cited.source or None}
    if cited.year and cited.page and random.random() < 0.05:  # the year in which it was first online
        cited.year = str(int(cited.year) - 1)
    fields = {
        "authors": "; ".join(", ".join(filter(None, name)) for name in cited.authors),
        "year": cited.year and int(cited.year),
        "title": cited.title,
        "container": random.choice([cited.source, cited.abbrev]) or cited.source,
        "volume": cited.volume and (work["volume"] if work["volume"] == str(work["year"]) else cited.volume),
        "issue": cited.issue,
        "first_page": cited.page,
        "last_page": cited.last_page,
        "article_number": None,
        "container_abbrev": None,
    }
    if random.random() < 0.05:  # a volume of a series, under its own title
        fields["container"] = translation if cited.volume and cited.page else fields["container"]
    return _thin(work | {name: value or None for name, value in fields.items()}, random)


def trained_on(examples: Iterable[Examples]) -> Model:
    return fit(Examples.joined(list(examples)), NAMES, trees=250, depth=6)
