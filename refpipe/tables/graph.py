"""The graph: its nodes and its edges."""

from refpipe.tables.declare import REAL, TEXT, Column, Table, View
from refpipe.tables.inputs import CITING_YEAR, WORK_COLUMNS

WORKS = Table("works", "One row per work in the catalogue.", WORK_COLUMNS)

WORK_IDS = Table(
    "work_ids",
    "One row per id that a source gave a work.",
    (
        Column("source_id", TEXT, "The id in the source."),
        Column("work_id", TEXT, "The work that the record is part of."),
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
    ),
)

CITATION_EDGES = Table(
    "citation_edges",
    "One row per distinct citing and cited work.",
    (
        Column("citing_id", TEXT, "The citing work."),
        Column("cited_id", TEXT, "The cited work."),
        CITING_YEAR,
        Column("confidence", REAL, "The highest confidence among the links that give this edge."),
    ),
    by_year=True,
)

TABLES = (WORKS, WORK_IDS, VERSION_LINKS, CITATION_EDGES)
VIEWS: tuple[View, ...] = ()
