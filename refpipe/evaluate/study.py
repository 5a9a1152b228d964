"""A project's gold of every origin, and each matcher's accuracy on it."""

from functools import partial
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import load_catalogue
from refpipe.evaluate.decisions import Decisions, Sample
from refpipe.evaluate.doi_gold import DOI_CORPUS, only_decidable, without_identifiers
from refpipe.evaluate.gold import corpus_names, read_gold
from refpipe.evaluate.labels import Labels
from refpipe.evaluate.metrics import metric_rows
from refpipe.evaluate.outcomes import find_outcomes
from refpipe.evaluate.pairs.kinds import KINDS
from refpipe.evaluate.pairs.verdicts import pair_problems
from refpipe.match.registry import MATCHERS, MatcherOptions, trained_papers
from refpipe.store.matching import catalogue_folder, citation_counts, parsed_rows_of
from refpipe.store.run import Run
from refpipe.tables.evaluation import (
    EVALUATION_METRICS,
    EVALUATION_OUTCOMES,
    GOLD_LINKS,
    LABEL_PROBLEMS,
)
from refpipe.tables.graph import WORKS

STUDY_TABLES = (GOLD_LINKS, EVALUATION_OUTCOMES, EVALUATION_METRICS)
_WARNED_PROBLEMS = 10
_LABELS_WORTH_WORKERS = 30_000


def check_gold(run: Run) -> None:
    """Raises InputError for a gold file, or a file of decisions, that cannot be used."""
    for path in _gold_files(run).values():
        read_gold(path)
    decisions = Decisions(run.project.folder)
    if decisions.verdicts():
        decisions.samples()
    for kind in KINDS:
        decisions.pair_verdicts(kind)


def _gold_files(run: Run) -> dict[str, Path]:
    paths = [run.project.located(name) for name in run.settings.gold]
    return dict(zip(corpus_names(paths), paths, strict=True))


def study(run: Run) -> list[pa.Table]:
    """The rows of STUDY_TABLES."""
    check_gold(run)
    decisions = Decisions(run.project.folder)
    if not (run.settings.gold or run.settings.doi_gold or decisions.files()):
        return [table.empty() for table in STUDY_TABLES]
    with run.store.connect() as database:
        labels, samples = _labels(run, database)
        printed = labels.printed_dois() if run.settings.doi_gold else GOLD_LINKS.empty()
    gold = pa.concat_tables(labels.corpora)
    outcomes = _outcomes(run, gold, hide_identifiers=False)
    if len(printed):
        hidden = _outcomes(run, printed, hide_identifiers=True)
        printed, hidden = only_decidable(run.store.read(WORKS, ["work_id", "doi"]), printed, hidden)
        gold, outcomes = pa.concat_tables([gold, printed]), pa.concat_tables([outcomes, hidden])
    outcomes = outcomes.take(pc.sort_indices(pc.index_in(outcomes["corpus"], pc.unique(gold["corpus"]))))
    metrics = EVALUATION_METRICS.from_rows(list(metric_rows(outcomes, {sample.name: sample for sample in samples})))
    return [gold, outcomes, metrics]


def problems_with_labels(run: Run) -> list[pa.Table]:
    """The rows of label_problems."""
    check_gold(run)
    decisions = Decisions(run.project.folder)
    if not (run.settings.gold or run.settings.doi_gold or decisions.folder.exists()):
        return []
    with run.store.connect() as database:
        labels, _ = _labels(run, database)
        if run.settings.doi_gold:
            labels.printed_dois()
            if DOI_CORPUS not in pc.unique(run.store.read(GOLD_LINKS, ["corpus"])["corpus"]).to_pylist():
                labels.report(DOI_CORPUS, "no reference prints a DOI by which its link can be judged")
        return [*labels.problems, LABEL_PROBLEMS.from_rows(list(pair_problems(database, decisions)))]


def _labels(run: Run, database: duckdb.DuckDBPyConnection) -> tuple[Labels, list[Sample]]:
    decisions, labels = Decisions(run.project.folder), Labels(database, trained_papers(run.matcher_options))
    samples = [sample for sample in decisions.samples() if sample.strata] if decisions.files() else []
    for corpus, path in _gold_files(run).items():
        labels.add_file(path, corpus)
    labels.add_verdicts(decisions, samples)
    return labels, samples


def _outcomes(run: Run, labels: pa.Table, *, hide_identifiers: bool) -> pa.Table:
    """The matchers start again from the parsed references, so no verdict reaches what is measured."""
    if not len(labels):
        return EVALUATION_OUTCOMES.empty()
    parsed = parsed_rows_of(run, labels["ref_id"])
    parsed = without_identifiers(parsed) if hide_identifiers else parsed
    score = partial(_score, labels, parsed, catalogue_folder(run), citation_counts(run), run.matcher_options)
    done = run.workers.map([partial(score, name) for name in MATCHERS], is_large=len(parsed) >= _LABELS_WORTH_WORKERS)
    return pa.concat_tables(run.reporter.track(done, len(MATCHERS), EVALUATION_METRICS.name))


def _score(
    labels: pa.Table, parsed: pa.Table, catalogue: Path, citations: pa.Table, options: MatcherOptions, name: str
) -> pa.Table:
    return find_outcomes(labels, parsed, load_catalogue(catalogue), MATCHERS[name](options), citations)


def warn_of_problems(run: Run) -> None:
    problems = run.store.read(LABEL_PROBLEMS)
    for row in problems.slice(0, _WARNED_PROBLEMS).to_pylist():
        place = f", line {row['line']}" if row["line"] else ""
        run.reporter.warn(f"{row['source_file']}{place}: {row['cause']}")
    if (more := len(problems) - _WARNED_PROBLEMS) > 0:
        run.reporter.warn(f"the table label_problems has these problems with gold or verdicts, and {more:,} more")


def below_floor(run: Run) -> str | None:
    floor, matcher = run.settings.f1_floor, run.settings.matcher
    if floor is None:
        return None
    scores: dict[str, float | None] = dict.fromkeys(_gold_files(run))
    scores |= {
        row["corpus"]: row["f1"] for row in run.store.read(EVALUATION_METRICS).to_pylist() if row["matcher"] == matcher
    }
    low = [
        f"{'cannot be measured' if f1 is None else f'is {f1:.4f}'} on {corpus}"
        for corpus, f1 in scores.items()
        if f1 is None or f1 < floor
    ]
    if not scores:
        return f"the F1 floor is {floor:g}, but there is no gold to measure F1 on"
    return f"the F1 floor is {floor:g}, but F1 of the {matcher} matcher {' and '.join(low)}" if low else None
