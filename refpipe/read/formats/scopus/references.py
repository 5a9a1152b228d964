"""Scopus puts '; ' between references, but also inside titles and, in its newest style, between authors."""

import re

_FAMILY = r"(?:[^\W\d_][\w'’.-]{0,30} ){0,4}[^\W\d_][\w'’-]{1,40}"
_INITIALS = r"(?:[ -]{0,2}[^\W\d_a-z][a-z]?\.){1,6}(?:,? ?(?:Jr|Sr)\.?|,? I{2,3})?"
_NAME = rf"{_FAMILY},? {_INITIALS}"
_ONLY_A_NAME = re.compile(rf"{_NAME}|[^\d,]{{2,60}}[ .-][^\W\d_]\.|{_FAMILY} [A-Z]{{1,2}}")
_TWO_NAMES = re.compile(rf"{_NAME}, {_NAME},")
_STARTS_WITH_NAME = re.compile(rf"{_FAMILY},? {_INITIALS}(?:,|$| \()|{_FAMILY}, [A-Z][a-z]+(?: [A-Z][a-z]*\.?){{0,2}},")
_YEAR = re.compile(r"\((?:1[5-9]|20|00)\d\d\)")
_PAGES = re.compile(r", pp?\. \d")
_GOES_ON = re.compile(r"(?!https?:|www\.|ftp:|doi\b|arxiv|undefined)[a-z]")


def split_references(cell: str) -> list[str]:
    pieces = [piece for piece in map(str.strip, " ".join(cell.split()).removesuffix(";").split("; ")) if piece]
    are_names = [bool(_ONLY_A_NAME.fullmatch(piece)) for piece in pieces]
    splits_authors = sum(are_names) > sum(bool(_TWO_NAMES.match(piece)) for piece in pieces)
    references: list[list[str]] = []
    in_authors = False
    for piece, is_name in zip(pieces, are_names, strict=True):
        if references and (in_authors or _continues(references[-1], piece)):
            references[-1].append(piece)
        else:
            references.append([piece])
        in_authors = splits_authors and (is_name or (in_authors and _may_be_name(piece)))
    return ["; ".join(reference) for reference in references]


def _may_be_name(piece: str) -> bool:
    return not re.search(r"[,\d]", piece) and piece.count(" ") < 4


def _continues(reference: list[str], piece: str) -> bool:
    last = reference[-1]
    if _YEAR.fullmatch(last[-6:]) or _STARTS_WITH_NAME.match(piece):
        return False
    if _GOES_ON.match(piece):
        return True
    if _YEAR.search(last):
        # The old style ends with a note, after '. , ', such as a publisher's places.
        return ". , " in last and not _YEAR.search(piece) and len(piece) < 40 and "/" not in piece
    is_open = bool(_STARTS_WITH_NAME.match(reference[0])) and not _YEAR.search(reference[0]) and not _PAGES.search(last)
    return is_open and not _YEAR.match(piece) and not piece.startswith(("http", "www."))
