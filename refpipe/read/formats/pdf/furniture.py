"""What is printed on a page but is no part of its text: running heads, footers, and page and line numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from refpipe.read.formats.pdf.lines import Line, Span

_NOT_LETTERS = re.compile(r"[\W\d]+")
_PAGE_NUMBER = re.compile(
    r"(?i)\W{0,3}(?:(?:page|seite|p\.) )?(?:[A-Z]?\d{1,5}|[ivx]{1,5})(?: ?(?:of|von|/) ?\d+)?\W{0,3}"
)
_ROWS_AT_AN_EDGE = 5
_DEEPEST_EDGE = 120  # points


def without_line_numbers(pages: Sequence[list[Span]]) -> Sequence[list[Span]]:
    """They count up beside the text at even steps. So may the labels of a list, but not on most of the pages."""
    numbers = [_line_numbers(spans) for spans in pages]
    if sum(map(bool, numbers)) < max(2, 0.6 * len(pages)):
        return pages
    places = {round(span[2]) + off for found in numbers for span in found for off in (-1, 0, 1)}
    return [
        [span for span in spans if not (span in found or (round(span[2]) in places and span[0].isdigit()))]
        for spans, found in zip(pages, numbers, strict=True)
    ]


def _line_numbers(spans: list[Span]) -> set[Span]:
    numbers = sorted((span for span in spans if span[0].isdecimal() and len(span[0]) < 6), key=lambda span: span[1])
    columns: list[list[Span]] = []
    for span in numbers:
        if not columns or span[1] > columns[-1][-1][2]:
            columns.append([])
        columns[-1].append(span)
    found: set[Span] = set()
    for column in (sorted(column, key=lambda span: span[3]) for column in columns if len(column) >= 3):
        steps = Counter(int(lower[0]) - int(upper[0]) for upper, lower in pairwise(column))
        is_each_line = steps[1] >= max(8, 0.7 * len(column), 0.3 * sum(len(span[0]) > 20 for span in spans))
        if (is_each_line and _is_evenly_spaced(column)) or (steps[5] + steps[10] >= 0.6 * len(column)):
            found.update(column if is_each_line or _is_in_a_margin(column[-1], spans) else ())
    return found


def _is_evenly_spaced(column: list[Span]) -> bool:
    steps = sorted(lower[3] - upper[3] for upper, lower in pairwise(column))
    return steps[len(steps) * 2 // 3] < 1.4 * steps[len(steps) // 10]


def _is_in_a_margin(number: Span, spans: list[Span]) -> bool:
    return sum(span[1] < number[2] and number[1] < span[2] and len(span[0]) > 5 for span in spans) <= 3


def without_running_text(pages: Sequence[list[Line]]) -> list[list[Line]]:
    """Lines at a page's edge go if other pages have the same words, or a running head, at that height."""
    edges = [edge for lines in pages if lines for edge in (_edge(lines), _edge(lines[::-1]))]
    alike = defaultdict(list)
    for line in {line for edge in edges for row in edge for line in row}:
        alike[_NOT_LETTERS.sub("", line.text)].append(line)
    repeated = {line for words, lines in alike.items() for line in _repeated(lines, len(pages)) if len(words) > 2}
    repeated |= {line for edge in edges for row in edge[:2] for line in row if _is_page_number(line, row, edge)}
    heights = Counter(round(line.y) for line in repeated)
    dropped: set[Line] = set()
    for edge in edges:
        count = 0
        for at, row in enumerate(edge):
            is_apart = at + 1 == len(edge) or abs(edge[at + 1][0].y - row[0].y) > 1.6 * edge[at + 1][0].size
            is_usual_height = sum(heights[round(row[0].y) + off] for off in (-1, 0, 1)) >= max(2, len(pages) / 4)
            if repeated.intersection(row) or (is_apart and is_usual_height):
                count = at + 1 if is_apart or repeated.issuperset(row) else count
            elif at > count or not is_apart:
                break
        dropped.update(line for row in edge[:count] for line in row)
    return [[line for line in lines if line not in dropped] for lines in pages]


def _edge(lines: list[Line]) -> list[list[Line]]:
    """The outermost rows."""
    rows = [[lines[0]]]
    for line in lines[1:]:
        if abs(line.y - rows[-1][0].y) > 0.5 * line.size:
            if len(rows) > _ROWS_AT_AN_EDGE or abs(line.y - lines[0].y) > _DEEPEST_EDGE:
                break
            rows.append([])
        rows[-1].append(line)
    return rows


def _repeated(lines: list[Line], page_count: int) -> list[Line]:
    if len(lines) < 2:
        return []
    pages_at = defaultdict(set)
    for line in lines:
        for off in (-2, -1, 0, 1, 2):
            pages_at[round(line.y) + off].add(line.page)
    least = 2 if page_count < 8 or len(lines[0].text) > 25 else 3
    return [line for line in lines if len(pages_at[round(line.y)]) >= least]


def _is_page_number(line: Line, row: list[Line], edge: list[list[Line]]) -> bool:
    """The last line of a reference may be a number too, but stands close to the others."""
    if len(line.text) > 16 or not _PAGE_NUMBER.fullmatch(line.text):
        return False
    return all(other is row or abs(other[0].y - line.y) > 1.5 * line.size or other is edge[0] for other in edge)
