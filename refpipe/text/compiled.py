"""Numba's decorator, for machines on which nothing may be written."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba


def njit(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """As numba.njit. With no folder for its cache, a function is compiled anew in each process."""

    def compiled(function: Callable[..., Any]) -> Any:
        try:
            return numba.njit(**options)(function)  # noqa: TID251
        except RuntimeError:
            uncached: dict[str, Any] = options | {"cache": False}
            return numba.njit(**uncached)(function)  # noqa: TID251

    return compiled


def cache_folder() -> Path | None:
    """Where Numba keeps this package's compiled functions."""
    folder = njit(cache=True)(_nothing).stats.cache_path
    return Path(folder) if folder else None


def was_never_compiled() -> bool:
    return not ((folder := cache_folder()) and any(folder.glob("*.nbi")))


def _nothing() -> None:
    """Numba tells only for a function where its cache is."""
