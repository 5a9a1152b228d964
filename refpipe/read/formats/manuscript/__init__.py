"""Papers and lists from word processors and the web. Each format gives a Manuscript, in which `references` looks."""

from collections.abc import Callable, Iterator

from refpipe.errors import InputError
from refpipe.read.formats.manuscript import docx, html, odt, rtf
from refpipe.read.formats.manuscript.references import references_of
from refpipe.read.formats.manuscript.text import Manuscript
from refpipe.read.items import Bibliography, Format, Item, Problem, Record
from refpipe.read.source import Source


def _format(name: str, recognises: Callable[[Source], bool], read: Callable[[Source], Manuscript]) -> Format:
    def items(source: Source) -> Iterator[Item]:
        manuscript = read(source)
        entries = references_of(manuscript, source.is_named)
        if not entries and not (source.works_only and manuscript.work):
            raise InputError("no references were found in the document")
        yield from map(Problem, manuscript.problems)
        yield Record(manuscript.work, entries, "text") if manuscript.work else Bibliography(entries, "text")

    return Format(name, recognises, items)


def _is_old_or_locked(source: Source) -> bool:
    return source.head_bytes.startswith(b"\xd0\xcf\x11\xe0") and source.suffix in (".doc", ".docx", ".docm")


def _refuse(source: Source) -> Manuscript:
    if source.suffix == ".doc":
        raise InputError("the document is in the format of Word 97; save it as .docx")
    raise InputError("the document has a password, or is in the format of Word 97; save it as .docx without a password")


BINARY_FORMATS = (
    _format("docx", docx.is_docx, docx.read),
    _format("odt", odt.is_odt, odt.read),
    _format("rtf", rtf.is_rtf, rtf.read),
    _format("doc", _is_old_or_locked, _refuse),
)
WEB_PAGE = _format("html", html.is_html, html.read)
