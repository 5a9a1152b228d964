"""What the labeller sees of each token. Training and parsing both come here, so they cannot disagree."""

import re
from functools import cache, lru_cache
from struct import Struct
from zlib import crc32

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from anyascii import anyascii

from refpipe.parsing.labeller.lexicon import WORD_CLASSES
from refpipe.parsing.labeller.runs import Runs
from refpipe.parsing.labeller.tokens import Tokens
from refpipe.text.columns import buffers, flags, matches

# A feature joins one or more attributes, each of this token or of the one at an offset. A phrase runs from one mark
# to the next; a clause runs on over the full stops of initials and abbreviations.
TEMPLATES = """
    word word-1 word+1 word-2 word+2 word-1&word prefix suffix ending word&form+1
    shape&spacing kind&size kind-1 kind+1 kind-2&kind-1 kind+1&kind+2 kind-1&kind&kind+1
    form-3&form-2&form-1&form form&form+1&form+2&form+3 word_before&form word_after&form kind_before&kind&kind_after
    place&form from_end&form tenth nesting&form years&form numbers&form to_number&form quotes&form
    clause phrase phrase_first phrase_last phrase_style&form phrase_opener&phrase_closer&form phrase_classes
    clause_classes&form clause_style&clause_place clause_style&clause_closer clause_opener&clause_first
    clause_place&clauses_left&form next_clause&clause_style last_clause&clause_style next_classes&form
    last_classes&form classes_ahead&form prose&clause_style&form cues_behind&form&nesting
    clause_classes&next_classes&numbers
""".split()  # noqa: SIM905
_TERMS = [
    [(name, int(offset or 0)) for name, offset in re.findall(r"([a-z_]+)([-+]\d)?", template)] for template in TEMPLATES
]
_REACH = 3

_OF_TOKEN = ("word", "prefix", "suffix", "ending", "size", "shape", "form", "kind", "role", "classes")
_LOWER, _CAPITALISED, _INITIAL, _NUMBER, _YEAR, _JOINER, _STOP, _BREAK, _OPEN, _CLOSE, _QUOTE = range(11)
_ROLES = {".": _STOP, '"': _QUOTE} | dict.fromkeys(",;:?!", _BREAK) | {"(": _OPEN, "[": _OPEN, ")": _CLOSE, "]": _CLOSE}
_TELLING = ("serial", "abbreviation", "journal", "meeting", "collection", "publisher", "institution", "genre", "place")
_CLASS_BITS = {name: 1 << bit for bit, name in enumerate((*_TELLING, "editor", "group"))}
_AHEAD = sum(_CLASS_BITS[name] for name in ("serial", "abbreviation", "meeting", "publisher", "editor"))
_SHAPES = {
    "year": r"1[5-9]\d\d|20[0-3]\d",
    "zero": r"0\d+",
    "day": r"[12]?\d|3[01]",
    "number": r"\d+",
    "A": r"[A-Z]",
    "roman": r"[IVX]{2,6}|[XL][XLVI]+",
    "AA": r"[A-Z]{2,3}",
    "AAAA": r"[A-Z]+",
    "Aa": r"[A-Z][a-z]{1,3}",
    "Aaaaa": r"[A-Z][a-z]+",
    "a": r"[a-z]",
    "aa": r"[a-z]+",
    "AaA": r"[A-Z][A-Za-z]+",
    "aA": r"[A-Za-z]+",
}
_SHAPE = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _SHAPES.items()))
_PACKED = Struct(f"{len(_OF_TOKEN)}I")
_QUOTES = {"‘": "'", "’": "'", "`": "'", "«": '"', "»": '"'}
_BUCKETS = np.searchsorted([1, 2, 3, 4, 5, 7, 10, 14, 20, 30, 45], np.arange(64), "right").astype(np.uint32)
_APOSTROPHE, _OPENING_GUILLEMET = crc32(b"'"), crc32("«".encode())
_CRC_STEPS = ~np.array([crc32(bytes([byte]), 0xFFFFFFFF) for byte in range(256)], np.uint32)
_MIX = np.uint32(0x9E3779B1)


def describe(tokens: Tokens) -> np.ndarray:
    """A row for each token, with what it says by itself. Equal tokens are looked at once."""
    encoded = pc.dictionary_encode(tokens.text(tokens.starts, tokens.ends))
    is_plain = matches(encoded.dictionary, "^[A-Za-z][a-z]{4,23}$")
    others = b"".join(map(_describe, encoded.dictionary.filter(~is_plain).to_pylist()))
    described = np.empty((len(is_plain), len(_OF_TOKEN)), np.uint32)
    described[~is_plain] = np.frombuffer(others, np.uint32).reshape(-1, len(_OF_TOKEN))
    described[is_plain] = _describe_plain(encoded.dictionary.filter(is_plain))
    return described.take(encoded.indices.to_numpy(), axis=0)


def feature_keys(tokens: Tokens, described: np.ndarray) -> np.ndarray:
    """A 32-bit key for each template (rows) and token (columns). `described` has a row for each token."""
    attributes = _attributes(tokens, described)
    # Blank tokens between the references keep a neighbour from being read across them.
    slots = np.arange(len(tokens.starts)) + _REACH * (tokens.rows + 1)
    width = len(slots) + _REACH * len(tokens.bounds)
    shifted: dict[tuple[str, int], np.ndarray] = {(name, 0): values for name, values in attributes.items()}
    padded: dict[str, np.ndarray] = {}
    keys = np.empty((len(_TERMS), len(slots)), np.uint32)
    for key, template, terms in zip(keys, TEMPLATES, _TERMS, strict=True):
        key[:] = crc32(template.encode())
        for name, offset in terms:
            if (name, offset) not in shifted:
                if name not in padded:
                    padded[name] = np.zeros(width, np.uint32)
                    padded[name][slots] = attributes[name]
                shifted[name, offset] = padded[name].take(slots + offset)
            key += shifted[name, offset]
            key *= _MIX
    return keys


def _describe_plain(printed: pa.Array) -> np.ndarray:
    """As _describe, for the longer words that most distinct tokens are, all at once."""
    words = pc.ascii_lower(printed)
    bounds, letters = buffers(words)
    starts, ends = bounds[:-1], bounds[1:]
    stretches = ((starts, ends), (starts, starts + 4), (ends - 4, ends), (ends - 2, ends))
    known = pc.index_in(words, pa.array(WORD_CLASSES)).fill_null(len(WORD_CLASSES)).to_numpy()
    shared = _of_plain_words()[flags(pc.equal(words, printed)).astype(int), known]
    return np.column_stack([*(_crc32(letters, *one) for one in stretches), np.minimum(ends - starts, 12), shared])


@cache
def _of_plain_words() -> np.ndarray:
    return np.array(
        [[_describe_shape(shape, one) for one in (*WORD_CLASSES.values(), "")] for shape in ("Aaaaa", "aa")]
    )


def _crc32(letters: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    values, rows = np.full(len(starts), 0xFFFFFFFF, np.uint32), np.arange(len(starts))
    for step in range((ends - starts).max(initial=0)):
        rows = rows[starts[rows] + step < ends[rows]]
        values[rows] = _CRC_STEPS[values[rows].astype(np.uint8) ^ letters[starts[rows] + step]] ^ values[rows] >> 8
    return ~values


@lru_cache(maxsize=100_000)
def _describe(token: str) -> bytes:
    """The attributes of _OF_TOKEN, as 32-bit numbers."""
    plain = token
    if not token.isascii() or token == "`":
        plain = _QUOTES.get(token) or "".join(filter(str.isalnum, anyascii(token))) or anyascii(token)[:1]
    found = _SHAPE.fullmatch(plain)
    shape, word = (found and found.lastgroup) or plain[:1], token if token == "«" else plain.lower()
    if token[0] >= "\u2e80" and token.isalpha():
        shape, affixes = (
            f"ideographs{min(len(token), 5)}",
            [part.encode() for part in (token[0], token[-2:], token[-1])],
        )
    elif plain.isdigit():
        word = word if len(word) == 1 else f"{shape}{len(word)}"
        affixes = [word.encode()] * 3
    else:
        letters = word.encode()
        affixes = [letters[:4], letters[-4:], letters[-2:]]
    shared = _describe_shape(shape, WORD_CLASSES.get(word, ""))
    return _PACKED.pack(crc32(word.encode()), *map(crc32, affixes), min(len(token), 12), *shared)


@cache
def _describe_shape(shape: str, word_class: str) -> tuple[int, int, int, int, int]:
    if shape in ("year", "zero", "day", "number"):
        role, form = (_YEAR, "year") if shape == "year" else (_NUMBER, "number")
    elif not shape.isalnum():
        role, form = _ROLES.get(shape, _JOINER), shape
    elif shape in ("A", "AA"):
        role, form = _INITIAL, shape
    else:
        role, form = (_LOWER, "a") if shape[0] == "a" else (_CAPITALISED, "Aa")
    kind = word_class + form if word_class else shape
    classes = _CLASS_BITS.get(word_class, 0) if role != _LOWER or word_class in ("editor", "genre") else 0
    return crc32(shape.encode()), crc32(form.encode()), crc32(kind.encode()), role, classes


def _attributes(tokens: Tokens, described: np.ndarray) -> dict[str, np.ndarray]:
    own = dict(zip(_OF_TOKEN, np.ascontiguousarray(described.T), strict=True))
    word, kind, form, role, classes = (own[name] for name in ("word", "kind", "form", "role", "classes"))

    index = np.arange(len(word))
    is_first = np.zeros(len(word) + 1, bool)
    is_first[tokens.bounds] = True
    is_first = is_first[:-1]
    row = Runs(is_first)
    row_first, row_last = row.first(index), row.last(index)

    def at(values: np.ndarray, where: np.ndarray) -> np.ndarray:
        return values.take(where, mode="clip") * ((where >= row_first) & (where <= row_last))

    def previous(chosen: np.ndarray) -> np.ndarray:
        return np.append(-1, np.maximum.accumulate(np.where(chosen, index, -1))[:-1])

    def following(chosen: np.ndarray) -> np.ndarray:
        return np.append(np.minimum.accumulate(np.where(chosen, index, len(index))[::-1])[-2::-1], len(index))

    is_word, is_mark, is_year = role <= _YEAR, role >= _STOP, role == _YEAR
    is_number = is_year | (role == _NUMBER)
    is_spaced = np.append(True, tokens.starts[1:] > tokens.ends[:-1]) | is_first
    word_before, word_after, number_after = previous(is_word), following(is_word), following(is_number)
    is_prose = (role == _LOWER) & (own["size"] > 3)

    def style(runs: Runs) -> np.ndarray:
        """How long a run is, and how much of it is prose, initials and numbers."""
        prose, initials, numbers = runs.sum(is_prose), runs.sum(role == _INITIAL), runs.sum(is_number)
        return _joined(_bucket(runs.sum(is_word)), np.minimum(prose, 2), initials > 0, numbers > 0)

    phrase = Runs(is_first | (np.roll(is_mark, 1) & ~is_mark))
    is_abbreviated = (own["size"] <= 4) & (role != _LOWER) & ~is_number | (classes & _CLASS_BITS["abbreviation"] > 0)
    is_strong = is_mark & ~((role == _STOP) & np.roll(is_abbreviated, 1))
    clause = Runs(is_first | (~is_mark & (np.roll(is_strong, 1) | (is_number & np.roll(is_mark, 1)))))
    is_clause_first = index == clause.first(index)
    clause_first, clause_last = clause.first(index), clause.last(index)
    clause_style, clause_classes = style(clause), clause.union(classes)
    last_word = np.where(is_word, index, word_before)
    depth = row.before(role == _OPEN) > row.before(role == _CLOSE)
    # A quotation mark opens if it leans on what follows, and closes otherwise; within a word it is an apostrophe.
    is_before_space = np.roll(is_spaced, -1)
    is_in_word = ~is_spaced & ~is_before_space & np.roll(is_word, 1) & np.roll(is_word, -1)
    is_quote = (role == _QUOTE) | ((form == _APOSTROPHE) & ~is_in_word)
    opens = is_quote & (is_spaced & ~is_before_space | (word == _OPENING_GUILLEMET))
    last_opening, closes = previous(opens), is_quote & ~opens
    is_quoted = (last_opening >= row_first) & (last_opening > previous(closes)) & (following(closes) <= row_last)
    is_in_cue = (word == crc32(b"in")) & np.roll(is_mark | is_quote, 1)
    is_editor_cue = classes & _CLASS_BITS["editor"] > 0
    ahead = [row.after(classes & bit > 0) > 0 for bit in _CLASS_BITS.values() if bit & _AHEAD]
    return own | {
        "spacing": _joined(is_spaced, is_before_space),
        "word_before": at(word, word_before),
        "word_after": at(word, word_after),
        "kind_before": at(kind, word_before),
        "kind_after": at(kind, word_after),
        "place": _bucket(index - row_first),
        "from_end": _bucket(row_last - index),
        "tenth": ((index - row_first) * 10 // (row_last - row_first + 1)).astype(np.uint32),
        "nesting": _joined(depth, is_quoted, opens, closes),
        "quotes": _joined(last_opening >= row_first, row.after(closes) > 0, row.after(opens) > 0),
        "years": _joined(np.minimum(row.before(is_year), 2), np.minimum(row.after(is_year), 2)),
        "numbers": _joined(np.minimum(row.before(role == _NUMBER), 3), np.minimum(row.after(role == _NUMBER), 4)),
        "to_number": _joined(_bucket(np.minimum(number_after, row_last + 1) - index), at(form, number_after)),
        "prose": _joined(np.minimum(row.before(is_prose), 2), np.minimum(row.after(is_prose), 2)),
        "classes_ahead": _joined(*ahead),
        "cues_behind": _joined(row.before(is_in_cue) > 0, row.after(is_in_cue) > 0, row.before(is_editor_cue) > 0),
        "clause": clause.sum(word * is_word),
        "phrase": phrase.sum(word * is_word),
        "phrase_first": phrase.first(word),
        "phrase_last": at(word, phrase.last(last_word)),
        "phrase_style": style(phrase),
        "phrase_classes": phrase.union(classes),
        "phrase_opener": at(form, phrase.first(index) - 1),
        "phrase_closer": _joined(phrase.last(form), at(form, phrase.last(index) + 1)),
        "clause_first": clause.first(kind),
        "clause_style": clause_style,
        "clause_classes": clause_classes,
        "clause_opener": _joined(at(form, clause_first - 1), at(kind, clause.first(word_before))),
        "clause_closer": _joined(clause.last(form), at(kind, clause_last + 1)),
        "clause_place": _bucket(clause.first(row.before(is_clause_first))),
        "clauses_left": _bucket(row.after(is_clause_first)),
        "next_clause": at(clause_style, clause_last + 1),
        "last_clause": at(clause_style, clause_first - 1),
        "next_classes": at(clause_classes, clause_last + 1),
        "last_classes": at(clause_classes, clause_first - 1),
    }


def _bucket(counts: np.ndarray) -> np.ndarray:
    return _BUCKETS.take(counts, mode="clip")


def _joined(*attributes: np.ndarray) -> np.ndarray:
    joined = np.ones(len(attributes[0]), np.uint32)
    for values in attributes:
        joined = joined * np.uint32(0x85EBCA6B) + values
    return joined
