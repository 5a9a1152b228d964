"""A check's result as one HTML file, which loads nothing and runs no script."""

from datetime import date
from itertools import groupby
from pathlib import Path
from urllib.parse import quote

from refpipe import __version__
from refpipe.check.results import Checked, Verdict
from refpipe.check.telling import NOTED, RETRACTED, Piece, heading, lines, needing_attention, place, summary
from refpipe.evaluate.report.markup import Markup, folded, joined, note, tag
from refpipe.evaluate.report.page import document

_STYLE = Path(__file__).parent / "data" / "page.css"
_MEANINGS = {
    RETRACTED: "These works have been retracted.",
    "not found": "No source that was asked holds these. They may still be right: no catalogue is complete.",
    "differs": "The work was found, and the entry differs from its record. Records have errors too.",
    "ambiguous": "These entries say too little to tell which work is meant.",
    "unchecked": "These could not be checked, which says nothing against them.",
    NOTED: "These are cited rightly, and there is news about them.",
}


def render(entries: list[Checked], sources: str) -> str:
    """`sources` says what the entries were checked against."""
    shown = sorted(needing_attention(entries), key=lambda entry: list(_MEANINGS).index(heading(entry)))
    sections = {
        name.capitalize(): [note(_MEANINGS[name]), *map(_entry, group)] for name, group in groupby(shown, heading)
    }
    if confirmed := [entry for entry in entries if heading(entry) == Verdict.CONFIRMED]:
        items = (tag("li", tag("small", place(entry)), " ", entry.text) for entry in confirmed)
        sections["Confirmed"] = [folded(f"Show all {len(confirmed):,}", tag("ul", *items))]
    opening = joined(tag("style", Markup(_STYLE.read_text(encoding="utf-8"))), tag("p", summary(entries)))
    return document("Reference check", sources, opening, sections, f"Made by refpipe {__version__} on {date.today()}.")


def _entry(entry: Checked) -> Markup:
    rows = (joined(tag("dt", line.label), tag("dd", *map(_piece, line.pieces))) for line in lines(entry))
    return tag(
        "article",
        tag("h3", place(entry)),
        tag("p", entry.text),
        tag("dl", *rows),
        class_=heading(entry).replace(" ", "-"),
    )


def _piece(piece: Piece) -> Markup:
    if piece.doi:
        return tag("a", piece.text, href=f"https://doi.org/{quote(piece.doi)}")
    return tag("mark", piece.text) if piece.is_marked else joined(piece.text)
