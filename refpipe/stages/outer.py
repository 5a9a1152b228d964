"""The references that stayed unresolved, to outer_works and outer_links."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from refpipe.graph.edges import ALIASES
from refpipe.graph.outer import OuterWorks
from refpipe.stages.stage import Run, Stage
from refpipe.store.files import remove, stamp
from refpipe.tables.graph import OUTER_LINKS, OUTER_WORKS, VERSION_LINKS, WORK_IDS
from refpipe.tables.links import PARSED_REFERENCES, RESOLVED_LINKS
from refpipe.text.columns import Strings, part_keys, whole

_SOURCES = (RESOLVED_LINKS, PARSED_REFERENCES, WORK_IDS, VERSION_LINKS)
_OUTSIDE = pa.array(["unresolved", "ignored"])  # an ambiguous reference names a work of the catalogue


def _cluster(run: Run) -> None:
    recipe = stamp(run.store.digests(*_SOURCES))
    if run.is_current(recipe, OUTER_WORKS, OUTER_LINKS):
        return
    with run.store.connect(WORK_IDS, VERSION_LINKS) as database:
        aliases = database.sql(ALIASES).to_arrow_table()
    scratch = run.project.workspace / "outer"
    scratch.mkdir(exist_ok=True)
    try:
        outer = OuterWorks(partial(_references, _outside(run)), partial(_nodes, aliases), scratch)
    finally:
        remove(scratch)
    run.store.write(OUTER_WORKS, outer.works(), recipe)
    run.store.write(OUTER_LINKS, outer.links(), recipe)


def _outside(run: Run) -> list[tuple[Path, pa.Array]]:
    """Each file of parsed_references, and which of its rows are outside the catalogue."""
    store, found = run.store, []
    for partition in dict.fromkeys(chunk.partition for chunk in store.chunks(RESOLVED_LINKS)):
        links = store.batches(RESOLVED_LINKS, ["ref_id", "part", "status"], [partition])
        # A partition may have been parsed again since it was resolved, so the rows are told by their ids.
        for chunk, linked in zip(store.chunks(PARSED_REFERENCES, [partition]), links, strict=False):
            path = store.path(PARSED_REFERENCES, chunk)
            parsed = pq.ParquetFile(path).read(["ref_id", "part"])
            is_outside = pc.is_in(linked["status"], _OUTSIDE)
            if not parsed.equals(linked.select(["ref_id", "part"])):
                is_outside = pc.is_in(part_keys(parsed), part_keys(linked.filter(is_outside)))
            found.append((path, whole(is_outside)))
    return found


def _references(files: list[tuple[Path, pa.Array]], columns: list[str]) -> Iterator[pa.Table]:
    for path, is_outside in files:
        yield pq.ParquetFile(path).read(columns, use_threads=False).filter(is_outside)


def _nodes(aliases: pa.Table, ids: Strings) -> Strings:
    return pc.coalesce(aliases["node_id"].take(pc.index_in(ids, whole(aliases["source_id"]))), ids)


STAGES = (Stage("cluster_outer_works", _cluster, (OUTER_WORKS, OUTER_LINKS), tuple(table.name for table in _SOURCES)),)
