"""What the published results say of themselves."""

from refpipe.tables.declare import INTEGER, TEXT, Column, Table

INCOMPLETE_YEARS = Table(
    "incomplete_years",
    "One row per citing year that a backfill of other years left behind. Empty if the results are whole.",
    (
        Column("citing_year", INTEGER, "Year of the citing works; null for those that have none."),
        Column(
            "status",
            TEXT,
            "missing (none of its references is here), or outdated (linked before the inputs or settings changed).",
        ),
    ),
)

TABLES = (INCOMPLETE_YEARS,)
