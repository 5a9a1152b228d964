"""Lets Python work on the few rows of a table that need it."""

from typing import Any

import numpy as np
import pyarrow as pa

Row = dict[str, Any]


def replace_rows(table: pa.Table, places: np.ndarray, rows: list[Row]) -> pa.Table:
    if not rows:
        return table
    order = np.arange(len(table))
    order[places] = len(table) + np.arange(len(rows))
    return pa.concat_tables([table, pa.Table.from_pylist(rows, table.schema)]).take(order)
