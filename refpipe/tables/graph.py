"""The graph: its nodes and its edges."""

from refpipe.tables import analysis, sci2
from refpipe.tables.declare import COUNT, INTEGER, REAL, TEXT, Column, Table
from refpipe.tables.inputs import CATALOGUE_RECORDS, CITING_YEAR, REF_ID, WORK_COLUMNS
from refpipe.tables.links import PART

WORKS = Table("works", "One row per work in the catalogue.", WORK_COLUMNS)

WORK_IDS = Table(
    "work_ids",
    "One row per id that a source gave a work.",
    (
        Column("source_id", TEXT, "The id in the source."),
        Column("work_id", TEXT, "The work that the record is part of."),
        Column("reason", TEXT, "Why the record was merged into that work; null if the work has the record's id."),
        Column("confidence", REAL, "How likely that merge is right; null likewise."),
    ),
)

POSSIBLE_DUPLICATES = Table(
    "possible_duplicates",
    "One row per pair of works that look like one, but were not merged.",
    (
        Column("work_id", TEXT, "The work with the lower id."),
        Column("other_id", TEXT, "The other work; the same one, if different records have its id."),
        Column("reason", TEXT, "What they share, and what keeps them apart."),
        Column("confidence", REAL, "How likely they are one work, by their fields alone."),
    ),
)

VERSION_LINKS = Table(
    "version_links",
    "One row per preprint: its published version, if the catalogue has one.",
    (
        Column("preprint_id", TEXT, "The preprint."),
        Column("status", TEXT, "resolved, ambiguous or unresolved."),
        Column("work_id", TEXT, "The published version; null unless resolved."),
        Column("confidence", REAL, "The best candidate's score."),
        Column("reason", TEXT, "Why."),
        Column("conflicting_id", TEXT, "A work that the preprint's identifier names, against the other evidence."),
    ),
)

CITATION_EDGES = Table(
    "citation_edges",
    "One row per distinct citing and cited work. A published version stands for its preprint.",
    (
        Column("citing_id", TEXT, "The citing work."),
        Column("cited_id", TEXT, "The cited work."),
        CITING_YEAR,
        Column("confidence", REAL, "The highest confidence among the links that give this edge."),
    ),
    by_year=True,
)

CORRECTION_LINKS = Table(
    "correction_links",
    "One row per reference from an erratum to the work that it corrects. These are not in citation_edges.",
    (
        Column("erratum_id", TEXT, "The erratum."),
        Column("work_id", TEXT, "The corrected work."),
        CITING_YEAR,
        Column("reason", TEXT, "Why this is taken for the corrected work."),
    ),
    by_year=True,
)

OUTER_WORKS = Table(
    "outer_works",
    "One row per cited work that is not in the catalogue, with the fields of its commonest spelling.",
    (
        Column("outer_id", TEXT, "An id from the spelling that was cited first, so later references leave it."),
        Column("text", TEXT, "The commonest spelling, of those with an author if there are any."),
        Column("first_author_family", TEXT, "Family name of the first author, or an organisation's name."),
        Column("authors", TEXT, "Authors in order, as 'Family, Given; Family, Given'."),
        Column("year", INTEGER, "Year of publication."),
        Column("title", TEXT, "Title."),
        Column("container", TEXT, "Journal, book or proceedings; in a CR string, the source."),
        Column("volume", TEXT, "Volume."),
        Column("first_page", TEXT, "First page."),
        Column("article_number", TEXT, "Article number."),
        Column("doi", TEXT, "DOI, also if only a quarter of the references give it."),
        Column("arxiv_id", TEXT, "arXiv id, likewise."),
        Column("citations", COUNT, "Distinct works that cite it."),
        Column("spellings", COUNT, "Distinct strings among its references."),
        Column("family_id", TEXT, "Shared by the editions and reprints of one work: the first cited one's outer_id."),
        Column("reason", TEXT, "What verdicts decided about it; null if none names it."),
    ),
)

OUTER_LINKS = Table(
    "outer_links",
    "One row per reference to a work that is not in the catalogue.",
    (REF_ID, PART, Column("outer_id", TEXT, "The cited work, in outer_works.")),
)

TABLES = (
    CATALOGUE_RECORDS,
    WORKS,
    WORK_IDS,
    POSSIBLE_DUPLICATES,
    VERSION_LINKS,
    CITATION_EDGES,
    CORRECTION_LINKS,
    OUTER_WORKS,
    OUTER_LINKS,
)
VIEWS = (*analysis.VIEWS, *sci2.VIEWS)
