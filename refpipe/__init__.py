"""refpipe turns cited references into a citation graph. docs/python.md describes these names; the rest is internal."""

import importlib
from typing import TYPE_CHECKING, Any

from refpipe.errors import InputError

if TYPE_CHECKING:
    from refpipe.api import link, parse, read_table, run

__version__ = "0.1.0"
__all__ = ["InputError", "link", "parse", "read_table", "run"]


def __getattr__(name: str) -> Any:
    """Loads the API on first use, so that the command line starts at once."""
    if name in __all__:
        return getattr(importlib.import_module("refpipe.api"), name)
    raise AttributeError(f"module 'refpipe' has no attribute '{name}'")
