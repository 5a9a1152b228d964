"""One paper's bibliography, from the files of its source."""

import posixpath
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from refpipe.read.encodings import WINDOWS_FALLBACK, encoding_of
from refpipe.read.formats.latex.bibliography import read_bibliography
from refpipe.read.formats.latex.cited import cited_entries, cited_keys
from refpipe.read.formats.latex.entries import find_entries
from refpipe.read.formats.latex.live_text import live_text
from refpipe.read.items import Entry, Problem
from refpipe.text.latex_syntax import Macro

TEX_SUFFIXES = (".tex", ".ltx", ".latex", ".bbl")
SOURCE_SUFFIXES = (*TEX_SUFFIXES, ".bib", ".sty")

_MAIN = re.compile(
    r"^[^%\n]{0,200}\\document(?:class|style)\s*(?:\[[^\]]{0,2000}\]\s*)?\{(?!standalone|subfiles)", re.M
)
_INPUT = re.compile(
    r"\\(?:input|include|subfile|bibliography|addbibresource|(?:sub)?import\s*\{([^{}\n]{0,200})\})"
    r"(?:\s*\{([^{}]{1,1000})\}| +([\w./-]+))"
)


@dataclass
class Paper:
    entries: list[Entry] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    kind: str = "latex"  # of the entries, as in raw_references
    is_damaged: bool = False  # its archive was cut off or corrupt
    work: dict[str, Any] = field(default_factory=dict)  # what a PDF says about itself


def suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def decoded(data: bytes) -> str:
    encoding = encoding_of(data[: 1 << 20])
    text = data.decode(encoding, WINDOWS_FALLBACK if encoding.startswith("utf-8") else "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def is_main(source: str) -> bool:
    return "\\document" in source and _MAIN.search(source) is not None


def possible_inputs(text: str, name: str, main: str) -> list[str]:
    """The paths that the live text of one of a paper's files may mean, and that of its .bbl."""
    stems = [
        posixpath.normpath(posixpath.join(posixpath.dirname(beside), inner, stem.strip(' "\n%')))
        for inner, braced, bare in _INPUT.findall(text)
        for stem in (braced or bare).split(",")
        for beside in (main, name)
    ]
    paths = [stem + ending for stem in stems for ending in ("", ".tex", ".bbl", ".bib")]
    return [*paths, posixpath.splitext(name)[0] + ".bbl"]


class PaperSource:
    """Texts by their relative paths. \\input is looked up among them, and never on the disk."""

    def __init__(self, files: Mapping[str, str]) -> None:
        self.files = files
        self.live = {name: live_text(files[name]) for name in sorted(files) if suffix(name) != ".bib"}

    @cached_property
    def mains(self) -> list[str]:
        return [name for name, live in self.live.items() if suffix(name) != ".sty" and is_main(live.text)]

    def used_by(self, mains: Iterable[str]) -> list[str]:
        """The files themselves, what they take in, and their .bbl files, in the order of reading."""
        used: dict[str, None] = {}
        for main in mains:
            ahead = [main]
            while ahead:
                if (name := ahead.pop()) not in used:
                    used[name] = None
                    named = possible_inputs(self.live[name].text, name, main) if name in self.live else []
                    ahead += [path for path in reversed(named) if path in self.files]
        return list(used)

    def keys(self, names: Iterable[str]) -> set[str | None]:
        texts = (self.live[name] for name in names if name in self.live)
        return {found.key for live in texts for found in find_entries(*live)}

    def read(self) -> Paper:
        """From the files in use; failing that from any, then from the entries of its .bib files that it cites."""
        used = self.used_by(self.mains)
        # bibunits and multibib write .bbl files that no command names.
        further = [name for name in self.live if suffix(name) == ".bbl" and not self._has_own_tex(name)]
        others = [name for name in self.live if suffix(name) != ".sty"]
        for names in (dict.fromkeys(used + further), others):
            paper = self._typeset([name for name in names if name in self.live], used)
            if paper.entries:
                return paper
        libraries = [name for name in used if name not in self.live] or sorted(self.files.keys() - self.live.keys())
        keys = cited_keys(self.live[name].text for name in used or others if name in self.live)
        from_libraries = self._gathered((name, cited_entries(self.files[name], keys)) for name in libraries)
        return Paper(from_libraries.entries, paper.problems + from_libraries.problems, "bibtex")

    def _has_own_tex(self, name: str) -> bool:
        return posixpath.splitext(name)[0] + ".tex" in self.files

    def _typeset(self, names: list[str], used: list[str]) -> Paper:
        macros: dict[str, Macro] = {}
        for name in (*self.live, *(name for name in used if name in self.live)):
            macros |= self.live[name].macros
        lists = ((name, self.live[name]) for name in names)
        return self._gathered((name, read_bibliography(live.text, macros | live.macros)) for name, live in lists)

    def _gathered(self, lists: Iterable[tuple[str, Iterable[Entry | Problem]]]) -> Paper:
        """An entry that an earlier file has too is a copy, as when a .bbl is pasted into the .tex."""
        paper = Paper()
        earlier: set[str | None] = set()
        for name, items in lists:
            count = len(paper.entries)
            for item in items:
                if isinstance(item, Problem):
                    place = f"{name}: " if len(self.files) > 1 else ""
                    paper.problems.append(Problem(place + item.cause, item.line, item.text))
                elif (item.clean_text or item.raw) not in earlier:
                    paper.entries.append(item)
            earlier.update(entry.clean_text or entry.raw for entry in paper.entries[count:])
        return paper
