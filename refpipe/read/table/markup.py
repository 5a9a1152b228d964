"""Tables in HTML, or in Excel 2003's XML. Many sites save one of these under the name of a workbook."""

import re
from html.parser import HTMLParser

from refpipe.errors import InputError
from refpipe.read.limits import SHEET_CELLS
from refpipe.read.source import Source

_START = re.compile(r"<(?:!doctype\s+html|html|head|body|meta|style|table|div)[\s>]|<(?:\w+:)?Workbook\s", re.I)
_DECLARATIONS = re.compile(r"(?:\s++|<\?[^<>]*+>|<!--.*?-->)*+", re.DOTALL)
_WIDEST = 16_384


def is_markup_table(source: Source) -> bool:
    opening = _DECLARATIONS.match(source.head)
    return bool(opening and _START.match(source.head, opening.end()))


def markup_grids(source: Source) -> list[list[list[str]]]:
    """Each table as a rectangle of cells."""
    parser = _Tables()
    for _, block in source.blocks(end=">"):
        parser.feed(block)
    grids = []
    for table in parser.tables:
        width = max(map(len, table), default=0)
        _check_size(width * len(table))
        grids.append([[" ".join("".join(cell).split()) for cell in row] + [""] * (width - len(row)) for row in table])
    return grids


def _check_size(cells: int) -> None:
    if cells > SHEET_CELLS:
        raise InputError(f"the table is larger than the limit of {SHEET_CELLS:,} cells; save it as CSV")


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[list[str]]]] = []
        self._open: list[list[list[list[str]]]] = []
        self._cell: list[str] | None = None
        self._spanned: dict[int, int] = {}  # a column that a cell above reaches into, and the row in which it ends
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "table":
            self._open.append([])
            self.tables.append(self._open[-1])
            self._cell, self._spanned = None, {}
        elif tag in ("tr", "row") and self._open:
            self._open[-1].append([])
            self._cell = None
        elif tag in ("td", "th", "cell") and self._open and self._open[-1]:
            numbers = {name.rpartition(":")[2]: value for name, value in attrs if value and value.isdecimal()}
            self._add_cell({name: min(int(value[:9]), _WIDEST) for name, value in numbers.items()})
        elif tag in ("br", "p", "div", "li") and self._cell is not None:
            self._cell.append(" ")

    def _add_cell(self, numbers: dict[str, int]) -> None:
        table = self._open[-1]
        row, before = table[-1], len(table[-1])
        while len(row) + 1 < numbers.get("index", 0) or self._spanned.get(len(row), 0) >= len(table):
            row.append([])
        self._cell = []
        for at in range(max(numbers.get("colspan", 1), numbers.get("mergeacross", 0) + 1)):
            self._spanned[len(row)] = len(table) + numbers.get("rowspan", 1) - 1
            row.append([] if at else self._cell)
        self._cells += len(row) - before
        _check_size(self._cells)

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("td", "th", "cell", "tr", "row", "table"):
            self._cell = None
        if tag == "table" and self._open:
            self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data)
