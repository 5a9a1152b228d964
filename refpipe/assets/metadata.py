"""What the Dagster UI shows about a table."""

import re
from collections.abc import Mapping
from typing import Any

import dagster as dg
import pyarrow.parquet as pq

from refpipe.stages.stage import Run
from refpipe.tables.declare import Table

_PREVIEW_ROWS = 5
_PREVIEW_WIDTH = 70


def schema_metadata(table: Table) -> dict[str, Any]:
    columns = [dg.TableColumn(column.name, str(column.type), column.comment) for column in table.columns]
    return {"dagster/column_schema": dg.TableSchema(columns)}


def table_metadata(run: Run, table: Table) -> dict[str, Any]:
    """Dagster copies this to each year of a run, so the count is the whole table's."""
    return {"dagster/row_count": run.store.count(table), "preview": dg.MetadataValue.md(_preview(run, table))}


def notes_metadata(notes: Mapping[str, Any]) -> dict[str, Any]:
    return {name: dg.MetadataValue.md(note) if isinstance(note, str) else note for name, note in notes.items()}


def _preview(run: Run, table: Table) -> str:
    chunk = next((chunk for chunk in reversed(run.store.chunks(table, run.partitions)) if chunk.rows), None)
    if chunk is None:
        return "No rows."
    rows = next(pq.ParquetFile(run.store.path(table, chunk)).iter_batches(_PREVIEW_ROWS)).to_pylist()
    names = [name for name in table.schema.names if any(row[name] is not None for row in rows)]
    lines = [names, ["---"] * len(names), *([_cell(row[name]) for name in names] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(value: object) -> str:
    text = "" if value is None else " ".join(str(value)[:_PREVIEW_WIDTH].split())
    return re.sub(r"[^\w ,]|_", lambda found: "\\" + found[0] if found[0].isascii() else found[0], text)
