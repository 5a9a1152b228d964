"""From links between references and works to edges between works."""

from functools import partial
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.assets import checks
from refpipe.assets.inputs import matcher, outer_verdicts, retractions, version_verdicts
from refpipe.assets.wiring.declare import asset
from refpipe.check.retraction_watch import RetractionWatch
from refpipe.compare.journals import journal_names
from refpipe.compare.taught import with_taught
from refpipe.evaluate.pairs.kinds import OUTER, VERSIONS
from refpipe.evaluate.pairs.verdicts import rulings_for
from refpipe.graph.database import batches, limit_memory
from refpipe.graph.edges import ALIASES, CITATION_EDGES_QUERY, CORRECTION_LINKS_QUERY, build_edges
from refpipe.graph.outer import Batch, OuterWorks
from refpipe.graph.versions import link_versions
from refpipe.store.files import remove
from refpipe.store.run import Run
from refpipe.tables.graph import (
    CITATION_EDGES,
    CORRECTION_LINKS,
    OUTER_LINKS,
    OUTER_WORKS,
    VERSION_LINKS,
    WORK_IDS,
    WORKS,
)
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import PARSED_REFERENCES, RESOLVED_LINKS, SOURCE_NAMES
from refpipe.tables.notices import WORK_NOTICES
from refpipe.text.columns import Strings, flags, whole

_MEGABYTES_FOR_EDGES = 600
_OUTSIDE = pa.array(["unresolved", "ignored"])  # an ambiguous reference names a work of the catalogue


@asset(VERSION_LINKS, deps=[WORKS, WORK_IDS, version_verdicts])
def version_links(run: Run) -> None:
    """Each preprint's published version, which then stands for it in the graph."""
    run.store.write(VERSION_LINKS, [link_versions(lambda: run.store.batches(WORKS), rulings_for(run, VERSIONS))])
    links = run.store.read(VERSION_LINKS, ["status", "conflicting_id"])
    if count := len(links.filter((pc.field("status") == "ambiguous") | pc.field("conflicting_id").is_valid())):
        run.reporter.warn(
            f"the published versions of some preprints are in doubt; see the view works_to_review ({count:,})"
        )


@asset(
    CITATION_EDGES,
    CORRECTION_LINKS,
    deps=[RESOLVED_LINKS, RAW_REFERENCES, WORKS, WORK_IDS, VERSION_LINKS],
    checks=[checks.edges_have_links],
)
def citation_edges(run: Run) -> None:
    """Who cites whom. All years are made at once, since a merge or a published version changes edges in any."""
    with run.store.connect() as database:
        limit_memory(database, _MEGABYTES_FOR_EDGES)
        build_edges(database)
        run.store.write(CITATION_EDGES, batches(database, CITATION_EDGES_QUERY))
        run.store.write(CORRECTION_LINKS, batches(database, CORRECTION_LINKS_QUERY))


@asset(
    OUTER_WORKS,
    OUTER_LINKS,
    deps=[RESOLVED_LINKS, PARSED_REFERENCES, WORK_IDS, VERSION_LINKS, SOURCE_NAMES, matcher, outer_verdicts],
    checks=[checks.unresolved_have_outer_works],
)
def outer_works(run: Run) -> None:
    """The references that stayed unresolved, grouped into the works that they cite."""
    run.workers.rest()  # this needs their memory
    with run.store.connect(WORK_IDS, VERSION_LINKS) as database:
        aliases = database.sql(ALIASES).to_arrow_table()
    scratch, rulings = run.project.workspace / "outer", rulings_for(run, OUTER)
    journals = with_taught(journal_names(run.matcher_options.journals), run.store.read(SOURCE_NAMES))
    memory = run.project.memory / OUTER_WORKS.name
    scratch.mkdir(exist_ok=True)
    try:
        outer = OuterWorks(_outside(run), partial(_nodes, aliases), scratch, journals, rulings, memory_folder=memory)
    finally:
        remove(scratch)
    run.store.write(OUTER_WORKS, outer.works())
    run.store.write(OUTER_LINKS, outer.links())


def _outside(run: Run) -> list[Batch]:
    chunks = map(run.described, run.store.chunks(PARSED_REFERENCES))
    is_outside = (flags(pc.is_in(links["status"], _OUTSIDE)) for links in run.store.batches(RESOLVED_LINKS, ["status"]))
    return [
        Batch(chunk.parsed, chunk.described, np.flatnonzero(chosen).astype(np.int32))
        for chunk, chosen in zip(chunks, is_outside, strict=True)
    ]


def _nodes(aliases: pa.Table, ids: Strings) -> Strings:
    return pc.coalesce(aliases["node_id"].take(pc.index_in(ids, whole(aliases["source_id"]))), ids)


@asset(WORK_NOTICES, deps=[WORKS, OUTER_WORKS, retractions])
def work_notices(run: Run) -> None:
    """The retractions and other notices of the works, in the catalogue or outside it."""
    if not run.settings.retractions:
        run.store.write(WORK_NOTICES, [])
        return
    watch = RetractionWatch(run.project.located(run.settings.retractions), run.reporter.warn)
    run.store.write(
        WORK_NOTICES, map(watch.work_notices, chain(run.store.batches(WORKS), run.store.batches(OUTER_WORKS)))
    )
