"""CSV and its relatives. Arrow reads the blocks that keep the rules, and Python the others."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa

from refpipe.read.items import Problem
from refpipe.read.limits import RECORD_CHARACTERS, check_record_size
from refpipe.read.source import Source
from refpipe.read.table.columns import header_names
from refpipe.read.table.sheet import ROWS_ABOVE_HEADER, Batches, Sheet, batches_of, header_rank, without_filler

SUFFIXES = (".csv", ".tsv", ".tab", ".psv")
BLOCK_CHARACTERS = 8 << 20
_SEPARATORS = "\t,;|"
_NO_SEPARATOR = "\x1f"
_QUOTE, _NEWLINE = ord('"'), ord("\n")
_OPEN_CELL = re.compile(r'"(?:[^"]++|"")*+\Z')
_SEP_LINE = re.compile(r'"?sep=."?[\s,;]*')
_SEVERAL_CELLS = re.compile(r'\t|\S[,;|]"(?!"|$| )|(?<!")"[,;|]\S|^[\w.:/-]*\d[,;|]\S')
csv.field_size_limit(2 * RECORD_CHARACTERS)


def delimited_sheets(source: Source) -> list[Sheet]:
    lines = [(number, line) for number, line in enumerate(source.head.split("\n"), 1) if line.strip(' \t,;|"')]
    lines = [line for line in lines if not _SEP_LINE.fullmatch(line[1])]
    # In a file that is not called a table, a row of names far down is likelier to be prose.
    lines = lines[: ROWS_ABOVE_HEADER if source.suffix in SUFFIXES else 6]
    options = [
        _Layout(
            number,
            separator,
            next(csv.reader([line], delimiter=separator, skipinitialspace=True)),
            f"{separator} " in line,
        )
        for number, line in lines
        for separator in sorted(_SEPARATORS, key=line.count, reverse=True)
    ]
    if not options:
        return []
    layout = max(options, key=lambda option: header_rank(option.header))
    if len(layout.header) == 1:
        layout = _Layout(layout.line, _NO_SEPARATOR, layout.header, False)
    return [Sheet(layout.header, lambda: _batches(source, layout))]


def delimited_column(source: Source) -> Sheet | None:
    """The file as one column with no header, called raw. None if its rows have several cells."""
    lines = [line for line in source.head.split("\n")[:-1] or [source.head] if line.strip()][:100]
    skipped = int(bool(lines and _SEP_LINE.fullmatch(lines[0])))
    for separator in sorted(_SEPARATORS, key=source.head.count, reverse=True):
        rows = csv.reader(lines[skipped:], delimiter=separator)
        if f"{separator}\n" in source.head and not any(cell.strip() for row in rows for cell in row[1:]):
            break
    else:
        separator = _NO_SEPARATOR
        if 2 * sum(bool(_SEVERAL_CELLS.search(line)) for line in lines) > len(lines):
            return None
    return Sheet(["raw"], lambda: _batches(source, _Layout(skipped, separator, ["raw"], False)))


@dataclass
class _Layout:
    line: int
    separator: str
    header: list[str]
    is_spaced: bool  # written as 'a, b, c'

    @cached_property
    def names(self) -> list[str]:
        return header_names(self.header)

    @cached_property
    def cell(self) -> re.Pattern[str]:
        """Quotes mark a cell only if they enclose all of it. Otherwise they are text."""
        stop = re.escape(self.separator)
        return re.compile(rf' *+"((?:[^"]++|"")*+)" *+(?=[{stop}\n])|([^{stop}\n]*+)')


def _batches(source: Source, layout: _Layout) -> Batches:
    for rows in _all_batches(source, layout):
        yield rows if isinstance(rows, Problem) else without_filler(rows, layout.header)


def _all_batches(source: Source, layout: _Layout) -> Batches:
    rest, line = "", layout.line + 1
    for first, block in source.blocks(BLOCK_CHARACTERS):
        if first <= layout.line:
            block = "".join(block.split("\n", layout.line - first + 1)[layout.line - first + 1 :])
        text = rest + block
        if read := _by_arrow(text, line, layout):
            rows, rest, line = read
            yield rows
        else:
            reader = _TolerantReader(text, line, layout, is_last=False)
            yield from reader.batches()
            rest, line = text[reader.at :], reader.line
    yield from _TolerantReader(rest, line, layout, is_last=True).batches()


def _by_arrow(text: str, line: int, layout: _Layout) -> tuple[pa.Table, str, int] | None:
    """The whole rows, the text after them and its line; None if the quotes or the number of cells are amiss."""
    from pyarrow import csv as arrow_csv

    encoded = text.encode()
    data = np.frombuffer(encoded, np.uint8)
    quotes, newlines = np.flatnonzero(data == _QUOTE), np.flatnonzero(data == _NEWLINE)
    beside = np.concatenate([data[quotes[::2] - 1], data[quotes[1::2] + 1]])
    row_ends = np.flatnonzero(np.searchsorted(quotes, newlines) % 2 == 0)
    if layout.is_spaced or not len(row_ends) or not np.isin(beside, [ord(layout.separator), _NEWLINE, _QUOTE]).all():
        return None
    end = int(newlines[row_ends[-1]]) + 1
    try:
        rows = arrow_csv.read_csv(
            pa.py_buffer(encoded)[:end],
            arrow_csv.ReadOptions(use_threads=False, block_size=end + 1, column_names=layout.names),
            arrow_csv.ParseOptions(delimiter=layout.separator, newlines_in_values=True, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(check_utf8=False, column_types=dict.fromkeys(layout.names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    lines = line + np.concatenate([[0], row_ends + 1])
    ends = np.concatenate([[-1], newlines[row_ends]])
    longest = np.diff(ends).argmax()
    check_record_size(len(encoded[ends[longest] + 1 : ends[longest + 1]].decode()), int(lines[longest]))
    return rows.append_column("line", pa.array(lines[:-1])), encoded[end:].decode(), int(lines[-1])


class _TolerantReader:
    """Reads row by row, and stops before one whose quoted cell may go on in the next block."""

    def __init__(self, text: str, line: int, layout: _Layout, is_last: bool) -> None:
        self.text, self.line, self.layout, self.is_last = text, line, layout, is_last
        self.at = 0
        self.problems: list[Problem] = []

    def batches(self) -> Batches:
        yield from batches_of(self._rows(), self.layout.names)
        yield from self.problems

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        text, separator, width = self.text, self.layout.separator, len(self.layout.header)
        while self.at < len(text):
            end = text.index("\n", self.at) + 1
            cells, is_open = text[self.at : end - 1].split(separator), False
            if text.find('"', self.at, end) >= 0:
                quoted, quoted_end, is_open = self._quoted_row()
                if is_open and not self.is_last and separator != "\t":
                    check_record_size(len(text) - self.at, self.line)
                if is_open and not self.is_last and len(text) - self.at <= RECORD_CHARACTERS:
                    return
                # Tab-delimited exports quote nothing, so a quote in one cell may seem to be closed in another.
                if len(quoted) == width or len(cells) != width or separator != "\t":
                    cells, end = quoted, quoted_end
                if len(cells) != width and not is_open and len(mended := self._careless_row(end)) == width:
                    cells = mended
            row = text[self.at : end - 1]
            check_record_size(len(row), self.line)
            if is_open and end == len(text):
                self.problems.append(Problem("the row is cut off: a quote is never closed", self.line, row))
            elif any(map(str.strip, cells[width:])):
                cause = f"the row has {len(cells)} cells, and the header {width} (is a {separator!r} not in quotes?)"
                self.problems.append(Problem(cause, self.line, row))
            else:
                cells = [cell.lstrip(" ") for cell in cells] if self.layout.is_spaced else cells
                yield self.line, cells[:width] + [""] * (width - len(cells))
            self.at, self.line = end, self.line + row.count("\n") + 1

    def _careless_row(self, end: int) -> list[str]:
        """Some exporters do not double the quotes inside a quoted cell."""
        cells: list[list[str]] = []
        is_inside = False
        for piece in self.text[self.at : end - 1].split(self.layout.separator):
            if is_inside:
                cells[-1].append(piece)
            else:
                cells.append([piece])
            is_inside = (is_inside or piece.startswith('"')) and not piece[not is_inside :].endswith('"')
        joined = map(self.layout.separator.join, cells)
        return [] if is_inside else [cell[1:-1].replace('""', '"') if cell.startswith('"') else cell for cell in joined]

    def _quoted_row(self) -> tuple[list[str], int, bool]:
        """The row's cells, its end, and whether it has a quote that nothing in this block closes."""
        cells, at, is_open = [], self.at, False
        while found := self.layout.cell.match(self.text, at):
            quoted, bare = found.groups()
            cells.append(bare if quoted is None else quoted.replace('""', '"'))
            is_open |= bool(quoted is None and bare.startswith('"') and _OPEN_CELL.match(self.text, at))
            at = found.end() + 1
            if self.text[at - 1] == "\n":
                break
        return cells, at, is_open
