"""From the paths that the user gave to the files in them."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from refpipe.catalogue.folder import holds_records
from refpipe.errors import InputError
from refpipe.read.formats.documents import files_of_main, paper_files
from refpipe.read.source import Source

PROJECT_FILE = "refpipe.toml"
EXPORTED_FILES = ".refpipe-exported"  # names, one a line, the files in its folder that `refpipe export` wrote
_OUTPUT = re.compile(
    r"refpipe\..*|parquet|dagster|decisions|cache|report\.html|model\.npz|(sample|merges|versions|outer)-\d+\.xlsx"
)
_SYSTEM_FILES = ("__MACOSX", "Thumbs.db", "desktop.ini")


def discover(path: Path, *, works_only: bool = False, skip: Path | None = None) -> list[Source]:
    """The file itself, or a folder's files in name order. Hidden files and refpipe's own folders are left out."""
    if path.is_file():
        parts = () if works_only else tuple(sorted(files_of_main(path)))
        return [Source(path, _printable(path.name), True, works_only, parts)]
    if not path.is_dir():
        raise InputError(f"{path}: " + ("is not a regular file" if path.exists() else "no such file or folder"))
    if holds_records(path):
        raise InputError(f"{path}: is a shared catalogue; give it with --catalogue")
    sources = folder_sources(path, works_only=works_only, skip=skip)
    if not sources:
        raise InputError(f"{path}: the folder holds no files")
    return sources


def folder_sources(folder: Path, *, works_only: bool, skip: Path | None = None) -> list[Source]:
    return [
        Source(path, _printable(path.relative_to(folder.parent).as_posix()), False, works_only, tuple(sorted(parts)))
        for path, parts in _files(folder, skip, set(), with_papers=not works_only)
    ]


def told_apart(sources: Iterable[Source]) -> dict[Source, Source]:
    """Each source, with as many of its folders in its name as it takes to tell it from files elsewhere."""
    namesakes = defaultdict(list)
    for source in sources:
        namesakes[source.stem].append(source)
    return {source: told for group in namesakes.values() for source, told in zip(group, _apart(group), strict=True)}


def _apart(group: list[Source]) -> list[Source]:
    folders = len({source.path.parent for source in group})
    if folders == 1:
        return group
    depth = 2
    while len({source.path.parts[-depth:-1] for source in group}) < folders:
        depth += 1
    names = (max(source.name, _printable(Path(*source.path.parts[-depth:]).as_posix()), key=len) for source in group)
    return [replace(source, name=name, has_namesakes=True) for source, name in zip(group, names, strict=True)]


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
    exported = exported_files(folder) if EXPORTED_FILES in names else set()
    for name in names:
        path = folder / name
        if name.startswith((".", "~$")) or name in _SYSTEM_FILES:
            continue
        if name in exported or (is_project and _OUTPUT.fullmatch(name)):
            continue
        if path.is_dir():
            if path.resolve() != skip and not (path / PROJECT_FILE).exists() and not holds_records(path):
                yield from _files(path, skip, seen, with_papers)
        elif path.is_file() and path not in seen:
            yield path, frozenset()


def exported_files(folder: Path) -> set[str]:
    listing = folder / EXPORTED_FILES
    return set(listing.read_text("utf-8", "replace").splitlines()) if listing.is_file() else set()
