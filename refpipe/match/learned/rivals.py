"""A reference's candidates against each other. Its pairs stand together, so `rows` is sorted."""

import numpy as np

from refpipe.match.learned.features import Features

_NO_RIVAL = 9.0


def rival_features(features: Features, rows: np.ndarray) -> Features:
    """The margin over the runner-up, by a plain count of what agrees."""
    known = {name: np.maximum(values, 0) for name, values in features.items()}
    count = (
        2 * np.maximum(known["family"], known["family_in_text"]) ** 2
        + known["initials_fit"] / 2
        + known["second_family_in_text"] ** 2 / 2
        + known["year_in_text"]
        + known["source_abbreviates"] ** 2
        + known["volume_in_text"]
        + 1.5 * np.maximum(known["place_in_text"], known["place"])
        + (features["volume_and_page_misread"] == 0) / 2
        + known["page_in_range"] / 2
        + 4 * np.maximum(known["title_in_text"] - 0.5, 0)
        + 2 * np.maximum(known["title"] - 0.5, 0)
    )
    return {"margin_over_rival": np.minimum(count - best_other(count, rows), _NO_RIVAL).astype(np.float32)}


def siblings_penalty(features: Features) -> np.ndarray:
    """Log-odds against another part of a series or another section of a journal, of which the corpora have too few."""
    is_other_part = (features["parts_differ"] == 2) & (features["place"] != 1) & (features["is_garbled"] < 2)
    is_other_section = (features["section_differs"] == 2) & (features["title_in_text"] < 0.8)
    return 8.0 * is_other_part + np.where(features["author_letters_in_text"] > 2, 2.0, 6.0) * is_other_section


def best_other(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """The highest value among each pair's rivals, or -inf."""
    order = np.lexsort((-values, rows))
    ranked = np.append(values[order], -np.inf)
    first = np.searchsorted(rows, rows)
    second = np.where(np.searchsorted(rows, rows, "right") - first > 1, first + 1, len(rows))
    return np.where(order[first] == np.arange(len(rows)), ranked[second], ranked[first])


def probabilities(margins: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """At most one candidate is the cited work, so they share the probability with 'none of them'."""
    odds = np.exp(margins.clip(-30, 30))
    return odds / (1 + np.bincount(rows, odds)[rows])


def any_of_reference(flags: np.ndarray, rows: np.ndarray) -> np.ndarray:
    return np.bincount(rows, flags)[rows] > 0
