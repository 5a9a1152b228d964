"""From the paths that the user gave to the files in them."""

import os
from collections.abc import Iterator
from pathlib import Path

from refpipe.errors import InputError
from refpipe.read.documents import files_of_main, paper_files
from refpipe.read.source import Source

PROJECT_FILE = "refpipe.toml"
_SYSTEM_FILES = ("__MACOSX", "Thumbs.db", "desktop.ini")


def discover(path: Path, *, works_only: bool = False, skip: Path | None = None) -> list[Source]:
    """The file itself, or a folder's files in name order. Hidden files and refpipe's own folders are left out."""
    if path.is_file():
        parts = () if works_only else tuple(sorted(files_of_main(path)))
        return [Source(path, _printable(path.name), True, works_only, parts)]
    if not path.is_dir():
        raise InputError(f"{path}: " + ("is not a regular file" if path.exists() else "no such file or folder"))
    sources = folder_sources(path, works_only=works_only, skip=skip)
    if not sources:
        raise InputError(f"{path}: the folder holds no files")
    return sources


def folder_sources(folder: Path, *, works_only: bool, skip: Path | None = None) -> list[Source]:
    return [
        Source(path, _printable(path.relative_to(folder.parent).as_posix()), False, works_only, tuple(sorted(parts)))
        for path, parts in _files(folder, skip, set(), with_papers=not works_only)
    ]


def _printable(name: str) -> str:
    """A file's name need not be valid Unicode."""
    return name.encode(errors="replace").decode()


def _files(
    folder: Path, skip: Path | None, seen: set[Path], with_papers: bool
) -> Iterator[tuple[Path, frozenset[Path]]]:
    """Each file, and each folder that holds one paper's source with the files that belong to it."""
    real = folder.resolve()
    if real in seen:
        return
    seen.add(real)
    is_project = real == skip
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from error
    if with_papers and (parts := paper_files(folder)) and not parts <= seen:
        seen |= parts
        yield folder, parts
    for name in names:
        path = folder / name
        if name.startswith((".", "~$")) or name in _SYSTEM_FILES or (is_project and _is_output(name)):
            continue
        if path.is_dir():
            if path.resolve() != skip and not (path / PROJECT_FILE).exists():
                yield from _files(path, skip, seen, with_papers)
        elif path.is_file() and path not in seen:
            yield path, frozenset()


def _is_output(name: str) -> bool:
    return name.startswith("refpipe.") or name in ("parquet", "dagster", "decisions", "cache", "report.html")
