"""A reference list as plain text."""

import re
from collections.abc import Iterator

from refpipe.read.items import Bibliography, Format, Item
from refpipe.read.source import Source

_YEAR = re.compile(r"\b(?:1[5-9]|20)\d\d")


def _recognises(source: Source) -> bool:
    lines = [line for line in source.head.split("\n") if line.strip()]
    return "\0" not in source.head and 2 * sum(bool(_YEAR.search(line)) for line in lines) > len(lines)


def _read(source: Source) -> Iterator[Item]:
    with source.open_text() as lines:
        yield Bibliography([line.strip() for line in lines if line.strip()])


FORMAT = Format("reference-list", _recognises, _read)
