"""Web of Science's plain-text export, from the old ISI files to today's."""

import re
from collections.abc import Iterator
from string import ascii_uppercase, digits

from refpipe.read.items import Item, Problem, Record
from refpipe.read.limits import check_record_size
from refpipe.read.source import Source
from refpipe.read.wos.record import is_described, wos_format, wos_record

_START = re.compile(r"^(?:FN ?.*\n\s*VR |(?:null)?PT[ \t][A-Z] *\n+[A-Z][A-Z0-9][ \t])", re.MULTILINE)
_TAGS = {
    first + second + gap: first + second
    for first in ascii_uppercase
    for second in ascii_uppercase + digits
    for gap in ("", " ", "\t")
}
_FILE_TAGS = ("FN", "VR", "EF")
_NAME_LISTS = ("AU", "AF", "BA", "BF", "CA", "GP")
_FIELD_END = re.compile(r"\n(?=\S)")
_WRAPPED_DOI = re.compile(r"\n(?<=[I,]\n)(?:(?<= DOI\n)|(?<=,\n))[ \t]+(?=10\.|DOI |\[10\.|\[DOI )")


def _items(source: Source) -> Iterator[Item]:
    fields: dict[str, str] = {}
    start = 0
    for line, text in _whole_records(source):
        for field in _FIELD_END.split(text):
            tag = _TAGS.get(field[:3]) or _unusual_tag(field)
            if tag is None:
                stray = field.strip()
                if stray and stray != "null":
                    yield Problem("the line starts with no field tag and is not indented", line, stray)
            elif tag == "ER":
                if fields:
                    yield _record(fields, start)
                fields = {}
            elif tag == "PT" or tag in _FILE_TAGS:
                if fields:
                    yield _cut_off(fields, start)
                fields, start = {"PT": field.partition("PT")[2][1:]} if tag == "PT" else {}, line
            elif tag in fields:
                fields[tag] += "\n   " + field[3:]
            else:
                start = start if fields else line
                fields[tag] = field[3:]
            line += field.count("\n") + 1
    if fields:
        yield _cut_off(fields, start)


def _whole_records(source: Source) -> Iterator[tuple[int, str]]:
    """Blocks that start with a record, so that no field is cut in two."""
    line, rest = 1, ""
    for _, block in source.blocks():
        if cut := block.rfind("\nPT ") + 1:
            text, rest = rest + block[:cut], block[cut:]
            yield line, text
            line += text.count("\n")
        else:
            rest += block
            check_record_size(len(rest), line)
    yield line, rest


def _unusual_tag(field: str) -> str | None:
    """A tag alone on its line, or the marks that are left where exports were joined."""
    if field.startswith(("nullPT ", "EFPT ")):
        return "PT"
    return "FN" if field.startswith(("FN", "EFFN", "nullFN")) else _TAGS.get(field[:3].rstrip())


def _record(fields: dict[str, str], line: int) -> Record | Problem:
    cited = fields.get("CR", "")
    values = {
        tag: ("; " if tag in _NAME_LISTS else " ").join(_lines(value)) if "\n" in value else value.strip()
        for tag, value in fields.items()
        if tag != "CR"
    }
    if not is_described(values):
        return Problem("the record has no id, title, author or source", line, _as_text(fields))
    if " \n" in cited:
        cited = "\n ".join(_lines(cited))
    # Old files wrap a long reference before or after its 'DOI'.
    return wos_record(values, _lines(_WRAPPED_DOI.sub(" ", cited) if "I\n" in cited or ",\n" in cited else cited))


def _lines(value: str) -> list[str]:
    return list(filter(None, map(str.strip, value.split("\n"))))


def _cut_off(fields: dict[str, str], line: int) -> Problem:
    return Problem("the record is cut off: it has no ER line", line, _as_text(fields))


def _as_text(fields: dict[str, str]) -> str:
    return "\n".join(f"{tag} {value}" for tag, value in fields.items())


FORMAT = wos_format("plain text", lambda source: bool(_START.search(source.head.lstrip()[:1000])), _items)
