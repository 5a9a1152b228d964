"""What is read from the user's files."""

from refpipe.tables.declare import COUNT, FLAG, INTEGER, TEXT, TEXTS, Column, Table

_DESCRIPTION = (
    Column("work_id", TEXT, "The user's id, a Web of Science UT, or an id that is stable across runs."),
    Column("title", TEXT, "Title, without markup."),
    Column("authors", TEXT, "Authors in order, as 'Family, Given; Family, Given'."),
    Column("year", INTEGER, "Year of publication."),
    Column("container", TEXT, "Full name of the journal, book or proceedings."),
    Column("container_abbrev", TEXT, "Abbreviated name of the container."),
    Column("volume", TEXT, "Volume, as printed."),
    Column("issue", TEXT, "Issue, as printed."),
    Column("first_page", TEXT, "First page, as printed."),
    Column("last_page", TEXT, "Last page, as printed."),
    Column("article_number", TEXT, "Article number, where a journal uses one in place of pages."),
    Column("doi", TEXT, "DOI, bare and lower-case."),
    Column("arxiv_id", TEXT, "arXiv id, bare and without version."),
    Column("bibcode", TEXT, "ADS bibcode."),
    Column("type", TEXT, "journal-article, proceedings-article, book, chapter, thesis, preprint, erratum, ..."),
    Column("abstract", TEXT, "Abstract."),
    Column("pmid", TEXT, "PubMed id."),
    Column("first_author_indexed", TEXT, "The first author as the database spells it in references (WoS's AU)."),
    Column("subject_areas", TEXT, "The database's subject areas, separated by '; '."),
    Column("other_ids", TEXTS, "Further ids by which a reference may name the work, as 'scheme:value'."),
)
_FOR_FILTERING = (
    Column("keywords", TEXT, "The authors' keywords, then the database's, separated by '; '."),
    Column("language", TEXT, "The language's English name; several are separated by '; '."),
    Column("affiliations", TEXT, "The authors' distinct addresses or institutions, separated by '; '."),
    Column("times_cited", INTEGER, "Citations in the whole of the source database, when the record was exported."),
)
WORK_COLUMNS = (*_DESCRIPTION, *_FOR_FILTERING)
BULKY_COLUMNS = ("abstract", "keywords", "affiliations")  # long, and of no use in telling which work is meant

SOURCE_RECORDS = Table(
    "source_records",
    "One row per record read, before records of one work are merged.",
    (
        *_DESCRIPTION,
        Column("id_origin", TEXT, "Who gave work_id: user, ut, source (another database) or made."),
        Column("source_format", TEXT, "The format in which the record came."),
        Column("source_file", TEXT, "The file in which the record came."),
        *_FOR_FILTERING,
    ),
)

CATALOGUE_RECORDS = Table(
    "catalogue_records",
    "One row per record copied from the shared catalogue: a reference's candidate, a citing work or a label's work.",
    (
        *SOURCE_RECORDS.columns,
        Column("is_matched", FLAG, "False if only gold or a verdict names it, so that no matcher may see it."),
    ),
)

CITING_ID = Column("citing_id", TEXT, "The citing record's id, as in its file.")
CITING_YEAR = Column("citing_year", INTEGER, "Year of the citing work; null if unknown.")
REF_ID = Column("ref_id", TEXT, "The entry's id: the user's, or one that is stable across runs.")

RAW_REFERENCES = Table(
    "raw_references",
    "One row per entry of a reference list, as it was given.",
    (
        REF_ID,
        CITING_ID,
        CITING_YEAR,
        Column("position", INTEGER, "Place in the list, from 1."),
        Column("raw", TEXT, "The entry exactly as read."),
        Column("source_file", TEXT, "The file in which the entry came."),
        Column("kind", TEXT, "cr, text, latex, bibtex, ris, xml, json or id; null if the string itself must tell."),
        Column("key", TEXT, "The entry's label in its file, such as a \\bibitem key."),
        Column("clean_text", TEXT, "The entry without markup; null if it has none."),
        Column("tagged_fields", TEXT, "JSON object of the fields that the entry's markup names."),
    ),
    by_year=True,
)

INPUT_PROBLEMS = Table(
    "input_problems",
    "One row per thing that could not be read.",
    (
        Column("source_file", TEXT, "The file."),
        Column("line", COUNT, "Line or row, from 1; null if the whole file is meant."),
        Column("cause", TEXT, "What was wrong."),
        Column("text", TEXT, "The text that was not read."),
    ),
)

TABLES = (SOURCE_RECORDS, RAW_REFERENCES, INPUT_PROBLEMS)
