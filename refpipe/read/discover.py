"""From the paths that the user gave to the files in them."""

import os
from collections.abc import Iterator
from pathlib import Path

from refpipe.errors import InputError
from refpipe.read.source import Source

PROJECT_FILE = "refpipe.toml"


def discover(path: Path, *, works_only: bool = False, skip: Path | None = None) -> list[Source]:
    """The file itself, or a folder's files in name order. Hidden files and refpipe's own folders are left out."""
    if path.is_file():
        return [Source(path, path.name, True, works_only)]
    if not path.is_dir():
        raise InputError(f"{path}: " + ("is not a regular file" if path.exists() else "no such file or folder"))
    sources = [
        Source(file, file.relative_to(path.parent).as_posix(), False, works_only) for file in _files(path, skip, set())
    ]
    if not sources:
        raise InputError(f"{path}: the folder holds no files")
    return sources


def _files(folder: Path, skip: Path | None, seen: set[Path]) -> Iterator[Path]:
    real = folder.resolve()
    if real in seen:
        return
    seen.add(real)
    is_project = real == skip
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from error
    for name in names:
        path = folder / name
        if name.startswith((".", "~$")) or name == "__MACOSX" or (is_project and _is_output(name)):
            continue
        if path.is_dir():
            if path.resolve() != skip and not (path / PROJECT_FILE).exists():
                yield from _files(path, skip, seen)
        elif path.is_file():
            yield path


def _is_output(name: str) -> bool:
    return name.startswith("refpipe.") or name in ("parquet", "dagster", "decisions", "cache", "report.html")
