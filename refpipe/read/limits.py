"""The largest things that refpipe reads."""

from refpipe.errors import InputError

REFERENCE_CHARACTERS = 1_000_000
RECORD_CHARACTERS = 64_000_000
NESTING_DEPTH = 256
XML_TEXT_BYTES = 10_000_000  # libxml2's own, as is its depth of 256
SHEET_CELLS = 100_000_000
ARCHIVE_DEPTH = 3
# Exports shrink to between a third and a thirtieth. Small files may expand as they like.
EXPANSION_RATIO = 200
FREE_EXPANSION_BYTES = 64_000_000
PDF_BYTES = 500_000_000
PDF_PAGES = 2_000
PDF_LINES = 300_000
PDF_SECONDS = 60  # for the text of one file, or for one page of a scan
PDF_MEMORY_BYTES = 2_000_000_000
SCANNED_PAGES = 60
MANUSCRIPT_BYTES = 200_000_000  # of an RTF or HTML file, or of one XML part of a document


def check_record_size(size: int, line: int) -> None:
    if size > RECORD_CHARACTERS:
        raise InputError(f"the record at line {line} is longer than the limit of {RECORD_CHARACTERS:,} characters")


def check_expansion(packed: int, unpacked: int) -> None:
    if unpacked > max(FREE_EXPANSION_BYTES, EXPANSION_RATIO * packed):
        raise InputError(
            f"it unpacks to more than {EXPANSION_RATIO} times its size, which is the limit; "
            "if you trust it, unpack it yourself"
        )
