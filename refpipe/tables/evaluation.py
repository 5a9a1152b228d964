"""Gold, and how the matchers do against it."""

from refpipe.tables.declare import COUNT, REAL, TEXT, Column, Table, View
from refpipe.tables.inputs import REF_ID

CORPUS = Column("corpus", TEXT, "The gold corpus, named after its file.")

GOLD_LINKS = Table(
    "gold_links",
    "One row per labelled reference.",
    (CORPUS, REF_ID, Column("work_id", TEXT, "The true target; null if it is not in the catalogue.")),
)

EVALUATION_METRICS = Table(
    "evaluation_metrics",
    "One row per gold corpus and matcher, with the measures of Olensky, Schmidt and van Eck.",
    (
        CORPUS,
        Column("matcher", TEXT, "The matcher."),
        Column("correct", COUNT, "Links to the true target."),
        Column("incorrect", COUNT, "Links to another work, or where gold says that there is none."),
        Column("missed", COUNT, "True targets that were not linked. A link to the wrong work counts here too."),
        Column("precision", REAL, "correct / (correct + incorrect)."),
        Column("recall", REAL, "correct / (correct + missed)."),
        Column("f1", REAL, "Harmonic mean of precision and recall."),
        Column("missed_proportion", REAL, "missed / (correct + missed)."),
        Column("incorrect_proportion", REAL, "incorrect / (correct + incorrect)."),
    ),
)

TABLES = (GOLD_LINKS, EVALUATION_METRICS)
VIEWS: tuple[View, ...] = ()
