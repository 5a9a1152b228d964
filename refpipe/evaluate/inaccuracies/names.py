"""Inaccuracies in the first author's name."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from refpipe.evaluate.inaccuracies.compare import (
    SURFACE,
    Inaccuracy,
    Test,
    first_code,
    is_jumbled,
    is_misspelt,
    letters_of,
    words_of,
)


class _Name(NamedTuple):
    family: str
    given: list[str]  # each name or initial as written, with its full stop

    @property
    def initials(self) -> str:
        return "".join(letters_of(name)[:1] for name in self.given)

    def at(self, place: int) -> str:
        return self.given[place] if place < len(self.given) else ""


@lru_cache(maxsize=4096)
def _name(text: str) -> _Name:
    family, _, rest = text.partition(",")
    given: list[str] = []
    for word in re.findall(r"[^\W\d_]+\.?", rest):
        is_initials = word.isupper() and len(word) <= 3 and not word.endswith(".")
        given += list(word) if is_initials else [word]
    return _Name(family.strip(), given)


_FAMILY: dict[str, Test] = {
    "H": lambda cited, correct: is_jumbled(cited, correct) and not is_misspelt(cited, correct),
    "F": lambda cited, correct: letters_of(correct).startswith(letters_of(cited)),
    "B": lambda cited, correct: is_misspelt(cited, correct) and len(words_of(cited)) == len(words_of(correct)),
    "J": lambda cited, correct: (
        letters_of(correct) in letters_of(cited)
        or letters_of(cited) in letters_of(correct)
        or is_misspelt(cited, correct)
        or any(len(word) > 3 for word in set(words_of(cited)) & set(words_of(correct)))
    ),
}
_GIVEN: dict[str, Test] = {
    "U": lambda cited, correct: (
        letters_of(cited)[:1] == letters_of(correct)[:1] and 1 in map(len, map(letters_of, (cited, correct)))
    ),
    "F": _FAMILY["F"],
    "B": is_misspelt,
}


@lru_cache(maxsize=1 << 16)
def author_faults(cited: str, authors: str, indexed: str) -> list[Inaccuracy]:
    """Against the first author as the record or as the index spells it, whichever is nearer."""
    first, _, coauthors = authors.partition(";")
    readings = [list(_name_faults(_name(cited), _name(own), coauthors)) for own in (indexed, first) if own.strip()]
    return min(readings, key=len, default=[])


def _name_faults(cited: _Name, correct: _Name, coauthors: str) -> Iterator[Inaccuracy]:
    code = first_code(cited.family, correct.family, _FAMILY)
    if code and code not in ("E", *SURFACE) and (misreading := _misreading(cited, correct, coauthors)):
        yield Inaccuracy("last_name", misreading, cited.family, correct.family)
        if misreading == "G6" and cited.given and cited.initials[:1] == letters_of(correct.family)[:1]:
            yield Inaccuracy("first_initial", "G5", cited.given[0], correct.given[0])
        return
    if code:
        yield Inaccuracy("last_name", code, cited.family or None, correct.family)
    if cited.family and correct.given:
        yield from _initial_faults(cited, correct)


def _misreading(cited: _Name, correct: _Name, coauthors: str) -> str | None:
    """A fault that explains the whole name."""
    family, cited_words, own_words = (
        letters_of(cited.family),
        set(words_of(cited.family)),
        set(words_of(correct.family)),
    )
    others = (letters_of(name.partition(",")[0]) for name in coauthors.split(";") if name)
    lost, gained = own_words - cited_words, cited_words - own_words
    is_split = not gained and any(word[0] in cited.initials[1:] for word in lost)
    is_joined = not lost and any(word[0] in correct.initials for word in gained)
    tests = {
        "O": any(family == other or (len(family) >= 8 and other.startswith(family)) for other in others),
        "M": is_split or is_joined,
        "G6": bool(correct.given) and _is_turned_round(cited, correct),
    }
    return next((code for code, holds in tests.items() if holds), None)


def _is_turned_round(cited: _Name, correct: _Name) -> bool:
    """'Li, W' for 'Wang, Li', or 'Li, Wang' for 'Wang, L'."""
    family, own_given = letters_of(cited.family), letters_of(correct.given[0])
    return family == own_given or (family[:1] == own_given and letters_of(cited.at(0)) == letters_of(correct.family))


def _initial_faults(cited: _Name, correct: _Name) -> Iterator[Inaccuracy]:
    is_doubled = cited.initials[:2] == correct.initials[:1] * 2
    for place, (field, interchanged) in enumerate((("first_initial", "G7"), ("second_initial", "G6"))):
        given, own, other = cited.at(place), correct.at(place), correct.at(1 - place)
        code = first_code(given, own, _GIVEN) if own else "N" if given else None
        if code in ("D", "N") and other and letters_of(given)[:1] == letters_of(other)[:1] and not is_doubled:
            code = interchanged
        elif code in ("D", "N") and letters_of(given) == letters_of(correct.family):
            code = "G5"
        if code:
            yield Inaccuracy(field, code, given or None, own or None)
