"""Reference lists as plain text: typed, copied from a PDF, or scanned."""

from collections.abc import Iterator

from refpipe.read.formats.reference_list.layout import entries_in
from refpipe.read.formats.reference_list.pasted import pasted_lines, without_links
from refpipe.read.formats.reference_list.section import reference_section
from refpipe.read.formats.reference_list.signs import reads_as_reference
from refpipe.read.formats.reference_list.unwrapping import compounds_in, unwrapped
from refpipe.read.items import Bibliography, Entry, Format, Item, Notice, Problem
from refpipe.read.source import Source

# The share of the text that must read as references. A file that the user names is given the benefit of the doubt.
SHARE_IN_A_FOLDER = 0.5
SHARE_IF_NAMED = 0.3
_JUDGED_CHARACTERS = 500_000


def _recognises(source: Source) -> bool:
    if not source.is_text or source.head.count("\ufffd") * 20 > len(source.head):
        return False
    if source.suffix in (".csv", ".tsv") and not source.is_named:
        return False
    with source.open_text() as stream:
        all_lines = pasted_lines(stream.read(_JUDGED_CHARACTERS))
    lines = reference_section(all_lines)[1]
    entries = [" ".join(piece.body.split()) for piece in entries_in(lines)]
    size = sum(len(entry) for entry in entries if reads_as_reference(entry))
    if source.is_named:
        return size > SHARE_IF_NAMED * sum(map(len, entries))
    return size > SHARE_IN_A_FOLDER * len(" ".join(" ".join(all_lines).split()))


def _read(source: Source) -> Iterator[Item]:
    all_lines = pasted_lines("".join(block for _, block in source.blocks()))
    start, lines = reference_section(all_lines)
    before, after = (sum(map(bool, part)) for part in (all_lines[:start], all_lines[start + len(lines) :]))
    if before > 3 or after:
        yield Notice(f"only lines {start + 1} to {start + len(lines)}, under the heading, were read as references")
    compounds = compounds_in("\n".join(all_lines))
    entries: list[str | Entry] = []
    for piece in entries_in(lines):
        clean_text = without_links(unwrapped(piece.body, compounds))
        if not any(map(str.isalnum, clean_text)) or clean_text.isdigit():
            yield Problem("the line is no reference", start + piece.line + 1, piece.raw)
        else:
            entries.append(piece.raw if clean_text == piece.raw else Entry(piece.raw, piece.label, clean_text))
    yield Bibliography(entries)


FORMAT = Format("reference-list", _recognises, _read)
