"""How accurate the links are, and what the references get wrong."""

from refpipe.assets import checks
from refpipe.assets.inputs import gold, matcher, merge_verdicts, outer_verdicts, threshold, verdicts, version_verdicts
from refpipe.assets.wiring.declare import asset
from refpipe.evaluate import coding
from refpipe.evaluate.study import STUDY_TABLES, problems_with_labels, study, warn_of_problems
from refpipe.graph.merge import RECORD_TABLES
from refpipe.store.matching import INDEXED_TABLES
from refpipe.store.run import Run
from refpipe.tables.evaluation import EVALUATION_OUTCOMES, GOLD_LINKS, LABEL_PROBLEMS, LINK_INACCURACIES
from refpipe.tables.graph import OUTER_LINKS, OUTER_WORKS, VERSION_LINKS, WORK_IDS, WORKS
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import CANDIDATE_MATCHES, PARSED_REFERENCES, RESOLVED_LINKS


@asset(
    *STUDY_TABLES,
    deps=[gold, verdicts, matcher, threshold, RAW_REFERENCES, PARSED_REFERENCES, CANDIDATE_MATCHES, *INDEXED_TABLES],
    checks=[checks.f1_floor],
)
def evaluation_metrics(run: Run) -> None:
    """Every matcher, scored on the gold and the verdicts. It reads no link, so no verdict flatters a matcher."""
    for table, rows in zip(STUDY_TABLES, study(run), strict=True):
        run.store.write(table, [rows])


@asset(
    LABEL_PROBLEMS,
    deps=[
        *(gold, verdicts, merge_verdicts, version_verdicts, outer_verdicts, matcher, GOLD_LINKS),
        *(*RECORD_TABLES, RAW_REFERENCES, PARSED_REFERENCES, RESOLVED_LINKS),
        *(WORKS, WORK_IDS, VERSION_LINKS, OUTER_WORKS, OUTER_LINKS),
    ],
)
def label_problems(run: Run) -> None:
    """Gold that cannot be used, and verdicts that no longer apply or that contradict each other."""
    run.store.write(LABEL_PROBLEMS, problems_with_labels(run))
    warn_of_problems(run)


@asset(LINK_INACCURACIES, deps=[RESOLVED_LINKS, EVALUATION_OUTCOMES, PARSED_REFERENCES, WORKS])
def link_inaccuracies(run: Run) -> None:
    """What each reference gets wrong about the work that it cites."""
    with run.store.connect() as database:
        run.store.write(LINK_INACCURACIES, run.workers.stream(coding.coded, coding.differing_pairs(database)))
