"""Which works are preprints, errata or theses, whatever type their source gave them."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.text.columns import filled, lengths, matches

# 'Correction to scaling in ...' is an article, so that word needs a colon or a quotation after it.
ERRATUM_TITLE = (
    r"(?i)^\W*(errat(um|a)|corrigend(um|a))\b"
    r"|^((author|publisher) )?correction( to| for)? ?([:\"“‘]|$)"
    r"|[:(–—-] ?(erratum|corrigendum)\W*$"
    r"|\(vol \S+, (pg |art no )?\S+, \d{4}\)$"
)
ERRATUM_TYPE = r"(?i)^(erratum|correction|corrigendum)$"
_PREPRINT_TYPE = r"(?i)^(pre-?print|e-?print|posted-content)$"
_PREPRINT_SERVER = r"(?i)^([a-z]*rxiv|ssrn|research square|preprints?)\b|^corr$"


def is_erratum(works: pa.Table) -> np.ndarray:
    return matches(works["type"], ERRATUM_TYPE) | matches(works["title"], ERRATUM_TITLE)


def is_preprint(works: pa.Table) -> np.ndarray:
    is_placed = sum(lengths(works[name]) for name in ("type", "container", "volume", "doi")) > 0
    is_printed = matches(works["volume"], r"^\d+$") & (lengths(works["first_page"]) > 0)
    return (
        matches(works["type"], _PREPRINT_TYPE)
        | (matches(works["container"], _PREPRINT_SERVER) & ~is_printed)
        | (matches(works["doi"], r"^10\.48550/") & (lengths(works["container"]) == 0))
        | ((lengths(works["arxiv_id"]) > 0) & ~is_placed)
    )


def is_thesis(works: pa.Table) -> np.ndarray:
    return matches(works["type"], r"(?i)thesis$|^dissertation$")


def says_thesis(works: pa.Table) -> np.ndarray:
    """For preprints, whose type cannot tell."""
    text = pc.binary_join_element_wise(*(filled(works[name]) for name in ("title", "container", "abstract")), " | ")
    degree = r"this|my|ph\.? ?d\.?|doctoral|master'?s?|m\.? ?sc?\.?|diploma|bachelor'?s?"
    return matches(text, rf"(?i)(\b({degree}) |[(\[])(thesis|dissertation)\b")
