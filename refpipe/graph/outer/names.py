"""Whether two folded strings name one source, or one person."""

import re
from functools import lru_cache

from rapidfuzz import fuzz
from rapidfuzz.distance import LCSseq

from refpipe.graph.pairs import SMALL_WORDS

_WORD = re.compile(r"[a-z]+")
_LEAST_CUT_NAME = 14  # characters


@lru_cache(maxsize=50_000)
def abbreviates(left: str, right: str) -> bool:
    """Word by word, one starts the other or is nearly the same. Web of Science cuts names off at 20 characters."""
    ours = [word for word in left.split() if word not in SMALL_WORDS]
    theirs = [word for word in right.split() if word not in SMALL_WORDS]
    is_cut = len(left if len(ours) < len(theirs) else right) >= _LEAST_CUT_NAME
    return bool(ours and theirs) and (is_cut or len(ours) == len(theirs)) and all(map(_is_one_word, ours, theirs))


def _is_one_word(left: str, right: str) -> bool:
    if left.startswith(right) or right.startswith(left):
        return True
    is_contracted = left[:2] == right[:2] and LCSseq.similarity(left, right) == min(len(left), len(right))
    return is_contracted or fuzz.ratio(left, right) >= 80


@lru_cache(maxsize=50_000)
def same_first_author(left: str, right: str) -> bool:
    """Authors are given as 'family, given; family, given'."""
    (family, given), (other_family, other_given) = _first_author(left), _first_author(right)
    if fuzz.ratio("".join(family), "".join(other_family)) >= 75:
        return not given or not other_given or _has_initial(given, other_given) or _has_initial(other_given, given)
    # A family name of several words may be split anywhere, or stand after the given name.
    return _is_among(family, other_family + other_given) or _is_among(other_family, family + given)


def share_a_name(left: str, right: str) -> bool:
    ours, theirs = ({word for word in _WORD.findall(names) if len(word) >= 3} for names in (left, right))
    return not ours.isdisjoint(theirs) or same_first_author(left, right)


def _first_author(authors: str) -> tuple[list[str], list[str]]:
    family, _, given = authors.partition(";")[0].partition(",")
    return _WORD.findall(family), _WORD.findall(given)


def _has_initial(given: list[str], other: list[str]) -> bool:
    """A word of up to three letters is taken for initials."""
    return any(other[0][0] in (word if len(word) <= 3 else word[0]) for word in given)


def _is_among(family: list[str], names: list[str]) -> bool:
    joined = "".join(names)
    long_words = (word for word in family if len(word) >= 4)
    return "".join(family) in names or any(word in names or (len(word) >= 5 and word in joined) for word in long_words)
