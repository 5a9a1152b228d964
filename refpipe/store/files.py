"""Files and folders that are either whole or absent, whenever a run is killed."""

import ctypes
import hashlib
import os
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

UNFINISHED = ".unfinished-"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path beside `path` to write a file or a new folder to, and renames it over `path` on success.

    A folder is named after its content, so one that is already there (a cluster may run a task twice) is kept.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    beside = path.with_name(f"{UNFINISHED}{uuid.uuid4().hex[:12]}{path.suffix}")
    try:
        yield beside
        if not (beside.is_dir() and path.is_dir()):
            os.replace(beside, path)
    finally:
        remove(beside)


def swap_in(folder: Path, path: Path) -> None:
    """Puts `folder` in the place of `path`, and removes what was there."""
    if not path.exists():
        folder.rename(path)
    elif not _exchange(folder, path):
        retired = path.with_name(f"{UNFINISHED}{uuid.uuid4().hex[:12]}")
        path.rename(retired)
        folder.rename(path)
        remove(retired)
    remove(folder)


def _exchange(one: Path, other: Path) -> bool:
    """Swaps two folders in one step, where the system and the file system can."""
    names, here, swap = (os.fsencode(one), os.fsencode(other)), -100, 2
    if sys.platform == "linux" and hasattr(library := ctypes.CDLL(None), "renameat2"):
        return library.renameat2(here, names[0], here, names[1], swap) == 0
    return sys.platform == "darwin" and ctypes.CDLL(None).renamex_np(*names, swap) == 0


def write_text(path: Path, text: str) -> None:
    with replacing(path) as beside:
        beside.write_text(text, encoding="utf-8")


def link_or_copy(path: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    remove(target)
    try:
        os.link(path, target)
    except OSError:  # some file systems have no hard links
        shutil.copyfile(path, target)


def read_text(path: Path) -> str:
    """Empty if there is no such file."""
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except FileNotFoundError:
        return ""


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def keep_only(folder: Path, names: set[str]) -> None:
    for path in list(folder.iterdir()) if folder.is_dir() else ():
        if path.name not in names:
            remove(path)


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha1").hexdigest()[:20]


def stamp(*ingredients: object) -> str:
    """Names a result after all that it was made from, this installation's code and models included."""
    return hashlib.sha1(repr((_installation(), ingredients)).encode(errors="replace")).hexdigest()[:20]


@cache
def _installation() -> str:
    package = Path(__file__).parent.parent
    files = sorted(path for path in package.rglob("*") if path.suffix == ".py" or path.parent.name == "data")
    return hashlib.sha1("".join(file_digest(path) for path in files if path.is_file()).encode()).hexdigest()
