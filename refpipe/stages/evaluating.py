"""Gold, and every matcher's accuracy on it."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.evaluate.gold import corpus_name, read_gold
from refpipe.evaluate.metrics import count_matches
from refpipe.match.catalogue import load_catalogue
from refpipe.match.decide import link
from refpipe.match.registry import MATCHERS
from refpipe.stages.matching import catalogue_folder, matcher_files
from refpipe.stages.stage import Run, Stage
from refpipe.tables.evaluation import EVALUATION_METRICS, GOLD_LINKS
from refpipe.tables.graph import WORKS
from refpipe.tables.links import PARSED_REFERENCES, RESOLVED_LINKS


def check_gold(run: Run) -> None:
    """Raises InputError for a gold file that cannot be used."""
    list(_gold_rows(run))


def _gold_rows(run: Run) -> Iterator[pa.Table]:
    for path in map(run.project.located, run.settings.gold):
        rows = read_gold(path)
        yield rows.append_column("corpus", pa.repeat(corpus_name(path), len(rows)))


def _gold(run: Run) -> None:
    run.store.write(GOLD_LINKS, _gold_rows(run))


def _evaluate(run: Run) -> None:
    given = run.store.digests(GOLD_LINKS, PARSED_REFERENCES, WORKS)
    run.derive(
        EVALUATION_METRICS, lambda: _metrics(run), given, run.settings.threshold, matcher_files(run.matcher_options)
    )


def _metrics(run: Run) -> Iterator[pa.Table]:
    gold = run.store.read(GOLD_LINKS)
    if not len(gold):
        return
    labelled = gold["ref_id"].combine_chunks()
    batches = (rows.filter(pc.is_in(rows["ref_id"], labelled)) for rows in run.store.batches(PARSED_REFERENCES))
    parsed = pa.concat_tables([PARSED_REFERENCES.empty(), *batches])
    catalogue = load_catalogue(catalogue_folder(run))
    for name in run.reporter.track(MATCHERS, len(MATCHERS), EVALUATION_METRICS.name):
        links = link(parsed, catalogue, MATCHERS[name](run.matcher_options))
        for corpus in pc.unique(gold["corpus"]).to_pylist():
            counts = count_matches(links, gold.filter(pc.equal(gold["corpus"], corpus)))
            yield EVALUATION_METRICS.from_rows([{"corpus": corpus, "matcher": name} | vars(counts) | counts.measures()])


STAGES = (
    Stage("read_gold", _gold, (GOLD_LINKS,), (RESOLVED_LINKS.name,)),
    Stage("evaluate", _evaluate, (EVALUATION_METRICS,), (GOLD_LINKS.name, RESOLVED_LINKS.name, WORKS.name)),
)
