"""What must be true of the tables. One that fails a blocking check counts as not made, so nothing is built on it."""

import pyarrow.compute as pc
import pyarrow.parquet as pq

from refpipe.evaluate.study import below_floor
from refpipe.graph.edges import ALIASES
from refpipe.store.run import Run
from refpipe.store.steps import Check
from refpipe.tables.declare import Table
from refpipe.tables.evaluation import EVALUATION_METRICS
from refpipe.tables.graph import CITATION_EDGES, OUTER_LINKS, OUTER_WORKS, VERSION_LINKS, WORK_IDS, WORKS
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import RESOLVED_LINKS


def schema(table: Table) -> Check:
    def fault(run: Run) -> str | None:
        for chunk in run.store.chunks(table, run.years):
            if not (found := pq.read_schema(run.store.path(table, chunk))).equals(table.schema):
                differing = sorted(field.name for field in set(found) ^ set(table.schema))
                return f"partition {chunk.partition} differs from the declared columns in {differing or 'their order'}"
        return None

    return Check(table, "schema", "Every file has the declared columns and types.", fault)


def no_reference_lost(table: Table) -> Check:
    def fault(run: Run) -> str | None:
        given = run.store.count(RAW_REFERENCES)
        parts = (rows["part"] for rows in run.store.batches(table, ["part"]))
        found = sum(pc.sum(pc.equal(part, 1), min_count=0).as_py() for part in parts)
        return None if found == given else f"{given:,} references were read, but {found:,} are in {table.name}"

    return Check(table, "no_reference_lost", "Every entry of raw_references has a first part here.", fault)


def names_works(table: Table) -> Check:
    def fault(run: Run) -> str | None:
        rows = f"from {table.name} anti join works using (work_id) where work_id is not null"
        return _counted(run, [table, WORKS], {"rows name a work that is not in works": rows})

    return Check(table, "names_works", "Every work_id is in works.", fault)


def _edges_without_links(run: Run) -> str | None:
    rows = f"""with aliases as ({ALIASES}), links as (
        select coalesce(citing.node_id, citing_id) as citing_id, coalesce(cited.node_id, work_id) as cited_id
        from resolved_links join raw_references using (ref_id)
        left join aliases citing on citing.source_id = citing_id left join aliases cited on cited.source_id = work_id
        where status = 'resolved')
        from citation_edges anti join links using (citing_id, cited_id)"""
    tables = [CITATION_EDGES, RESOLVED_LINKS, RAW_REFERENCES, WORK_IDS, VERSION_LINKS]
    return _counted(run, tables, {"edges have no link": rows})


def _unresolved_without_outer_works(run: Run) -> str | None:
    outside = "select hash(ref_id, part) from resolved_links where status in ('unresolved', 'ignored')"
    grouped = "select hash(ref_id, part) from outer_links"
    with run.store.connect(RESOLVED_LINKS, OUTER_LINKS) as database:  # far quicker than finding what differs
        sums = [database.sql(f"select sum(#1) from ({rows})").fetchall() for rows in (outside, grouped)]
    unnamed = "from outer_links anti join outer_works using (outer_id) where outer_id is not null"
    faults = {"rows of outer_links name no row of outer_works": unnamed}
    if sums[0] != sums[1]:
        faults["unresolved references are not in outer_links"] = f"{outside} except {grouped}"
        faults["rows of outer_links are not of unresolved references"] = f"{grouped} except {outside}"
    return _counted(run, [RESOLVED_LINKS, OUTER_LINKS, OUTER_WORKS], faults)


def _counted(run: Run, tables: list[Table], faults: dict[str, str]) -> str | None:
    """`faults` has a query for the rows of each kind that there must not be."""
    with run.store.connect(*tables) as database:
        counts = {
            fault: database.sql(f"select count(*) from ({rows})").fetchall()[0][0] for fault, rows in faults.items()
        }
    return ", and ".join(f"{count:,} {fault}" for fault, count in counts.items() if count) or None


edges_have_links = Check(
    CITATION_EDGES, "edges_have_links", "Every edge comes from a row of resolved_links.", _edges_without_links
)
unresolved_have_outer_works = Check(
    OUTER_LINKS,
    "unresolved_have_outer_works",
    "The unresolved references, and no others, have a row here, and its outer work exists.",
    _unresolved_without_outer_works,
)
f1_floor = Check(
    EVALUATION_METRICS,
    "f1_floor",
    "The project's matcher reaches the setting f1_floor, if there is one, on every gold corpus.",
    below_floor,
    is_blocking=False,  # the report must still be written, since it shows what went wrong
)
