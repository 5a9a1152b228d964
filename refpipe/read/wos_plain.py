"""Web of Science's plain-text export, from the old ISI files to today's."""

import re
from collections.abc import Iterator

from refpipe.read.items import Format, Item, Problem, Record
from refpipe.read.source import Source
from refpipe.read.wos_record import NO_REFERENCES, wos_record

_START = re.compile(r"\A\s*(FN ?.*\n\s*VR |(FN ?.*\n\s*)?PT [A-Z] *\n)")
_TAG = re.compile(r"[A-Z][A-Z0-9](?: |$)")
_FILE_TAGS = ("FN", "VR", "EF")
_NAME_LISTS = ("AU", "AF", "BA", "BF", "CA", "GP")


def read(source: Source) -> Iterator[Item]:
    has_records = has_references = False
    for item in _items(source):
        if isinstance(item, Record):
            has_records = True
            has_references |= bool(item.entries)
        yield item
    if has_records and not has_references and not source.works_only:
        yield NO_REFERENCES


def _items(source: Source) -> Iterator[Item]:
    fields: dict[str, list[str]] = {}
    values: list[str] | None = None
    start = 0
    with source.open_text() as stream:
        for number, line in enumerate(stream, 1):
            if line[0] in " \t" and values is not None:
                if value := line.strip():
                    values.append(value)
                continue
            # Exports that were joined into one file have byte-order marks in the middle.
            line = line.rstrip().lstrip("\ufeff").removeprefix("EF\ufeff")
            tag = line[:2]
            if not line or (not fields and line.startswith((*_FILE_TAGS, "null"))):
                continue
            if not _TAG.match(line):
                yield Problem("the line starts with no field tag and is not indented", number, line)
            elif tag == "ER":
                if fields:
                    yield _record(fields, start)
                fields, values = {}, None
            else:
                if fields and (tag in _FILE_TAGS or tag == "PT"):
                    yield _cut_off(fields, start)
                    fields, values = {}, None
                if tag not in _FILE_TAGS:
                    start = start if fields else number
                    values = fields.setdefault(tag, [])
                    if value := line[3:].strip():
                        values.append(value)
    if fields:
        yield _cut_off(fields, start)


def _record(fields: dict[str, list[str]], line: int) -> Record | Problem:
    if not any(fields.get(tag) for tag in ("UT", "TI", "AU", "SO", "DI")):
        return Problem("the record has no id, title, author or source", line, _as_text(fields))
    cited = _unwrapped(fields.pop("CR", []))
    return wos_record({tag: ("; " if tag in _NAME_LISTS else " ").join(lines) for tag, lines in fields.items()}, cited)


def _unwrapped(lines: list[str]) -> list[str]:
    """Old files wrap a long reference before or after its 'DOI'."""
    cited: list[str] = []
    for line in lines:
        if cited and cited[-1].endswith((" DOI", ",")) and line.startswith(("10.", "DOI ", "[10.", "[DOI ")):
            cited[-1] += " " + line
        else:
            cited.append(line)
    return cited


def _cut_off(fields: dict[str, list[str]], line: int) -> Problem:
    return Problem("the record is cut off: it has no ER line", line, _as_text(fields))


def _as_text(fields: dict[str, list[str]]) -> str:
    return "\n".join(f"{tag} " + "\n   ".join(lines) for tag, lines in fields.items())


FORMAT = Format("Web of Science plain text", lambda source: bool(_START.match(source.head)), read)
