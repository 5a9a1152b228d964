"""A page's pieces of text, made into lines in the order in which they are read."""

import heapq
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter

Span = tuple[str, float, float, float, float, str]  # as the first fields of a Line

_LABEL = re.compile(r"\[[^\[\]]{1,40}\]\.?|[({]?\d{1,4}[.)\]}]?|[^\w\s]")
_BOLD = re.compile(r"(?i:bold|-medi|bx|black|demi|heavy)|[.-]Bd?I?$|TB$")
_MOST_BLOCKS = 150  # of a page. More are the labels of a figure, or the cells of a table.


@dataclass(slots=True, eq=False)
class Line:
    text: str
    left: float
    right: float
    y: float  # of the baseline, growing downwards
    size: float
    font: str  # of the first letter
    page: int = 0
    mark: str = ""  # the small number that opens it, as in a footnote
    drawn: int = 0  # its place in the file's own order

    @property
    def is_bold(self) -> bool:
        return _BOLD.search(self.font) is not None


@dataclass(slots=True, eq=False)
class _Block:
    """Lines that stand closely below one another."""

    left: float
    right: float
    lines: list[Line] = field(default_factory=list)


def lines_of(spans: Iterable[Span], page: int) -> list[Line]:
    """From the top down. Pieces that share a baseline are joined, unless a gutter parts them."""
    pieces = _joined([Line(*span, page, "", at) for at, span in enumerate(spans)])
    pieces.sort(key=attrgetter("y"))
    rows: list[list[Line]] = []
    for piece in pieces:
        if not rows or piece.y - rows[-1][0].y > 0.5 * piece.size:
            # Another column may have drawn a raised number into the row above.
            raised = (
                [each for each in rows[-1] if each.text.isdigit() and each.size < 0.88 * piece.size] if rows else []
            )
            rows.append([each for each in raised if _continues(each, piece) and piece.y - each.y < 0.5 * piece.size])
            for each in rows[-1]:
                rows[-2].remove(each)
        rows[-1].append(piece)
    return [line for row in rows for line in (_joined(sorted(row, key=attrgetter("left"))) if row[1:] else row)]


def _joined(pieces: list[Line]) -> list[Line]:
    lines = pieces[:1]
    for piece in pieces[1:]:
        line = lines[-1]
        if abs(piece.y - line.y) > 0.55 * max(piece.size, line.size) or not _continues(line, piece):
            lines.append(piece)
        elif piece.text != line.text or piece.left > line.left + 1:  # or else it is drawn twice, to look bold
            is_mark = line.text.isdigit() and (line.size < 0.88 * piece.size or line.y < piece.y - 0.15 * piece.size)
            if len(piece.text) > len(line.text) or is_mark:
                line.y, line.size, line.drawn = piece.y, piece.size, piece.drawn
            line.mark = line.text if is_mark else line.mark
            line.text += " " + piece.text if is_mark or piece.left - line.right > 0.12 * line.size else piece.text
            line.right = max(line.right, piece.right)
    return lines


def _continues(line: Line, piece: Line) -> bool:
    gap, size = piece.left - line.right, max(line.size, piece.size)
    if gap < 0.7 * min(line.size, piece.size):
        return gap > -2 * size or (piece.text == line.text and abs(piece.left - line.left) < 1)
    if _LABEL.fullmatch(line.text):
        return gap < 6 * size
    return gap < 2.5 * size and piece.drawn == line.drawn + 1 and piece.right - line.left < 22 * size


def in_reading_order(lines: Sequence[Line]) -> list[Line]:
    """The file's own order is kept as far as the layout allows: down a column, and columns from left to right."""
    if all(one.drawn < other.drawn and other.y - one.y > 5 for one, other in pairwise(lines)):
        return list(lines)
    blocks = _blocks(lines)
    if len(blocks) > _MOST_BLOCKS:
        return sorted(lines, key=lambda line: line.drawn)
    later: list[list[int]] = [[] for _ in blocks]
    waiting = [0] * len(blocks)
    for at, upper in enumerate(blocks):
        for other in range(at + 1, len(blocks)):
            lower = blocks[other]
            if upper.left < lower.right and lower.left < upper.right:
                first, second = at, other
            elif lower.lines[0].y < upper.lines[-1].y + 1:
                first, second = (at, other) if upper.left < lower.left else (other, at)
            else:
                continue
            later[first].append(second)
            waiting[second] += 1
    is_row_by_row = len(blocks) > 1 and _is_drawn_row_by_row(lines)
    ranks = [block.left if is_row_by_row else block.lines[0].drawn for block in blocks]
    ready = sorted((ranks[at], at) for at in range(len(blocks)) if not waiting[at])
    ordered: dict[int, None] = {}
    while len(ordered) < len(blocks):
        at = heapq.heappop(ready)[1] if ready else next(at for at in range(len(blocks)) if at not in ordered)
        ordered[at] = None
        for other in later[at]:
            waiting[other] -= 1
            if not waiting[other] and other not in ordered:
                heapq.heappush(ready, (ranks[other], other))
    return [line for at in ordered for line in blocks[at].lines]


def _blocks(lines: Sequence[Line]) -> list[_Block]:
    blocks: list[_Block] = []
    unfinished: list[_Block] = []
    for line in lines:
        unfinished = [block for block in unfinished if line.y - block.lines[-1].y < 1.7 * line.size]
        above = [block for block in unfinished if block.left < line.right and line.left < block.right]
        if len(above) == 1 and (
            above[0].right - above[0].left < 1.6 * (line.right - line.left) or line.left < above[0].left + 5 * line.size
        ):
            block = above[0]
            block.left, block.right = min(block.left, line.left), max(block.right, line.right)
        else:
            block = _Block(line.left, line.right)
            unfinished = [*(other for other in unfinished[-20:] if other not in above), block]
            blocks.append(block)
        block.lines.append(line)
    return blocks


def _is_drawn_row_by_row(lines: Sequence[Line]) -> bool:
    drawn = sorted((line for line in lines if len(line.text) > 20), key=attrgetter("drawn"))
    return sum(one.right < other.left and abs(one.y - other.y) < 2 * one.size for one, other in pairwise(drawn)) > 4


def is_below(upper: Line, lower: Line) -> bool:
    """Whether a line that is read after another is in the same column."""
    return (
        upper.page == lower.page
        and lower.y > upper.y
        and lower.left < upper.right + 4 * lower.size
        and upper.left < lower.right + 4 * lower.size
    )


def columns_of(lines: Sequence[Line]) -> list[list[Line]]:
    columns: list[list[Line]] = []
    for line in lines:
        if not columns or not is_below(columns[-1][-1], line):
            columns.append([])
        columns[-1].append(line)
    return columns


def usual_size(lines: Iterable[Line]) -> float:
    """That of most of the letters."""
    sizes: Counter[float] = Counter()
    for line in lines:
        sizes[round(line.size, 1)] += len(line.text)
    return sizes.most_common(1)[0][0] if sizes else 0
