"""Gold, and how the matchers do against it."""

from refpipe.tables.declare import COUNT, FLAG, INTEGER, REAL, TEXT, TEXTS, Column, Table
from refpipe.tables.evaluation_views import VIEWS
from refpipe.tables.inputs import CITING_YEAR, REF_ID
from refpipe.tables.links import PART

CORPUS = Column("corpus", TEXT, "A gold file's name, printed-dois, or the name of a reviewed random sample.")
MATCHER = Column("matcher", TEXT, "The matcher.")
_MARK = Column("mark", TEXT, "not_cited, double_record or correction: why a technically correct link is no citation.")
_STRATUM = Column("stratum", TEXT, "The group from which a sample drew the reference; null in other corpora.")
_WEIGHT = Column("weight", REAL, "How many references this one stands for; 1 outside samples.")

GOLD_LINKS = Table(
    "gold_links",
    "One row per labelled reference that is scored.",
    (
        CORPUS,
        REF_ID,
        Column("part", INTEGER, "The labelled part of the entry; null if its first resolved part is scored."),
        Column("work_id", TEXT, "The true target; null if it is not in the catalogue."),
        _MARK,
        _STRATUM,
        _WEIGHT,
    ),
)

LABEL_PROBLEMS = Table(
    "label_problems",
    "One row per row of gold, or stored verdict, that could not be used as it stands.",
    (
        Column("source_file", TEXT, "The file."),
        Column("line", COUNT, "Line or row, from 1; null if the whole file is meant."),
        Column("cause", TEXT, "What was wrong."),
        Column("text", TEXT, "The reference, or its id."),
    ),
)

EVALUATION_OUTCOMES = Table(
    "evaluation_outcomes",
    "One row per matcher and labelled reference: what the matcher did, before any verdict overrode it.",
    (
        CORPUS,
        MATCHER,
        REF_ID,
        PART,
        CITING_YEAR,
        Column("kind", TEXT, "How the entry was written: cr, text, latex, bibtex, xml, json or id."),
        Column("true_id", TEXT, "The true target; null if it is not in the catalogue."),
        Column("found_id", TEXT, "The work that the matcher linked; null if none."),
        Column("best_id", TEXT, "The best candidate, linked or not; null if there is none."),
        Column("tied_ids", TEXTS, "The works that fit about equally; null unless there are several."),
        Column("status", TEXT, "resolved, ambiguous or unresolved."),
        Column("confidence", REAL, "The best candidate's score."),
        Column("reason", TEXT, "Why."),
        Column("is_correct", FLAG, "Linked to the true target."),
        Column("is_incorrect", FLAG, "Linked to another work, or where gold says that there is none."),
        Column("is_missed", FLAG, "The true target was not linked."),
        _MARK,
        _STRATUM,
        _WEIGHT,
    ),
)

EVALUATION_METRICS = Table(
    "evaluation_metrics",
    "One row per gold corpus and matcher, with the measures of Olensky, Schmidt and van Eck.",
    (
        CORPUS,
        MATCHER,
        Column("correct", COUNT, "Links to the true target."),
        Column("incorrect", COUNT, "Links to another work, or where gold says that there is none."),
        Column("missed", COUNT, "True targets that were not linked. A link to the wrong work counts here too."),
        Column("precision", REAL, "correct / (correct + incorrect)."),
        Column("recall", REAL, "correct / (correct + missed)."),
        Column("f1", REAL, "Harmonic mean of precision and recall."),
        Column("missed_proportion", REAL, "missed / (correct + missed)."),
        Column("incorrect_proportion", REAL, "incorrect / (correct + incorrect)."),
        *(
            Column(f"{measure}_{end}", REAL, f"{word} end of the 95% interval of {measure}.")
            for measure in ("precision", "recall", "f1")
            for end, word in (("low", "Lower"), ("high", "Upper"))
        ),
        Column("labelled", COUNT, "References scored."),
        Column("is_weighted", FLAG, "The corpus is a sample: the measures are weighted, and the counts are not."),
    ),
)

LINK_INACCURACIES = Table(
    "link_inaccuracies",
    "One row per way in which a reference differs from the work that it is linked to, or that gold names.",
    (
        REF_ID,
        PART,
        Column("work_id", TEXT, "The target."),
        Column("is_linked", FLAG, "resolved_links has this link. If not, only gold has it."),
        Column("field", TEXT, "last_name, first_initial, second_initial, year, source, volume or page."),
        Column("code", TEXT, "Olensky's inaccuracy code, as in inaccuracy_codes."),
        Column("cited", TEXT, "The reference's value."),
        Column("correct", TEXT, "The target's value."),
    ),
)

TABLES = (GOLD_LINKS, LABEL_PROBLEMS, EVALUATION_OUTCOMES, EVALUATION_METRICS, LINK_INACCURACIES)

__all__ = ["TABLES", "VIEWS"]
