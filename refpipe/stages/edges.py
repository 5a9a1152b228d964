"""resolved_links to citation_edges."""

from refpipe.graph.database import batches, limit_memory
from refpipe.graph.edges import CITATION_EDGES_QUERY, CORRECTION_LINKS_QUERY, build_edges
from refpipe.stages import outer
from refpipe.stages.stage import Run, Stage
from refpipe.store.files import stamp
from refpipe.tables.graph import CITATION_EDGES, CORRECTION_LINKS, VERSION_LINKS, WORK_IDS, WORKS
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import RESOLVED_LINKS

_MEGABYTES = 600
_QUERIES = {CITATION_EDGES: CITATION_EDGES_QUERY, CORRECTION_LINKS: CORRECTION_LINKS_QUERY}
_SOURCES = (RAW_REFERENCES, RESOLVED_LINKS, WORKS, WORK_IDS, VERSION_LINKS)


def _edges(run: Run) -> None:
    recipe = stamp(run.store.digests(*_SOURCES))
    if run.is_current(recipe, *_QUERIES):
        return
    with run.store.connect(*_SOURCES) as database:
        limit_memory(database, _MEGABYTES)
        build_edges(database)
        for table, query in _QUERIES.items():
            run.store.write(table, batches(database, query), recipe, run.partitions)


STAGES = (
    Stage("build_edges", _edges, tuple(_QUERIES), tuple(table.name for table in _SOURCES)),
    *outer.STAGES,
)
