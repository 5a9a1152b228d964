"""How much a preprint and a work have in common, as numbers."""

import re
from collections.abc import Callable

import numpy as np
from rapidfuzz import fuzz

from refpipe.graph.pairs import SMALL_WORDS, RowPairs

_STEM = 5
_LONG_WORD = re.compile(r"[^\W\d_]{5,}")
_USUAL_ABSTRACT_SHARE = 0.4
_KEPT_ABSTRACT_SHARE = 0.6
_ABSTRACT_WORDS = 10


def features(pairs: RowPairs, years_later: np.ndarray) -> dict[str, np.ndarray]:
    title_common, title_fewer, title_more = _overlap(pairs, "title", _stems)
    authors_common, authors_fewer, authors_more = _overlap(pairs, "families", str.split)
    abstract_common, _, abstract_share = _overlap(pairs, "abstract", lambda text: _LONG_WORD.findall(text.lower()))
    # Few labelled pairs have two abstracts. One that was kept stands in for the title, and so has its weight.
    kept = np.where((abstract_share >= _KEPT_ABSTRACT_SHARE) & (abstract_common >= _ABSTRACT_WORDS), abstract_share, 0)
    first_author = np.maximum(*(pairs.similarity(name, fuzz.ratio) for name in ("family", "last_name"))) / 50 - 1
    # One source may name a group where the other lists its members, which speaks neither for nor against.
    least = np.where(pairs.left.number("names_persons") & pairs.right.number("names_persons"), 0, 0.5)
    title = pairs.similarity("title", fuzz.ratio) / 100
    return {
        "title_similarity": title,
        "title_nearly_equal": np.clip((title - 0.85) / 0.15, 0, 1),
        "title_words_shared": np.log1p(title_common),
        "share_of_shorter_title": np.maximum(title_fewer, kept),
        "share_of_longer_title": np.maximum(title_more, kept),
        "title_numbers_differ": pairs.numbered_apart(title < 1, "title").astype(float),
        "authors_shared": np.log1p(np.minimum(authors_common, 10)),
        "share_of_fewer_authors": authors_fewer,
        "share_of_more_authors": np.maximum(authors_more, least),
        "first_author_similarity": np.maximum(first_author, least),
        "abstract_share": np.where(pairs.both("abstract"), abstract_share / _USUAL_ABSTRACT_SHARE - 1, 0),
        "years_early": np.clip(-years_later, 0, 3),
        "years_late": np.clip(years_later - 1, 0, 4),
        "is_proceedings": pairs.right.number("is_proceedings").astype(float),
    }


def _stems(title: str) -> list[str]:
    return [word[:_STEM] for word in title.split() if word not in SMALL_WORDS]


def _overlap(pairs: RowPairs, name: str, split: Callable[[str], list[str]]) -> tuple[np.ndarray, ...]:
    """How many items both sides have, and what share that is of the smaller and of the larger set."""
    sizes = np.zeros((3, len(pairs)))
    known = pairs.both(name)
    texts = (side.text(name).filter(known).to_pylist() for side in (pairs.left, pairs.right))
    sets = ((set(split(left)), set(split(right))) for left, right in zip(*texts, strict=True))
    sizes[:, known] = np.reshape([(len(left & right), len(left), len(right)) for left, right in sets], (-1, 3)).T
    common, own = sizes[0], np.maximum(sizes[1:], 1)
    return common, common / own.min(axis=0), common / own.max(axis=0)
