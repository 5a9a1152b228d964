"""Which fields agree and which differ, as grades and in words."""

import numpy as np
import pyarrow as pa

from refpipe.compare.evidence import Evidence
from refpipe.text.alignment import UNKNOWN

NOT_GIVEN, SAME, SIMILAR, DIFFERENT = range(4)
_WORDS = {SAME: "same", SIMILAR: "similar", DIFFERENT: "different"}


def grades(found: Evidence) -> dict[str, np.ndarray]:
    """A field is graded only where both sides give it, parsed or plainly in the string."""

    def graded(is_same: np.ndarray, is_similar: np.ndarray, is_given: np.ndarray) -> np.ndarray:
        return np.select([is_same, is_similar, is_given], [SAME, SIMILAR, DIFFERENT], NOT_GIVEN)

    def is_misread(name: str) -> np.ndarray:
        is_close = (found[f"{name}_edits"] == 1) & (found[f"{name}_digits"] >= 2) | (found["swapped"] == 2)
        return is_close | (found["volume_and_page_misread"] == 0) & (found["volume_and_page_size"] >= 4) & is_typed

    def is_only_in_text(name: str) -> np.ndarray:
        return (found[name] < 0) & (found[f"{name}_in_text"] == 1) & is_typed

    is_typed, is_long = found["is_cr"] == 0, found["work_family_size"] >= 4
    name = np.maximum(found["family"], is_long * found.best("work_family_in_name", "family_in_text"))
    name = np.maximum(name, (found["family_size"] >= 4) * found.best("family_among_authors", "family_in_name"))
    has_titles = found["title"] != UNKNOWN
    is_quoted = is_typed & (found["title_size"] >= 15) & (found["title_in_text"] >= 0.85)
    is_worded_alike = (
        (found["title_cited_share"] == 1) & (found["title_work_share"] == 1) & (found["parts_differ"] == 0)
    )
    is_source_alike = found.best("source_cited_share", "source_work_share", "source_is_acronym") >= 0.6
    is_source_alike |= (found["source"] >= 0.75) | (found["source_abbreviates"] == 1)
    is_title_as_source = ~is_source_alike & (found["book_cited_share"] >= 0.8) & (found["book_shared"] >= 3)
    is_same_page = (found["place"] == 1) & (found["page_letters_differ"] == 0)
    return {
        "author": graded(
            (found["family"] == 1) & (found["initials_fit"] != 0),
            (name >= 0.7) | (found["cited_authors_in_work"] >= 0.5),
            found["family"] >= 0,
        ),
        "year": graded(
            (found["years_apart"] == 0) | (found["years_apart"] < 0) & (found["year_in_text"] == 1) & is_typed,
            found["years_apart"] == 1,
            found["years_apart"] > 0,
        ),
        "title": graded(
            is_worded_alike & (found["title_slips"] == 0) & (found["title_end_in_text"] >= 0.9),
            is_quoted | has_titles & (found.best("title", "title_cited_share") >= 0.7),
            has_titles,
        ),
        "title in place of the source": SIMILAR * is_title_as_source,
        "source": graded(
            (found["source"] == 1) | (found["source_cited_share"] == 1) & (found["source_work_share"] == 1),
            is_source_alike,
            (found["source"] != UNKNOWN) & ~is_title_as_source,
        ).clip(min=SIMILAR * (found["section_differs"] == 2)),
        "volume": graded(
            (found["volume"] == 1) | is_only_in_text("volume"),
            is_misread("volume") | (found["volume_is_issue"] == 1),
            found["volume"] == 0,
        ),
        "page": graded(
            is_same_page | is_only_in_text("place"),
            is_misread("place") | (found["page_in_range"] == 1) | (found["place"] == 1),
            found["place"] == 0,
        ),
    }


def worded(graded: dict[str, np.ndarray]) -> pa.Array:
    """Such as 'same author, source, volume, page; similar year'."""
    rows = np.stack(list(graded.values()), axis=1).astype(np.int64)
    _, first, kind = np.unique(rows @ 4 ** np.arange(len(graded)), return_index=True, return_inverse=True)
    return pa.array([_sentence(dict(zip(graded, row, strict=True))) for row in rows[first]], pa.string()).take(kind)


def _sentence(fields: dict[str, int]) -> str:
    named = {word: [name for name, found in fields.items() if found == grade] for grade, word in _WORDS.items()}
    return "; ".join(f"{word} {', '.join(names)}" for word, names in named.items() if names) or "no field to compare"


def is_supported(graded: dict[str, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Whether the other fields speak for an identifier that both sides give, and whether they speak against it."""
    weights = {"author": (2, 2), "title": (3, 2), "title in place of the source": (3, 0), "page": (2, 1)}
    agreeing, differing = np.zeros((2, len(graded["year"])))
    for name, grade in graded.items():
        if_agreeing, if_differing = weights.get(name, (1, 1))
        is_number = name in ("volume", "page")  # of which a near one is common by chance
        agreeing += if_agreeing * ((grade == SAME) | (grade == SIMILAR) & (not is_number))
        differing += if_differing * ((grade == DIFFERENT) | (grade == SIMILAR) & is_number)
    return (agreeing >= 2) & (agreeing >= differing), differing >= 3
