"""The row of totals that people and pivot tables put under a table."""

import numpy as np
import pyarrow as pa

from refpipe.read.items import Problem
from refpipe.read.table.sheet import Batches, Sheet
from refpipe.text.columns import matches

_NUMBER = r"[-+\d.,'\s\x{a0}%]*"
_WORDS = r"(grand |sub-?)?totals?|sum|summe|gesamt(ergebnis)?|totale|totaal|total général|итого|всего|合计|总计|合計"
_LABEL = rf"(?i)^\s*({_WORDS})(:?[\s(]+(n ?= ?)?\d{_NUMBER}( \w+)?\)?| (count|records|results|publications))?:?\s*$"
_LABEL_OR_NUMBER = f"{_LABEL}|^{_NUMBER}$|^N/?A$"


def without_totals(sheet: Sheet) -> Batches:
    for rows in sheet.batches():
        if isinstance(rows, Problem) or not len(totals := _totals(rows)):
            yield rows
            continue
        for row in rows.take(totals).to_pylist():
            line = row.pop("line")
            yield Problem("the row holds totals, and was not read", line, ", ".join(filter(None, row.values())))
        yield rows.take(np.setdiff1d(np.arange(len(rows)), totals))


def _totals(rows: pa.Table) -> np.ndarray:
    """The rows that hold the word and otherwise only numbers."""
    suspects, has_label = np.arange(len(rows)), np.zeros(len(rows), bool)
    for column in rows.drop_columns("line").columns:
        if len(suspects):
            cells = (column if len(suspects) == len(rows) else column.take(suspects)).fill_null("")
            is_kept = matches(cells, _LABEL_OR_NUMBER)
            suspects = suspects[is_kept]
            has_label[suspects] |= matches(cells.filter(is_kept), _LABEL)
    return suspects[has_label[suspects]]
