"""Columns of a works table that hold something of use under a name that refpipe does not know."""

import re
from collections.abc import Iterator, Mapping

from refpipe.read.items import Notice
from refpipe.read.table.sheet import Sheet

_NEEDED = {"title": "title", "authors": "authors", "container": "journal"}
_NAME_OF_LISTS = re.compile(
    r"refer|référ|refs|cites|cited_(?:works|papers|ids|dois)|citations|bibliogra|literatur|zitier|citad|cité|riferim"
    r"|литератур|ссылк|文献|文獻|문헌|^cr$"
)
_ID = re.compile(r"10\.\d{4,9}/|\bW\d{6,}|\bpub\.\d{6,}")
_DATED_ITEM = re.compile(r"[^\W\d]{2}.*(?<![\d-])(?:1[5-9]|20)\d\d(?!\d)")
_WORD = re.compile(r"[^\W\d_]{2}")
_MOST_NAMED = 12


def unread_columns(sheet: Sheet, columns: Mapping[str, str], wants_references: bool) -> Iterator[Notice]:
    """`columns` are those that are read, each with its name in the sheet."""
    unread = [name for name in sheet.names if name not in columns.values()]
    sample = sheet.sample(unread) if unread else {}
    shown = {name: f"'{cell.strip()[:60] or name}'" for name, cell in zip(sheet.names, sheet.header, strict=True)}
    lists = [name for name, cells in sample.items() if _holds_references(name, cells)]
    for name in lists if wants_references else ():
        yield Notice(
            f"the column {shown[name]} seems to hold references, and is not read; "
            "references need a table with one a row, in a column 'raw'"
        )
    present = {*columns, *(["container"] if "container_abbrev" in columns else [])}
    lacking = [word for name, word in _NEEDED.items() if name not in present]
    worded = [shown[name] for name, cells in sample.items() if name not in lists and any(map(_is_worded, cells))]
    if lacking and worded:
        names = ", ".join(worded[:_MOST_NAMED]) + (", ..." if len(worded) > _MOST_NAMED else "")
        yield Notice(
            f"the table has no column called {' or '.join(map(repr, lacking))}, and these are not read: {names}. "
            "If one of them holds that, rename it"
        )


def _is_worded(cell: str) -> bool:
    return bool(_WORD.search(cell)) and not cell.startswith(("http", "10."))


def _holds_references(name: str, cells: list[str]) -> bool:
    if _NAME_OF_LISTS.search(name) and "url" not in name:
        return any(_WORD.search(cell) or _ID.search(cell) or re.search(r"\d[;|]|\d, \d", cell) for cell in cells)
    return 3 * sum(map(_is_list_of_works, cells)) > len(cells)


def _is_list_of_works(cell: str) -> bool:
    items = [item for item in re.split(r"[;|\n]", cell[:5000]) if item.strip()]
    cited = sum(bool(_ID.search(item) or ("," in item and _DATED_ITEM.search(item[:400]))) for item in items)
    return len(_ID.findall(cell)) > 1 or (cited > 1 and 2 * cited > len(items))
