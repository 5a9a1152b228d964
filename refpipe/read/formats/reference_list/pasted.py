"""What a word processor or a publisher's web page leaves in a list that is copied from it."""

import re

from refpipe.read.formats.reference_list.signs import reads_as_reference, starts_with_name, starts_with_organisation
from refpipe.text.controls import without_controls

_MANUAL_BREAK = re.compile("[\v\x85\u2028]")
_LABEL = re.compile(r"\s*+(?:\[\w{1,12}\]|\(?\d{1,3}[.)]\s|[•●▪◦])")

# A reference could hold the second kind of words itself, so they count as links only in the company of the first.
_SURE_LINKS = (
    "Google Scholar|Cross ?[Rr]ef(?: Full Text)?|PubMed(?: Central| Abstract)?|View in Scopus|Web of Science®?"
    "|MathSciNet|OpenUrl(?: Placeholder Text)?|WorldCat|Search ADS|NASA ADS|PMC free article|Green Version"
)
_OTHER_LINKS = (
    "Article|Book|Chapter|CAS|ADS|MATH|zbMATH|ISI|DOI|PMC|Medline|Scopus|GeoRef|Abstract|Link|PDF|Publisher Site|COPAC"
    "|(?:FREE |Free )?Full [Tt]ext(?: PDF)?|View (?:PDF|[Aa]rticle|Record in Scopus)|Download PDF|Find in my library"
    "|Go to (?:Citation|[Rr]eference)|Open in a new window"
)
_LINKS = rf"(?:\[?(?:{_SURE_LINKS}|{_OTHER_LINKS})\]?[\s|/,;·•]*+)++"
_SURE_LINK = re.compile(_SURE_LINKS)
_LINE_OF_LINKS = re.compile(rf"\s*+{_LINKS}")
_LINKS_AT_THE_END = re.compile(rf"(?:(?<=[.\d)])\s*|\s(?=\[)){_LINKS}$")
_LONGEST_LINKS = 200


def pasted_lines(text: str) -> list[str]:
    """The text's lines, with those blanked that are only a page's links, such as 'Article  CAS  Google Scholar'."""
    text = without_controls(text).replace("\u2029", "\n")
    lines = text.split("\n")
    if _MANUAL_BREAK.search(text):
        lines = [line for paragraph in lines for line in _parted(paragraph)]
    if not _SURE_LINK.search(text):
        return lines
    links = {at for at, line in enumerate(lines) if _LINE_OF_LINKS.fullmatch(line)}
    if not any(_SURE_LINK.search(lines[at]) for at in links):
        return lines
    return ["" if at in links else line for at, line in enumerate(lines)]


def without_links(entry: str) -> str:
    """Some pages put their links on the entry's own line: '410-420. [CrossRef] [PubMed]'."""
    if not _SURE_LINK.search(entry, max(len(entry) - _LONGEST_LINKS, 0)):
        return entry
    links = _LINKS_AT_THE_END.search(entry, max(len(entry) - _LONGEST_LINKS, 0))
    return entry[: links.start()] if links and _SURE_LINK.search(links[0]) else entry


def _parted(paragraph: str) -> list[str]:
    """A manual line break parts two entries, or only moves the rest of one, such as its link, to the next line."""
    first, *pieces = _MANUAL_BREAK.split(paragraph)
    lines = [first]
    for piece in pieces:
        if " " in lines[-1].strip() and piece.strip() and not _may_open_entry(piece.strip()):
            lines[-1] += " " + piece
        else:
            lines.append(piece)
    return lines


def _may_open_entry(text: str) -> bool:
    is_whole = " " in text and text[0].isupper() and reads_as_reference(text)
    is_opening = starts_with_name(text) or starts_with_organisation(text) or _LABEL.match(text)
    return bool(is_whole or is_opening or _LINE_OF_LINKS.fullmatch(text))
