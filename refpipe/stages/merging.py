"""source_records and service_records to works, and works to version_links."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.graph.database import batches, limit_memory
from refpipe.graph.duplicates import find_duplicates
from refpipe.graph.merge import POSSIBLE_DUPLICATES_QUERY, WORK_IDS_QUERY, WORKS_QUERY, merge_records
from refpipe.graph.versions import link_versions
from refpipe.stages.stage import Run, Stage
from refpipe.store.files import stamp
from refpipe.tables.graph import POSSIBLE_DUPLICATES, VERSION_LINKS, WORK_IDS, WORKS
from refpipe.tables.inputs import SOURCE_RECORDS
from refpipe.tables.online import SERVICE_RECORDS

_MEGABYTES = 2000
_RECORDS = (SOURCE_RECORDS, SERVICE_RECORDS)
_QUERIES = {WORKS: WORKS_QUERY, WORK_IDS: WORK_IDS_QUERY, POSSIBLE_DUPLICATES: POSSIBLE_DUPLICATES_QUERY}


def _merge(run: Run) -> None:
    recipe = stamp(run.store.digests(*_RECORDS))
    if not run.is_current(recipe, *_QUERIES):
        duplicates = find_duplicates(lambda: _records(run))
        with run.store.connect(*_RECORDS) as database:
            limit_memory(database, _MEGABYTES)
            merge_records(database, duplicates)
            for table, query in _QUERIES.items():
                run.store.write(table, batches(database, query), recipe)
    if count := run.store.count(POSSIBLE_DUPLICATES):
        run.reporter.warn(f"works that look like one were kept apart; see the table possible_duplicates ({count:,})")


def _records(run: Run) -> Iterator[pa.Table]:
    columns = [name for name in SOURCE_RECORDS.schema.names if name != "abstract"]
    yield SOURCE_RECORDS.empty().select(columns)
    for table in _RECORDS:
        yield from run.store.batches(table, columns)


def _link_versions(run: Run) -> None:
    run.derive(VERSION_LINKS, lambda: [link_versions(lambda: run.store.batches(WORKS))], run.store.digests(WORKS))
    links = run.store.read(VERSION_LINKS, ["status", "conflicting_id"])
    if count := len(links.filter((pc.field("status") == "ambiguous") | pc.field("conflicting_id").is_valid())):
        run.reporter.warn(
            f"the published versions of some preprints are in doubt; see the view works_to_review ({count:,})"
        )


STAGES = (
    Stage("merge", _merge, tuple(_QUERIES), tuple(table.name for table in _RECORDS)),
    Stage("link_versions", _link_versions, (VERSION_LINKS,), (WORKS.name,)),
)
