"""Papers as PDF. `engine` takes the text out, `lines` and `furniture` put it in order, and `lists` finds references."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from refpipe.errors import InputError
from refpipe.read import limits
from refpipe.read.formats.arxiv.names import named_work, work_of_id
from refpipe.read.formats.pdf.paper import PdfPaper, is_pdf, read_pdf
from refpipe.read.items import Bibliography, Format, Item, Notice, Record
from refpipe.read.source import Source

__all__ = ["FORMAT", "is_pdf", "read_pdf"]
_BLOCK = 1 << 20


def _read(source: Source) -> Iterator[Item]:
    with source.open_bytes() as stream:
        data = b"".join(islice(iter(partial(stream.read, _BLOCK), b""), limits.PDF_BYTES // _BLOCK + 1))
    paper = read_pdf(data)
    work = _work(paper, source.name)
    is_work = bool(work.keys() & {"doi", "arxiv_id"} or (work.get("title") and (paper.entries or source.works_only)))
    if not is_work and not paper.entries:
        raise InputError(paper.problems[0].cause)
    if not source.works_only:
        yield from paper.problems
        yield from (Notice(problem.cause) for problem in paper.problems[:1])
    yield (
        Record(work, paper.entries, "text") if is_work else Bibliography(paper.entries, "text", None, work.get("year"))
    )


def _work(paper: PdfPaper, name: str) -> dict[str, Any]:
    arxiv = work_of_id(paper.work["arxiv_id"]) if "arxiv_id" in paper.work else named_work(name)
    return paper.work | (arxiv or {})


FORMAT = Format("pdf", lambda source: is_pdf(source.head_bytes), _read)
