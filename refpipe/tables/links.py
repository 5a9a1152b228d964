"""From a reference's fields to its link."""

from refpipe.tables.declare import FLAG, INTEGER, REAL, TEXT, TEXTS, Column, Table
from refpipe.tables.inputs import CITING_ID, CITING_YEAR, REF_ID

PART = Column("part", INTEGER, "Which of the entry's cited works, from 1.")

PARSED_REFERENCES = Table(
    "parsed_references",
    "One row per cited work in an entry, with its fields as printed.",
    (
        REF_ID,
        PART,
        CITING_ID,
        CITING_YEAR,
        Column("kind", TEXT, "How the entry was written: cr, text, latex, bibtex, xml, json or id."),
        Column("text", TEXT, "This part of the entry, without markup."),
        Column("first_author_family", TEXT, "Family name of the first author, or an organisation's name."),
        Column("authors", TEXT, "Authors in order, as 'Family, Given; Family, Given'."),
        Column("collaboration", TEXT, "A collaboration or other group author."),
        Column("editors", TEXT, "Editors, written as authors are."),
        Column("year", INTEGER, "Year of the cited work."),
        Column("title", TEXT, "Title."),
        Column("container", TEXT, "Journal, book or proceedings; in a CR string, the source."),
        Column("volume", TEXT, "Volume."),
        Column("issue", TEXT, "Issue."),
        Column("first_page", TEXT, "First page."),
        Column("last_page", TEXT, "Last page."),
        Column("article_number", TEXT, "Article number."),
        Column("publisher", TEXT, "Publisher or institution."),
        Column("doi", TEXT, "The first DOI, bare and lower-case."),
        Column("other_dois", TEXTS, "Further DOIs in the entry, and other readings of a broken one."),
        Column("arxiv_id", TEXT, "arXiv id, bare and without version."),
        Column("bibcode", TEXT, "ADS bibcode."),
        Column("pmid", TEXT, "PubMed id."),
        Column("isbn", TEXT, "ISBN, without hyphens."),
        Column("url", TEXT, "A web address that is none of the identifiers."),
        Column("record_id", TEXT, "A database's own id for the cited record, as 'scheme:value'. It links directly."),
        Column("annotation", TEXT, "IN PRESS, UNPUB, THESIS and the like."),
        Column("other_information", TEXT, "PII, PMID, UNSP, patent numbers and what fits no other field."),
        Column("has_inherited_authors", FLAG, "The authors come from the entry before, as after 'ibid.' or a dash."),
    ),
    by_year=True,
)

SOURCE_NAMES = Table(
    "source_names",
    "One row per spelling of a source that the references with a DOI teach.",
    (
        Column("spelling", TEXT, "As references write it, in lower case and without punctuation."),
        Column("name", TEXT, "The source of the works that their DOIs name."),
        Column("works", INTEGER, "How many works show this."),
    ),
)

CANDIDATE_MATCHES = Table(
    "candidate_matches",
    "One row per work that the matcher kept as a candidate for a reference.",
    (
        REF_ID,
        PART,
        CITING_YEAR,
        Column("work_id", TEXT, "The candidate."),
        Column("rank", INTEGER, "1 for the reference's best candidate."),
        Column("score", REAL, "From 0 to 1: a probability (learned), or the strictness of the rule that fits."),
        Column("reason", TEXT, "The rule that fits, or what agrees and differs."),
    ),
    by_year=True,
)

RESOLVED_LINKS = Table(
    "resolved_links",
    "One row per row of parsed_references: its link, or why it has none.",
    (
        REF_ID,
        PART,
        CITING_YEAR,
        Column("status", TEXT, "resolved, ambiguous (several works fit equally), unresolved or ignored (not tried)."),
        Column("work_id", TEXT, "The cited work; null unless resolved."),
        Column("confidence", REAL, "The best candidate's score; null if there is none."),
        Column("matcher", TEXT, "The matcher that decided."),
        Column("reason", TEXT, "Why."),
    ),
    by_year=True,
)

TABLES = (PARSED_REFERENCES, SOURCE_NAMES, CANDIDATE_MATCHES, RESOLVED_LINKS)
