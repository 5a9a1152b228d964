"""Where the entries of a typeset list begin."""

import math
import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from refpipe.read.formats.pdf.lines import Line, columns_of, is_below
from refpipe.read.formats.reference_list.numbered import numbered_entries
from refpipe.read.formats.reference_list.signs import (
    NAME_STYLES,
    SAME_AUTHORS,
    YEAR,
    Piece,
    starts_with_organisation,
)

FIRST_LABEL = re.compile(r"(?:\[S?1\]|\(1\)|1[.)]?)(?:\s|(?=[A-Z]))")
_GOES_ON = re.compile(r"(?:[-–,;:&(]|\b(?:and|und|[Ii]n|of|the|for|on|by|[Ee]ds?\.|pp?\.|S\.|[Vv]ol\.))$")
_ENDS_IN_INITIAL = re.compile(r"[ .][A-Z]\.$")
_ENDS = re.compile(r"[.\d)\]]$|(?:://|10\.\d{4}/)\S+$")
_DATED_EARLY = re.compile(r"[^\d]{3,150}[ (](?:1[5-9]|20)\d\d[a-z]?[).:,]+ ?[^\d\s]")
_LIKE_A_NAME = re.compile(r"[^\W\d_][^\d,:]{1,40}, ?[^\W\d_]")
_BULLET = re.compile("[•●▪►■◆]")
_AFTER_A_RULE = re.compile(r"((?:\[\w{1,12}\] |\d{1,3}\. )?)(?=[.,] (?:\(?\d{4}|[^\W\d]|[“‘\"]))")
_ROUNDS = 3


class _Place(NamedTuple):
    """What the layout shows of a line. None is for what it cannot show there."""

    is_indented: bool | None
    gap: int | None  # to the line above: 0 as within an entry, 1 if wider, -1 if narrower
    had_room: bool | None  # the line above could have taken its first word
    font: str


def entries_of(lines: Sequence[Line]) -> list[Piece]:
    if run_on := _run_on(lines):
        return run_on
    lines = _with_dashes(lines)
    places = _places(lines)
    if numbered := _numbered(lines, places):
        return numbered
    starts = [at for at, chance in enumerate(_chances(lines, places)) if chance > 0.5 or not at]
    texts = ((at, "\n".join(line.text for line in lines[at:end])) for at, end in pairwise([*starts, len(lines)]))
    return [Piece(text, text, at) for at, text in texts]


def _with_dashes(lines: Sequence[Line]) -> list[Line]:
    """The dash that stands for the authors of the entry before may be drawn as a rule, which is no text."""
    mended = list(lines)
    for at, line in enumerate(lines):
        if at and (rule := _AFTER_A_RULE.match(line.text)) and (rule[1] or lines[at - 1].text[-1] in ".)0123456789"):
            near = (other.left for other in lines[max(at - 20, 0) : at + 20] if other.page == line.page)
            margin = min(left for left in near if left > line.left - 6 * line.size or left == line.left)
            if rule[1] or line.left > margin + 1.5 * line.size:
                mended[at] = replace(
                    line, text=f"{rule[1]}———{line.text[rule.end() :]}", left=line.left if rule[1] else margin
                )
    return mended


def _run_on(lines: Sequence[Line]) -> list[Piece] | None:
    """One paragraph, with a bullet between each two entries."""
    if 6 * sum(_BULLET.search(line.text, 2) is not None for line in lines) < max(len(lines), 13):
        return None
    pieces, at = [], 0
    for text in _BULLET.split("\n".join(line.text for line in lines)):
        pieces += [Piece(text.strip(), text.strip(), at)] if text.strip() else []
        at += text.count("\n")
    return pieces


def _numbered(lines: Sequence[Line], places: list[_Place]) -> list[Piece] | None:
    texts = [line.text for line in lines]
    # A remark may stand before the first entry.
    first = next((at for at, text in enumerate(texts[:20]) if FIRST_LABEL.match(text)), 0)
    pieces = numbered_entries(texts) or (numbered_entries([""] * first + texts[first:]) if first else None)
    if not pieces or sum(piece.raw != piece.body for piece in pieces) * 12 < len(lines):
        return None
    # A dash may stand for the author of the entry before.
    if lines[pieces[0].line].text[0] == "-" and 2 * len(pieces) < sum(not place.is_indented for place in places):
        return None
    kept: list[Piece] = []
    for piece in pieces:
        if kept and not _follows(kept[-1].label, piece.label) and _is_a_further_line(lines, piece, kept[-1]):
            kept[-1] = kept[-1]._replace(raw=f"{kept[-1].raw}\n{piece.raw}", body=f"{kept[-1].body}\n{piece.raw}")
        else:
            kept.append(piece)
    return [*kept[:-1], *_last_entry(kept, lines, places)]


def _follows(label: str | None, following: str | None) -> bool:
    return bool(label and following and label.isdecimal() and following == str(int(label) + 1))


def _is_a_further_line(lines: Sequence[Line], piece: Piece, before: Piece) -> bool:
    line, first = lines[piece.line], lines[before.line]
    return (
        line.page == first.page
        and 1.2 * line.size < line.left - first.left < 8 * line.size
        and bool(before.label and before.label.isdecimal())
    )


def _last_entry(pieces: list[Piece], lines: Sequence[Line], places: list[_Place]) -> list[Piece]:
    """No label marks its end, so it goes on only while its lines are set like further lines."""
    last = pieces[-1]
    starts = {piece.line for piece in pieces}
    further = [places[at] for at in range(last.line) if at not in starts]
    is_hanging = 2 * sum(place.is_indented is True for place in further) > len(further)
    for at in range(last.line + 1, len(lines)):
        place, above = places[at], lines[at - 1].text
        if place.is_indented and not place.had_room and (is_hanging or not further):
            continue
        has_ended = place.had_room is not False and above.endswith(".") and place.gap is None and not place.is_indented
        if place.gap == 1 or (is_hanging and place.is_indented is False) or (has_ended and YEAR.search(above)):
            cut = len(lines) - at
            raw, body = (text.rsplit("\n", cut)[0] for text in (last.raw, last.body))
            return [last._replace(raw=raw, body=body)]
    return [last]


def _places(lines: Sequence[Line]) -> list[_Place]:
    size = median(line.size for line in lines)
    steps = sorted(lower.y - upper.y for upper, lower in pairwise(lines) if is_below(upper, lower))
    # The least step that recurs is that between the lines of one entry.
    recurring = (
        step for step, larger in zip(steps, steps[1 + len(steps) // 25 :], strict=False) if larger < 1.03 * step
    )
    pitch = next((step for step in recurring if step > 0.9 * size), 1.25 * size)
    columns = columns_of(lines)
    margins = [min(line.left for line in column) for column in columns]
    widths = [
        sorted(line.right for line in column)[-1 - len(column) // 12] - margin
        for column, margin in zip(columns, margins, strict=True)
    ]
    indents = [
        [line.left > margin + 0.4 * size for line in column] for column, margin in zip(columns, margins, strict=True)
    ]
    levels = {
        round(line.left): is_indented
        for column, flags in zip(columns, indents, strict=True)
        if any(flags)
        for line, is_indented in zip(column, flags, strict=True)
    }
    places = []
    room: float | None = None
    for column, margin, width, flags in zip(columns, margins, widths, indents, strict=True):
        edge = margin + (width if len(column) > 5 else max(widths))
        for at, line in enumerate(column):
            # A column whose lines all start at one place tells nothing, unless another has the same margins.
            is_indented = flags[at] if any(flags) else levels.get(round(line.left))
            extra = (line.y - column[at - 1].y - pitch) / size
            gap = (extra > 0.13) - (extra < -0.25) if at else None
            word = (line.right - line.left) * (len(line.text.partition(" ")[0]) + 2) / len(line.text)
            had_room = None if room is None else room > min(word, 12 * size) + size
            places.append(_Place(is_indented, gap, had_room, line.font))
            room = edge - line.right
    return places


def _chances(lines: Sequence[Line], places: list[_Place]) -> list[float]:
    """That each line opens an entry. The wording gives a first guess, from which this list's layout is learned."""
    worded = _odds_by_wording([line.text for line in lines])
    chances = [_chance(odds + _usual_odds(place, places[0])) for odds, place in zip(worded, places, strict=True)]
    for _ in range(_ROUNDS):
        odds = list(worded)
        for values, limit in zip(zip(*places, strict=True), (7, 5, 3.5, 2), strict=True):
            weights = _weights(values, chances, limit)
            odds = [sum_ + weights[value] for sum_, value in zip(odds, values, strict=True)]
        chances = [1.0, *map(_chance, odds[1:])]
    return chances


def _usual_odds(place: _Place, first: _Place) -> float:
    indent = (
        0 if None in (place.is_indented, first.is_indented) else 1 if place.is_indented == first.is_indented else -2
    )
    return indent + 1.5 * bool(place.had_room) + (place.gap == 1)


def _weights(values: Sequence[Hashable], chances: list[float], limit: float) -> dict[Hashable, float]:
    """For each value, the logarithm of how much more often first lines have it than further lines."""
    counts = Counter(values)
    first = dict.fromkeys(counts, 0.0)
    for value, chance in zip(values, chances, strict=True):
        first[value] += chance
    known = [value for value in counts if value is not None]
    firsts = sum(first[value] for value in known) + 0.2
    others = sum(counts[value] for value in known) - firsts + 0.4
    weights: dict[Hashable, float] = {None: 0}
    for value in known:
        # Less most of one line, so that an odd line cannot vouch for itself.
        ratio = (max(first[value] - 0.7, 0.1) / firsts) / (max(counts[value] - first[value] - 0.7, 0.1) / others)
        weights[value] = max(-limit, min(limit, math.log(ratio))) if counts[value] > 1 or isinstance(value, int) else 0
    return weights


def _odds_by_wording(texts: list[str]) -> list[float]:
    styles = [[style.match(text) is not None for style in NAME_STYLES] for text in texts]
    closed = [
        True,
        *(_ENDS.search(text[-80:]) is not None and not _ENDS_IN_INITIAL.search(text[-3:]) for text in texts),
    ]
    usual = max(
        range(len(NAME_STYLES)),
        key=lambda at: sum(fits[at] for fits, is_closed in zip(styles, closed, strict=False) if is_closed),
    )
    odds = []
    for at, (text, fits) in enumerate(zip(texts, styles, strict=True)):
        if fits[usual] or SAME_AUTHORS.match(text):
            opening = 2.0
        elif any(fits) or starts_with_organisation(text):
            opening = 0.0
        elif text[0].isupper() or not text[0].isascii():
            opening = -0.7 if _LIKE_A_NAME.match(text) else -1.5
        else:
            opening = -3.0
        opening += 1.0 if _DATED_EARLY.match(text) else 0
        ending = 0.5 if closed[at] else -3.0 if _GOES_ON.search(texts[at - 1][-8:]) else -1.2
        if (
            -3 < ending < 0
            and any(fits)
            and YEAR.search(texts[at - 1])
            and not _ENDS_IN_INITIAL.search(texts[at - 1][-3:])
        ):
            ending = 0  # not every style ends with a full stop
        odds.append(opening + ending)
    return odds


def _chance(odds: float) -> float:
    return 1 / (1 + math.exp(-odds))
