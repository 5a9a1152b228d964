"""The review sheet, as an Excel workbook or as CSV. Text stays text: no cell is ever a formula."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from refpipe.errors import InputError
from refpipe.evaluate.gold import MARKS
from refpipe.store.files import replacing
from refpipe.text.controls import NOT_XML
from refpipe.text.spreadsheet import inert


class Layout(NamedTuple):
    widths: Mapping[str, int]  # of every column, in order
    notes: Mapping[str, str]
    choices: Mapping[str, Sequence[str]]
    to_fill: Sequence[str]


LINKS = Layout(
    widths={
        **{"verdict": 10, "reference": 48, "status": 18, "candidate_1": 56, "candidate_2": 40, "candidate_3": 40},
        **{"work_id": 22, "mark": 14, "note": 24, "citing_work": 48, "confidence": 12, "reason": 40},
        **{"ref_id": 24, "row_id": 18},
    },
    notes={
        "verdict": "ok: the link, or its absence, is right. 1, 2 or 3: that candidate is the cited work. "
        "none: the cited work is not in the catalogue. Leave empty if unsure.",
        "work_id": "The id or DOI of the cited work, if it is none of the candidates.",
        "mark": "not_cited: the citing paper does not make this citation. double_record: the citing record is a "
        "duplicate. correction: the citing record corrects the cited one.",
    },
    choices={"verdict": ("ok", "1", "2", "3", "none", "withdraw"), "mark": MARKS},
    to_fill=("verdict", "work_id", "mark", "note"),
)
_LONGEST_CELL = 32_000


def check_sheet_path(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv", ".tsv"):
        raise InputError(f"{path}: a sheet's name must end in .xlsx, .csv or .tsv")
    if path.exists():
        raise InputError(f"{path}: exists already, and may hold verdicts; name another file with --to")


def write_sheet(path: Path, layout: Layout, rows: Sequence[Mapping[str, Any]]) -> None:
    cells = [[_writable(row.get(name)) for name in layout.widths] for row in rows]
    try:
        with replacing(path) as beside:
            (_write_workbook if path.suffix.lower() == ".xlsx" else _write_text)(beside, layout, cells)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from error


def _writable(value: Any) -> Any:
    return NOT_XML.sub(" ", value)[:_LONGEST_CELL] if isinstance(value, str) else value


def _write_text(path: Path, layout: Layout, cells: list[list[Any]]) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as stream:  # the mark tells Excel the encoding
        writer = csv.writer(stream, delimiter="\t" if path.suffix.lower() == ".tsv" else ",")
        writer.writerow(layout.widths)
        for row in cells:
            writer.writerow(map(inert, row))


def _write_workbook(path: Path, layout: Layout, cells: list[list[Any]]) -> None:
    from openpyxl import Workbook
    from openpyxl.comments import Comment
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "review", "C2"
    wrapped, to_fill = Alignment(wrap_text=True, vertical="top"), PatternFill("solid", fgColor="FFF8DC")
    for column, (name, width) in enumerate(layout.widths.items(), 1):
        head = sheet.cell(1, column, name)
        head.font = Font(bold=True)
        head.comment = Comment(layout.notes[name], "refpipe", height=130, width=340) if name in layout.notes else None
        letter = head.column_letter
        sheet.column_dimensions[letter].width = width
        if name in layout.choices:
            choices = DataValidation("list", f'"{",".join(layout.choices[name])}"', allow_blank=True)
            choices.add(f"{letter}2:{letter}{len(cells) + 1}")
            sheet.add_data_validation(choices)
        for line, row in enumerate(cells, 2):
            cell = sheet.cell(line, column, row[column - 1])
            cell.alignment = wrapped
            if isinstance(cell.value, str):
                cell.data_type = "s"
            if name in layout.to_fill:
                cell.fill, cell.number_format = to_fill, "@"
    book.save(path)
