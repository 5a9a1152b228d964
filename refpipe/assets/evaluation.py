"""How accurate the links are, and what the references get wrong."""

from refpipe.assets import checks
from refpipe.assets.inputs import gold, matcher, threshold, verdicts
from refpipe.assets.wiring.declare import asset
from refpipe.evaluate import coding
from refpipe.evaluate.study import STUDY_TABLES, study, warn_of_problems
from refpipe.store.run import Run
from refpipe.tables.evaluation import EVALUATION_OUTCOMES, LINK_INACCURACIES
from refpipe.tables.graph import WORK_IDS, WORKS
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import CANDIDATE_MATCHES, PARSED_REFERENCES, RESOLVED_LINKS


@asset(
    *STUDY_TABLES,
    deps=[gold, verdicts, matcher, threshold, RAW_REFERENCES, PARSED_REFERENCES, CANDIDATE_MATCHES, WORKS, WORK_IDS],
    checks=[checks.f1_floor],
)
def evaluation_metrics(run: Run) -> None:
    """Every matcher, scored on the gold and the verdicts. It reads no link, so no verdict flatters a matcher."""
    for table, rows in zip(STUDY_TABLES, study(run), strict=True):
        run.store.write(table, [rows])
    warn_of_problems(run)


@asset(LINK_INACCURACIES, deps=[RESOLVED_LINKS, EVALUATION_OUTCOMES, PARSED_REFERENCES, WORKS])
def link_inaccuracies(run: Run) -> None:
    """What each reference gets wrong about the work that it cites."""
    with run.store.connect() as database:
        run.store.write(LINK_INACCURACIES, coding.link_inaccuracies(database))
