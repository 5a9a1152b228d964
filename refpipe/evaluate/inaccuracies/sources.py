"""Inaccuracies in the name of the source."""

import re
from functools import lru_cache

from refpipe.evaluate.inaccuracies.compare import (
    Inaccuracy,
    Test,
    first_code,
    is_misspelt,
    letters_of,
    words_of,
)

_FILLER = re.compile("an?|and|das|de[lrs]?|die|du|et|for|fur|in|l[ae]|of|on|the|und")


def _main_words(text: str) -> list[str]:
    words = words_of(text)
    return [word for word in words if not _FILLER.fullmatch(word)] or words


def _shortens(short: str, full: str) -> bool:
    """'dtsch' shortens 'deutsche', and stands for the same word as 'deut'."""
    rest = iter(full)
    is_contraction = len(short) > 2 and short.startswith(re.sub("[aeiou]", "", full)) and len(full) > 2
    return short[0] == full[0] and (is_contraction or all(letter in rest for letter in short))


def _is_run_together(letters: str, words: list[str]) -> bool:
    """The letters are the starts of all the words."""
    if not words:
        return not letters
    starts = (words[0][:size] for size in range(1, min(len(words[0]), 12) + 1))
    return any(letters.startswith(start) and _is_run_together(letters[len(start) :], words[1:]) for start in starts)


def _abbreviates(short: list[str], full: list[str]) -> bool:
    """Word by word and in order, leaving out at most a third of the words; or run together, as 'AJA' and 'JARCHSCI'."""
    if len(short) == 1 and 1 < len(full) <= 8 and _is_run_together(short[0], full):
        return True
    rest = iter(full)
    fits = all(any(_shortens(word, other) or _shortens(other, word) for other in rest) for word in short)
    return fits and 3 * len(short) >= 2 * len(full)


def _is_abbreviation(cited: str, correct: str) -> bool:
    one, other = _main_words(cited), _main_words(correct)
    return _abbreviates(one, other) or (len(one) > len(other) == 1 and _abbreviates(other, one))


def _has_typo(cited: str, correct: str) -> bool:
    """Misspelt, and not merely cut off at another letter."""
    words = zip(_main_words(cited), _main_words(correct), strict=False)
    return is_misspelt(cited, correct) and not all(a.startswith(b) or b.startswith(a) for a, b in words)


def _shares_words(cited: str, correct: str) -> bool:
    one, other = ({word[:4] for word in _main_words(text)} for text in (cited, correct))
    return 2 * len(one & other) >= max(len(one), len(other))


_SOURCE: dict[str, Test] = {
    "N": lambda cited, correct: f" {' '.join(words_of(correct))} " in f" {' '.join(words_of(cited))} ",
    "F": lambda cited, correct: (
        letters_of(correct).startswith(letters_of(cited)) and len(words_of(cited)) < len(words_of(correct))
    ),
    "B": _has_typo,
    "I": _is_abbreviation,
    "J": _shares_words,
}
_NEAREST_FIRST = (None, *"KRQBIFNJMGODE")


@lru_cache(maxsize=1 << 16)
def source_faults(cited: str, annotation: str | None, names: tuple[str, ...]) -> list[Inaccuracy]:
    """Against the full or the abbreviated name, whichever is nearer. A parser may have taken a last full stop."""
    if not names:
        return []
    coded = ((first_code(cited.rstrip("."), name.rstrip("."), _SOURCE), name) for name in names)
    code, name = min(coded, key=lambda pair: _NEAREST_FIRST.index(pair[0]))
    found = [Inaccuracy("source", code, cited or None, name)] if code else []
    if annotation and code != "N":
        found.append(Inaccuracy("source", "N", f"{annotation} {cited}".strip(), name))
    return found
