"""A shared catalogue's folder: files that never change, and a manifest that names the current ones.

Format 1. Records are numbered in the order of `parts`. `gone` has a bit for each, set if it was replaced or deletes
another. Those two are the record. `keys` and `ids` are layers of an index, which can be made again from them.
"""

import json
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from refpipe.errors import InputError
from refpipe.store.files import keep_only, replacing

FORMAT_VERSION = 1
MANIFEST = "catalogue.json"
DATA = "data"
LOCK = ".lock"
STAGING = ".adding"  # what an unfinished `add` has done
_BYTES_ALWAYS_VERIFIED = 64 << 20


class File(NamedTuple):
    name: str
    items: int  # records, or entries of an index
    size: int
    checksum: int


@dataclass(frozen=True)
class Manifest:
    works: int = 0
    parts: tuple[File, ...] = ()
    gone: File | None = None
    sources: File | None = None  # the files that were added, as JSON
    keys: tuple[File, ...] = ()
    ids: tuple[File, ...] = ()
    index_stamp: str = ""

    @property
    def files(self) -> list[File]:
        return [*self.parts, *filter(None, (self.gone, self.sources)), *self.keys, *self.ids]

    @property
    def rows(self) -> int:
        return sum(part.items for part in self.parts)


def path_of(folder: Path, file: File) -> Path:
    return folder / DATA / file.name


def damaged(folder: Path, cause: str) -> InputError:
    mend = "Restore it, or add its files to a new one"
    if ".index " in cause:
        mend = "'refpipe catalogue add' with no FILE makes the index again"
    return InputError(f"{folder}: the catalogue is damaged: {cause}. {mend}")


def holds_records(folder: Path) -> bool:
    return any((folder / DATA).glob("*.records"))


def read_manifest(folder: Path) -> Manifest:
    if not (folder / MANIFEST).is_file():
        if (folder / STAGING).is_dir():
            raise InputError(f"{folder}: 'refpipe catalogue add' has not finished; wait for it, or run it again")
        if holds_records(folder):
            raise damaged(folder, f"{MANIFEST} is missing")
        cause = "is not a catalogue" if folder.exists() else "there is no such catalogue"
        raise InputError(f"{folder}: {cause}; make one with 'refpipe catalogue add FOLDER FILE...'")
    try:
        values = json.loads((folder / MANIFEST).read_bytes())
        if (version := values["format_version"]) > FORMAT_VERSION:
            raise InputError(
                f"{folder}: the catalogue has format version {version}, from a newer refpipe; "
                f"this one reads up to version {FORMAT_VERSION}. Upgrade refpipe to open it"
            )
        parts, keys, ids = (tuple(_file(*file) for file in values[name]) for name in ("parts", "keys", "ids"))
        gone, sources = _file(*values["gone"]), _file(*values["sources"])
        return Manifest(int(values["works"]), parts, gone, sources, keys, ids, values["index_stamp"])
    except (ValueError, KeyError, TypeError, OSError) as error:
        raise damaged(folder, f"{MANIFEST} cannot be read ({error})") from error


def _file(name: str, *numbers: int) -> File:
    return File(Path(name).name, *map(int, numbers))


def check_files(folder: Path, files: list[File], *, thoroughly: bool = False) -> None:
    """Reading all of a large catalogue takes minutes. There, only a record that is used has its checksum tested."""
    budget = _BYTES_ALWAYS_VERIFIED
    for file in sorted(files, key=lambda file: file.size):
        budget -= file.size
        try:
            if (size := path_of(folder, file).stat().st_size) != file.size:
                raise damaged(folder, f"{DATA}/{file.name} has {size:,} bytes, and should have {file.size:,}")
            if (thoroughly or budget >= 0) and _checksum(path_of(folder, file)) != file.checksum:
                raise damaged(folder, f"{DATA}/{file.name} does not have the content that was written")
        except OSError as error:
            raise damaged(folder, f"{DATA}/{file.name} cannot be read ({error.strerror})") from error


def finished(path: Path, items: int) -> File:
    """Describes a new file, once it is on the disk."""
    with path.open("rb+") as stream:
        os.fsync(stream.fileno())
    return File(path.name, items, path.stat().st_size, _checksum(path))


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as stream:
        for piece in iter(partial(stream.read, 1 << 20), b""):
            checksum = zlib.crc32(piece, checksum)
    return checksum


def commit(folder: Path, manifest: Manifest) -> None:
    with replacing(folder / MANIFEST) as beside:
        beside.write_text(json.dumps({"format_version": FORMAT_VERSION} | asdict(manifest)), encoding="utf-8")
        finished(beside, 0)


def remove_unnamed(folder: Path, manifest: Manifest) -> None:
    """While a reader may still need the files of an earlier manifest, they are left for the next `add`."""
    with _hold(folder, alone=True) as is_alone:
        if is_alone:
            keep_only(folder / DATA, {file.name for file in manifest.files})


@contextmanager
def reading(folder: Path) -> Iterator[Manifest]:
    """The current manifest, whose files stay for as long as this lasts. Nothing is written."""
    with _hold(folder, alone=False):
        yield read_manifest(folder)


@contextmanager
def _hold(folder: Path, *, alone: bool) -> Iterator[bool]:
    if sys.platform == "win32":  # where a file that is open cannot be removed
        yield True
        return
    import fcntl

    handle, is_held = None, True
    try:
        handle = os.open(folder / DATA, os.O_RDONLY)
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB if alone else fcntl.LOCK_SH)
    except OSError as error:  # otherwise there is no folder, or the file system has no locks
        is_held = not isinstance(error, BlockingIOError)
    try:
        yield is_held
    finally:
        if handle is not None:
            os.close(handle)
