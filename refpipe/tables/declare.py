"""How a table is declared. The schema, its check and the DuckDB comments all come from one declaration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pyarrow as pa

TEXT = pa.string()
INTEGER = pa.int32()
COUNT = pa.int64()
REAL = pa.float64()
FLAG = pa.bool_()
TEXTS = pa.list_(pa.string())


@dataclass(frozen=True)
class Column:
    name: str
    type: pa.DataType
    comment: str


@dataclass(frozen=True)
class Table:
    name: str
    comment: str
    columns: tuple[Column, ...]
    by_year: bool = False  # partitioned by citing year

    @cached_property
    def schema(self) -> pa.Schema:
        return pa.schema([(column.name, column.type) for column in self.columns])

    def empty(self) -> pa.Table:
        return self.schema.empty_table()

    def conform(self, data: pa.Table | Mapping[str, Any]) -> pa.Table:
        """Puts columns into this table's order and types. Missing ones are null, and others are dropped."""
        given = data if isinstance(data, pa.Table) else pa.table(dict(data))
        names = set(given.column_names)
        columns = [
            given[field.name].cast(field.type) if field.name in names else pa.nulls(len(given), field.type)
            for field in self.schema
        ]
        return pa.table(columns, schema=self.schema)

    def from_rows(self, rows: Sequence[Mapping[str, Any]]) -> pa.Table:
        return pa.Table.from_pylist(list(rows), schema=self.schema)


@dataclass(frozen=True)
class View:
    name: str
    comment: str
    sql: str
