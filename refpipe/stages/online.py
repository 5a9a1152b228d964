"""Candidates from online services, for references that the local catalogue cannot resolve.

The clients are imported only by the runs that use them.
"""

import math
import re
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.errors import InputError
from refpipe.graph.database import batches
from refpipe.graph.duplicates import find_duplicates
from refpipe.graph.merge import WORKS_QUERY, merge_records
from refpipe.match.catalogue import Catalogue, build_catalogue
from refpipe.match.decide import link
from refpipe.match.registry import MATCHERS
from refpipe.online.session import CACHE_FILE
from refpipe.stages.matching import matcher_files
from refpipe.stages.stage import Adjustment, Run, Stage
from refpipe.store.chunks import CHUNK_ROWS
from refpipe.store.files import stamp
from refpipe.tables import sql
from refpipe.tables.inputs import SOURCE_RECORDS
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.tables.online import SERVICE_ANSWERS, SERVICE_DETAILS, SERVICE_RECORDS, TABLES, Outcome

if TYPE_CHECKING:
    from refpipe.online.asking import Asker
    from refpipe.online.lookup import Found

MODES = ("identifiers", "rest", "xml")
_LARGEST_BATCH = 100


def check_online_settings(run: Run) -> None:
    settings = run.settings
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

        configured_services(run.session.overrides, settings.email)
        ads_token()


def link_adjustment(run: Run) -> Adjustment | None:
    paths = [run.store.path(SERVICE_ANSWERS, chunk) for chunk in run.store.chunks(SERVICE_ANSWERS)]
    if not paths or not run.settings.online:
        return None
    from refpipe.online.reasons import explain

    ingredients = (run.settings.online, run.store.digests(SERVICE_ANSWERS))
    return Adjustment(partial(explain, paths, run.settings.online), ingredients)


def _ask_services(run: Run) -> dict[str, int] | None:
    if not run.settings.online and not (run.project.folder / CACHE_FILE).exists():
        for table in TABLES:
            run.derive(table, list)
        return None
    from refpipe.online.asking import Asker
    from refpipe.online.lookup import Found
    from refpipe.online.papers import details_of_inputs
    from refpipe.online.records import first_of_each

    settings = run.settings
    with Asker(run.project, settings.email, run.session.overrides, run.reporter) as asker:
        if run.is_current(_recipe(run, asker.cache.state()), *TABLES):
            return None
        found = Found(SERVICE_ANSWERS.empty(), SERVICE_RECORDS.empty(), SERVICE_DETAILS.empty())
        if settings.online:
            found = _candidates(run, asker, settings.online)
        own = details_of_inputs(asker.cache, run.store.read(SOURCE_RECORDS, ["arxiv_id", "source_format"]))
        outcomes = pc.value_counts(found.answers["outcome"]).to_pylist()
        counts = {count["values"]: count["counts"] for count in outcomes}
        recipe = "" if Outcome.FAILED in counts else _recipe(run, asker.cache.state())
    run.store.write(SERVICE_ANSWERS, [found.answers], recipe)
    run.store.write(SERVICE_RECORDS, [found.records], recipe)
    run.store.write(SERVICE_DETAILS, [first_of_each(pa.concat_tables([found.details, own]))], recipe)
    return counts


def _recipe(run: Run, cache_state: object) -> str:
    from refpipe.online.services import ads_token

    settings, options = run.settings, run.matcher_options
    asking = (
        settings.online,
        settings.score_floor,
        bool(settings.online and ads_token()),
        sorted(run.session.years or ()),
    )
    matching = (settings.matcher, options.threshold, matcher_files(options))
    return stamp(run.store.digests(PARSED_REFERENCES, SOURCE_RECORDS), asking, matching, cache_state)


def _candidates(run: Run, asker: "Asker", mode: str) -> "Found":
    from refpipe.online.lookup import Lookup
    from refpipe.online.steps import steps_of

    columns = [name for name in SOURCE_RECORDS.schema.names if name != "abstract"]
    records = SOURCE_RECORDS.conform(run.store.read(SOURCE_RECORDS, columns))
    references = _unresolved(run, run.store.batches(PARSED_REFERENCES), records)
    lookup = Lookup(asker, partial(_unresolved, run), run.settings.score_floor, run.session.years)
    return lookup.run(references, steps_of(mode, run.settings.batch_size))


def _unresolved(run: Run, references: Iterable[pa.Table], records: pa.Table) -> pa.Table:
    catalogue, matcher = _catalogue(records), MATCHERS[run.settings.matcher](run.matcher_options)
    left = [rows.filter(pc.not_equal(link(rows, catalogue, matcher)["status"], "resolved")) for rows in references]
    return pa.concat_tables([PARSED_REFERENCES.empty(), *left])


def _catalogue(records: pa.Table) -> Catalogue:
    """Merged as the works will be, since a work that two files hold would tie with itself."""
    pieces = [records.slice(start, CHUNK_ROWS) for start in range(0, len(records) + 1, CHUNK_ROWS)]
    with sql.connect() as database:
        database.register(SOURCE_RECORDS.name, records)
        database.register(SERVICE_RECORDS.name, SERVICE_RECORDS.empty())
        merge_records(database, find_duplicates(lambda: pieces))
        return build_catalogue(batches(database, WORKS_QUERY))


STAGES = (Stage("ask_services", _ask_services, TABLES, (PARSED_REFERENCES.name, SOURCE_RECORDS.name)),)
