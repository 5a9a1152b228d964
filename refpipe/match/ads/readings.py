"""Readings of references: rows of reference_fields, with the slots as the parser or a repair gives them."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.match.ads.grammar import slots_in
from refpipe.match.ads.repairs import ILLEGIBLE, NUMERALS, Reading, readings_of
from refpipe.text.columns import NO_NUMBER, Strings, flags, lengths, matches, whole
from refpipe.text.tokens import letters, words

_APJ_LETTERS = r"^(?:the )?(?:apjl|ap ?j lett|astrophys\w* j\w* lett)"
_PROSE = r"[a-z]{3} [a-z]{2,} [a-z]{2,} [a-z]{3}"  # four words in a row, as a list of names and initials seldom has
_NOT_NAMES = r"\b(?:[ec][tr]? ?a[lit1]|and|[a-z]*\d\w*|[a-z])\b"


def qualifiers(pages: Strings) -> pa.Array:
    """The letter of a page such as L121 or 41P. The e of an electronic page is none."""
    found = pc.extract_regex(whole(pages), r"^(?P<before>[a-df-z]?)\d+(?P<after>p?)$")
    letter = pc.binary_join_element_wise(pc.struct_field(found, "before"), pc.struct_field(found, "after"), "")
    return pc.utf8_slice_codeunits(letter.fill_null(""), 0, 1)


def parsed_readings(references: pa.Table) -> pa.Table:
    return _completed(references, np.arange(len(references)), np.zeros(len(references), np.int64))


def all_readings(references: pa.Table) -> pa.Table:
    """The parser's reading, and those of the raw text."""
    rows = np.flatnonzero(_worth_reading_again(references))
    readings = pa.concat_tables([parsed_readings(references), _text_readings(references, rows)]).combine_chunks()
    owners, repairs = (whole(readings[name]).to_numpy() for name in ("row", "repairs"))
    # That one reading lacks a number must not excuse it, if the text has it in plain digits.
    is_printed = (repairs & (NUMERALS | ILLEGIBLE) == 0) & (np.arange(len(readings)) >= len(references))
    for name in ("prints_year", "prints_volume", "prints_page"):
        has_number = flags(readings[name])
        printed = np.isin(owners, owners[is_printed & has_number])
        printed[: len(references)] |= has_number[: len(references)]
        readings = readings.set_column(readings.column_names.index(name), name, pa.array(printed))
    return readings


def _worth_reading_again(references: pa.Table) -> np.ndarray:
    """A CR string is fielded already, and a title can stand in for numerals if the other fields look sound."""
    is_complete = (lengths(references["source"]) > 0) & flags(pc.greater(references["year"], 0))
    is_sound = matches(references["title"], _PROSE) & is_complete & ~matches(references["volume_text"], r"\d[a-z]")
    return flags(pc.not_equal(references["kind"], "cr")) & ~is_sound


def _text_readings(references: pa.Table, rows: np.ndarray) -> pa.Table:
    found = [
        (row, repair, *reading)
        for row, text in zip(rows.tolist(), references["text"].take(rows).to_pylist(), strict=True)
        for slots in slots_in(text)
        for repair, reading in readings_of(slots)
    ]
    if not found:
        return parsed_readings(references[:0])
    owners, repairs, *columns = zip(*found, strict=True)
    read = {name: pa.array(column) for name, column in zip(Reading._fields, columns, strict=True)}
    readings = references.take(pa.array(owners))
    names = words(pc.replace_substring_regex(words(read["authors"]), _NOT_NAMES, " "))
    # Folded initials look like short names, so a word of two letters counts only at the start.
    names = pc.replace_substring_regex(names, r" [a-z]{2}\b", "")
    names = pc.if_else(readings["has_inherited_authors"], readings["families"], names)
    has_page = pc.greater_equal(read["page"], 0)
    page_text = pc.binary_join_element_wise(read["qualifier"], read["page"].cast(pa.string()), "")
    missing = pa.repeat(NO_NUMBER, len(readings))
    slots = {
        "families": names,
        "family": letters(pc.list_element(pc.split_pattern(whole(names), " ", max_splits=1), 0)),
        "year": read["year"],
        "source": words(read["head"]),
        "volume": read["volume"],
        "volume_text": pc.if_else(pc.greater_equal(read["volume"], 0), read["volume"].cast(pa.string()), ""),
        "page": read["page"],
        "page_text": pc.if_else(has_page, page_text, ""),
        "last_page": missing,
        "article": missing,
    }
    readings = pa.table({name: slots.get(name, readings[name]) for name in readings.column_names})
    return _completed(readings, np.array(owners), np.array(repairs))


def _completed(readings: pa.Table, rows: np.ndarray, repairs: np.ndarray) -> pa.Table:
    page, article = (whole(readings[name]).to_numpy() for name in ("page", "article"))
    # ApJ Letters is often cited without the L of its pages.
    is_letter = flags(pc.match_substring_regex(readings["source"], _APJ_LETTERS))
    qualifier = qualifiers(readings["page_text"])
    added = {
        "row": rows,
        "repairs": repairs,
        "place": np.where(page >= 0, page, article),
        "prints_year": pc.greater_equal(readings["year"], 0),
        "prints_volume": pc.greater_equal(readings["volume"], 0),
        "prints_page": (page >= 0) | (article >= 0),
        "qualifier": pc.if_else(is_letter & (lengths(qualifier) == 0), "l", qualifier),
        "initial": pc.utf8_slice_codeunits(readings["family"], 0, 1),
    }
    return pa.table({name: readings[name] for name in readings.column_names} | added)
