"""Numbers that a reference gives in another form than the catalogue does."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.fields import with_columns
from refpipe.text.columns import filled, lengths, matches, whole
from refpipe.text.tokens import as_digits, first_number

_DATED_ISSUES = r"^(jhep|jcap|jstat|j\w* (of )?(high energ|cosmol|stat\w* mech))"
_IDENTIFIER = r"10\.\d{4,9}/\S+|\b\d{4}\.\d{4,5}(v\d+)?|/\d{7}"
_MISREAD_PAGE = r"\d[,.] (?P<letter>[al])(?P<digits>[0-9oilszbt]{1,3})\.?$"


def repaired(references: pa.Table, *, for_keys: bool = False) -> pa.Table:
    return _with_misread_pages(_with_dated_issues(_without_identifiers(references, for_keys)))


def _without_identifiers(references: pa.Table, for_keys: bool) -> pa.Table:
    """The digits of a DOI are no volume or page. No key is made of a CR string's text."""
    text = whole(references["text"])
    chosen = pa.array(lengths(references["doi"]) + lengths(references["arxiv_id"]) > 0)
    if for_keys:
        chosen = pc.and_(chosen, pc.not_equal(whole(references["kind"]), "cr"))
    bare = pc.replace_substring_regex(text.filter(chosen), _IDENTIFIER, "")
    return with_columns(references, {"text": pc.replace_with_mask(text, chosen, bare)})


def _with_dated_issues(references: pa.Table) -> pa.Table:
    """Physicists write issue 5 of 2016 in JHEP and its sisters as the volume 1605."""
    volume, year = (whole(references[name]).to_numpy() for name in ("volume", "year"))
    issue = whole(references["issue"]).to_numpy()
    is_dated, is_read = (volume > 0) & (volume != year), (volume < 0) & (issue > 0) & (year >= 0)
    is_dated &= lengths(references["volume_text"]) == 4
    is_dated[is_dated] = matches(references["volume_text"].filter(is_dated), r"^\d\d(0[1-9]|1[0-2])$")
    for chosen in (is_dated, is_read):
        chosen[chosen] = matches(references["source"].filter(chosen), _DATED_ISSUES)
    if not (is_dated | is_read).any():
        return references
    year = np.where(is_dated & (year < 0), volume // 100 + np.where(volume >= 9700, 1900, 2000), year)
    volume = np.where(is_dated, volume % 100, np.where(is_read, issue, volume))
    is_dated |= is_read
    spelt_out = pc.binary_join_element_wise(
        references["text"], *(pa.array(part).cast(pa.string()) for part in (year, volume)), " "
    )
    changes = {"year": year, "volume": volume, "text": pc.if_else(is_dated, spelt_out, references["text"])}
    return with_columns(references, changes)


def _with_misread_pages(references: pa.Table) -> pa.Table:
    """OCR makes 'LS' of the page L5, which no parser takes for a page."""
    is_pageless = (lengths(references["page_text"]) == 0) & (whole(references["volume"]).to_numpy() >= 0)
    is_pageless[is_pageless] = matches(references["text"].filter(is_pageless), _MISREAD_PAGE)
    if not is_pageless.any():
        return references
    found = pc.extract_regex(pc.if_else(is_pageless, whole(references["text"]), ""), _MISREAD_PAGE)
    digits = as_digits(pc.struct_field(found, "digits"))
    is_misread = lengths(digits) > 0
    page = pc.binary_join_element_wise(filled(pc.struct_field(found, "letter")), digits, "")
    changes = {
        "page": np.where(is_misread, first_number(digits), references["page"]),
        "page_text": pc.if_else(is_misread, page, references["page_text"]),
    }
    return with_columns(references, changes)
