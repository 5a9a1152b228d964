"""Evidence from the authors."""

import numpy as np

from refpipe.compare.comparison import FAR, Comparison, Features
from refpipe.compare.words import rarity
from refpipe.text.alignment import UNKNOWN, Alignment

_FIRST_THREE = ("family", "second_family", "third_family")


def _in_text(both: Comparison, name: str = "family") -> Alignment:
    return both.work_in_cited(name, "tight_text")


def _best_reading(both: Comparison, *names: str) -> np.ndarray:
    return np.maximum.reduce([both.cited_in_work(cited, work).similarity for cited in names for work in names])


def _if_typed(both: Comparison, values: np.ndarray) -> np.ndarray:
    """A CR string names the first author alone."""
    return np.where(both.cited.is_cr, UNKNOWN, values)


def _initials_fit(both: Comparison) -> np.ndarray:
    found = both.cited_in_work("initials")
    shorter = np.maximum(np.minimum(found.pattern_sizes, found.text_sizes), 1)
    return np.where(found.is_known, found.common / shorter, UNKNOWN)


def _family_place(both: Comparison) -> np.ndarray:
    found = _in_text(both)
    return np.where(found.inside >= 0.7, (found.ends - found.pattern_sizes).clip(0, 60), 99)


def _letters_beyond_chance(both: Comparison) -> np.ndarray:
    found = (_in_text(both, name) for name in _FIRST_THREE)
    return np.minimum(sum(np.maximum(name.pattern_sizes - 2 * name.edits_inside - 1, 0) for name in found), 20)


def _cites_own_work(both: Comparison) -> np.ndarray:
    """No is -1 and yes is 1, with unknown between them, so that a model can be told that more is never worse."""
    return np.array([0, -1, 1])[both.cited.size("citing_families").clip(max=2).astype(int)]


def _more_authors(both: Comparison) -> np.ndarray:
    cited, work = both.cited.number("author_count"), both.work.number("author_count")
    is_complete = ~both.cited.is_cr & ~both.cited.says("text", r"\bet\.? ?a[lt]\b|others") & (cited > 0)
    return np.where(is_complete, (work - cited).clip(-3, 3), FAR)


FEATURES: Features = {
    "family": lambda both: _best_reading(both, "plain_family", "plain_indexed"),
    "family_in_name": lambda both: both.cited_in_work("plain_family", "plain_name").inside,
    "work_family_in_name": lambda both: both.work_in_cited("plain_family", "plain_name").inside,
    "family_among_authors": lambda both: both.cited_in_work("plain_family", "plain_families").inside,
    "family_size": lambda both: both.cited.size("family").clip(max=12),
    "work_family_size": lambda both: both.work.size("family").clip(max=12),
    "family_rarity": lambda both: rarity(both.work.hash("family")).round(),
    "initials": lambda both: _best_reading(both, "initials", "indexed_initials"),
    "initials_fit": _initials_fit,
    "first_initial": lambda both: _best_reading(both, "initial", "indexed_initial"),
    "author_style": lambda both: both.cited.number("author_style"),
    "vaguer_style": lambda both: np.maximum(both.cited.number("author_style"), both.work.number("author_style")),
    "family_in_text": lambda both: _in_text(both).inside,
    "family_place_in_text": _family_place,
    "second_family_in_text": lambda both: _if_typed(both, _in_text(both, "second_family").inside),
    "third_family_in_text": lambda both: _if_typed(both, _in_text(both, "third_family").inside),
    "author_letters_in_text": _letters_beyond_chance,
    "authors_misread": lambda both: sum(np.abs(_in_text(both, name).inside - 0.795) < 0.2 for name in _FIRST_THREE),
    "second_family": lambda both: both.cited_in_work("second_family").similarity,
    "cited_authors_in_work": lambda both: both.cited_tokens_in_work("families", "families").share,
    "authors_in_text": lambda both: _if_typed(both, both.work_tokens_in_cited("families", "text").share),
    "authors_shared": lambda both: both.cited_tokens_in_work("families", "families").shared.clip(max=8),
    "more_authors": _more_authors,
    "work_authors": lambda both: both.work.number("author_count").clip(max=8),
    "citing_authors_in_work": lambda both: both.work_tokens_in_cited("families", "citing_families").share,
    "cites_own_work": _cites_own_work,
}
