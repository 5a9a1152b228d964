"""Finds the reference lists among a paper's lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from refpipe.read.formats.pdf.entries import entries_of
from refpipe.read.formats.pdf.lines import Line, is_below, usual_size
from refpipe.read.formats.reference_list.headings import heads_a_list, heads_notes, heads_what_follows
from refpipe.read.formats.reference_list.likeness import CAPTION, LOCATION, best_start, is_prose, likeness
from refpipe.read.formats.reference_list.signs import NAME_STYLES, YEAR, Piece, starts_with_name

_LABEL = re.compile(r"(?:\[[^\[\]]{1,40}\]\.?|\(\d{1,4}\)|\d{1,4}[.)]?(?!\d)|[•●▪►■])\s*")
_FIRST_LABEL = re.compile(r"(?:\[S?1\]|\(1\)|1[.)]?)(?:\s|(?=[A-Z]))")
_NUMBER = re.compile(r"[\[(]?(\d{1,4})[\]).]? ")
_RUN_IN = re.compile(r"([^\W\d_][^\d:.\[]{5,30})(?:[:.—–]+ ?| (?=[\[(]?1[\]).]))(?=\S)")
_INITIAL = re.compile(r"\b[A-ZА-Я]\.|et al")
_ORNAMENTS = " •▪■\uf06e\uf0a7\uf0b7"
_PATIENCE = 30  # lines that are unlike a list's, after which it has ended
_FEWEST_WITHOUT_HEADING = 5


class Found(NamedTuple):
    pieces: list[Piece]
    start: int
    end: int
    is_headed: bool


def find_lists(lines: list[Line]) -> list[Found]:
    found: list[Found] = []
    at = 0
    while at < len(lines):
        if listed := _list_at(lines, at, found):
            found.append(listed)
        at = max(at + 1, listed.end if listed else 0)
    return found


def _list_at(lines: list[Line], at: int, earlier: list[Found]) -> Found | None:
    text = lines[at].text
    if text[0].islower() and not heads_a_list(text):
        return None
    if heads_a_list(text):
        return _read(lines, at + 1, is_headed=True)
    if (run_in := _RUN_IN.match(text)) and heads_a_list(run_in[1]) and _opens_entry(text[run_in.end() :]):
        return _read([*lines[:at], replace(lines[at], text=text[run_in.end() :]), *lines[at + 1 :]], at, is_headed=True)
    if _FIRST_LABEL.match(text) or (earlier and _resumes(text, earlier[-1])):
        is_likely = sum(_weight(line.text) > 0 for line in lines[at : at + 8]) > min(4, len(lines) - at - 2)
        return _read(lines, at, is_headed=False) if is_likely else None
    if "," in text and _is_named(text) and sum(_is_named(line.text) for line in lines[at : at + 12]) >= 3:
        return _read(lines, at, is_headed=False)
    return None


def _resumes(text: str, before: Found) -> bool:
    """Some journals list the references of the methods apart, and number them on."""
    number = _NUMBER.match(text)
    return number is not None and str(int(number[1]) - 1) == before.pieces[-1].label


def _is_named(text: str) -> bool:
    return any(style.match(text) for style in NAME_STYLES[:4])


def _opens_entry(text: str) -> bool:
    return starts_with_name(text) or _LABEL.match(text) is not None


def _read(lines: list[Line], start: int, is_headed: bool) -> Found | None:
    """Parts under further headings belong to the list for as long as they read as references."""
    pieces: list[Piece] = []
    end = at = start
    while at < len(lines):
        taken, following = _part(lines, at)
        part = entries_of([lines[place] for place in taken]) if taken else []
        grades = [likeness(" ".join(piece.body.split())) for piece in part]
        first, count = _extent(part, grades)
        if _is_a_list(part[first:count], grades[first:count], is_headed, is_first=not pieces):
            pieces += [
                piece for piece, grade in zip(part[first:count], grades[first:], strict=False) if _is_kept(piece, grade)
            ]
            last = part[count - 1]
            end = taken[min(last.line + last.raw.count("\n"), len(taken) - 1)] + 1
            if len(part) - count > 3:
                break
        elif len(taken) > 3 or at > end + 6:
            break
        if following is None:
            break
        at = following
    return Found(pieces, start, end, is_headed) if pieces else None


def _extent(pieces: list[Piece], grades: list[int]) -> tuple[int, int]:
    """Without a remark before the first entry, and whatever follows the last."""
    weights = [grade or -0.1 for grade in grades]
    labels = [int(piece.label) if piece.label and piece.label.isdecimal() else None for piece in pieces]
    count = best_start(weights)
    while 0 < count < len(pieces) and _goes_on(pieces[count], grades[count], labels[count - 1], labels[count]):
        count += 1
    first = next((at for at in range(count) if _is_kept(pieces[at], grades[at])), count)
    return first, count


def _goes_on(piece: Piece, grade: int, number_before: int | None, number: int | None) -> bool:
    if piece.label:
        return number is None or number - 1 == number_before
    return grade == 0 and YEAR.search(piece.body) is not None and starts_with_name(piece.body)


def _is_a_list(pieces: list[Piece], grades: list[int], is_headed: bool, is_first: bool) -> bool:
    clear = grades.count(1)
    if is_headed and is_first:
        return clear > 0 and clear + grades.count(0) / 2 >= 0.4 * len(grades)
    is_numbered = bool(pieces and pieces[0].label)
    least = 2 if is_headed else 3 if is_numbered else _FEWEST_WITHOUT_HEADING
    dated = sum(YEAR.search(piece.body) is not None for piece in pieces)
    return clear >= least and min(clear, dated) >= (0.5 if is_numbered else 0.7) * len(grades)


def _is_kept(piece: Piece, grade: int) -> bool:
    return bool(piece.label) or grade >= 0 or _opens_entry(piece.body)


def _part(lines: list[Line], start: int) -> tuple[list[int], int | None]:
    """The lines up to the next heading that are set like the first, and where the text under that heading starts."""
    opening = lines[start : start + 40]
    size = usual_size([line for line in opening if _weight(line.text) > 0][:6] or opening[:6])
    taken: list[int] = []
    total = best = 0.0
    count, following, is_float = 0, None, False
    for stretch in _stretches(lines, start):
        first = lines[stretch.start]
        weights = [_weight(lines[at].text) for at in stretch]
        own_size = median(lines[at].size for at in stretch)
        if heads_a_list(first.text) and taken and len(stretch) == 1 and first.page > lines[taken[-1]].page:
            continue  # a running head
        if heads_what_follows(first.text.lstrip(_ORNAMENTS)) or heads_notes(first.text):
            break
        if heads_a_list(first.text) or (
            own_size > 1.08 * size and max(weights) <= 0 and len(first.text) > 3 and len(stretch) < 4 and not is_float
        ):
            following = stretch.stop if len(stretch) < 4 else stretch.start + 1
            break
        is_alike = abs(own_size - size) < 0.06 * size and not first.mark > "" == lines[start].mark
        is_dense = sum(weights) > 0.5 * len(weights) and _opens_entry(first.text) and not first.mark
        is_next = bool(taken) and taken[-1] == stretch.start - 1 and is_below(lines[taken[-1]], first)
        is_dense = is_dense and is_next and first.y - lines[taken[-1]].y < 2.5 * first.size
        is_float = bool(CAPTION.match(first.text)) or (is_float and sum(weights) <= 0)
        if is_float or not (is_alike or is_dense) or (not is_next and _is_foreign(lines, stretch, weights, taken)):
            total -= 0.1 * len(stretch)
        else:
            for at, weight in zip(stretch, weights, strict=True):
                taken.append(at)
                total += weight
                best, count = (total, len(taken)) if total >= best else (best, count)
        if total < best - _PATIENCE:
            break
    return taken[: count + 8], following if len(taken) <= count + 8 else None


def _is_foreign(lines: list[Line], stretch: range, weights: list[float], taken: list[int]) -> bool:
    """A table, or the text within a figure."""
    if sum(weights) > 0 or not taken:
        return False
    left = lines[stretch.start].left
    is_aligned = any(abs(lines[at].left - left) < 2 for at in taken[-200:])
    return len(stretch) > 3 or not (is_aligned or lines[stretch.start].text.endswith("."))


def _stretches(lines: Sequence[Line], start: int) -> Iterator[range]:
    """Lines that follow each other closely."""
    for at in range(start + 1, len(lines)):
        upper, lower = lines[at - 1], lines[at]
        is_close = is_below(upper, lower) and lower.y - upper.y < 1.55 * min(upper.size, lower.size)
        if not is_close or (
            len(lower.text) < 30
            and lower.font != upper.font
            and heads_what_follows(lower.text)
            and upper.text[-1] == "."
        ):
            yield range(start, at)
            start = at
    if start < len(lines):
        yield range(start, len(lines))


def _weight(text: str) -> float:
    """Above 0 for a line like those of references."""
    if is_prose(text):
        return -1
    if 3 * sum(map(str.isdigit, text)) > len(text) and text.count(" ") > 2 + 2 * text.count(",") + text.count(":"):
        return -0.5
    if YEAR.search(text) or _INITIAL.search(text) or LOCATION.search(text) or starts_with_name(text):
        return 1
    return -0.4
