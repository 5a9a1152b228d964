"""Files of records whose fields each start a line with a tag: RIS and its relatives."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from refpipe.read.items import Problem
from refpipe.read.records.stretches import stretches
from refpipe.read.source import Source


class Tagged(NamedTuple):
    fields: dict[str, list[str]]
    raw: str
    line: int

    def first(self, *tags: str) -> str:
        return next(iter(self.all(*tags)), "")

    def all(self, *tags: str) -> list[str]:
        """The values of the first of these tags that has any."""
        return next(filter(None, map(self.fields.get, tags)), [])

    def joined(self, *tags: str) -> str:
        return " ".join(value for tag in tags for value in self.fields.get(tag, ()))


def tagged_records(source: Source, start: re.Pattern[str], tag: re.Pattern[str]) -> Iterator[Tagged | Problem]:
    """`tag` has the tag as its one group. A line without one goes on with the value above."""
    for line, text in stretches(source.blocks(), start):
        fields = fields_in(text, tag)
        if start.match(text):
            yield Tagged(fields, text.strip(), line)
        elif fields:
            yield Problem("these fields stand before the start of the first record", line, text.strip())


def fields_in(text: str, tag: re.Pattern[str]) -> dict[str, list[str]]:
    _, *parts = tag.split(text)
    fields: dict[str, list[str]] = {}
    for name, value in zip(parts[::2], parts[1::2], strict=True):
        values = fields.setdefault(name.upper(), [])
        if value := " ".join(value.split()):
            values.append(value)
    return fields
