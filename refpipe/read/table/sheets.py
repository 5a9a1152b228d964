"""The tables in a file of any kind."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from refpipe.read.items import Format, Item, Problem
from refpipe.read.records.json_records import is_json
from refpipe.read.source import Source
from refpipe.read.table.cells import MISSING, bare_number
from refpipe.read.table.delimited import delimited_sheets
from refpipe.read.table.sheet import Sheet
from refpipe.read.table.typed import json_sheets, parquet_sheets
from refpipe.read.table.workbook import is_workbook, workbook_sheets

Row: TypeAlias = dict[str, str]
_CELL_LIMITS = (32_758, 32_759, 32_766, 32_767)  # what Excel keeps of a long cell, less a space at its end


def sheets(source: Source) -> list[Sheet]:
    return source.once(_sheets)


def is_binary_table(source: Source) -> bool:
    return source.head_bytes.startswith(b"PAR1") or source.once(is_workbook)


def table_format(
    name: str, recognises: Callable[[set[str]], bool], items: Callable[[Row, int], Iterator[Item]]
) -> Format:
    """A database's table with one record a row. `items` gets a row's filled cells and its line."""

    def read(source: Source) -> Iterator[Item]:
        for sheet in sheets(source):
            if recognises(set(sheet.names)):
                yield from _items(sheet, items)

    return Format(name, lambda source: any(recognises(set(sheet.names)) for sheet in sheets(source)), read)


def cut_by_spreadsheet(cell: str, line: int) -> Iterator[Problem]:
    if len(cell) in _CELL_LIMITS:
        cause = "the list of references is as long as Excel lets a cell be, so its end is probably missing"
        yield Problem(cause, line, cell[-200:])


def _sheets(source: Source) -> list[Sheet]:
    if source.head_bytes.startswith(b"PAR1"):
        return parquet_sheets(source)
    if source.once(is_workbook):
        return workbook_sheets(source)
    if not source.is_text:
        return []
    return json_sheets(source) if is_json(source) else delimited_sheets(source)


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
