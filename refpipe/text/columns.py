"""Operations on whole columns of strings."""

import re
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from anyascii import anyascii

Strings: TypeAlias = pa.Array | pa.ChunkedArray

NO_NUMBER = -1
_MARKUP = re.compile(r"</?[a-zA-Z][a-zA-Z:]{0,12}>")


def whole(column: Strings) -> pa.Array:
    if isinstance(column, pa.ChunkedArray):
        return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
    return column


def filled(strings: Strings) -> pa.Array:
    """One array of the plain string type, with '' for null."""
    strings = whole(strings)
    strings = strings if strings.type == pa.string() else strings.cast(pa.string())
    return strings.fill_null("") if strings.null_count else strings


def blank_to_null(strings: Strings) -> pa.Array:
    strings = whole(strings)
    return pc.if_else(pc.equal(strings, ""), pa.scalar(None, strings.type), strings)


def flags(column: Strings) -> np.ndarray:
    """A boolean column as NumPy's, with False for null."""
    column = whole(column)
    return (column.fill_null(False) if column.null_count else column).to_numpy(zero_copy_only=False)


def matches(strings: Strings, pattern: str) -> np.ndarray:
    return flags(pc.match_substring_regex(strings, pattern))


def lengths(strings: Strings) -> np.ndarray:
    found = whole(pc.binary_length(strings))
    return (found.fill_null(0) if found.null_count else found).to_numpy()


def on_distinct(strings: Strings, function: Callable[[pa.Array], Any]) -> pa.Array:
    """For a slow operation on a whole column whose values repeat."""
    encoded = pc.dictionary_encode(filled(strings))
    values = function(encoded.dictionary)
    return (pa.array(values) if isinstance(values, np.ndarray) else values).take(encoded.indices)


def halves(strings: Strings, separator: str) -> tuple[pa.Array, pa.Array]:
    """What stands before the first separator, and what after it (null if there is none)."""
    split = pc.split_pattern(filled(strings), separator, max_splits=1)
    bounds = split.offsets.to_numpy()
    return split.values.take(bounds[:-1]), split.values.take(pa.array(bounds[:-1] + 1, mask=np.diff(bounds) < 2))


def without_prefix(folded: pa.Array, prefix: str) -> pa.Array:
    has = pc.starts_with(folded, prefix)
    return pc.if_else(has, cut(folded, len(prefix)), folded) if has.true_count else folded


def cut(folded: Strings, start: int, stop: int = 1 << 20) -> pa.Array:
    """Slices by bytes, which is quicker than by characters. Without a stop, Arrow miscounts the room it needs."""
    return pc.binary_slice(whole(folded).view(pa.binary()), start, stop).view(pa.string())


def map_distinct(strings: Strings, function: Callable[[str], Any], to: pa.DataType | None = None) -> pa.Array:
    """Calls the function once per distinct string. Nulls stay null."""
    encoded = pc.dictionary_encode(whole(strings))
    values = pa.array([function(value) for value in encoded.dictionary.to_pylist()], to or pa.string())
    return values.take(encoded.indices)


def map_where(strings: Strings, chosen: np.ndarray, function: Callable[[str], str | None]) -> pa.Array:
    """Rewrites only the chosen rows, so that Python sees the few that need it."""
    strings = whole(strings)
    if not chosen.any():
        return strings
    return pc.replace_with_mask(strings, pa.array(chosen), map_distinct(strings.filter(chosen), function))


def without_markup(text: str) -> str:
    return _MARKUP.sub("", text) if "<" in text else text


class _ToAscii(dict[int, str]):
    """Asks anyascii once per character, since its own loop over a string is slow."""

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, anyascii(chr(code)))


_TO_ASCII = _ToAscii()


def fold(strings: Strings) -> pa.Array:
    """Lower-case ASCII without markup: 'Glänzel' gives 'glanzel'."""
    strings = filled(strings)
    bounds, characters = buffers(strings)
    own, unusual = characters[bounds[0] : bounds[-1]], np.zeros(len(strings), bool)
    unusual[np.searchsorted(bounds, bounds[0] + np.flatnonzero((own > 191) | (own == ord("<"))), "right") - 1] = True
    return pc.ascii_lower(map_where(strings, unusual, lambda text: without_markup(text).translate(_TO_ASCII)))


def buffers(strings: Strings) -> tuple[np.ndarray, np.ndarray]:
    """The offsets and bytes of a column, read-only and not copied."""
    strings = filled(strings)
    _, offsets, data = strings.buffers()
    bounds = np.frombuffer(offsets, np.int32)[strings.offset : strings.offset + len(strings) + 1]
    characters = np.frombuffer(data or b"", np.uint8)
    bounds.flags.writeable = characters.flags.writeable = False
    return bounds, characters


def from_buffers(bounds: np.ndarray, characters: np.ndarray) -> pa.Array:
    return pa.StringArray.from_buffers(len(bounds) - 1, pa.py_buffer(bounds), pa.py_buffer(characters))


def join_by_row(strings: pa.Array, rows: np.ndarray, row_count: int, separator: str) -> pa.Array:
    """Joins the strings that belong to each row. `rows` must be sorted."""
    bounds = np.append(0, np.cumsum(np.bincount(rows, minlength=row_count))).astype(np.int32)
    return pc.binary_join(pa.ListArray.from_arrays(bounds, strings), separator)


def places(rows: np.ndarray) -> np.ndarray:
    """Each item's place within its run of equal values: [4, 4, 7] gives [0, 1, 0]."""
    index = np.arange(len(rows))
    starts = np.ones(len(rows), bool)
    starts[1:] = rows[1:] != rows[:-1]
    return index - np.maximum.accumulate(np.where(starts, index, 0))


def are_new(codes: np.ndarray) -> np.ndarray:
    """Where each of dictionary_encode's codes first occurs: [0, 1, 0, 2] gives [True, True, False, True]."""
    return np.diff(np.maximum.accumulate(codes), prepend=-1) > 0


def distinct(numbers: np.ndarray) -> np.ndarray:
    """As np.unique, which hashes and so takes several times as long."""
    numbers = np.sort(numbers)
    return numbers[np.append(True, numbers[1:] != numbers[:-1])[: len(numbers)]]


def part_keys(rows: pa.Table) -> pa.Array:
    """One string for each row's ref_id and part."""
    return pc.binary_join_element_wise(filled(rows["ref_id"]), filled(rows["part"]), "\x1f")
