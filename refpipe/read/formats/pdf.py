"""A PDF is recognised only to say what to bring instead."""

from collections.abc import Iterator

from refpipe.errors import InputError
from refpipe.read.items import Format, Item
from refpipe.read.source import Source


def is_pdf(head: bytes) -> bool:
    return head[:1024].lstrip().startswith(b"%PDF-")


def _refuse(_: Source) -> Iterator[Item]:
    raise InputError(
        "refpipe does not read PDFs. Bring the paper's LaTeX source, its publisher's XML, the TEI XML that GROBID "
        "makes of the PDF, or its reference list copied into a text file"
    )


FORMAT = Format("pdf", lambda source: is_pdf(source.head_bytes), _refuse)
