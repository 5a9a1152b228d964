"""Progress bars, warnings and results on a terminal."""

import shlex
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from rich import box
from rich.console import Console
from rich.progress import track
from rich.table import Table
from rich.text import Text

from refpipe.store.reporter import Reporter
from refpipe.store.summary import Summary

T = TypeVar("T")


class TerminalReporter(Reporter):
    def warn(self, message: str) -> None:
        print(f"refpipe: warning: {message}", file=sys.stderr)

    def track(self, items: Iterable[T], total: int, description: str) -> Iterator[T]:
        is_hidden = not total or not sys.stderr.isatty()
        yield from items if is_hidden else track(items, f"{description:<20}", total, console=Console(stderr=True))

    def tell(self, message: str) -> None:
        with suppress(BrokenPipeError):  # as under `| head`, which must not stop the run
            print(message, flush=True)

    def done(self, rows: Mapping[str, int | None], seconds: float) -> None:
        if not sys.stderr.isatty():  # there are no progress bars
            made = (name if count is None else f"{name} ({count:,})" for name, count in rows.items())
            self.tell(f"{seconds:6.1f} s  {', '.join(made)}")


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    table = Table(*header, box=box.SIMPLE_HEAD, pad_edge=False)
    for column in table.columns:
        column.overflow = "fold"
    for row in rows:
        table.add_row(*(Text("" if cell is None else str(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


def print_summary(summary: Summary, folder: str) -> None:
    if summary.is_unchanged:
        print("Nothing has changed since the last run.")
    counts = {
        "records": summary.records + summary.copied,
        **({"  from the catalogue": summary.copied} if summary.copied else {}),
        **({"  works after merging": summary.works} if summary.works != summary.records + summary.copied else {}),
        "references": summary.references,
        "  linked": summary.statuses.get("resolved", 0),
        "  ambiguous": summary.statuses.get("ambiguous", 0),
        "  outside the catalogue": summary.statuses.get("unresolved", 0),
        **({"  not tried": summary.statuses["ignored"]} if "ignored" in summary.statuses else {}),
        "citation edges": summary.edges,
        "problems": summary.problems,
    }
    for name, count in counts.items():
        hint = "  (see the table input_problems)" if name == "problems" and count else ""
        print(f"{name:<24}{count:>11,}{hint}")
    if summary.metrics:
        counted, measured = ("corpus", "matcher", "correct", "incorrect", "missed"), ("precision", "recall", "f1")
        print_table(
            [*counted, *measured],
            ([*map(row.get, counted), *(_measure(row, name) for name in measured)] for row in summary.metrics),
        )
    results = [Path(folder) / name for name in ("refpipe.duckdb", "parquet", "report.html")]
    print("Results:", ", ".join(str(path) for path in results if path.exists()))
    print(f"Browse the run: refpipe ui {shlex.quote(folder)}")


def _measure(row: Mapping[str, Any], name: str) -> str:
    share, low, high = (row.get(name + end) for end in ("", "_low", "_high"))
    if share is None:
        return "-"
    return f"{share:.2%}" if low is None or high is None else f"{share:.2%} ({low * 100:.1f}-{high * 100:.1f})"
