"""From a file of any known format to works, references and problems."""

import csv
import zlib
from collections.abc import Iterator
from gzip import BadGzipFile

import pyarrow as pa

from refpipe.errors import InputError
from refpipe.read.collect import collect
from refpipe.read.formats import FORMATS
from refpipe.read.items import Format, Item, Problem
from refpipe.read.source import Source
from refpipe.tables.declare import Table

_DAMAGE = (EOFError, zlib.error, BadGzipFile, csv.Error, pa.ArrowInvalid)


def read_source(source: Source) -> Iterator[tuple[Table, pa.Table]]:
    """Yields the file's rows in batches. Raises InputError, with the cause alone, if it is of no use."""
    try:
        found = recognise(source)
    except _DAMAGE as error:
        raise InputError(f"the file is damaged ({error})") from error
    except OSError as error:
        raise InputError(error.strerror or str(error)) from error
    yield from collect(_items(found, source), source, found.name)


def recognise(source: Source) -> Format:
    if not source.head.strip():
        raise InputError("the file is empty")
    for candidate in FORMATS:
        if candidate.recognises(source):
            return candidate
    raise InputError("the format is not one that refpipe reads (see docs/inputs.md)")


def _items(found: Format, source: Source) -> Iterator[Item]:
    try:
        yield from found.read(source)
    except _DAMAGE as error:
        yield Problem(f"the file is damaged or cut off, and the rest of it was not read ({error})")
