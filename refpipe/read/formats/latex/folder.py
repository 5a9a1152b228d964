"""Tells which files of a folder make up one paper."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from refpipe.read.formats.latex.archive import LARGEST_TEXT
from refpipe.read.formats.latex.cited import cited_keys
from refpipe.read.formats.latex.live_text import live_text
from refpipe.read.formats.latex.paper import (
    SOURCE_SUFFIXES,
    TEX_SUFFIXES,
    PaperSource,
    decoded,
    is_main,
    possible_inputs,
    suffix,
)
from refpipe.read.source import HEAD_BYTES

_SUPPORT = """
    .cls .clo .cfg .def .bst .bbx .cbx .rtx .fd .aux .log .out .toc .lof .lot .blg .bcf .fls .fdb_latexmk .spl .dvi
    .synctex.gz .run.xml .pdf .eps .ps .png .jpg .jpeg .gif .svg .tif .tiff .tikz .pgf
"""
_SUPPORT_ENDINGS = (*_SUPPORT.split(), "makefile", "latexmkrc")
_ATTACHMENT = re.compile(
    r"supp|(?<![a-z])(?:e?si|sm|som|old)(?![a-z])|append|respon|reply|rebut|cover|templ|sample|guide|diff", re.I
)


def paper_files(folder: Path) -> frozenset[Path]:
    """Empty unless the folder holds the main file of exactly one paper. Other papers and exports are left out."""
    try:
        if not _has_main(folder):
            return frozenset()
        paths = _files_below(folder)
        source = PaperSource(texts_of(folder, paths))
    except OSError:
        return frozenset()  # Read one by one, the files say which of them is at fault.
    citing = [name for name in source.mains if "/" not in name and _has_references(source, name)]
    papers = [name for name in citing if not _ATTACHMENT.search(name)] or citing
    if not papers or not all(_are_versions(source, papers[0], other) for other in papers[1:]):
        return frozenset()
    used = source.used_by(citing)
    keys = _keys_in(source, used)
    strangers = {
        name
        for name in source.live.keys() - set(used)
        if suffix(name) != ".sty" and (own := _keys_in(source, [name])) and not own & keys
    }
    own_files = {folder / name for name in source.files.keys() - strangers}
    return frozenset(own_files | {path for path in paths if _is_support(path.name.lower())})


def files_of_main(main: Path) -> frozenset[Path]:
    """A .tex file with the files in or below its folder that it takes in. Empty if there are none."""
    if suffix(main.name) != ".tex":
        return frozenset()
    found: set[Path] = set()
    ahead = [main.name]
    with suppress(OSError):
        while ahead:
            name = ahead.pop()
            path = main.parent / name
            is_allowed = suffix(name) in SOURCE_SUFFIXES and not name.startswith(("/", "../"))
            if is_allowed and path not in found and os.path.isfile(path):
                found.add(path)
                if suffix(name) != ".bib":
                    texts = texts_of(main.parent, [path]).values()
                    ahead += [path for text in texts for path in possible_inputs(live_text(text).text, name, main.name)]
    return frozenset(found if len(found) > 1 else ())


def texts_of(folder: Path, paths: Iterable[Path]) -> dict[str, str]:
    sources = (path for path in paths if suffix(path.name) in SOURCE_SUFFIXES and path.stat().st_size <= LARGEST_TEXT)
    return {path.relative_to(folder).as_posix(): decoded(path.read_bytes()) for path in sources}


def _has_main(folder: Path) -> bool:
    return any(_is_main_file(path) for path in folder.iterdir() if suffix(path.name) in TEX_SUFFIXES)


def _is_main_file(path: Path) -> bool:
    if path.name.startswith(".") or not path.is_file():
        return False
    with path.open("rb") as stream:
        return is_main(decoded(stream.read(HEAD_BYTES)))


def _files_below(folder: Path) -> frozenset[Path]:
    paths: set[Path] = set()
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".") and not _is_apart(Path(parent, name))]
        paths.update(Path(parent, name) for name in names if not name.startswith("."))
    return frozenset(path for path in paths if path.is_file())


def _is_apart(folder: Path) -> bool:
    return _has_main(folder) and not _ATTACHMENT.search(folder.name)


def _is_support(name: str) -> bool:
    return name.endswith(_SUPPORT_ENDINGS) or name.startswith(("readme", "00readme", "license"))


def _keys_in(source: PaperSource, names: list[str]) -> set[str]:
    """The keys that the files list or cite."""
    cited = cited_keys(source.live[name].text for name in names if name in source.live)
    return {(key or "").lower() for key in source.keys(names)} | (cited or set())


def _has_references(source: PaperSource, main: str) -> bool:
    used = source.used_by([main])
    return bool(_keys_in(source, used)) or any(suffix(name) == ".bib" for name in used)


def _are_versions(source: PaperSource, first: str, second: str) -> bool:
    """Drafts of one paper share most of their keys. Keys such as 1 and ref2 are shared by strangers too."""
    ours, theirs = (_keys_in(source, source.used_by([name])) for name in (first, second))
    shared = {key for key in ours & theirs if not re.fullmatch(r"(?:r|b|c|ref|bib)?\W?\d*", key)}
    return len(shared) >= max(5, 0.9 * max(len(ours), len(theirs)))
