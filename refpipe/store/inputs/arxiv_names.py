"""Which of a project's inputs name arXiv papers. Finding out sends nothing."""

import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from refpipe.errors import InputError
from refpipe.online.wanted import Category, Wanted, is_arxiv_input, is_list_of_ids, listed_lines, parse_wanted
from refpipe.read.source import Source
from refpipe.store.project import Project
from refpipe.store.settings import Settings


@dataclass
class ArxivNames:
    inputs: set[str] = field(default_factory=set)  # as the settings hold them
    wanted: list[Wanted] = field(default_factory=list)
    problems: list[dict[str, Any]] = field(default_factory=list)  # rows of input_problems

    @property
    def follows_a_category(self) -> bool:
        return any(isinstance(item, Category) and item.last is None for _, item, _ in self.wanted)


def arxiv_names(project: Project, settings: Settings) -> ArxivNames:
    """Raises InputError for a malformed input. A list of ids counts only if it is named, and not found in a folder."""
    found = ArxivNames()
    for names, with_source in ((settings.inputs, True), (settings.works, False)):
        for name in names:
            source = Source(project.located(name), project.located(name).name)
            if is_arxiv_input(name):
                try:
                    found.wanted.append(Wanted(name, parse_wanted(name), with_source))
                except InputError as error:
                    raise InputError(f"{name}: {error}") from None
                found.inputs.add(name)
            elif text := _list_of_ids(source):
                _add_lines(found, source, text, with_source)
                found.inputs.add(name)
    return found


def _list_of_ids(source: Source) -> str | None:
    with suppress(OSError, EOFError, zlib.error, InputError):  # reading it as any other file reports these
        if source.path.is_file() and is_list_of_ids(source.head):
            with source.open_text() as stream:
                return stream.read()
    return None


def _add_lines(found: ArxivNames, source: Source, text: str, with_source: bool) -> None:
    for line, entry in listed_lines(text):
        try:
            found.wanted.append(Wanted(entry, parse_wanted(entry), with_source))
        except InputError as error:
            found.problems.append({"source_file": source.name, "line": line, "cause": str(error), "text": entry})
