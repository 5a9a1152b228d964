"""What tells a reference, and its start, from other text."""

import re
import unicodedata
from typing import NamedTuple

from refpipe.text.cr_strings import is_cr_string

_UPPER = "A-ZÀ-ÖØ-ÞĀĆČĎĐĞİŁŐŘŚŞŠŤŰŹŻŽΑ-ΩЁА-Я"
_WORD = rf"[{_UPPER}](?:[^\W\d_]|['’~´¨`-]){{1,30}}+"
_PARTICLE = r"(?:(?i:van|von|de[lnr]?|d[aiou]s?|della|l[ae]|te[nr]|el|al|zu[mr]?|st\.?)[ -]|[dl]['’]){0,2}"
_FAMILY = rf"{_PARTICLE}{_WORD}(?: {_PARTICLE}{_WORD}){{0,2}}"
_INITIAL = rf"[{_UPPER}][a-z]?\."

# How a list may write its first authors.
NAME_STYLES = tuple(
    re.compile(pattern)
    for pattern in (
        rf"{_FAMILY}, ?(?:{_INITIAL}|[{_UPPER}]{{1,3}}\b)",
        rf"{_FAMILY} [{_UPPER}](?:[ .-]{{0,2}}[{_UPPER}]){{0,3}}(?:[,.:;]| \(?\d{{4}}| et al| and | &| Jr|$)",
        rf"(?:{_INITIAL}[ -]?){{1,4}}{_FAMILY}(?:[,:;.]| et al| and | &| \(|$)",
        rf"{_FAMILY}, {_WORD}(?: {_WORD})?(?: {_INITIAL}|[,.;:]| ?/| [au]nd | &| \(| \d{{4}})",
        rf"{_WORD} (?:{_INITIAL}? ?|[A-Z] ){{0,2}}{_FAMILY}"
        rf"(?:, {_WORD} | and {_WORD}|, et al|\. (?:\d{{4}}|{_WORD} [a-z]))",
    )
)
SAME_AUTHORS = re.compile(r"(?:[—―]|[-–_]{2})[-–—―_ ]*+[.,:]? ?[(\w“\"]|(?i:ibid|idem)\b")
YEAR = re.compile(
    r"(?<![\d/])(?:1[5-9]|20)\d\d(?![\d/])"
    r"|(?i:in press|im Druck|im Erscheinen|to appear|forthcoming|submitted|in prep|unpublished|\bn\.d\."
    r"|priv\w*\.? comm)"
)
IDENTIFIER = re.compile(r"10\.\d{4,9}/\S|(?i:arxiv)|^\d{4}\.\d{4,5}|[a-z]/\d{7}\b|PMID|^\d{4}[A-Za-z][\w&.]{13}[A-Z.]$")

_NAME = re.compile("|".join(pattern.pattern for pattern in (*NAME_STYLES, SAME_AUTHORS)))
_NUMBERS = re.compile(r"\d ?(?:[,:(]|\) ?[,:]?) ?(?:pp?\.? ?)?[A-Za-z]?\d|\b(?:pp?|[Vv]ol)\. ?\d")
_PROSE = re.compile(r"\b(?:[Ww]e|is|are|was|were|[Tt]his|that|it|you|have|has|be|will|which|not|our|[Tt]hese)\b")
_ORGANISATION_AND_YEAR = re.compile(r"[^.()]{2,80}[.,]? \(?(?:1[5-9]|20)\d\d[a-z]?[).,:]+ \S")
_NOT_LETTERS = re.compile(r"[\W_]+")
_WORDS = re.compile(r"[^\W\d_]{2}")


class Piece(NamedTuple):
    """One entry of a list."""

    raw: str
    body: str  # without its label
    line: int  # from 0
    label: str | None = None


def starts_with_name(text: str) -> bool:
    return _NAME.match(text) is not None


def starts_with_organisation(text: str) -> bool:
    return text[:1].isupper() and _ORGANISATION_AND_YEAR.match(text) is not None


def reads_as_reference(text: str) -> bool:
    if " " not in text:
        return IDENTIFIER.search(text) is not None and text.count(",") < 2 and text[0] not in '{["<'
    if not _WORDS.search(text) or text[0] in "{<#|" or len(_PROSE.findall(text)) > 3 + len(text) // 2000:
        return False
    if text.count(",") > 2 * text.count(", ") + 2:  # a row of a table
        return False
    is_named, is_dated = starts_with_name(text), YEAR.search(text) is not None
    signs = (is_named, is_dated, _NUMBERS.search(text), IDENTIFIER.search(text), starts_with_organisation(text))
    is_short = is_named or (len(text) < 500 and not text[0].isdigit() and len(_PROSE.findall(text)) < 2)
    return ((is_dated or is_named) and is_cr_string(text)) or (is_short and sum(map(bool, signs)) >= 2)


def letters_of(text: str) -> str:
    """Its letters and digits, in lower case and without accents."""
    return _NOT_LETTERS.sub("", unicodedata.normalize("NFKD", text).casefold())
