"""The tables in a file of any kind."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from refpipe.read.items import Format, Item, Problem
from refpipe.read.records.json_records import is_json
from refpipe.read.source import Source
from refpipe.read.table.cells import MISSING, bare_number
from refpipe.read.table.delimited import delimited_column, delimited_sheets
from refpipe.read.table.markup import is_markup_table, markup_grids
from refpipe.read.table.sheet import Sheet
from refpipe.read.table.totals import without_totals
from refpipe.read.table.typed import json_sheets, parquet_sheets
from refpipe.read.table.workbook import Grid, grid_column, grid_sheet, is_workbook, workbook_grids

Row: TypeAlias = dict[str, str]
_CELL_LIMITS = (32_758, 32_759, 32_766, 32_767)  # what Excel keeps of a long cell, less a space at its end


def sheets(source: Source) -> list[Sheet]:
    return source.once(_sheets)


def is_binary_table(source: Source) -> bool:
    return source.is_parquet or source.once(is_workbook)


def lone_column(source: Source) -> Sheet | None:
    """The file as a single column with no header, if it is one."""
    if source.once(_is_grid):
        grids = list(source.once(_grids).values())
        return grid_column(grids[0]) if len(grids) == 1 else None
    return delimited_column(source) if source.is_text and not is_json(source) else None


def table_format(
    name: str,
    recognises: Callable[[set[str]], bool],
    items: Callable[[Row, int], Iterator[Item]],
    sign: re.Pattern[str] | None = None,
) -> Format:
    """A database's table with one record a row. `items` gets a row's filled cells and its line.

    Where the names of its columns are common ones, a cell in the first rows must bear the `sign` too.
    """

    def is_own(sheet: Sheet) -> bool:
        return recognises(set(sheet.names)) and (
            not sign or any(sign.search(cell) for cells in sheet.sample(sheet.names).values() for cell in cells)
        )

    def read(source: Source) -> Iterator[Item]:
        for sheet in filter(is_own, sheets(source)):
            yield from _items(sheet, items)

    return Format(name, lambda source: any(map(is_own, sheets(source))), read)


def cut_by_spreadsheet(cell: str, line: int) -> Iterator[Problem]:
    if len(cell) in _CELL_LIMITS:
        cause = "the list of references is as long as Excel lets a cell be, so its end is probably missing"
        yield Problem(cause, line, cell[-200:])


def _sheets(source: Source) -> list[Sheet]:
    if source.is_parquet:
        return parquet_sheets(source)
    if source.once(_is_grid):
        grids = source.once(_grids)
        found = [grid_sheet(grid, name if len(grids) > 1 else "") for name, grid in grids.items()]
    elif source.is_text and is_json(source):
        return json_sheets(source)
    else:
        found = delimited_sheets(source) if source.is_text else []
    return [replace(sheet, batches=partial(without_totals, sheet)) for sheet in found]


def _is_grid(source: Source) -> bool:
    return source.once(is_workbook) or is_markup_table(source)


def _grids(source: Source) -> dict[str, Grid]:
    if source.once(is_workbook):
        grids = workbook_grids(source)
    else:
        grids = {f"table {number}": grid for number, grid in enumerate(markup_grids(source), 1)}
    return {name: grid for name, grid in grids.items() if any(any(row) for row in grid)}


def _items(sheet: Sheet, items: Callable[[Row, int], Iterator[Item]]) -> Iterator[Item]:
    for rows in sheet.batches():
        if isinstance(rows, Problem):
            yield rows
            continue
        for batch in rows.to_batches(1000):
            for *cells, line in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                filled = ((name, cell.strip()) for name, cell in zip(sheet.names, cells, strict=True) if cell)
                row = {name: _plain(cell) for name, cell in filled if cell not in MISSING}
                yield from items(row, line)


def _plain(cell: str) -> str:
    return (bare_number(cell) or cell) if len(cell) < 16 and not cell.isalnum() else cell
