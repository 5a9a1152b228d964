"""A paper's footnotes and endnotes."""

import re
from collections.abc import Iterator, Sequence

from refpipe.read.formats.pdf.lines import Line, columns_of, is_below, usual_size
from refpipe.read.formats.reference_list.headings import heads_a_list, heads_notes, heads_what_follows

_NUMBER = re.compile(r"[\[(]?(\d{1,4})[\]).]?(?:\s+|(?=[^\W\d]))(?=\S)")
_LARGEST_GAP = 3


def notes_of(lines: Sequence[Line]) -> list[tuple[str, str]]:
    """Each note's number and lines. A note may go on at the foot of the next page."""
    notes: list[tuple[str, list[str]]] = []
    size = usual_size(lines)
    endnotes = endnote_lines(lines)
    apart = set(endnotes)
    number, page = 0, -2
    for block in (
        *(_foot(column, size) for column in columns_of([line for line in lines if line not in apart])),
        endnotes,
    ):
        starts = list(_starts(block, 0 if block is endnotes else number))
        is_open = bool(block) and block[0].page <= page + 1 and not notes[-1][1][-1].endswith(".")
        for at, line in enumerate(block):
            if at in starts and (label := _NUMBER.match(line.text)):
                number, is_open = int(label[1]), True
                notes.append((label[1], [line.text[label.end() :]]))
            elif is_open := is_open and not (at and _is_apart(block[at - 1], line) and block[at - 1].text[-1] == "."):
                notes[-1][1].append(line.text)
            page = line.page if is_open else page
    return [(label, "\n".join(texts)) for label, texts in notes]


def _foot(column: list[Line], size: float) -> list[Line]:
    """The small type at a column's end, or what stands from a raised number on."""
    raised = (at for at, line in enumerate(column) if line.mark and at and _is_apart(column[at - 1], line))
    start = len(column)
    while start and column[start - 1].size < 0.96 * size:
        start -= 1
    foot = column[start:] or column[next(raised, start) :]
    first = next((at for at, line in enumerate(foot) if _NUMBER.match(line.text)), len(foot) - 1)
    # A table or a quotation in small type may stand above the notes.
    return foot[next((at for at in range(first, 0, -1) if _is_apart(foot[at - 1], foot[at])), 0) :]


def _is_apart(upper: Line, lower: Line) -> bool:
    return lower.y - upper.y > 2 * lower.size


def endnote_lines(lines: Sequence[Line]) -> list[Line]:
    found: list[Line] = []
    for at, heading in enumerate(lines[:-1]):
        if heads_notes(heading.text) and (first := _NUMBER.match(lines[at + 1].text)) and first[1] == "1":
            size = usual_size(lines[at + 1 : at + 6])
            for before, line in zip(lines[at:], lines[at + 1 :], strict=False):
                is_apart = not is_below(before, line) or _is_apart(before, line)
                if heads_a_list(line.text) or (is_apart and (line.size > 1.08 * size or heads_what_follows(line.text))):
                    break
                found.append(line)
    return found


def _starts(block: Sequence[Line], number: int) -> Iterator[int]:
    """A page or a day may open a line too, so a number must be raised, or be the one that is due."""
    has_marks = any(line.mark for line in block)
    is_first = True
    for at, line in enumerate(block):
        if label := _NUMBER.match(line.text):
            step = int(label[1]) - number
            is_closed = not at or block[at - 1].text.endswith((".", ")", "”", '"'))
            is_due = step == 1 or (is_closed and (1 < step <= _LARGEST_GAP or (is_first and not at)))
            if line.mark or (is_due and (not has_marks or (step == 1 and is_closed))):
                number, is_first = int(label[1]), False
                yield at
