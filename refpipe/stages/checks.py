"""Checks that several stages make."""

import pyarrow.compute as pc
import pyarrow.parquet as pq

from refpipe.stages.stage import Check, Run
from refpipe.tables.declare import Table
from refpipe.tables.inputs import RAW_REFERENCES


def schema_check(table: Table) -> Check:
    def fault(run: Run) -> str | None:
        for chunk in run.store.chunks(table, run.partitions):
            if not (found := pq.read_schema(run.store.path(table, chunk))).equals(table.schema):
                differing = sorted(field.name for field in set(found) ^ set(table.schema))
                return f"partition {chunk.partition} differs from the declared columns in {differing or 'their order'}"
        return None

    return Check("schema", table, "Every file has the declared columns and types.", fault)


def no_reference_lost(table: Table) -> Check:
    def fault(run: Run) -> str | None:
        given = run.store.count(RAW_REFERENCES, run.partitions)
        parts = (rows["part"] for rows in run.store.batches(table, ["part"], run.partitions))
        found = sum(pc.sum(pc.equal(part, 1), min_count=0).as_py() for part in parts)
        return None if found == given else f"{given:,} references were read, but {found:,} are in {table.name}"

    return Check("no_reference_lost", table, "Every entry of raw_references has a first part here.", fault)
