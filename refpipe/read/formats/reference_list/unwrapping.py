"""An entry's lines joined into one."""

import re

_COMPOUND = re.compile(r"(?<![^\W\d_])[^\W\d_]{2,30}+-[^\W\d_]{2,30}")
_BREAK = re.compile(r"(?<!\S)(\S*+)[^\S\n]*+\n\s*+(?=(\S{1,100}))")
_LAST_WORD, _FIRST_WORD = re.compile(r"[^\W\d_]{1,30}$"), re.compile(r"[^\W\d_]+")
_ADDRESS = re.compile(r"://|^www\.|10\.\d{4,9}/")
_HYPHENS = "-‐\xad"
_HYPHENATED = frozenset(("self", "well", "non", "high", "low", "long", "short", "large", "small", "cross", "real"))
_JOINING_WORDS = frozenset(("based", "like", "induced", "dependent", "specific", "driven", "related", "scale", "free"))
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\xad": ""})


def compounds_in(text: str) -> frozenset[str]:
    """The words that a text writes with a hyphen even within a line."""
    return frozenset(map(str.lower, _COMPOUND.findall(text))) if re.search(r"[-‐]\s*\n", text) else frozenset()


def unwrapped(text: str, compounds: frozenset[str]) -> str:
    if "\n" in text:
        text = _BREAK.sub(lambda found: _joined(found[1], found[2], compounds), text)
    return " ".join((text if text.isascii() else text.translate(_LIGATURES)).split())


def _joined(last: str, following: str, compounds: frozenset[str]) -> str:
    """The last word of a line, with whatever parts it from the next."""
    if _ADDRESS.search(last):
        return last if last[-1] in "-/_=" and not _ADDRESS.search(following) and not following.istitle() else last + " "
    if len(last) < 2 or last[-1] not in _HYPHENS + "–" or following in ("and", "or", "und"):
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
