"""Undoes what PDFs, scans and web pages do to a reference's text."""

import html
import re
import unicodedata

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.text.columns import map_where, matches, without_markup

_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,5}|#x[\da-fA-F]{2,4});")
_INVISIBLE = re.compile(r"\u00ad\s*|[\u200b-\u200f\ufeff]")
_PLAIN_FORMS = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "‐": "-", "‑": "-", "\r": "\n", "．": ".", "。": ". "}
    | {"，": ", ", "：": ": ", "；": "; ", "（": "(", "）": ")", "［": "[", "］": "]"}
    | dict.fromkeys([*map(chr, [*range(10), 11, 12, *range(14, 32), *range(0x2000, 0x200B)]), *"\xa0\u202f\u3000"], " ")
)
_NEEDS_DECODING = (
    r"&#?\w{2,8};|</?[a-zA-Z]+>|[\x00-\x09\x0b-\x1f\xa0\xad\x{300}-\x{36f}\x{2000}-\x{2011}\x{202f}\x{3000}\x{3002}"
    r"\x{fb00}-\x{fb04}\x{feff}\x{ff08}-\x{ff3d}]"
)
_LINE_END_HYPHEN = re.compile(r"- *\n\s*(\w*)")
# Words that are nearly always half of a compound, so that a hyphen next to them is the author's.
_FIRST_HALVES = re.compile(r"(?:\b(?:self|non|cross|high|low|long|short|large|well|semi|two|three|x)|[A-Z\d])$")
_SECOND_HALVES = frozenset(
    """based dependent independent induced specific like related associated mediated binding derived driven free
    scale term type level linked dimensional oriented sensitive resistant deficient containing regulated activated
    controlled coupled wide order time range up of the and""".split()  # noqa: SIM905
)
_LIST_LABEL = r"^\s*(\[[\w+.-]{1,12}\]\.?|\(\d{1,3}\)|\d{1,3}[.)]\s|[•*·▪]\s|[,;])\s*"


def decoded(texts: pa.Array) -> pa.Array:
    """Without entities, tags, ligatures and odd spaces. Line ends stay, since they may break an identifier."""
    return map_where(texts, matches(texts, _NEEDS_DECODING), _decode)


def on_one_line(texts: pa.Array) -> pa.Array:
    """With words that a line end broke joined again, and single spaces."""
    texts = map_where(texts, matches(texts, r"- *\n"), lambda text: _LINE_END_HYPHEN.sub(_rejoin, text))
    texts = pc.ascii_trim_whitespace(texts)
    is_loose = pa.array(matches(texts, r"[\t-\r]|  "))
    return pc.replace_with_mask(texts, is_loose, pc.binary_join(pc.ascii_split_whitespace(texts.filter(is_loose)), " "))


def without_list_label(texts: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(texts, _LIST_LABEL, "", max_replacements=1)


def _decode(text: str) -> str:
    text = without_markup(_ENTITY.sub(lambda entity: html.unescape(entity[0]), text))
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text).translate(_PLAIN_FORMS))


def _rejoin(hit: re.Match[str]) -> str:
    before, after = hit.string[max(hit.start() - 8, 0) : hit.start()], hit[1]
    if not before[-1:].isalnum():
        return hit[0]
    is_one_word = after[:1].islower() and after not in _SECOND_HALVES and not _FIRST_HALVES.search(before)
    return after if is_one_word else f"-{after}"
