"""Lists whose entries have labels: [1], (1), 1), 1., [Abc99] or bullets."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from refpipe.read.formats.reference_list.signs import YEAR, Piece, starts_with_name


class _Style(NamedTuple):
    pattern: re.Pattern[str]
    inline: str | None  # how a label looks in the middle of a line
    is_sure: bool = False  # nothing else starts a line in this way


_STYLES = (
    _Style(re.compile(r"\s*+\[ ?(\d{1,6}) ?\]\.?\s*+"), r"\[{}\]", is_sure=True),
    # A scan turns the digits of a label into letters.
    _Style(re.compile(r"\s*+\((\w{1,3}|\d{4,6})\)\s*+"), r"\({}\)"),
    _Style(re.compile(r"\s*+(\d{1,6})\)\s*+"), r"{}\)"),
    _Style(re.compile(r"\s*+(\d{1,6})\.(?!\d)\s*+"), r"{}\.(?=\s)"),
    _Style(re.compile(r"\s*+(\d{1,6})(?:\s++|(?=[A-Z]\.))"), None),
    _Style(re.compile(r"\s*+\[(?!Anon|Online|arXiv)([^\W\d][^\[\]\n]{0,40}\d[a-z]?|[A-Z]\w{0,3})\]\s++"), None, True),
    _Style(re.compile(r"\s*+()[•●▪◦·►■\uf0b7*-]\s++"), None, is_sure=True),
)
_LARGEST_GAP = 5
_LINES_BEFORE_THE_FIRST = 3
_ENDS_IN_MID_AIR = re.compile(r"(?:[-–,:]|\b(?:pp?|[Vv]ol|[Nn]o)\.)\s*$")


class _Start(NamedTuple):
    line: int
    label: re.Match[str]

    @property
    def number(self) -> int | None:
        return int(self.label[1]) if self.label[1].isdecimal() else None


def numbered_entries(lines: list[str]) -> list[Piece] | None:
    """None unless the list has labels. What stands before the first is a piece of its own."""
    opening = [at for at, line in enumerate(lines[:200]) if line.strip()][:_LINES_BEFORE_THE_FIRST]
    for at in opening:
        for style in _STYLES:
            label = style.pattern.match(lines[at])
            if label and _may_be_first(_Start(at, label), style, at == opening[0]):
                starts = _starts(lines, _Start(at, label), style)
                pieces = list(_pieces(lines, starts, style))
                if len(pieces) * 25 > sum(1 for line in lines if line.strip()) or len(pieces) > 3:
                    return [*(_unlabelled(lines, before) for before in opening if before < at), *pieces]
    return None


def _unlabelled(lines: list[str], at: int) -> Piece:
    return Piece(lines[at].strip(), lines[at].strip(), at)


def _may_be_first(start: _Start, style: _Style, is_first_line: bool) -> bool:
    if start.number is None:
        return is_first_line and (style.is_sure or start.label[1] in ("I", "l", "i"))
    return start.number == 1 or (is_first_line and (style.is_sure or start.number < 1500))


def _starts(lines: list[str], first: _Start, style: _Style) -> list[_Start]:
    starts, expected = [first], (first.number or 1) + 1
    before = lines[first.line]
    for at in range(first.line + 1, len(lines)):
        if label := style.pattern.match(lines[at]):
            start = _Start(at, label)
            if style.is_sure or _is_label(lines, start, expected, before.rstrip()[-20:], bool(style.inline)):
                starts.append(start)
                expected = (start.number or expected) + 1
        before = lines[at] if lines[at].strip() else before
    return starts


def _is_label(lines: list[str], start: _Start, expected: int, before: str, is_punctuated: bool) -> bool:
    """Volumes, pages and years come to stand at the start of a line too."""
    rest = lines[start.line][start.label.end() :]
    is_open, is_named = _ENDS_IN_MID_AIR.search(before) is not None, starts_with_name(rest)
    if start.number == expected:
        return not is_open or is_named or not _comes_again(lines, start)
    if start.number is None:
        return not is_open and (is_named or (before.endswith(".") and len(start.label[1]) == len(str(expected))))
    is_near = 0 < start.number - expected <= _LARGEST_GAP
    if is_open or (YEAR.fullmatch(start.label[1]) and not is_near):
        return False
    return is_named or (is_punctuated and (is_near or start.number == 1) and rest[:1].isalpha())


def _comes_again(lines: list[str], start: _Start) -> bool:
    """A page number that was wrapped onto a new line may equal the label that is due."""
    labels = (start.label.re.match(line) for line in lines[start.line + 1 : start.line + 6])
    return any(label and label[1] == start.label[1] for label in labels)


def _pieces(lines: list[str], starts: list[_Start], style: _Style) -> Iterator[Piece]:
    for start, following in zip(starts, [*starts[1:], None], strict=True):
        text = "\n".join(lines[start.line : following.line if following else len(lines)])
        begin, body, line, label, number = 0, start.label.end(), start.line, start.label[1], start.number
        while style.inline and number is not None and not (following and following.number == number + 1):
            number += 1
            if not (inline := _inline_label(text, body, number, style.inline)):
                break
            yield Piece(text[begin : inline.start()].strip(), text[body : inline.start()].strip(), line, label)
            line += text.count("\n", begin, inline.start())
            begin, body, label = inline.start(), inline.end(), str(number)
        yield Piece(text[begin:].strip(), text[body:].strip(), line, label or None)


def _inline_label(text: str, body: int, number: int, form: str) -> re.Match[str] | None:
    """Abstracts, and text copied from some PDFs, run their entries on in one paragraph."""
    at = body + 15
    pattern = _INLINE[form]
    while label := pattern.search(text, at):
        at = label.end()
        if int(label[1]) == number:
            rest = " ".join(text[at : at + 120].split())
            if starts_with_name(rest) or (not form.startswith("{}\\.") and len(rest) > 20 and rest[0].isalnum()):
                return label
    return None


_INLINE = {
    style.inline: re.compile(r"(?:(?<=[\s.;])|(?<=\s-))" + style.inline.format(r"(\d{1,6})") + r"\s*+")
    for style in _STYLES
    if style.inline
}
