"""Fields that an entry's markup names. They are trusted, and the labeller only fills in what they leave out."""

import json
import re

import numpy as np
import pyarrow as pa

from refpipe.parsing.rows import Row, replace_rows
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.text.identifiers import clean_arxiv_id, clean_doi

_NOT_FROM_MARKUP = ("ref_id", "part", "citing_id", "citing_year", "kind", "text", "has_inherited_authors")
_TAGGABLE = frozenset(PARSED_REFERENCES.schema.names) - set(_NOT_FROM_MARKUP)
_WORDS = ("authors", "editors", "collaboration", "title", "container", "publisher", "other_information")
_NUMBERS = ("year", "volume", "issue", "first_page", "last_page", "article_number")
_NO_LETTER = re.compile(r"[\W_]+")


def _year(value: str) -> int | None:
    found = re.search(r"(?<!\d)[12]\d{3}(?!\d)", value)
    return int(found[0]) if found else None


_CLEANERS = {"year": _year, "doi": clean_doi, "arxiv_id": clean_arxiv_id}


def read_tags(stored: str) -> Row:
    """The usable fields in a value of tagged_fields."""
    tags = {}
    for name, value in json.loads(stored).items():
        if name == "other_dois":
            tags[name] = [doi for doi in map(clean_doi, value or ()) if doi]
        elif name in _TAGGABLE and value is not None:
            tags[name] = _CLEANERS.get(name, str.strip)(str(value))
    return {name: value for name, value in tags.items() if value}


def names_one_work(tags: Row) -> bool:
    return "title" in tags or "container" in tags


def with_tags(fields: pa.Table, places: np.ndarray, tags: list[Row]) -> pa.Table:
    """Lays each entry's tags over what was read from its text."""
    fields = fields.append_column("record_id", pa.nulls(len(fields), pa.string()))
    read = fields.take(places).to_pylist()
    return replace_rows(fields, places, [_overlaid(row, own) for row, own in zip(read, tags, strict=True)])


def _overlaid(row: Row, tags: Row) -> Row:
    _drop_what_tags_claim(row, tags)
    if "authors" in tags or "collaboration" in tags or not (row["authors"] or row["collaboration"]):
        people = tags.get("authors") or row["authors"]
        row["first_author_family"] = re.split("[,;]", people)[0] if people else tags.get("collaboration")
    dois = [tags.get("doi"), row["doi"], *tags.get("other_dois", ()), *(row["other_dois"] or ())]
    doi, *others = [doi for doi in dict.fromkeys(dois) if doi] or [None]
    return row | tags | {"doi": doi, "other_dois": others or None}


def _drop_what_tags_claim(row: Row, tags: Row) -> None:
    """The labeller must not offer, under another name, words or a number that the markup has already named."""
    words = [_squashed(tags[name]) for name in _WORDS if name in tags]
    families = [
        _squashed(tags[name].partition(",")[0]) for name in ("authors", "editors", "collaboration") if name in tags
    ]
    for name in _WORDS:
        if row[name] and name not in tags:
            is_people = name in ("authors", "editors")
            guess = _squashed(row[name].partition(",")[0] if is_people else row[name])
            is_claimed = any(guess in known or (len(known) > 5 and known in guess) for known in words)
            if is_claimed or (is_people and guess in families):
                row[name] = None
    numbers = {str(tags[name]) for name in _NUMBERS if name in tags}
    for name in _NUMBERS:
        if name not in tags and str(row[name]) in numbers:
            row[name] = None


def _squashed(text: str) -> str:
    return _NO_LETTER.sub("", text).lower()
