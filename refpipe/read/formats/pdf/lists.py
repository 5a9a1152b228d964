"""Finds the reference lists among a paper's lines."""

import re
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from statistics import median, mode
from typing import NamedTuple

from refpipe.read import limits
from refpipe.read.formats.pdf.entries import FIRST_LABEL, entries_of
from refpipe.read.formats.pdf.guard import too_slow
from refpipe.read.formats.pdf.lines import Line, is_below, usual_size
from refpipe.read.formats.reference_list.headings import heads_a_list, heads_notes, heads_what_follows
from refpipe.read.formats.reference_list.likeness import (
    CAPTION,
    LOCATION,
    best_start,
    likeness,
    signs_of_prose,
)
from refpipe.read.formats.reference_list.signs import NAME_STYLES, YEAR, Piece, starts_with_name

_LABEL = re.compile(r"(?:\[[^\[\]]{1,40}\]\.?|\(\d{1,4}\)|\d{1,4}[.)]?(?!\d)|[•●▪►■])\s*")
_NUMBER = re.compile(r"[\[(]?(\d{1,4})[\]).]? ")
_RUN_IN = re.compile(r"([^\W\d_][^\d:.\[]{5,30})(?:[:.—–]+ ?| (?=[\[(]?1[\]).]))(?=\S)")
_INITIAL = re.compile(r"\b[A-ZА-Я]\.|et al")
_ORNAMENTS = " •▪■\uf06e\uf0a7\uf0b7"
_CELLS = re.compile(r"(?:(?:^| )[-−±(]?\d*[.,]\d+[%*)]*(?= |$)){2}|(?: \d+(?= |$)){4}")
_OF_CELLS = -0.2
_NAMED = re.compile("|".join(style.pattern for style in NAME_STYLES[:4]))
_PATIENCE = 30  # lines that are unlike a list's, after which it has ended
_FEWEST_WITHOUT_HEADING = 5


class Found(NamedTuple):
    pieces: list[Piece]
    start: int
    end: int
    is_headed: bool


def find_lists(lines: list[Line]) -> list[Found]:
    found: list[Found] = []
    at, deadline = 0, time.monotonic() + limits.PDF_SECONDS
    while at < len(lines):
        if time.monotonic() > deadline:
            raise too_slow()
        if listed := _list_at(lines, at, found):
            found.append(listed)
        at = max(at + 1, listed.end if listed else 0)
    # Beside a list with a heading, one with neither heading nor numbers is its rest, or else an advertisement.
    styles = {_style(lines, listed) for listed in found if listed.is_headed}
    return [listed for listed in found if not styles or listed.pieces[0].label or _style(lines, listed) in styles]


def _style(lines: list[Line], listed: Found) -> tuple[float, str]:
    own = lines[listed.start : listed.end]
    return usual_size(own), mode(line.font for line in own)


def _list_at(lines: list[Line], at: int, earlier: list[Found]) -> Found | None:
    text = lines[at].text
    if len(text) < 70 and text[-1] not in ",-;" and heads_a_list(text):
        return _read(lines, at + 1, is_headed=True)
    if text[0].islower():
        return None
    if (run_in := _RUN_IN.match(text)) and heads_a_list(run_in[1]) and _opens_entry(text[run_in.end() :]):
        return _read([*lines[:at], replace(lines[at], text=text[run_in.end() :]), *lines[at + 1 :]], at, is_headed=True)
    if (label := FIRST_LABEL.match(text)) or (earlier and _resumes(text, earlier[-1])):
        is_dense = sum(_weight(line.text) > 0 for line in lines[at : at + 8]) > min(4, len(lines) - at - 2)
        is_likely = is_dense or not label or text[0] == "[" or starts_with_name(text[label.end() :].lstrip())
        return _read(lines, at, is_headed=False) if is_likely else None
    if text[0] == "[" and (label := _LABEL.match(text)) and starts_with_name(text[label.end() :]):
        return (
            _read(lines, at, is_headed=False) if sum(line.text[0] == "[" for line in lines[at : at + 20]) > 2 else None
        )
    if _NAMED.match(text) and sum(_NAMED.match(line.text) is not None for line in lines[at : at + 12]) >= 3:
        return None if at and _runs_on(lines[at - 1], lines[at]) else _read(lines, at, is_headed=False)
    return None


def _runs_on(upper: Line, lower: Line) -> bool:
    """Whether a line is in the middle of a paragraph."""
    return _is_close(upper, lower) and upper.right > lower.right - lower.size and _weight(upper.text) < 0


def _resumes(text: str, before: Found) -> bool:
    """Some journals list the references of the methods apart, and number them on."""
    number = _NUMBER.match(text)
    return number is not None and str(int(number[1]) - 1) == before.pieces[-1].label


def _opens_entry(text: str) -> bool:
    return starts_with_name(text) or _LABEL.match(text) is not None


def _read(lines: list[Line], start: int, is_headed: bool) -> Found | None:
    taken = _aligned(lines, _set_alike(lines, start))
    pieces = entries_of([lines[at] for at in taken]) if taken else []
    grades = [likeness(" ".join(piece.body.split())) for piece in pieces]
    first, count = _extent(pieces, grades)
    pieces, grades = pieces[first:count], grades[first:count]
    if not _is_a_list(pieces, grades, is_headed):
        return None
    end = taken[min(pieces[-1].line + pieces[-1].raw.count("\n"), len(taken) - 1)] + 1
    # Footnotes are numbered too, but have the paper's text between them.
    if not is_headed and len(taken) < 0.55 * (end - start):
        return None
    kept = [piece for piece, grade in zip(pieces, grades, strict=True) if _is_kept(piece, grade)]
    return Found(kept, start, end, is_headed)


def _extent(pieces: list[Piece], grades: list[int]) -> tuple[int, int]:
    """Without a remark before the first entry, and whatever follows the last."""
    weights = [{1: 1, 0: -0.1, -1: -1.2}[grade] for grade in grades]
    labels = [int(piece.label) if piece.label and piece.label.isdecimal() else None for piece in pieces]
    count = max(best_start(weights), 1 if pieces and pieces[0].label else 0)
    while 0 < count < len(pieces) and _goes_on(pieces[count], grades[count], labels[count - 1], labels[count]):
        count += 1
    first = next((at for at in range(count) if _is_kept(pieces[at], grades[at])), count)
    return first, count


def _goes_on(piece: Piece, grade: int, number_before: int | None, number: int | None) -> bool:
    if piece.label:
        return number is None or number - 1 == number_before
    return grade == 0 and YEAR.search(piece.body) is not None and starts_with_name(piece.body)


def _is_a_list(pieces: list[Piece], grades: list[int], is_headed: bool) -> bool:
    clear = grades.count(1)
    if [piece.raw[:3] for piece in pieces[:2]] == ["[1]", "[2]"] and (is_headed or clear >= max(3, len(grades) / 4)):
        return True
    if is_headed:
        return clear > 0 and clear + grades.count(0) / 2 >= 0.4 * len(grades)
    is_numbered = bool(pieces and pieces[0].label)
    least = 3 if is_numbered else _FEWEST_WITHOUT_HEADING
    dated = sum(YEAR.search(piece.body) is not None for piece in pieces)
    if sum(signs_of_prose(piece.body.replace("\n", " ")) for piece in pieces) > 0.7 * len(pieces) + 1:
        return False
    return clear >= least and min(clear, dated) >= (0.5 if is_numbered else 0.7) * len(grades)


def _is_kept(piece: Piece, grade: int) -> bool:
    return bool(piece.label) or grade >= 0 or _opens_entry(piece.body)


def _set_alike(lines: list[Line], start: int) -> list[int]:
    """The lines that are set like the list's first ones, up to a little past the last that may be a reference's."""
    opening = lines[start : start + 40]
    size = usual_size([line for line in opening if _weight(line.text) > 0][:6] or opening[:6])
    taken: list[int] = []
    total = best = 0.0
    count = 0
    for stretch in _outside_captions(lines, start):
        first, last = lines[stretch.start], lines[taken[-1]] if taken else None
        weights = [_weight(lines[at].text) for at in stretch]
        own_size = median(lines[at].size for at in stretch)
        if heads_a_list(first.text) and last and first.page > last.page and len(stretch) == 1:
            continue  # a running head
        if heads_a_list(first.text) or heads_notes(first.text) or heads_what_follows(first.text.lstrip(_ORNAMENTS)):
            break
        is_near = last is not None and (
            first.y - last.y < 2.5 * first.size if is_below(last, first) else last is lines[stretch.start - 1]
        )
        is_alike = abs(own_size - size) < 0.06 * size and (not first.mark or bool(opening[0].mark))
        if _may_be_a_heading(lines, stretch, size, last) and max(weights) <= 0:
            if last and not _goes_on_after(lines, stretch.stop, size):
                break
        elif is_alike or (
            is_near and sum(weights) > 0.5 * len(weights) and _opens_entry(first.text) and not first.mark
        ):
            for at, weight in zip(stretch, weights, strict=True):
                taken += [] if weight == _OF_CELLS and 2 * weights.count(_OF_CELLS) > len(weights) else [at]
                total += weight
                best, count = (total, len(taken)) if total >= best else (best, count)
        else:
            total -= 0.1 * len(stretch)
        if total < best - _PATIENCE:
            break
    return taken[: count + 8]


def _may_be_a_heading(lines: list[Line], stretch: range, size: float, before: Line | None) -> bool:
    line = lines[stretch.start]
    if len(stretch) > 3 or len(line.text) < 4 or (_LABEL.match(line.text) and line.size < 1.08 * size):
        return False
    stands_out = line.is_bold or (line.text.isupper() and not any(map(str.isdigit, line.text)))
    is_after_an_entry = before is None or before.text[-1] in ".)]0123456789"
    return line.size > 1.08 * size or (
        stands_out and len(stretch) == 1 and is_after_an_entry and line.text[-1] not in ".,"
    )


def _goes_on_after(lines: list[Line], start: int, size: float) -> bool:
    """A list may have parts, or be interrupted by a figure with large letters."""
    following = (
        lines[at]
        for stretch in _outside_captions(lines[start : start + 120], 0)
        for at in range(start + stretch.start, start + stretch.stop)
    )
    texts = [line.text for line in islice((line for line in following if abs(line.size - size) < 0.06 * size), 6)]
    return any(map(_opens_entry, texts)) and sum(map(_weight, texts)) > 0.3 * len(texts)


def _aligned(lines: list[Line], taken: list[int]) -> list[int]:
    """Without the words within figures and tables, which start far from the list's margins."""
    lefts = {round(lines[at].left) for at in taken if len(lines[at].text) > 20 and _weight(lines[at].text) > 0}
    size = min(lines[taken[0]].size, 100) if taken else 0
    near = {left + off for left in lefts for off in range(-round(2 * size), round(4.5 * size))}
    return [
        at
        for at in taken
        if round(lines[at].left) in near or (_is_close(lines[at - 1], lines[at]) and round(lines[at - 1].left) in near)
    ]


def _outside_captions(lines: Sequence[Line], start: int) -> Iterator[range]:
    is_caption = False
    for stretch in _stretches(lines, start):
        upper, line = lines[stretch.start - 1], lines[stretch.start]
        # With wide spacing, each line of a caption is a stretch.
        is_caption = is_caption and is_below(upper, line) and line.y - upper.y < 2.1 * line.size
        is_caption = is_caption and not _LABEL.match(line.text) and abs(upper.size - line.size) < 0.1
        is_caption = CAPTION.match(line.text) is not None or (
            is_caption and not (upper.text[-1] == "." and starts_with_name(line.text))
        )
        if not is_caption:
            yield stretch


def _stretches(lines: Sequence[Line], start: int) -> Iterator[range]:
    """Lines that follow each other closely."""
    for at in range(start + 1, len(lines)):
        upper, lower = lines[at - 1], lines[at]
        is_heading = upper.text[-1] == "." and (heads_what_follows(lower.text) or heads_a_list(lower.text))
        if not _is_close(upper, lower) or (is_heading and (lower.font != upper.font or lower.left < upper.left - 1)):
            yield range(start, at)
            start = at
    if start < len(lines):
        yield range(start, len(lines))


def _is_close(upper: Line, lower: Line) -> bool:
    # A line that is only an address may be in smaller type.
    size = min(upper.size, lower.size) if " " in upper.text and " " in lower.text else max(upper.size, lower.size)
    return lower.y - upper.y < 1.55 * size and is_below(upper, lower)


@lru_cache(maxsize=4096)
def _weight(text: str) -> float:
    """Above 0 for a line like those of references."""
    if (prose := signs_of_prose(text)) > 1:
        return -1
    if _CELLS.search(text):
        return _OF_CELLS
    if YEAR.search(text) or _INITIAL.search(text) or LOCATION.search(text) or starts_with_name(text):
        return 2 if _LABEL.match(text) else 1
    return -0.7 if prose else -0.25
