"""The tests that all fields share."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

from anyascii import anyascii
from rapidfuzz.distance import DamerauLevenshtein

Test = Callable[[str, str], bool]
_WORD = re.compile(r"[^\W_]+")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})


class Inaccuracy(NamedTuple):
    field: str
    code: str
    cited: str | None
    correct: str | None


def first_code(cited: str, correct: str, tests: Mapping[str, Test]) -> str | None:
    """The first code whose test holds."""
    cited, correct = cited.lower(), correct.lower()
    if cited == correct:
        return None
    if not cited:
        return "E"
    return next((code for code, holds in (*SURFACE.items(), *tests.items()) if holds(cited, correct)), "D")


# One value goes through many tests in a row.
@lru_cache(maxsize=4096)
def words_of(text: str) -> list[str]:
    return _WORD.findall(anyascii(text).lower())


@lru_cache(maxsize=4096)
def letters_of(text: str) -> str:
    return "".join(words_of(text))


def _spellings(text: str) -> set[str]:
    return {letters_of(text), letters_of(text.translate(_UMLAUTS))}


def is_misspelt(cited: str, correct: str) -> bool:
    cited, correct = letters_of(cited), letters_of(correct)
    return DamerauLevenshtein.distance(cited, correct) <= min(max(len(correct) // 3, 1), 2) < len(correct)


def is_jumbled(cited: str, correct: str) -> bool:
    return sorted(letters_of(cited)) == sorted(letters_of(correct))


SURFACE: dict[str, Test] = {
    "K": lambda cited, correct: "".join(cited.split()) == "".join(correct.split()),
    "R": lambda cited, correct: "".join(_WORD.findall(cited)) == "".join(_WORD.findall(correct)),
    "Q": lambda cited, correct: bool(_spellings(cited) & _spellings(correct) - {""}),
}
