"""Text that stays text when a spreadsheet opens it."""

import re
from typing import TypeVar

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
T = TypeVar("T")


def inert(cell: T) -> T | str:
    """Puts an apostrophe before a string that a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
