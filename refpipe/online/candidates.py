"""Candidates from online services, for references that the local catalogue cannot resolve.

The clients are imported only by the runs that use them.
"""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import build_catalogue
from refpipe.errors import InputError
from refpipe.graph.merge import merged_works
from refpipe.match.decide import link
from refpipe.match.registry import MATCHERS
from refpipe.online.session import CACHE_FILE, Overrides
from refpipe.store.run import Run
from refpipe.store.settings import Settings
from refpipe.tables.inputs import BULKY_COLUMNS, CATALOGUE_RECORDS, SOURCE_RECORDS
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.tables.online import SERVICE_ANSWERS, SERVICE_DETAILS, SERVICE_RECORDS, Outcome

if TYPE_CHECKING:
    from refpipe.online.asking import Asker
    from refpipe.online.lookup import Found

MODES = ("identifiers", "rest", "xml")
_LARGEST_BATCH = 100


def check_online_settings(settings: Settings, overrides: Mapping[str, Overrides]) -> None:
    if settings.online is not None and settings.online not in MODES:
        raise InputError(f"there is no online mode '{settings.online}'; choose from {', '.join(MODES)}")
    if settings.email and not re.fullmatch(r"[\w.+'=%-]+@[\w-]+(\.[\w-]+)*", settings.email, re.ASCII):
        raise InputError(f"--email must be an address such as name@example.org, not {settings.email!r}")
    if settings.online == "xml" and not settings.email:
        raise InputError("--online xml needs --email: Crossref's XML query answers only those who give an address")
    if settings.batch_size is not None and not 1 <= settings.batch_size <= _LARGEST_BATCH:
        raise InputError(f"the batch size must be from 1 to {_LARGEST_BATCH}, not {settings.batch_size}")
    if settings.score_floor is not None and not 0 <= settings.score_floor < math.inf:
        raise InputError(f"the score floor must be a number from 0 up, not {settings.score_floor}")
    if settings.online:
        from refpipe.online.services import ads_token, configured_services

        configured_services(overrides, settings.email)
        ads_token()


def may_have_answers(run: Run) -> bool:
    """The details of arXiv inputs are in the cache, whether or not the project is online."""
    return bool(run.settings.online) or (run.project.folder / CACHE_FILE).exists()


def asking_state(run: Run) -> object:
    """Changes with the cache and with what may be asked. After a failure it changes with every run."""
    if not may_have_answers(run):
        return None
    from refpipe.online.cache import Cache
    from refpipe.online.services import ads_token

    with closing(Cache(run.project.folder / CACHE_FILE)) as cache:
        state = cache.state()
    if not run.settings.online:
        return state
    has_failed = Outcome.FAILED in count_outcomes(run)
    years = run.session.years
    return state, bool(ads_token()), None if years is None else sorted(years), has_failed and run.id


def count_outcomes(run: Run) -> dict[str, int]:
    counts = pc.value_counts(run.store.read(SERVICE_ANSWERS, ["outcome"])["outcome"]).to_pylist()
    return {count["values"]: count["counts"] for count in counts}


def ask(run: Run) -> "Found":
    from refpipe.online.asking import Asker
    from refpipe.online.lookup import Found
    from refpipe.online.papers import details_of_inputs
    from refpipe.online.records import first_of_each

    settings = run.settings
    with Asker(run.project, settings.email, run.session.overrides, run.reporter) as asker:
        found = Found(SERVICE_ANSWERS.empty(), SERVICE_RECORDS.empty(), SERVICE_DETAILS.empty())
        if settings.online:
            found = _candidates(run, asker, settings.online)
        own = details_of_inputs(asker.cache, run.store.read(SOURCE_RECORDS, ["arxiv_id", "source_format"]))
    return Found(found.answers, found.records, first_of_each(pa.concat_tables([found.details, own])))


def _candidates(run: Run, asker: "Asker", mode: str) -> "Found":
    from refpipe.online.lookup import Lookup
    from refpipe.online.steps import steps_of

    columns = [name for name in SOURCE_RECORDS.schema.names if name not in BULKY_COLUMNS]
    held = [run.store.read(table, columns) for table in (SOURCE_RECORDS, CATALOGUE_RECORDS)]
    records = SOURCE_RECORDS.conform(pa.concat_tables(held))
    references = _unresolved(run, run.store.batches(PARSED_REFERENCES), records)
    lookup = Lookup(asker, partial(_unresolved, run), run.settings.score_floor, run.session.years)
    return lookup.run(references, steps_of(mode, run.settings.batch_size))


def _unresolved(run: Run, references: Iterable[pa.Table], records: pa.Table) -> pa.Table:
    """The records are merged as the works will be, since a work that two files hold would tie with itself."""
    catalogue = build_catalogue(merged_works(records, SOURCE_RECORDS.empty()))
    matcher = MATCHERS[run.settings.matcher](run.matcher_options)
    left = [rows.filter(pc.not_equal(link(rows, catalogue, matcher)["status"], "resolved")) for rows in references]
    return pa.concat_tables([PARSED_REFERENCES.empty(), *left])
