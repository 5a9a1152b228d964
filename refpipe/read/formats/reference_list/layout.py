"""Where the entries of a list begin."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from refpipe.read.formats.reference_list.numbered import numbered_entries
from refpipe.read.formats.reference_list.signs import (
    IDENTIFIER,
    NAME_STYLES,
    SAME_AUTHORS,
    YEAR,
    Piece,
    reads_as_reference,
    starts_with_name,
    starts_with_organisation,
)
from refpipe.text.cr_strings import is_cr_string

_SAMPLE = 2_000  # lines, from which the layout is told
_WIDEST_PAGE = 180
_LONGEST_PARAGRAPH = 12
_GOES_ON = re.compile(r"(?:[-–,;:&(]|\b(?:and|[Ii]n|of|the|for|on|by|[Ee]ds?\.|pp?\.|[Vv]ol\.))$")
_ENDS_IN_INITIAL = re.compile(r"(?:, |\. ?|\band |& |\b[Ii]n:? )[A-Z]\.$")
_ENDS = re.compile(r"[.\d)\]]$|(?:://|10\.\d{4}/)\S+$")
_ENDS_IN_PAGES = re.compile(r"(?:\d ?[-–] ?\d+|\d[,:] ?\d+)\.?$")
_EDITORS = re.compile(r"\([Ee]ds?\.?\)|, (?:eds?\b|editors?\b)")
_CR_SEPARATOR = re.compile(r"; (?![^\[\]]{0,200}\])")


def entries_in(lines: list[str]) -> list[Piece]:
    filled = [at for at, line in enumerate(lines) if line.strip()]
    sample = [lines[at] for at in filled[:_SAMPLE]]
    if _share(sample, lambda line: is_cr_string(line.strip().partition("; ")[0])) > 0.5:
        return numbered_entries(lines) or [piece for at in filled for piece in _cr_strings(lines[at], at)]
    if numbered := numbered_entries(lines):
        return numbered
    if not filled:
        return []
    starts = _starts(lines, filled, sample)
    texts = ((at, "\n".join(lines[at:end]).strip()) for at, end in pairwise([*starts, len(lines)]))
    return [Piece(text, text, at) for at, text in texts]


def _cr_strings(line: str, at: int) -> Iterator[Piece]:
    """They are copied from an export's CR field, with its tag, or from a cell of its table."""
    line = line.strip().removeprefix("CR ")
    parts = _CR_SEPARATOR.split(line)
    is_cell = len(parts) > 1 and _share(parts, is_cr_string) > 0.5
    return (Piece(part, part, at) for part in (parts if is_cell else [line]))


def _starts(lines: list[str], filled: list[int], sample: list[str]) -> list[int]:
    margin = min(map(_indent, sample))
    indented = [line.strip() for line in sample if _indent(line) > margin]
    flush = [line.strip() for line in sample if _indent(line) == margin]
    least = 0.4 if len(indented) > 0.2 * len(sample) else 0.6
    if indented and _share(flush, _opens_entry) > max(least, _share(indented, _opens_entry)):
        return sorted({filled[0], *(at for at in filled if _indent(lines[at]) <= margin)})
    if _indent(sample[0]) > margin and _share(indented, _opens_entry) > 0.75 > _share(flush, _opens_entry):
        return [at for at in filled if _indent(lines[at]) > margin]
    if _is_one_a_line([line.strip() for line in sample]):
        width = max(len(line.strip()) for line in sample)
        return [filled[0], *(at for before, at in pairwise(filled) if not _spills(lines[before], lines[at], width))]
    guessed = list(_guessed_starts(lines, filled, sample))
    paragraphs = [filled[0], *(at for before, at in pairwise(filled) if at > before + 1)]
    if len(paragraphs) < 0.7 * len(guessed) or len(paragraphs) == len(filled):
        return guessed
    # Blank lines part the entries. One within an entry is a page's end, and a long paragraph has lost some.
    sure = set(guessed)
    starts = [at for at in paragraphs if at in sure or not lines[at].lstrip()[0].islower() or _opens_entry(lines[at])]
    for start, end in pairwise([*paragraphs, filled[-1] + 1]):
        starts += sure.intersection(range(start + 1, end)) if end - start > _LONGEST_PARAGRAPH else ()
    return sorted(starts)


def _is_one_a_line(sample: list[str]) -> bool:
    if _share(sample, lambda line: len(line) > _WIDEST_PAGE) > 0.05:
        return True
    if _share(sample, lambda line: " " not in line and IDENTIFIER.search(line)) > 0.6:
        return True
    is_whole = _share(sample, lambda line: reads_as_reference(line) and not _GOES_ON.search(line[-10:]))
    is_mostly_whole = _share(sample, YEAR.search) + _share(sample, lambda line: line[:1].isupper()) > 1.65
    return is_whole > 0.85 or (is_mostly_whole and _is_ragged(sample))


def _spills(before: str, line: str, width: int) -> bool:
    """Whether a line is the rest of one that was too long, in a list whose entries mostly fit on one."""
    before, line = before.strip(), line.strip()
    if width > _WIDEST_PAGE or " " not in before or _is_short(before, line, width) or reads_as_reference(line):
        return False
    return not (YEAR.search(before) and (YEAR.search(line) or _opens_entry(line)))


def _is_ragged(sample: list[str]) -> bool:
    """Wrapped text has many lines that nearly reach its width."""
    width = max(map(len, sample))
    return _share(sample, lambda line: len(line) > 0.88 * width) < 0.25


def _guessed_starts(lines: list[str], filled: list[int], sample: list[str]) -> Iterator[int]:
    """With only the line ends to go by, an entry starts where one could end and the next line opens with a name."""
    width = sorted(len(line.strip()) for line in sample)[len(sample) * 9 // 10]
    likely = [sample[0], *(line for before, line in pairwise(sample) if _is_short(before.strip(), line, width))]
    usual = max(NAME_STYLES, key=lambda style: sum(bool(style.match(line.strip())) for line in likely))
    texts = [lines[at].strip() for at in filled]
    is_dated = False
    is_start: object
    yield filled[0]
    for place, (before, line) in enumerate(pairwise(texts), 1):
        is_dated = is_dated or YEAR.search(before) is not None
        end, is_short = before[-300:], _is_short(before, line, width)
        if _GOES_ON.search(end[-10:]):
            continue
        could_end = is_dated and _ENDS.search(end) and not _ENDS_IN_INITIAL.search(end[-8:])
        if _ENDS_IN_PAGES.search(end[-30:]) and usual.match(line):
            is_start = True
        elif usual.match(line) or SAME_AUTHORS.match(line):
            is_start = is_short or (could_end and _names_authors(" ".join(texts[place : place + 8])))
        elif _opens_entry(line):
            is_sure = _is_dated_early(line) or _ENDS_IN_PAGES.search(end[-30:])
            is_start = (is_short and (is_dated or end[-1] == ".")) or (could_end and is_sure)
        else:
            is_start = is_short and could_end and line[0].isupper() and YEAR.search(" ".join(texts[place : place + 4]))
        if is_start:
            is_dated = False
            yield filled[place]


def _is_short(line: str, following: str, width: int) -> bool:
    """The next line's first word would have fitted. Letters differ in width, hence the allowance."""
    return len(line) + len(following.split(maxsplit=1)[0]) < 0.85 * width


def _names_authors(text: str) -> bool:
    """Editors are written as authors are, but have no year of their own before the word that marks them."""
    year, editors = YEAR.search(text), _EDITORS.search(text)
    if (
        editors
        and (not year or editors.end() + 4 < year.start())
        and not re.search(r"[a-z]{2}[.?] ", text[: editors.start()])
    ):
        return False
    return year is not None or text.count(",") > 15


def _is_dated_early(line: str) -> bool:
    return re.search(r"(?:[.,] | \()(?:19|20)\d\d[a-z]?[).]+ [A-Z“\"]", line) is not None and not _EDITORS.search(line)


def _opens_entry(line: str) -> bool:
    return starts_with_name(line) or starts_with_organisation(line)


def _indent(line: str) -> int:
    return len(line.lstrip("\f")) - len(line.lstrip())


def _share(lines: list[str], test: Callable[[str], object]) -> float:
    return sum(bool(test(line)) for line in lines) / max(len(lines), 1)
