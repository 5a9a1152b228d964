"""A reference's candidates against each other. Its pairs stand together, so `rows` is sorted."""

from collections.abc import Mapping

import numpy as np

from refpipe.text.tokens import mixed

_NO_RIVAL = 9.0
_SIMILARITIES = """family family_in_name family_among_authors family_in_text second_family_in_text third_family_in_text
title title_in_text title_end_in_text cited_title_words source source_abbreviates source_in_text source_inside_title"""
_FACTS = """initials_fit more_authors years_later volume volume_edits place place_edits page_in_range last_page issue
article_in_text page_letters_differ section_differs parts_differ only_work_is_erratum only_cited_is_report
work_is_response work_is_preprint citing_authors_in_work title_swapped title_slips book_shared source_cited_share"""
RIVAL_FEATURES = ("margin_over_rival", "rivals_by_author", "page_is_a_rivals")
_COUNTED = """family family_in_text initials_fit second_family_in_text year_in_text source_abbreviates volume_in_text
place_in_text place page_in_range title_in_text title"""


def rival_features(features: Mapping[str, np.ndarray], rows: np.ndarray) -> dict[str, np.ndarray]:
    """The margin over the runner-up, by a plain count of what agrees, and the rivals with its author or its page."""
    known = {name: np.maximum(features[name], 0) for name in _COUNTED.split()}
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
    is_authors = (known["family"] == 1) & (features["first_initial"] != 0)
    # Then no work that the catalogue lacks can start on that page.
    has_page = (features["page_in_range"] == 1) & (features["pages_past_end"] < 0) & (features["volume"] == 1)
    has_page &= (known["source_abbreviates"] >= 0.85) & (features["years_apart"] == 0) & (features["work_pages"] > 2)
    margin = np.minimum(count - best_other(count, rows), _NO_RIVAL)
    values = margin, *(np.bincount(rows, flags)[rows] - flags for flags in (is_authors, has_page))
    return {name: value.astype(np.float32) for name, value in zip(RIVAL_FEATURES, values, strict=True)}


def levelled(margins: np.ndarray, features: Mapping[str, np.ndarray], rows: np.ndarray) -> np.ndarray:
    """Gives candidates that the reference cannot tell apart the same odds.

    The trees also see things like the length of a name that was never cited, and would turn those into a guess.
    """
    telling = [np.where(features[name] >= 0.8, features[name], 0) for name in _SIMILARITIES.split()]
    telling += [features[name] for name in _FACTS.split()]
    telling += [features["volume_and_page_misread"] == 0, features["years_until_cited"] < 0]
    signature = rows.astype(np.uint64)
    for values in telling:
        signature = mixed(signature + np.uint64(1)) + values.astype(np.float32).view(np.uint32)
    _, group = np.unique(signature, return_inverse=True)
    return (np.bincount(group, margins) / np.bincount(group))[group]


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
