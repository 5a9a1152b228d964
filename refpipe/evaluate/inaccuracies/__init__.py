"""Olensky's inaccuracy codes for the fields in which a reference differs from its target. Case is no difference."""

from collections.abc import Mapping
from typing import Any

from refpipe.evaluate.inaccuracies.compare import Inaccuracy
from refpipe.evaluate.inaccuracies.names import author_faults
from refpipe.evaluate.inaccuracies.numbers import number_faults
from refpipe.evaluate.inaccuracies.sources import source_faults


def inaccuracies(reference: Mapping[str, Any], work: Mapping[str, Any]) -> list[Inaccuracy]:
    """For a row of parsed_references and one of works. A field that the work lacks cannot be assessed."""
    named = reference.get("authors") or reference.get("first_author_family") or reference.get("collaboration")
    numbers = {
        "G1": work.get("issue"),
        "G2": work.get("first_page"),
        "G3": work.get("last_page"),
        "G4": work.get("volume"),
    }
    pages = _given(work, "first_page", "article_number")
    cited_pages = _given(reference, "first_page", "article_number") or ("",)
    page, own_page = next(
        ((value, value) for value in cited_pages if value in pages), (cited_pages[0], (*pages, "")[0])
    )
    return [
        *author_faults(
            (named or "").partition(";")[0], work.get("authors") or "", work.get("first_author_indexed") or ""
        ),
        *number_faults("year", str(reference.get("year") or ""), str(work.get("year") or ""), {}),
        *source_faults(
            reference.get("container") or "", reference.get("annotation"), _given(work, "container_abbrev", "container")
        ),
        *number_faults("volume", reference.get("volume") or "", work.get("volume") or "", numbers),
        *number_faults("page", page, own_page, numbers),
    ]


def _given(row: Mapping[str, Any], *names: str) -> tuple[str, ...]:
    return tuple(row[name] for name in names if row.get(name))
