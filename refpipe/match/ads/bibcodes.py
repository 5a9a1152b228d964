"""Bibcodes, YYYYJJJJJVVVVMPPPPA, in lower case."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.text.columns import Strings, flags, whole

_ISSUE_LETTERS = pa.array(".abcdefghijklmnopqrstuvwxyz")


def stems(bibcodes: Strings) -> pa.Array:
    """The five characters of the source, or '' for what is no bibcode."""
    codes = pc.ascii_lower(whole(bibcodes))
    return pc.if_else(pc.equal(pc.binary_length(codes), 19), pc.utf8_slice_codeunits(codes, 4, 9), "")


def built(
    years: np.ndarray, stems: pa.Array, volumes: np.ndarray, qualifiers: pa.Array, pages: np.ndarray, initials: pa.Array
) -> list[pa.Array]:
    """The bibcodes if the pages are pages, and if they are article ids, whose first two digits become a letter."""
    start = pc.binary_join_element_wise(_padded(years, 4), stems, _padded(volumes, 4), "")
    lettered = pc.binary_join_element_wise(qualifiers, _padded(pages, 4), "")
    as_page = pc.if_else(flags(pc.equal(qualifiers, "")), _padded(pages, 5), lettered)
    issues, numbers = np.divmod(pages, 10_000)
    letters = _ISSUE_LETTERS.take(np.where((issues > 0) & (issues < len(_ISSUE_LETTERS)), issues, 0))
    as_article = pc.binary_join_element_wise(letters, _padded(numbers, 4, "0"), "")
    places = (as_page, pc.if_else(issues > 0, as_article, as_page))
    return [pc.binary_join_element_wise(start, place, initials, "") for place in places]


def _padded(numbers: np.ndarray, width: int, padding: str = ".") -> pa.Array:
    return pc.ascii_lpad(pa.array(numbers).cast(pa.string()), width, padding)
