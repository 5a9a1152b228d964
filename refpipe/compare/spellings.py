"""One side of some pairs, in the spellings that the features compare."""

from collections.abc import Callable, Mapping
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.journals import full_names
from refpipe.compare.pairs import Side
from refpipe.compare.wording import Phrases
from refpipe.compare.words import SMALL_WORDS, words_of
from refpipe.text.columns import (
    NO_NUMBER,
    buffers,
    cut,
    from_buffers,
    lengths,
    map_distinct,
    matches,
    whole,
    without_prefix,
)
from refpipe.text.tokens import Tokens, as_digits, hashed, letters, squashed, tokens

# What a record, or else a reference, cannot say.
_IF_ABSENT = {"kind": "", "citing_year": NO_NUMBER, "citing_families": "", "abstract": ""}
_MARKS_OF_OCR = (
    r"\.\.|,,|\b[a-z]+\d+[a-z]|\b\d+[a-z]+\d|[$|!?]|[a-z]{3}\. [a-z]\.|\d\. \d"
    r"|\b(ct|el|er) al|\bet\.?a[lt]|\bet a[^l]"
)
_STOPS = np.frombuffer(bytes.maketrans(b'.,;?!"()[]', b"0" * 10), np.uint8)
_OUTLINES = np.frombuffer(bytes.maketrans(b"35689e247adfh", b"0000001111111"), np.uint8)


class Spellings:
    """One side's distinct rows. A spelling is a field, or a method here, and is worked out once per row."""

    def __init__(self, side: Side, journals: Mapping[str, str]) -> None:
        self._distinct, self.rows = np.unique(side.rows, return_inverse=True)
        self._fields = side.fields
        self._journals = journals
        self._columns: dict[str, pa.Array] = {}
        self._tokens: dict[str, Tokens] = {}
        self._phrases: dict[str, Phrases] = {}
        self._dictionaries: dict[str, tuple[pa.Array, np.ndarray]] = {}
        self._said: dict[tuple[str, str], np.ndarray] = {}

    def __getitem__(self, name: str) -> pa.Array:
        if name not in self._columns:
            make: Callable[[], pa.Array] | None = getattr(self, f"_{name}", None)
            self._columns[name] = make() if make else self._field(name)
        return self._columns[name]

    def _field(self, name: str) -> pa.Array:
        if name in self._fields.column_names:
            return whole(self._fields[name]).take(self._distinct)
        return pa.repeat(_IF_ABSENT[name], len(self._distinct))

    def number(self, name: str) -> np.ndarray:
        return self[name].to_numpy(zero_copy_only=False)[self.rows]

    def size(self, name: str) -> np.ndarray:
        return lengths(self[name])[self.rows]

    def hash(self, name: str) -> np.ndarray:
        return hashed(self[name])[self.rows]

    def says(self, name: str, pattern: str) -> np.ndarray:
        if (name, pattern) not in self._said:
            strings, rows = self._encoded(name)
            self._said[name, pattern] = matches(strings, pattern)[rows]
        return self._said[name, pattern]

    def tokens(self, name: str) -> Tokens:
        if name not in self._tokens:
            self._tokens[name] = tokens(self[name])
        return self._tokens[name]

    def phrases(self, name: str) -> Phrases:
        """Each is its own context."""
        if name not in self._phrases:
            strings, rows = self._encoded(name)
            found = tokens(strings)
            self._phrases[name] = Phrases(words_of(strings, found), rows, found, rows)
        return self._phrases[name]

    def _encoded(self, name: str) -> tuple[pa.Array, np.ndarray]:
        """The distinct strings, and each pair's."""
        if name not in self._dictionaries:
            encoded = pc.dictionary_encode(self[name])
            self._dictionaries[name] = encoded.dictionary, encoded.indices.to_numpy().astype(np.int64)[self.rows]
        return self._dictionaries[name]

    @property
    def is_cr(self) -> np.ndarray:
        return self.says("kind", "^cr$")

    # Names

    def _author_count(self) -> pa.Array:
        return pa.array(pc.count_substring(self["families"], ";").to_numpy() + (lengths(self["families"]) > 0))

    def _initial(self) -> pa.Array:
        return cut(self["initials"], 0, 1)

    def _indexed_initial(self) -> pa.Array:
        return cut(self["indexed_initials"], 0, 1)

    def _plain_family(self) -> pa.Array:
        return _transliterated(self["family"])

    def _plain_indexed(self) -> pa.Array:
        return _transliterated(self["indexed_family"])

    def _plain_name(self) -> pa.Array:
        return _transliterated(self["name"])

    def _plain_families(self) -> pa.Array:
        return _transliterated(letters(self["families"]))

    def _second_family(self) -> pa.Array:
        return self._later_family(1)

    def _third_family(self) -> pa.Array:
        return self._later_family(2)

    def _later_family(self, place: int) -> pa.Array:
        padded = pc.binary_join_element_wise(self["families"], ";;", ";")
        return letters(pc.list_element(pc.split_pattern(padded, ";", max_splits=place + 1), place))

    # Titles and sources

    def _text(self) -> pa.Array:
        """A record has no string, and is written out."""
        if "text" in self._fields.column_names:
            return self._field("text")
        names = ("families", "year_digits", "title", "best_source", "volume_digits", "place_digits")
        return pc.binary_join_element_wise(*(self[name] for name in names), " ")

    def _tight_text(self) -> pa.Array:
        return squashed(self["text"])

    def _tight_title(self) -> pa.Array:
        return squashed(self["title"])

    def _title_end(self) -> pa.Array:
        return cut(self["tight_title"], -30)

    def _title_start(self) -> pa.Array:
        return cut(self["tight_title"], 0, 24)

    def _title_opening(self) -> pa.Array:
        return _joined_if_given("0", cut(self["tight_title"], 0, 8), "")

    def _title_closing(self) -> pa.Array:
        return _joined_if_given("", cut(self["tight_title"], -8), "0")

    def _clauses(self) -> pa.Array:
        """The squashed string, with a 0 wherever a field may end."""
        bounds, characters = buffers(self["text"])
        return squashed(from_buffers(bounds, _STOPS.take(characters)))

    def _tight_source(self) -> pa.Array:
        return squashed(without_prefix(without_prefix(self["source"], "in "), "the "))

    def _untitled_source(self) -> pa.Array:
        """Where there is no title, as in a CR string, a book's stands in the source."""
        return pc.if_else(lengths(self["title"]) > 0, "", self["source"])

    def _tight_abbrev(self) -> pa.Array:
        return squashed(self["abbrev"])

    def _best_source(self) -> pa.Array:
        return pc.if_else(lengths(self["source"]) > 0, self["source"], self["abbrev"])

    def _journal(self) -> pa.Array:
        """The full name, where the table of journals knows it."""
        return squashed(self["journal_words"])

    def _journal_words(self) -> pa.Array:
        known = full_names(self["best_source"], self._journals)
        return pc.coalesce(known, without_prefix(self["best_source"], "the "))

    def _acronym(self) -> pa.Array:
        return map_distinct(self["journal_words"], _first_letters)

    def _section(self) -> pa.Array:
        """The D of Phys. Rev. D 91 and of Phys. Rev. D91, and the Letters of a journal."""
        return pc.coalesce(
            _group(self["best_source"], r"\w (?:part |section |series |ser )?(?P<found>[a-h])$"),
            _group(self["volume_text"], r"^(?P<found>[a-h])\d"),
            _group(self["journal"], r"(?P<found>lett|suppl)"),
            "",
        )

    def _record(self) -> pa.Array:
        """Every word and number of a work."""
        numbers = (self[f"{name}_digits"] for name in ("year", "volume", "issue", "page", "last_page", "article"))
        short_last = (cut(self["last_page_digits"], -size) for size in (1, 2, 3))
        texts = (self[name] for name in ("title", "families", "source", "abbrev", "page_text"))
        string = [self["text"]] if "text" in self._fields.column_names else []
        return pc.binary_join_element_wise(*numbers, *short_last, *texts, *string, " ")

    # Numbers

    def _is_dated(self) -> pa.Array:
        """JHEP's volume is its year, so the issue does a volume's work, and references give it as one."""
        return pc.and_(pc.equal(self._field("volume"), self["year"]), pc.greater(self["issue"], 0))

    def _volume(self) -> pa.Array:
        return pc.if_else(self["is_dated"], self["issue"], self._field("volume"))

    def _year_digits(self) -> pa.Array:
        return _digits(self["year"])

    def _volume_digits(self) -> pa.Array:
        return _digits(self["volume"])

    def _issue_digits(self) -> pa.Array:
        return _digits(self["issue"])

    def _page_digits(self) -> pa.Array:
        return _digits(self["page"])

    def _last_page_digits(self) -> pa.Array:
        return _digits(self["last_page"])

    def _article_digits(self) -> pa.Array:
        return _digits(self["article"])

    def _place(self) -> pa.Array:
        """The first page, or else the article number."""
        return pc.if_else(pc.greater_equal(self["page"], 0), self["page"], self["article"])

    def _place_digits(self) -> pa.Array:
        return _digits(self["place"])

    def _page_letters(self) -> pa.Array:
        return letters(self["page_text"])

    def _volume_and_page(self) -> pa.Array:
        page = pc.if_else(lengths(self["page_text"]) > 0, self["page_text"], self["article_digits"])
        return squashed(as_digits(pc.binary_join_element_wise(self["volume_digits"], page, "")))

    def _locator(self) -> pa.Array:
        """As an astronomer would end the reference."""
        source = squashed(as_digits(self["abbrev"]))
        return pc.binary_join_element_wise(self["year_digits"], source, self["volume_and_page"], "")

    def _volume_and_page_outline(self) -> pa.Array:
        return _outline(self["volume_and_page"])

    def _tail_outline(self) -> pa.Array:
        return _outline(self["tail"])

    def _tail(self) -> pa.Array:
        return cut(self["text_as_digits"], -12)

    def _garbled(self) -> pa.Array:
        """How many marks of OCR a string has: letters among digits, and punctuation where none is typed."""
        typed = pc.if_else(pc.equal(self["kind"], "cr"), "", self["text"])
        return pc.min_element_wise(pc.count_substring_regex(typed, _MARKS_OF_OCR), 4)

    def _text_as_digits(self) -> pa.Array:
        return squashed(as_digits(self["text"]))


def _joined_if_given(before: str, strings: pa.Array, after: str) -> pa.Array:
    return pc.if_else(lengths(strings) > 0, pc.binary_join_element_wise(before, strings, after, ""), "")


def _transliterated(names: pa.Array) -> pa.Array:
    """One spelling for Müller, Mueller and Muller, and for Sinai and Sinay."""
    bounds, letters = buffers(names)
    letters, bounds = letters[bounds[0] : bounds[-1]], bounds - bounds[0]
    is_inner = np.ones(len(letters) + 1, bool)
    is_inner[bounds] = False
    before, after, is_pair = letters[:-1], letters[1:], is_inner[1:-1]
    umlauts = is_pair & (after == ord("e")) & ((before == ord("u")) | (before == ord("o")) | (before == ord("a")))
    mute = np.flatnonzero(
        np.append(False, umlauts) | np.append(is_pair & (before == ord("k")) & (after == ord("h")), False)
    )
    plain = np.delete(np.where(letters == ord("y"), np.uint8(ord("i")), letters), mute)
    return from_buffers((bounds - np.searchsorted(mute, bounds)).astype(np.int32), plain)


@lru_cache(maxsize=100_000)
def _first_letters(name: str) -> str:
    return "".join([word[0] for word in name.split() if word not in SMALL_WORDS and word[0] > "9"])


def _group(strings: pa.Array, pattern: str) -> pa.Array:
    encoded = pc.dictionary_encode(strings)
    return pc.struct_field(pc.extract_regex(encoded.dictionary, pattern), "found").take(encoded.indices)


def _digits(numbers: pa.Array) -> pa.Array:
    return pc.if_else(pc.equal(numbers, NO_NUMBER), "", numbers.cast(pa.string()))


def _outline(strings: pa.Array) -> pa.Array:
    """Round and straight characters, which is about all that a poor scan keeps apart."""
    bounds, characters = buffers(strings)
    return from_buffers(bounds, _OUTLINES[characters])
