"""A check's result on a terminal."""

import re
import sys

from rich.console import Console
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from refpipe.check.results import Checked
from refpipe.check.telling import RETRACTED, Piece, heading, lines, needing_attention, place, summary
from refpipe.evaluate.report.markup import shortened

_COLOURS = {RETRACTED: "red", "not found": "red", "differs": "yellow", "ambiguous": "yellow"}


def print_checked(entries: list[Checked]) -> None:
    console = Console(highlight=False, soft_wrap=not sys.stdout.isatty())
    for entry in needing_attention(entries):
        name = heading(entry)
        console.print(Text.assemble((name.upper(), f"bold {_COLOURS.get(name, 'cyan')}"), "  ", _safe(place(entry))))
        text = Text(_safe(" ".join(shortened(entry.text).split())))
        told = [(line.label, Text.assemble(*(_piece(one, console) for one in line.pieces))) for line in lines(entry)]
        if console.soft_wrap:  # lines stay whole, for grep
            for line in (text, *(Text.assemble(f"{label:<16}", said) for label, said in told)):
                console.print(Text.assemble("  ", line))
        else:
            table = Table.grid(Column(width=16, style="dim"), Column(overflow="fold"))
            for row in told:
                table.add_row(*row)
            console.print(Padding.indent(text, 2), Padding.indent(table, 2))
        console.print()
    console.print(Text(summary(entries)))


def _piece(piece: Piece, console: Console) -> Text:
    text = _safe(piece.text)
    if not piece.is_marked:
        return Text(text)
    return Text(text, "bold reverse") if console.color_system else Text(f"*{text}*")


def _safe(text: str) -> str:
    """A reference must not steer the terminal, nor hold what its encoding lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).encode(encoding, "replace").decode(encoding)
