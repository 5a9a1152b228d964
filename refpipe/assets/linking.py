"""The catalogue, and the link from each reference to one of its works."""

from collections.abc import Callable, Iterator
from functools import partial

import pyarrow as pa

from refpipe.assets import checks
from refpipe.assets.inputs import catalogue, gold, input_files, matcher, merge_verdicts, services, threshold, verdicts
from refpipe.assets.wiring.declare import SOURCES, asset, yearly_asset
from refpipe.compare.taught import taught_sources
from refpipe.evaluate.decisions import Decisions
from refpipe.evaluate.pairs.kinds import MERGES
from refpipe.evaluate.pairs.verdicts import rulings_for
from refpipe.evaluate.verdicts import overridden, rulings_in_force
from refpipe.graph.database import batches, limit_memory
from refpipe.graph.duplicates import find_duplicates
from refpipe.graph.merge import POSSIBLE_DUPLICATES_QUERY, RECORD_TABLES, WORK_IDS_QUERY, WORKS_QUERY, merge_records
from refpipe.match.decide import decide
from refpipe.match.registry import MATCHERS
from refpipe.online.candidates import ask, asking_state, count_outcomes, may_have_answers
from refpipe.online.reasons import explain
from refpipe.store.copying import records_to_copy
from refpipe.store.files import stamp
from refpipe.store.inputs.rows import file_names, references_of
from refpipe.store.matching import (
    INDEXED_TABLES,
    amended_links,
    candidates_maker,
    citation_counts,
    years_naming_gone_works,
)
from refpipe.store.run import Run
from refpipe.store.steps import source_version
from refpipe.tables.graph import POSSIBLE_DUPLICATES, WORK_IDS, WORKS
from refpipe.tables.inputs import BULKY_COLUMNS, CATALOGUE_RECORDS, RAW_REFERENCES, SOURCE_RECORDS
from refpipe.tables.links import CANDIDATE_MATCHES, PARSED_REFERENCES, RESOLVED_LINKS, SOURCE_NAMES
from refpipe.tables.online import SERVICE_ANSWERS, SERVICE_DETAILS, SERVICE_RECORDS

_MEGABYTES_FOR_MERGING = 2000


@asset(CATALOGUE_RECORDS, deps=[catalogue, PARSED_REFERENCES, matcher, SOURCE_RECORDS, gold])
def catalogue_records(run: Run) -> None:
    """If the project has a shared catalogue, the records of it that the references may cite."""
    run.store.write(CATALOGUE_RECORDS, records_to_copy(run, source_version(SOURCES[matcher.key], run)))
    if run.settings.catalogue and run.settings.doi_gold:
        run.reporter.warn("the printed DOIs helped to pick works from the catalogue, so their estimate is too high")


@asset(
    SERVICE_ANSWERS,
    SERVICE_RECORDS,
    SERVICE_DETAILS,
    deps=[PARSED_REFERENCES, SOURCE_RECORDS, CATALOGUE_RECORDS, services, matcher, threshold],
    state=asking_state,
)
def service_records(run: Run) -> dict[str, int]:
    """If the project is online, what Crossref, arXiv and ADS offer for the references that its own records leave."""
    found = ask(run) if may_have_answers(run) else None
    run.store.write(SERVICE_ANSWERS, [found.answers] if found else [])
    run.store.write(SERVICE_RECORDS, [found.records] if found else [])
    run.store.write(SERVICE_DETAILS, [found.details] if found else [])
    return count_outcomes(run)


@asset(
    WORKS,
    WORK_IDS,
    POSSIBLE_DUPLICATES,
    deps=[*RECORD_TABLES, merge_verdicts],
    checks=[checks.names_works(WORK_IDS)],
)
def works(run: Run) -> None:
    """The catalogue: the records of one work are merged, and doubtful pairs are listed."""
    duplicates = find_duplicates(partial(_records, run), rulings=rulings_for(run, MERGES))
    with run.store.connect(*RECORD_TABLES) as database:
        limit_memory(database, _MEGABYTES_FOR_MERGING)
        merge_records(database, duplicates)
        run.store.write(WORKS, batches(database, WORKS_QUERY))
        run.store.write(WORK_IDS, batches(database, WORK_IDS_QUERY))
        run.store.write(POSSIBLE_DUPLICATES, batches(database, POSSIBLE_DUPLICATES_QUERY))
    if count := run.store.count(POSSIBLE_DUPLICATES):
        run.reporter.warn(f"works that look like one were kept apart; see the table possible_duplicates ({count:,})")


def _records(run: Run) -> Iterator[pa.Table]:
    columns = [name for name in SOURCE_RECORDS.schema.names if name not in BULKY_COLUMNS]
    yield SOURCE_RECORDS.empty().select(columns)
    for table in RECORD_TABLES:
        yield from run.store.batches(table, columns)


@asset(SOURCE_NAMES, deps=[input_files, WORKS], state=file_names)
def source_names(run: Run) -> None:
    """How this collection writes its sources. It reads the files, so that a backfill of some years learns from all."""
    columns = ["doi", "authors", "container", "container_abbrev"]
    run.store.write(SOURCE_NAMES, [taught_sources(references_of(run), partial(run.store.batches, WORKS, columns))])


@yearly_asset(
    CANDIDATE_MATCHES,
    deps=[PARSED_REFERENCES, *INDEXED_TABLES, SOURCE_NAMES, matcher],
    broken_years=partial(years_naming_gone_works, CANDIDATE_MATCHES),
)
def candidate_matches(run: Run) -> None:
    """The few works that each reference may cite, with their scores. A change rematches only those that it touches."""
    make = candidates_maker(run, source_version(SOURCES[matcher.key], run))
    run.remake_chunks(CANDIDATE_MATCHES, [PARSED_REFERENCES], make)


def _tie_breakers(run: Run) -> str | None:
    """Some matchers give a tie to the work that is cited most, so each year depends on all."""
    policy = MATCHERS[run.settings.matcher](run.matcher_options).policy
    return run.store.version(CANDIDATE_MATCHES) if policy.ties_to_most_cited else None


@yearly_asset(
    RESOLVED_LINKS,
    deps=[
        *(CANDIDATE_MATCHES, PARSED_REFERENCES, matcher, threshold),
        *(SERVICE_ANSWERS, services),
        *(verdicts, RAW_REFERENCES, WORKS, WORK_IDS),  # a verdict is found by its reference's text and its work's ids
    ],
    state=_tie_breakers,
    broken_years=partial(years_naming_gone_works, RESOLVED_LINKS),
    checks=[checks.no_reference_lost(RESOLVED_LINKS), checks.names_works(RESOLVED_LINKS)],
)
def resolved_links(run: Run) -> None:
    """The matcher's choice among each reference's candidates, unless a verdict overrides it."""
    name, decisions = run.settings.matcher, Decisions(run.project.folder)
    policy = MATCHERS[name](run.matcher_options).policy
    citations = citation_counts(run) if policy.ties_to_most_cited else None
    decided = partial(decide, matcher=name, policy=policy, citations=citations)
    amendments: list[Callable[[pa.Table], pa.Table]] = []
    if run.settings.online and (answers := run.store.paths(SERVICE_ANSWERS)):
        amendments.append(partial(explain, answers, run.settings.online))
    if decisions.files():
        with run.store.connect() as database:
            amendments.append(partial(overridden, rulings_in_force(database, decisions).by_part))
    if not amendments:  # then new works matter only to the chunks whose candidates they change
        run.recipe = stamp(name, policy, _tie_breakers(run))
    sources = {PARSED_REFERENCES: ["ref_id", "part", "citing_year"], CANDIDATE_MATCHES: None}
    run.map_chunks(RESOLVED_LINKS, partial(amended_links, decided, amendments), sources)
