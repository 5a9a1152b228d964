"""A field's words, in the one spelling in which case, accents and Greek letters make no difference."""

import html
import re
from functools import lru_cache

import pyarrow as pa

from refpipe.compare.words import commonness
from refpipe.text.columns import fold
from refpipe.text.latex import latex_to_text
from refpipe.text.tokens import hashed

GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau
upsilon phi chi psi omega""".split()  # noqa: SIM905
_NAMED = {first + at: f" {name} " for first in (ord("α"), ord("Α")) for at, name in enumerate(GREEK)} | {
    ord("µ"): " mu ",
    ord("&"): " and ",
}
# PDFs print an accent beside its letter, and break words at the ends of lines.
_LOOSE = re.compile(
    r" ?[´¨ˆ˜ˇ˘¸˚˝˙\u0300-\u036f] ?(?=[^\W\d_A-Z])|[´¨ˆ˜ˇ˘¸˚˝˙\u0300-\u036f\u00ad]|(?<=\w)['’`?\ufffd](?=\w)"
)


@lru_cache(maxsize=20_000)
def folded(text: str | None) -> str:
    plain = html.unescape(re.sub("&quot$", "", text or ""))
    if "\\" in plain:  # arXiv's titles keep their formulas
        plain = latex_to_text(plain)
    plain = _LOOSE.sub("", plain).translate(_NAMED)
    return plain.lower() if plain.isascii() and "<" not in plain else fold(pa.array([plain]))[0].as_py()


def words(text: str | None) -> list[str]:
    return re.findall(r"[a-z]+|\d+", folded(text))


def tight(text: str | None) -> str:
    return "".join(words(text))


@lru_cache(maxsize=20_000)
def is_word(word: str) -> bool:
    """Whether people write it, so that it is no mere slip of typing or of OCR."""
    return bool(commonness(hashed(pa.array([word])))[0] >= 1.8)
