"""Evidence from the titles, and from a source that may be a title."""

from collections.abc import Callable

import numpy as np

from refpipe.compare.comparison import Comparison, Features
from refpipe.compare.wording import Wording
from refpipe.compare.words import rarity
from refpipe.text.alignment import UNKNOWN
from refpipe.text.tokens import Tokens


def wording_features(prefix: str, find: Callable[[Comparison], Wording], *names: str) -> Features:
    def feature(name: str) -> Callable[[Comparison], np.ndarray]:
        return lambda both: getattr(find(both), name).clip(max=40)

    return {f"{prefix}_{name}": feature(name) for name in (*(names or Wording._fields), "cited_share", "work_share")}


def _rare(found: Tokens) -> np.ndarray:
    return rarity(found.hashes) * np.minimum(found.sizes / 4, 1)


def _long(found: Tokens) -> np.ndarray:
    return found.sizes > 4


def _cites_main_title(both: Comparison) -> np.ndarray:
    found = both.cited_in_work("tight_title")
    beyond_main = np.abs(both.cited.size("tight_title") - both.work.number("main_title_size"))
    return (beyond_main <= 2) & (found.inside >= 0.9) & (found.ends <= found.pattern_sizes + 2)


def _parts_differ(both: Comparison) -> np.ndarray:
    found = both.wording("title", "title")
    return np.where(found.swapped_marks > 0, 2, (found.cited_marks > 0) * 1 + (found.work_marks > 0))


FEATURES: Features = {
    "title_in_text": lambda both: both.work_in_cited("tight_title", "tight_text").inside,
    "title_start_in_text": lambda both: both.work_in_cited("title_start", "tight_text").inside,
    "title_end_in_text": lambda both: both.work_in_cited("title_end", "tight_text").inside,
    "title": lambda both: both.cited_in_work("tight_title").similarity,
    "cited_title_inside": lambda both: both.cited_in_work("tight_title").inside,
    "cited_title_end_inside": lambda both: both.cited_in_work("title_end", "tight_title").inside,
    "cites_main_title": _cites_main_title,
    # Whether the work's title is a clause of its own in the string, however the parser cut it.
    "title_opening": lambda both: both.edits_in_text("title_opening", "clauses").clip(max=2),
    "title_closing": lambda both: both.edits_in_text("title_closing", "clauses").clip(max=2),
    "title_size": lambda both: both.work.size("tight_title").clip(max=80),
    "cited_title_size": lambda both: both.cited.size("tight_title").clip(max=80),
    "title_words_in_text": lambda both: both.work_tokens_in_cited("title", "text", _rare).share,
    "title_words_weight": lambda both: both.work_tokens_in_cited("title", "text", _rare).shared.clip(max=50).round(),
    "title_words_missing": lambda both: both.work_tokens_in_cited("title", "text", _rare).missing.clip(max=30).round(),
    "cited_title_words": lambda both: np.where(
        both.work.size("title") > 0, both.cited_tokens_in_work("title", "record", _rare).share, UNKNOWN
    ),
    "parts_differ": _parts_differ,
    "words_unexplained": lambda both: both.cited_tokens_in_work("text", "record", _long).missing.clip(max=12),
    "source_in_title": lambda both: both.cited_in_work("tight_source", "tight_title").subsequence,
    "source_inside_title": lambda both: both.cited_in_work("tight_source", "tight_title").inside,
    **wording_features("title", lambda both: both.wording("title", "title")),
    **wording_features(
        "book",
        lambda both: both.wording("untitled_source", "title"),
        *("shared", "swapped_marks", "cited_marks", "work_before", "work_among", "work_after"),
    ),
    "abstract": lambda both: np.minimum(
        both.cited_tokens_in_work("abstract", "abstract", _long).share,
        both.work_tokens_in_cited("abstract", "abstract", _long).share,
    ),
    # Two references have two strings, which may agree where both parses went wrong.
    "text_start": lambda both: both.cited_in_work("tight_text").inside,
    "text_end": lambda both: both.cited_in_work("tail", "text_as_digits").inside,
}
