"""resolved_links to citation_edges."""

from collections.abc import Iterator

import pyarrow as pa

from refpipe.graph.edges import EDGES
from refpipe.stages.stage import Run, Stage
from refpipe.tables.graph import CITATION_EDGES, WORK_IDS
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import RESOLVED_LINKS


def _edges(run: Run) -> None:
    def batches() -> Iterator[pa.Table]:
        with run.store.connect() as database:
            yield from (pa.Table.from_batches([batch]) for batch in database.sql(EDGES).to_arrow_reader())

    run.derive(CITATION_EDGES, batches, run.store.digests(RESOLVED_LINKS, RAW_REFERENCES, WORK_IDS))


STAGES = (Stage("build_edges", _edges, (CITATION_EDGES,), (RESOLVED_LINKS.name, WORK_IDS.name)),)
