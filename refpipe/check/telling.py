"""Findings in words, for the terminal and for the page."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from refpipe.check.fields.spelling import tight
from refpipe.check.notices import CONCERN, CORRECTION, PUBLISHED_VERSION, REINSTATEMENT, RETRACTION
from refpipe.check.results import Checked, Difference, Finding, Row, Verdict

RETRACTED, NOTED = "retracted", "with a notice"
_NOTICES = {
    RETRACTION: "retracted",
    CONCERN: "concern raised",
    CORRECTION: "corrected",
    REINSTATEMENT: "reinstated",
    PUBLISHED_VERSION: "since published",
}
_FIELDS = {"container": "published in", "doi": "DOI", "arxiv_id": "arXiv id", "pmid": "PubMed id"}
_NAMES_SHOWN = 3


class Piece(NamedTuple):
    text: str
    is_marked: bool = False
    doi: str | None = None  # that the text stands for


class Line(NamedTuple):
    label: str
    pieces: list[Piece]


def needing_attention(entries: list[Checked]) -> list[Checked]:
    """The worst first, and otherwise in the order of the lists."""
    shown = (entry for entry in entries if heading(entry) != Verdict.CONFIRMED)
    return sorted(shown, key=lambda entry: min(found.gravity for found in entry.findings))


def heading(entry: Checked) -> str:
    if any(found.is_retracted for found in entry.findings):
        return RETRACTED
    if entry.passes and any(found.notices for found in entry.findings):
        return NOTED
    return entry.worst.verdict.replace("_", " ")


def place(entry: Checked) -> str:
    named = f"{entry.file}, entry {entry.position}" if entry.position else entry.file or ""
    return f"{named} [{entry.key}]" if entry.key else named


def summary(entries: list[Checked]) -> str:
    counts = Counter(entry.worst.verdict for entry in entries)
    said = ", ".join(f"{counts[one]:,} {one.replace('_', ' ')}" for one in reversed(Verdict) if counts[one])
    said = said.replace("differs", "with differences")
    retracted = sum(heading(entry) == RETRACTED for entry in entries)
    end = f" Retracted: {retracted:,}." if retracted else ""
    return f"{len(entries):,} {'entry' if len(entries) == 1 else 'entries'}: {said}.{end}"


def lines(entry: Checked) -> Iterator[Line]:
    for number, found in enumerate(entry.findings, 1):
        if entry.findings[1:]:
            yield Line(f"work {number}", [Piece(found.verdict.replace("_", " "))])
        yield from _lines(found)


def _lines(found: Finding) -> Iterator[Line]:
    for kind, doi, date in found.notices:
        yield Line(_NOTICES[kind], _with_doi(date or ("" if doi else "by the record; no date or DOI is known"), doi))
    for difference in found.differences:
        cited, recorded = _marked(difference)
        yield Line(_FIELDS.get(difference.field, difference.field.replace("_", " ")), [Piece("cited:    "), *cited])
        yield Line("", [Piece("recorded: "), *recorded])
    if found.work and (found.differences or found.notices):
        yield Line("record", _described(found.work))
    if found.reason:
        yield Line("note", [Piece(found.reason)])
    label = {Verdict.AMBIGUOUS: "may be", Verdict.DIFFERS: "that work"}.get(found.verdict, "nearest")
    yield from (Line(label, _described(work)) for work in found.nearest)


def _marked(difference: Difference) -> tuple[list[Piece], list[Piece]]:
    """Both values, with the words marked that the other lacks. People are compared by family name."""
    is_list = difference.field == "authors"
    sides = [re.findall(r"[^;]+;? ?" if is_list else r"\S+\s*", str(value or "none")) for value in difference[1:]]
    keys = [[tight(word.partition(",")[0] if is_list else word) for word in side] for side in sides]
    if keys[0] == keys[1]:
        keys = [[tight(word) for word in side] for side in sides]
    blocks = SequenceMatcher(None, keys[0], keys[1], autojunk=False).get_matching_blocks()
    cited, recorded = (
        [
            Piece(word, not any(block[which] <= at < block[which] + block.size for block in blocks))
            for at, word in enumerate(side)
        ]
        for which, side in enumerate(sides)
    )
    return _joined(cited), _joined(recorded)


def _joined(pieces: list[Piece]) -> list[Piece]:
    """Neighbours that are marked alike become one piece, and no mark ends in a space."""
    joined = []
    for is_marked, run in groupby(pieces, lambda piece: piece.is_marked):
        text = "".join(piece.text for piece in run)
        bare = text.rstrip("; ") if is_marked else text
        joined += [Piece(bare, is_marked), Piece(text[len(bare) :])]
    return [piece for piece in joined if piece.text]


def _described(work: Row) -> list[Piece]:
    names = (work["authors"] or "").split("; ")
    authors = "; ".join(names[:_NAMES_SHOWN]) + (" et al." if names[_NAMES_SHOWN:] else "")
    pages = "-".join(filter(None, (work["first_page"], work["last_page"]))) or work["article_number"]
    where = ", ".join(filter(None, (work["container"] or work["container_abbrev"], work["volume"], pages)))
    arxiv = work["arxiv_id"] and f"arXiv:{work['arxiv_id']}"
    parts = (authors + (f" ({work['year']})" if work["year"] else ""), work["title"], where, arxiv)
    return _with_doi(". ".join(part.strip().removesuffix(".") for part in parts if part), work["doi"])


def _with_doi(text: str, doi: str | None) -> list[Piece]:
    return [Piece(text + (", " if text else "")), Piece(f"doi:{doi}", doi=doi)] if doi else [Piece(text)]
