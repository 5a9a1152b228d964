"""An entry's lines joined into one."""

import re
from collections.abc import Container
from itertools import pairwise

_COMPOUND = re.compile(r"(?<![^\W\d_])[^\W\d_]{2,30}+-[^\W\d_]{2,30}")
_LAST_WORD, _FIRST_WORD = re.compile(r"[^\W\d_]{1,30}$"), re.compile(r"[^\W\d_]+")
_ADDRESS = re.compile(r"://|^www\.|10\.\d{4,9}/")
_NEW_ADDRESS = re.compile(r"(?i)https?:|www\.|doi\b|10\.\d{4,9}/|arxiv")
_WITHIN_AN_ADDRESS = re.compile(r"[/_=]|[a-z\d][.-][a-z\d]|[A-Za-z]\d|\d\(")
_AFTER_AN_ADDRESS = re.compile(
    r"(?:(?:19|20)\d\d[a-z]?|\d\d?[./]\d\d?[./]\d{4})[.,;)]*$|(?:19|20)\d\d;|PM|IS[BS]N|e?pp?\."
)
_HYPHENS = "-‐\xad"
_HYPHENATED = frozenset(("self", "well", "non", "high", "low", "long", "short", "large", "small", "cross", "real"))
_JOINING_WORDS = frozenset(("based", "like", "induced", "dependent", "specific", "driven", "related", "scale", "free"))
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\xad": ""})


def compounds_in(text: str) -> frozenset[str]:
    """The words that a text writes with a hyphen even within a line."""
    return frozenset(map(str.lower, _COMPOUND.findall(text))) if re.search(r"[-‐]\s*\n", text) else frozenset()


def unwrapped(text: str, compounds: Container[str]) -> str:
    if "\n" in text:
        text = _joined_lines([line for line in map(str.strip, text.split("\n")) if line], compounds)
    return " ".join((text if text.isascii() else text.translate(_LIGATURES)).split())


def _joined_lines(lines: list[str], compounds: Container[str]) -> str:
    parts, before = [], ""
    for at, (line, following) in enumerate(pairwise(lines), 2):
        last, first = line.rsplit(maxsplit=1)[-1], following.split(maxsplit=1)[0][:100]
        word = before + last if last == line else last  # an address may fill several lines
        if _ADDRESS.search(word[:200]) or (_ADDRESS.search(word[-20:] + first[:12]) and not _ADDRESS.search(first)):
            ending = last if _is_rest_of_address(word, first, at == len(lines) and first == following) else last + " "
        else:
            ending = _joined(last, first, compounds)
        parts.append(line.removesuffix(last) + ending)
        before = "" if ending.endswith(" ") else word[:200]
    return "".join(parts + lines[-1:])


def _is_rest_of_address(address: str, word: str, ends_entry: bool) -> bool:
    if _NEW_ADDRESS.match(word):
        return address.endswith(("doi.org/", "://", "doi:")) and not word.startswith(("http", "doi:"))
    is_odd = _WITHIN_AN_ADDRESS.search(word) is not None
    if address[-1] in "-/_=:#?&%~(":
        return is_odd or not (word.istitle() or word[0] in "([")
    return (
        address[-1] not in ",;>]"
        and word[0] not in "(["
        and not _AFTER_AN_ADDRESS.match(word)
        and (is_odd or (ends_entry and not word[0].isupper()))
    )


def _joined(last: str, following: str, compounds: Container[str]) -> str:
    """The last word of a line, with whatever parts it from the next."""
    if len(last) < 2 or last[-1] not in _HYPHENS + "–" or following in ("and", "or", "und", "oder"):
        return last + " "
    left, right = _LAST_WORD.search(last[-31:-1]), _FIRST_WORD.match(following)
    if not left or not right or last[-1] == "–" or (right[0][0].isupper() and not (left[0] + right[0]).isupper()):
        return last
    is_compound = (
        f"{left[0]}-{right[0]}".lower() in compounds
        or left[0].lower() in _HYPHENATED
        or right[0] in _JOINING_WORDS
        or len(left[0]) == 1
        or (left[0].isupper() and right[0].islower())
    )
    return last if is_compound else last[:-1]
