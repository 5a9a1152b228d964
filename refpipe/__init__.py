"""refpipe turns cited references into a citation graph. docs/python.md describes these names; the rest is internal."""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING, Any

from refpipe.errors import InputError

if TYPE_CHECKING:
    from refpipe.api import check, link, parse, read_table, run

__version__ = "0.1.0"
__all__ = ["InputError", "check", "link", "parse", "read_table", "run"]


def __getattr__(name: str) -> Any:
    """Loads the API on first use, so that the command line starts at once."""
    if name in __all__:
        return getattr(importlib.import_module("refpipe.api"), name)
    raise AttributeError(f"module 'refpipe' has no attribute '{name}'")


class _Package(ModuleType):
    def __setattr__(self, name: str, value: Any) -> None:
        """Importing the package refpipe/check would otherwise put it in the place of the function."""
        if not (name in __all__ and isinstance(value, ModuleType)):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
