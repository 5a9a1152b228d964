"""Retractions and other notices."""

from refpipe.tables.declare import FLAG, TEXT, Column, Table, View

WORK_NOTICES = Table(
    "work_notices",
    "One row per notice about a work or an outer work. Empty without the setting retractions.",
    (
        Column("work_id", TEXT, "The work, or an outer_id."),
        Column("kind", TEXT, "retraction, expression_of_concern, correction or reinstatement."),
        Column("doi", TEXT, "The notice's own DOI."),
        Column("date", TEXT, "The notice's date, in ISO 8601."),
        Column("is_retracted", FLAG, "Whether the work stands retracted, after all its notices."),
    ),
)

CITATIONS_AFTER_RETRACTION = View(
    "citations_after_retraction",
    "One row per citation of a work that stands retracted, made in a later year than the retraction.",
    """select citing_id, cited_id, citing_year, retracted_on, all_edges.is_outer, label as cited_label
    from all_edges
    join (
        select work_id as cited_id, min("date") as retracted_on from work_notices
        where kind = 'retraction' and is_retracted group by work_id
    ) using (cited_id)
    left join node_labels on node_id = cited_id
    where citing_year > cast(retracted_on[:4] as integer)""",
)

TABLES = (WORK_NOTICES,)
VIEWS = (CITATIONS_AFTER_RETRACTION,)
