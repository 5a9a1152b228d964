"""Files and folders that are either whole or absent, whenever a run is killed."""

import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

UNFINISHED = ".unfinished-"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path beside `path` to write a file or a new folder to, and renames it over `path` on success."""
    path.parent.mkdir(parents=True, exist_ok=True)
    beside = path.with_name(f"{UNFINISHED}{uuid.uuid4().hex[:12]}{path.suffix}")
    try:
        yield beside
        os.replace(beside, path)
    finally:
        remove(beside)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as beside:
        beside.write_text(text, encoding="utf-8")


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
