"""Lists and objects in the cells of a table: typed ones, and those that pandas or a script wrote out as text."""

import ast
import json
import re
from typing import Any

from refpipe.text.names import person

_WRITTEN_OUT = re.compile(r"""\[\s*(?:['"{\]]|None\b|null\b)|\{\s*['"]""")
_LONGEST = 4_000_000
# NumPy prints a list without commas, and Python would join its strings into one.
_STRING = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\"""")
_FAMILY = ("family", "familyname", "lastname", "last", "surname")
_GIVEN = ("given", "givenname", "firstname", "first", "forename")
_NAME = ("name", "displayname", "fullname", "literal", "rawauthorname")


def decoded(cell: str) -> Any:
    """The list or object that the cell spells, or else None."""
    if len(cell) > _LONGEST or not _WRITTEN_OUT.match(cell):
        return None
    try:
        return json.loads(cell)
    except (ValueError, RecursionError):
        pass
    try:
        if re.fullmatch(r"\[[\s,]*\]", _STRING.sub("", cell)):
            return [ast.literal_eval(string) for string in _STRING.findall(cell)]
        return ast.literal_eval(cell)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None


def as_object(value: Any) -> dict[str, Any]:
    """Parquet holds an object as a struct, as a map's pairs, or as JSON."""
    value = decoded(value) if isinstance(value, str) else value
    return dict(value) if value else {}


def name_in(value: dict[Any, Any]) -> str | None:
    """The name of the person, journal or keyword that an object describes."""
    parts = {re.sub(r"[\W_]", "", str(key).lower()): part for key, part in value.items() if part}
    family, given, name = (
        next((parts[key] for key in keys if isinstance(parts.get(key), str)), None) for keys in (_FAMILY, _GIVEN, _NAME)
    )
    if family or name:
        return person(family, given) if family else name
    return name_in(parts["author"]) if isinstance(parts.get("author"), dict) else None
