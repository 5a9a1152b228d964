"""What a Web of Science CR string looks like. Arrow and Python read the same patterns, in linear time."""

import re

import numpy as np

from refpipe.text.columns import Strings, matches

_NAME = r"[^,;()\n\\{}]{1,90}(, [A-Z][A-Z. -]{0,7})?"
_NUMBERS = r"(, [Vv][\dIVXLC][^,\s]*|, [Pp][A-Za-z]{0,3}\d[^,\s]*|, p[ivxlcIVXLC]+|, (DOI|ARTN|PII|PMID|UNSP) .+)"
_CR_STRING = "|".join(
    (
        rf"^(({_NAME}, )?\d{{4}}|{_NAME})(, \d*[^,\n\\\d][^,\n\\]*){{0,4}}{_NUMBERS}+$",
        rf"^({_NAME}, )?\d{{4}}, [^,.\n\\A-Za-z]*[A-Za-z][^,.\n\\]*$",
        rf"^{_NAME}, [A-Z][A-Z\d &/-]*$",
        r"^\[(Anonymous|No title captured)\]",
    )
)
_TYPED = r"\(\d{4}[a-z]?\)[., ]|\. \d{4}[a-z]?[.;,]|\bet al\b|[\"“]|, \d+[-–]\d+[.,]|\d: ?\d+[-–]\d|, eds?\. "
_IN_FULL = r"^[^,]+, \d{4}, .*, (V\d+, P\d|DOI )"
_CR_OPENING = r"^(([^,\n]{1,120}(, [A-Z][A-Z. -]{0,7})?, )?\d{4}, |[^a-z\n]+$|[^,.\n]+\.?, [^,.\n]+$)"
_TYPED_ENDING = r", \d+, [A-Z]?\d+\.?$|\d ?: ?\d+([-–]\d+)?\.?$|\(\d{4}\)\.$|\bet al\b"


def looks_like_cr(strings: Strings) -> np.ndarray:
    """Which strings of unknown origin are CR strings, wherever they stand."""
    return matches(strings, _CR_STRING) & (~matches(strings, _TYPED) | matches(strings, _IN_FULL))


def is_cr_string(text: str) -> bool:
    """As looks_like_cr, for one line."""
    return bool(re.match(_CR_STRING, text) and (not re.search(_TYPED, text) or re.match(_IN_FULL, text)))


def may_be_cr(strings: Strings) -> np.ndarray:
    """Which strings are CR strings if their neighbours are: 'Hyslop J., 1992, A title, in full' may also be typed."""
    return matches(strings, _CR_OPENING) & ~matches(strings, _TYPED_ENDING)
