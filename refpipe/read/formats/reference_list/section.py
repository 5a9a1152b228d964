"""The reference list within a text that may hold a whole paper."""

import re

from refpipe.read.formats.reference_list.signs import reads_as_reference

_TITLES = (
    "references?(?: and notes| cited| list)?|(?:selected )?bibliograph(?:y|ie)|literature?(?: cited|verzeichnis)?"
    "|works cited|cited (?:references|literature)|r[ée]f[ée]rences(?: bibliographiques)?|refer[eê]ncias|bibliograf[ií]a"
    "|(?:список )?литератур[аы]|参考文献"
)
_NUMBERING = r"[\s#*]{0,40}(?:[\dIVX]{1,4}\.?\s{1,8})?"
_HEADING = re.compile(rf"{_NUMBERING}(?:{_TITLES})(?:[\s:.*]*+$|:\s*+(?=[\[(]?1[.)\]]))", re.IGNORECASE)
_NEXT_HEADING = re.compile(
    rf"{_NUMBERING}(?:A\.? )?(?:APPENDIX|Appendix|Appendices|Acknowledge?ments?|ACKNOWLEDGE?MENTS?|Figure [Ll]egends"
    r"|Supplementary (?:[Mm]aterials?|[Ii]nformation))(?: [A-Z\d])?(?:[:.] [^\d]{0,60})?\s*+$"
)


def reference_section(lines: list[str]) -> tuple[int, list[str]]:
    """The number of the lines before it, and its own, in which headings are blanked."""
    headings = {at: found.end() for at, line in enumerate(lines) if (found := _HEADING.match(line))}
    if not headings:
        return 0, lines
    # An earlier heading with no references under it is a line of the table of contents.
    start = next((at for at in headings if _opens_a_list(lines[at : at + 12])), min(headings))
    before = [line.strip() for line in lines[:start] if line.strip()]
    if 2 * sum(map(reads_as_reference, before)) > len(before):
        start = 0
    ends = (at for at in range(max(headings), len(lines)) if _NEXT_HEADING.match(lines[at]))
    return start, [lines[at][headings.get(at, 0) :] for at in range(start, next(ends, len(lines)))]


def _opens_a_list(lines: list[str]) -> bool:
    starts = (" ".join(" ".join(lines[at : at + 3]).split()).lstrip("[(1.)] ") for at in range(1, 4))
    return any(text and reads_as_reference(text) for text in starts)
