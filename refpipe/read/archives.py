"""Zip and tar files. Their members are unpacked, a few at a time, and read as a folder's files are."""

import os
import re
import shutil
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from refpipe.errors import InputError
from refpipe.read.damage import DAMAGE
from refpipe.read.discover import folder_sources
from refpipe.read.formats.latex import archive as tar
from refpipe.read.items import Problem
from refpipe.read.limits import check_expansion
from refpipe.read.source import Source
from refpipe.read.table.workbook import is_workbook

# A paper's source fits many times over, so its files are on the disk together.
_BYTES_AT_A_TIME = 256_000_000


class _Member(NamedTuple):
    name: str
    size: int
    open: Callable[[], IO[bytes] | None]


def is_archive(source: Source) -> bool:
    if source.head_bytes.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return not source.once(is_workbook)
    return tar.is_tar(source.head_bytes)


def members(source: Source) -> Iterator[Source | Problem]:
    """Each member is on the disk only until the next is asked for."""
    listed = _zip_members(source) if source.head_bytes.startswith(b"PK") else _tar_members(source)
    with tempfile.TemporaryDirectory(prefix="refpipe-") as scratch:
        folder, size = Path(scratch, "members"), 0
        for member in listed:
            if problem := member if isinstance(member, Problem) else _unpack(member, folder):
                yield problem
            elif isinstance(member, _Member) and (size := size + member.size) > _BYTES_AT_A_TIME:
                yield from _sources(folder, source)
                size = 0
        yield from _sources(folder, source)


def _sources(folder: Path, archive: Source) -> Iterator[Source]:
    if folder.exists():
        for found in folder_sources(folder, works_only=archive.works_only):
            name = archive.name + found.name.removeprefix(folder.name)
            yield replace(found, name=name, has_namesakes=True, for_catalogue=archive.for_catalogue)
        shutil.rmtree(folder)


def _unpack(member: _Member, folder: Path) -> Problem | None:
    parts = [part for part in re.split(r"[/\\]", member.name) if part not in ("", ".")]
    if not parts or ".." in parts or ":" in parts[0] or member.name.startswith(("/", "\\")):
        return Problem(f"{member.name}: the member points outside the archive, and was not read")
    path = folder.joinpath(*parts)
    try:
        while path.exists():
            path = path.with_stem(f"{path.stem}_")
        path.parent.mkdir(parents=True, exist_ok=True)
        if not (packed := member.open()):
            return Problem(f"{member.name}: the member is a link or a device, and was not read")
        with packed, path.open("wb") as unpacked:
            shutil.copyfileobj(packed, unpacked)
    except (*DAMAGE, OSError, RuntimeError, ValueError) as error:
        cause = "it has a password" if "password" in str(error) else getattr(error, "strerror", None) or error
        if os.path.isfile(path):
            path.unlink()
        return Problem(f"{member.name}: the member cannot be unpacked ({cause})")
    return None


def _zip_members(source: Source) -> Iterator[_Member | Problem]:
    with source.open_bytes() as stream, zipfile.ZipFile(stream) as archive:
        if {"[Content_Types].xml", "META-INF/manifest.xml"} & set(archive.namelist()):
            raise InputError("it is an office file, but neither a text document nor a workbook")
        # zipfile never gives more of a member than its header says.
        check_expansion(source.path.stat().st_size, sum(member.file_size for member in archive.infolist()))
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if not member.filename.endswith(("/", "\\")):
                yield _Member(member.filename, member.file_size, partial(archive.open, member))


def _tar_members(source: Source) -> Iterator[_Member | Problem]:
    with source.open_bytes() as stream:
        try:
            for archive, member in tar.members(stream, source.path.stat().st_size):
                if not member.isdir():
                    yield _Member(member.name, member.size, partial(_tar_file, archive, member))
        except DAMAGE as error:
            yield Problem(f"the archive is damaged or cut off, and the rest of it was not read ({error})")


def _tar_file(archive: tarfile.TarFile, member: tarfile.TarInfo) -> IO[bytes] | None:
    return archive.extractfile(member) if member.isfile() else None
