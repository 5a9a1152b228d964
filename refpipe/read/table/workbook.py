"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from functools import partial
from typing import Any, TypeAlias

from refpipe.errors import InputError
from refpipe.read.limits import SHEET_CELLS, check_expansion
from refpipe.read.source import Source
from refpipe.read.table.cells import cell_text
from refpipe.read.table.columns import header_names
from refpipe.read.table.sheet import ROWS_ABOVE_HEADER, Batches, Sheet, batches_of, header_rank, without_filler

Grid: TypeAlias = list[list[Any]]
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_LAST_CELL = re.compile(rb'<dimension ref="\w+:([A-Z]{1,3})(\d{1,7})"')


def is_workbook(source: Source) -> bool:
    if source.head_bytes.startswith(_OLD_EXCEL):
        return source.suffix not in (".doc", ".ppt", ".msg", ".db")
    if not source.head_bytes.startswith(b"PK\x03\x04"):
        return False
    with source.open_bytes() as stream, zipfile.ZipFile(stream) as archive:
        names = set(archive.namelist())
    return bool(names & {"xl/workbook.xml", "xl/workbook.bin"}) or b"opendocument.spreadsheet" in source.head_bytes[:99]


def workbook_grids(source: Source) -> dict[str, Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    with source.open_bytes() as stream:
        content = stream.read()
    if content.startswith(b"PK"):
        _check_size(content)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return {
            name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in workbook.sheet_names
        }
    except CalamineError as error:
        raise InputError(f"the workbook is damaged or has a password ({error})") from error


def _check_size(content: bytes) -> None:
    """A sheet is loaded as a full rectangle, however few of its cells are filled."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_expansion(len(content), sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            if name.startswith("xl/worksheets/"):
                with archive.open(name) as stream:
                    last = _LAST_CELL.search(stream.read(4096))
                width = sum((letter - 64) * 26**at for at, letter in enumerate(last[1][::-1])) if last else 0
                if last and width * int(last[2]) > SHEET_CELLS:
                    raise InputError(
                        f"a sheet reaches to cell {(last[1] + last[2]).decode()}, and the limit is {SHEET_CELLS:,} "
                        "cells; delete the unused rows and columns, or save it as CSV"
                    )


def grid_sheet(grid: Grid, title: str) -> Sheet:
    filled = [at for at, row in enumerate(grid) if any(row)][:ROWS_ABOVE_HEADER]
    start = max(filled, key=lambda at: header_rank(list(map(cell_text, grid[at]))))
    header = list(map(cell_text, grid[start]))
    return Sheet(header, partial(_batches, grid, start, header), title)


def grid_column(grid: Grid) -> Sheet | None:
    """The one column that is filled, called raw and with no header."""
    filled = {at for row in grid for at, cell in enumerate(row) if cell != ""}
    if len(filled) != 1:
        return None
    return Sheet(["raw"], partial(_batches, [[row[min(filled)]] for row in grid], -1, ["raw"]))


def _batches(grid: Grid, start: int, header: list[str]) -> Batches:
    rows = ([cell if type(cell) is str else cell_text(cell) for cell in row] for row in grid[start + 1 :])
    for batch in batches_of(enumerate(rows, start + 2), header_names(header)):
        yield without_filler(batch, header)
