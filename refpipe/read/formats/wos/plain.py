"""Web of Science's plain-text export, from the old ISI files to today's."""

import itertools
import re
from collections.abc import Iterator
from string import ascii_uppercase, digits

from refpipe.read.formats.wos.record import TAGS_READ, is_described, wos_format, wos_record
from refpipe.read.items import Item, Problem, Record
from refpipe.read.limits import check_record_size
from refpipe.read.source import Source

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
_RECORD_END = "\nER\n"
_RECORD_TAGS = {start for start, tag in _TAGS.items() if start.endswith(" ") and tag not in (*_FILE_TAGS, "ER")}
_READ = [(tag, f"{tag} ") for tag in (*TAGS_READ, "CR")]
_OPEN_ENDS = (" DOI", ",")


def _items(source: Source) -> Iterator[Item]:
    for line, block in _whole_records(source):
        *ended, rest = block.split(_RECORD_END)
        for text in ended:
            parts = _FIELD_END.split(text.lstrip("\n"))
            fields = {part[:3]: part for part in parts}
            # Nearly every record is of distinct, well-formed fields, and needs no look at each.
            is_regular = len(fields) == len(parts) and fields.keys() <= _RECORD_TAGS and text.startswith("\nPT ")
            if is_regular and "UT " in fields:
                yield _record({tag: fields[start][3:] for tag, start in _READ if start in fields})
            else:
                yield from _field_by_field(text + _RECORD_END, line)
            line += text.count("\n") + 2
        yield from _field_by_field(rest, line)


def _field_by_field(text: str, line: int) -> Iterator[Item]:
    fields: dict[str, str] = {}
    start = 0
    for field in _FIELD_END.split(text):
        tag = _TAGS.get(field[:3]) or _unusual_tag(field)
        if tag is None:
            stray = field.strip()
            if stray and stray != "null":
                yield Problem("the line starts with no field tag and is not indented", line, stray)
        elif tag == "ER":
            if fields:
                yield _checked_record(fields, start)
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


def _checked_record(fields: dict[str, str], line: int) -> Record | Problem:
    if not is_described({tag: value.strip() for tag, value in fields.items()}):
        return Problem("the record has no id, title, author or source", line, _as_text(fields))
    return _record(fields)


def _record(fields: dict[str, str]) -> Record:
    cited = _lines(fields.pop("CR", ""))
    fields["C1"] = fields.get("C1", "").replace(".\n", ";\n")  # a long address may be wrapped
    values = {
        tag: ("; " if tag in _NAME_LISTS else " ").join(_lines(value)) if "\n" in value else value.strip()
        for tag, value in fields.items()
    }
    is_wrapped = any(map(str.endswith, cited, itertools.repeat(_OPEN_ENDS)))
    return wos_record(values, _unwrapped(cited) if is_wrapped else cited)


def _unwrapped(lines: list[str]) -> list[str]:
    """Old files wrap a long reference before or after its 'DOI'."""
    cited: list[list[str]] = []
    for line in lines:
        if cited and cited[-1][-1].endswith(_OPEN_ENDS) and line.startswith(("10.", "DOI ", "[10.", "[DOI ")):
            cited[-1].append(line)
        else:
            cited.append([line])
    return list(map(" ".join, cited))


def _lines(value: str) -> list[str]:
    return list(filter(None, map(str.strip, value.split("\n"))))


def _cut_off(fields: dict[str, str], line: int) -> Problem:
    return Problem("the record is cut off: it has no ER line", line, _as_text(fields))


def _as_text(fields: dict[str, str]) -> str:
    return "\n".join(f"{tag} {value}" for tag, value in fields.items())


def _recognises(source: Source) -> bool:
    """A record inside quotes is a cell of a table."""
    head = source.head.lstrip()[:1000]
    found = _START.search(head)
    return found is not None and head.count('"', 0, found.start()) % 2 == 0


FORMAT = wos_format("plain text", _recognises, _items)
