"""What agreed and what differed, in words."""

import numpy as np
import pyarrow as pa

from refpipe.match.learned.features import FAR, Features
from refpipe.match.learned.identifiers import IDENTIFIER_NAMES, Weighed
from refpipe.text.alignment import UNKNOWN

_VERDICTS = ("", "same", "similar", "different")


def reasons(features: Features, weighed: Weighed) -> pa.Array:
    """Such as 'same author, source, volume, page; similar year'."""
    fields = _verdicts(features)
    facts = np.stack([*fields.values(), *weighed[1:]], axis=1).astype(np.int64)
    _, first, kind = np.unique(facts @ 8 ** np.arange(facts.shape[1]), return_index=True, return_inverse=True)
    worded = [_worded(dict(zip(fields, row, strict=False)), *row[len(fields) :]) for row in facts[first].tolist()]
    return pa.array(worded, pa.string()).take(kind)


def _verdicts(features: Features) -> dict[str, np.ndarray]:
    """An index into _VERDICTS for each field."""

    def best(*names: str) -> np.ndarray:
        return np.maximum.reduce([features[name] for name in names])

    def graded(is_same: np.ndarray, is_similar: np.ndarray, is_given: np.ndarray) -> np.ndarray:
        return np.select([is_same, is_similar, is_given], [1, 2, 3], 0)

    def is_misread(name: str) -> np.ndarray:
        is_close = (features[f"{name}_edits"] == 1) & (features[f"{name}_digits"] >= 2)
        return is_close | (features["volume_and_page_misread"] == 0) & (features["volume_and_page_size"] >= 4)

    is_long = features["work_family_size"] >= 4
    name = np.maximum(best("family", "family_among_authors"), is_long * best("work_family_in_name", "family_in_text"))
    title = np.minimum(features["title_in_text"], features["title_end_in_text"])
    is_titled = (features["title"] != UNKNOWN) | (features["title_size"] >= 15)
    return {
        "author": graded(
            (features["family"] == 1) & (features["initials_fit"] != 0), name >= 0.7, features["family"] >= 0
        ),
        "year": graded(
            features["year_in_text"] == 1, np.abs(features["years_later"]) <= 1, features["years_later"] != FAR
        ),
        "title": graded(
            is_titled
            & (title >= 0.95)
            & (features["cited_title_end_inside"] != 0)
            & (np.abs(features["title"]) >= 0.9),
            is_titled & (best("title_in_text", "title", "cited_title_words", "source_inside_title") >= 0.7),
            features["title"] != UNKNOWN,
        ),
        "source": graded(
            (features["source"] == 1) | (features["source_abbreviates"] == 1) & (features["acronym"] == 1),
            best("source_abbreviates", "work_source_abbreviates", "source_is_acronym", "source_words_in_text") >= 0.8,
            features["source"] != UNKNOWN,
        ),
        "volume": graded(
            (features["volume"] == 1) | (features["volume"] < 0) & (features["volume_in_text"] == 1),
            is_misread("volume") | (features["volume_is_issue"] == 1) | (features["swapped"] == 2),
            features["volume"] == 0,
        ),
        "page": graded(
            (features["place"] == 1) | (features["place"] < 0) & (best("place_in_text", "article_in_text") == 1),
            is_misread("place") | (features["page_in_range"] == 1) | (features["swapped"] == 2),
            features["place"] == 0,
        ),
    }


def _worded(fields: dict[str, int], identifier: int, is_contradicted: int, names_rival: int, has_other_doi: int) -> str:
    if identifier and not is_contradicted:
        fields = {IDENTIFIER_NAMES[identifier]: 1} | fields
    if has_other_doi and not names_rival:
        fields = fields | {"DOI": 3}
    named = ([name for name, found in fields.items() if found == verdict] for verdict in (1, 2, 3))
    clauses = [f"{verdict} {', '.join(names)}" for verdict, names in zip(_VERDICTS[1:], named, strict=True) if names]
    if is_contradicted:
        clauses.insert(0, f"conflict: the {IDENTIFIER_NAMES[identifier]} names this work, but the rest contradicts it")
    if names_rival:
        clauses.append(f"conflict: the {IDENTIFIER_NAMES[names_rival]} names another work")
    return "; ".join(clauses) or "no field can be compared"
