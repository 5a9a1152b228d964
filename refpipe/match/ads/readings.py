"""Readings of references: rows of reference_fields, with the slots as the parser or a repair gives them."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.match.ads.grammar import slots_in
from refpipe.match.ads.repairs import ILLEGIBLE, NUMERALS, SCARS, Reading, readings_of
from refpipe.text.columns import NO_NUMBER, Strings, flags, lengths, matches, whole
from refpipe.text.tokens import letters, words

PROSE = r"[a-z]{3} [a-z]{2,} [a-z]{2,} [a-z]{3}"  # four words in a row, as a list of names and initials seldom has
_APJ_LETTERS = r"^(?:the )?(?:apjl|ap ?j lett|astrophys\w* j\w* lett)"
_NOT_NAMES = r"\b(?:[eco][tr]? ?a[lit1]|and|\d+|[a-z])\b"
_PRINTED = {"prints_year": "year", "prints_volume": "volume", "prints_page": "place"}


def qualifiers(pages: Strings) -> pa.Array:
    """The letter of a page such as L121 or 41P. The e of an electronic page is none."""
    found = pc.extract_regex(whole(pages), r"^(?P<before>[a-df-z]?)\d+(?P<after>p?)$")
    letter = pc.binary_join_element_wise(pc.struct_field(found, "before"), pc.struct_field(found, "after"), "")
    return pc.utf8_slice_codeunits(letter.fill_null(""), 0, 1)


def parsed_readings(references: pa.Table) -> pa.Table:
    is_cr = flags(pc.equal(references["kind"], "cr"))
    scanned = matches(pc.if_else(is_cr, "", whole(references["text"])), "|".join(SCARS))
    rows = np.arange(len(references))
    return _with_bibcode_parts(references, row=rows, repairs=np.zeros_like(rows), is_cr=is_cr, scanned=scanned)


def all_readings(references: pa.Table) -> pa.Table:
    """The parser's readings, and then those of the raw text."""
    parsed = parsed_readings(references)
    from_text = _text_readings(parsed.filter(_worth_reading_again(parsed)))
    readings = pa.concat_tables([parsed, from_text]).combine_chunks()
    # That one reading lacks a number must not excuse it, if the text has the number in plain digits.
    owners, repairs = (whole(readings[name]).to_numpy() for name in ("row", "repairs"))
    is_from_text = np.arange(len(readings)) >= len(parsed)
    is_plain = is_from_text & (repairs & (NUMERALS | ILLEGIBLE) == 0)
    printed = {}
    for name in _PRINTED:
        has_number = flags(readings[name])
        printed[name] = np.isin(owners, owners[is_plain & has_number]) | (has_number & ~is_from_text)
    return _with(readings, printed)


def _worth_reading_again(parsed: pa.Table) -> np.ndarray:
    """A CR string is fielded already, and a title can stand in for numerals if the other fields look sound."""
    is_complete = (lengths(parsed["source"]) > 0) & flags(parsed["prints_year"])
    is_sound = matches(parsed["title"], PROSE) & is_complete & ~matches(parsed["volume_text"], r"\d[a-z]")
    return ~flags(parsed["is_cr"]) & (~is_sound | flags(parsed["scanned"]))


def _text_readings(parsed: pa.Table) -> pa.Table:
    found = [
        (at, repairs, *reading)
        for at, text in enumerate(parsed["text"].to_pylist())
        for slots in slots_in(text)
        for repairs, reading in readings_of(slots)
    ]
    if not found:
        return parsed[:0]
    owners, repairs, *columns = map(pa.array, zip(*found, strict=True))
    read = dict(zip(Reading._fields, columns, strict=True))
    readings = parsed.take(owners)
    names = words(pc.replace_substring_regex(words(read["authors"]), _NOT_NAMES, " "))
    # Folded initials look like short names, so a word of two letters counts only at the start.
    names = pc.replace_substring_regex(names, r" [a-z]{2}\b", "")
    names = pc.if_else(whole(readings["has_inherited_authors"]), whole(readings["families"]), names)
    missing = pa.repeat(NO_NUMBER, len(readings))
    slots = {
        "families": names,
        "family": letters(pc.replace_substring_regex(names, "[ ;].*", "")),
        "year": read["year"],
        "source": words(read["head"]),
        "volume": read["volume"],
        "volume_text": _as_text("", read["volume"]),
        "page": read["page"],
        "page_text": _as_text(read["qualifier"], read["page"]),
        "last_page": missing,
        "article": missing,
    }
    return _with_bibcode_parts(_with(readings, slots), repairs=repairs)


def _as_text(letter: pa.Array | str, numbers: pa.Array) -> pa.Array:
    return pc.if_else(pc.less(numbers, 0), "", pc.binary_join_element_wise(letter, numbers.cast(pa.string()), ""))


def _with_bibcode_parts(readings: pa.Table, **others: np.ndarray | pa.Array) -> pa.Table:
    page, article = (whole(readings[name]).to_numpy() for name in ("page", "article"))
    qualifier = qualifiers(readings["page_text"])
    # ApJ Letters is often cited without the L of its pages.
    is_letter = matches(readings["source"], _APJ_LETTERS) & (lengths(qualifier) == 0)
    parts = {
        "place": np.where(page >= 0, page, article),
        "qualifier": pc.if_else(is_letter, "l", qualifier),
        "initial": pc.utf8_slice_codeunits(readings["family"], 0, 1),
    }
    readings = _with(readings, parts | others)
    return _with(readings, {name: pc.greater_equal(readings[number], 0) for name, number in _PRINTED.items()})


def _with(table: pa.Table, columns: dict[str, np.ndarray | pa.Array]) -> pa.Table:
    return pa.table(dict(zip(table.column_names, table.columns, strict=True)) | columns)
