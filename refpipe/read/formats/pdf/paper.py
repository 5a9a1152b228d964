"""From a PDF's bytes to the paper's own record and its references."""

import re
from dataclasses import dataclass, field
from typing import Any

from refpipe.errors import InputError
from refpipe.read import limits
from refpipe.read.formats.pdf.footnotes import endnote_lines, notes_of
from refpipe.read.formats.pdf.furniture import without_line_numbers, without_running_text
from refpipe.read.formats.pdf.guard import Engine, running_engine
from refpipe.read.formats.pdf.identity import FirstPage, own_work
from refpipe.read.formats.pdf.lines import Line, Span, in_reading_order, lines_of
from refpipe.read.formats.pdf.lists import find_lists
from refpipe.read.formats.pdf.scans import has_tesseract, lacks_text, mend_recognised, recognised
from refpipe.read.formats.reference_list.notes import references_in_notes
from refpipe.read.formats.reference_list.pasted import without_links
from refpipe.read.formats.reference_list.unwrapping import unwrapped
from refpipe.read.items import Entry, Problem

NO_REFERENCES = "no references were found in the PDF"
TOO_LARGE = f"the PDF is larger than the limit of {limits.PDF_BYTES // 10**6} MB"
# LaTeX can print after each entry the pages that cite it.
_PAGES_THAT_CITE = re.compile(
    r"(?<=\.)(?<! pp\.)(?<! p\.) \d\d?(?:, \d\d?)*$| \(?[Cc]it(?:\.|ed) on p[\w.]* [\d,– and]+\)?\.?$"
)
_NO_TESSERACT = "the PDF is a scan, or its fonts do not say which letters they draw; install Tesseract to have it read"


@dataclass
class PdfPaper:
    work: dict[str, Any]  # under the column names of works
    entries: list[Entry]
    problems: list[Problem] = field(default_factory=list)


def is_pdf(head: bytes) -> bool:
    """Servers and mail programs may put a few lines before the header."""
    return (
        head[:1024].lstrip().startswith(b"%PDF-")
        or re.search(rb"%PDF-\d\.\d[\r\n ]+(?:%[\x80-\xff]|\d+ 0 obj)", head[:1024]) is not None
    )


def read_pdf(data: bytes) -> PdfPaper:
    """Raises InputError if the file is locked, damaged or past a limit."""
    if len(data) > limits.PDF_BYTES:
        raise InputError(TOO_LARGE)
    with running_engine() as engine:
        opened = engine.ask("open", data, limits.PDF_PAGES, limits.PDF_LINES)
        if not (refusal := _refusal(opened)):
            return _read(engine, opened, data)
    raise InputError(refusal)


def _refusal(opened: dict[str, Any]) -> str | None:
    if opened.get("is_locked"):
        return "the PDF is locked; open it with its password, and save a copy without one"
    if opened.get("count", 0) > limits.PDF_PAGES:
        return f"the PDF has {opened['count']:,} pages, and the limit is {limits.PDF_PAGES:,}"
    if len(opened.get("pages", ())) < opened.get("count", 0):
        return f"the PDF has more lines than the limit of {limits.PDF_LINES:,}"
    if not any(page is not None for page in opened.get("pages", ())):
        return "the PDF is damaged or cut off"
    return None


def _read(engine: Engine, opened: dict[str, Any], data: bytes) -> PdfPaper:
    pages = [page or [] for page in opened["pages"]]
    problems = [
        Problem(f"page {at + 1} is damaged, and was not read")
        for at, page in enumerate(opened["pages"])
        if page is None
    ]
    paper = _paper(pages, opened, data)
    scanned = [at for at in opened["drawn"] if lacks_text(pages[at])]
    # Among pages of text, those without any are figures.
    if scanned and (2 * len(scanned) > len(pages) or (not paper.entries and 3 * len(scanned) >= len(pages))):
        if not has_tesseract():
            problems.append(Problem(_NO_TESSERACT))
        else:
            if len(scanned) > limits.SCANNED_PAGES:
                scanned[1 : 1 - limits.SCANNED_PAGES] = []
                problems.append(
                    Problem(f"only the scan's first page and its last {limits.SCANNED_PAGES - 1} were read")
                )
            for at in scanned:
                pages[at] = recognised(*engine.ask("picture", at))
            text = "\n".join(span[0] for span in pages[0])
            paper = _paper(pages, opened | {"first_text": f"{opened['first_text']}\n{text}"}, data)
    paper.problems = problems or ([] if paper.entries else [Problem(NO_REFERENCES)])
    return paper


def _paper(spans: list[list[Span]], opened: dict[str, Any], data: bytes) -> PdfPaper:
    printed = [lines_of(page, number) for number, page in enumerate(without_line_numbers(spans))]
    mend_recognised(printed)
    pages = [in_reading_order(page) for page in without_running_text(printed)]
    entries, listed = _references([line for page in pages for line in page])
    kept = {line for page in pages[:3] for line in page}
    margins = [line for page in printed[:3] for line in page if line not in kept]
    first = FirstPage([line for line in pages[0] if line not in listed], margins, opened["first_text"])
    cited = " ".join(entry.clean_text or entry.raw for entry in entries)
    return PdfPaper(own_work(first, opened["metadata"], data, cited), entries)


def _references(lines: list[Line]) -> tuple[list[Entry], set[Line]]:
    """The entries, and the lines of the lists."""
    text = "\n".join([line.text for line in lines if "-" in line.text]).lower()
    lists = find_lists(lines)
    if not all(found.is_headed for found in lists):
        endnotes = set(endnote_lines(lines))
        lists = [found for found in lists if found.is_headed or lines[found.start] not in endnotes]
    listed = {line for found in lists for line in lines[found.start : found.end]}
    notes = _notes([line for line in lines if line not in listed], text)
    # One page's footnotes may look like a list without a heading.
    most = None if any(found.is_headed for found in lists) else max(3, sum(len(found.pieces) for found in lists) / 3)
    if not lists or (most and len(references_in_notes(notes)) >= most):
        return references_in_notes(_notes(lines, text) if lists else notes), set()
    entries = [
        Entry(piece.raw, piece.label, without_links(unwrapped(piece.body, text)))
        for found in lists
        for piece in found.pieces
    ]
    if (
        10 * sum(_PAGES_THAT_CITE.search(entry.clean_text or "") is not None for entry in entries)
        > 8 * len(entries)
        > 30
    ):
        entries = [entry._replace(clean_text=_PAGES_THAT_CITE.sub("", entry.clean_text or "")) for entry in entries]
    return entries + references_in_notes(notes, entries), listed


def _notes(lines: list[Line], text: str) -> list[tuple[str, str]]:
    return [(label, unwrapped(note, text)) for label, note in notes_of(lines)]
