"""From a file of any known format to works, references and problems."""

from collections.abc import Iterator
from typing import TypeAlias

import pyarrow as pa

from refpipe.errors import InputError
from refpipe.read.archives import is_archive, members
from refpipe.read.collect import collect
from refpipe.read.damage import DAMAGE, refusing_damage
from refpipe.read.encodings import CODE_PAGES
from refpipe.read.formats import FORMATS, documents
from refpipe.read.items import Format, Item, Notice, Problem
from refpipe.read.limits import ARCHIVE_DEPTH
from refpipe.read.source import Source
from refpipe.tables.declare import Table

Batches: TypeAlias = Iterator[tuple[Table, pa.Table]]

_OTHER_PACKING = {b"BZh": "bzip2", b"\xfd7zXZ": "xz", b"7z\xbc\xaf": "7z", b"Rar!": "RAR", b"\x28\xb5\x2f\xfd": "zstd"}


def read_source(source: Source) -> Batches:
    """Yields the file's rows in batches. Raises InputError, with the cause alone, if it is of no use."""
    try:
        yield from _read(source, set(), 0)
    finally:
        source.forget()


def recognise(source: Source) -> Format | None:
    """None for an archive of files that each have their own format."""
    if source.parts:
        return documents.PAPER_FOLDER
    if found := next((found for found in documents.BINARY_FORMATS if found.recognises(source)), None):
        return found
    if not source.head.strip():
        raise InputError("the file is empty")
    if is_archive(source):
        is_zip = source.head_bytes.startswith(b"PK")
        return None if is_zip else next((found for found in documents.FORMATS if found.recognises(source)), None)
    for mark, name in _OTHER_PACKING.items():
        if source.head_bytes.startswith(mark):
            raise InputError(f"the file is packed with {name}; unpack it, or pack it with gzip or zip")
    for candidate in FORMATS:
        if candidate.recognises(source):
            return candidate
    raise InputError("the format is not one that refpipe reads (see docs/inputs.md)")


def _read(source: Source, seen_lists: set[str], depth: int) -> Batches:
    with refusing_damage():
        if found := recognise(source):
            yield from collect(_items(found, source), source, found.name, seen_lists)
        elif depth >= ARCHIVE_DEPTH:
            raise InputError(f"archives are nested deeper than the limit of {ARCHIVE_DEPTH}")
        else:
            yield from _read_archive(source, seen_lists, depth)


def _read_archive(source: Source, seen_lists: set[str], depth: int) -> Batches:
    for member in members(source):
        if isinstance(member, Problem):
            yield from collect([member, Notice(member.cause)], source, "archive")
            continue
        try:
            yield from _read(member, seen_lists, depth + 1)
        except InputError as error:
            yield from collect([Problem(f"skipped: {error}"), Notice(f"skipped: {error}")], member, "archive")
        member.forget()


def _items(found: Format, source: Source) -> Iterator[Item]:
    if found not in documents.BINARY_FORMATS and not source.parts and source.is_text and source.encoding in CODE_PAGES:
        yield Notice(
            f"the file is not UTF-8, and was read as {CODE_PAGES[source.encoding]}. "
            "If its accents look wrong, save it as UTF-8"
        )
    try:
        yield from found.read(source)
    except DAMAGE as error:
        yield Problem(f"the file is damaged or cut off, and the rest of it was not read ({error})")
