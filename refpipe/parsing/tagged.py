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
_PEOPLE = ("authors", "editors")
_PRINTED = (
    *("title", "container", *_PEOPLE, "collaboration", "publisher", "other_information"),
    *("year", "volume", "issue", "first_page", "article_number"),
)
_WORD = re.compile(r"[^\W\d_]+|\d+")


def _year(value: str) -> int | None:
    found = re.search(r"(?<!\d)[12]\d{3}(?!\d)", value)
    return int(found[0]) if found else None


_CLEANERS = {"year": _year, "doi": clean_doi, "arxiv_id": clean_arxiv_id}


def read_tags(stored: str) -> list[tuple[str | None, Row]]:
    """The works in a value of tagged_fields: each one's own text if there are several, and its usable fields."""
    fields = json.loads(stored)
    return [(part["text"], _usable(part)) for part in fields.get("parts", ())] or [(None, _usable(fields))]


def _usable(fields: Row) -> Row:
    tags: Row = {}
    for name, value in fields.items():
        if name == "other_dois":
            tags[name] = [doi for doi in map(clean_doi, value or ()) if doi]
        elif name in _TAGGABLE and value is not None:
            tags[name] = _CLEANERS.get(name, str.strip)(str(value))
    return {name: value for name, value in tags.items() if value}


def names_one_work(tags: Row) -> bool:
    return "title" in tags or "container" in tags


def with_tags(fields: pa.Table, places: np.ndarray, tags: list[Row], *, is_guessed: bool = True) -> pa.Table:
    """Lays each entry's tags over what was read from its text, which the labeller may have guessed."""
    for name in sorted(_TAGGABLE.difference(fields.column_names)):
        fields = fields.append_column(name, pa.nulls(len(fields), PARSED_REFERENCES.schema.field(name).type))
    rows = fields.take(places).to_pylist()
    for row, own in zip(rows, tags, strict=True):
        if is_guessed:
            _drop_what_tags_claim(row, own)
        row |= _overlaid(row, own)
    return replace_rows(fields, places, rows)


def _overlaid(row: Row, tags: Row) -> Row:
    if "authors" in tags:
        row["first_author_family"] = re.split("[,;]", tags["authors"])[0]
    elif not row["authors"]:
        row["first_author_family"] = tags.get("collaboration") or row["collaboration"]
    dois = [tags.get("doi"), row["doi"], *tags.get("other_dois", ()), *(row["other_dois"] or ())]
    doi, *others = [doi for doi in dict.fromkeys(dois) if doi] or [None]
    return row | tags | {"doi": doi, "other_dois": others or None}


def _drop_what_tags_claim(row: Row, tags: Row) -> None:
    """The labeller may only fill a field with words of the text that the markup has not named already."""
    guessed = [name for name in _PRINTED if row[name] and name not in tags]
    if not guessed:
        return
    unclaimed = _words(row["text"])
    for name in _PRINTED:
        if name in tags:
            for value in _telling_values(name, tags[name]):
                unclaimed = unclaimed.replace(_words(value), " | ", 1)
    for name in guessed:
        if _words(_telling_values(name, row[name])[0]) not in unclaimed:
            row[name] = None
    if not (row["first_page"] or "first_page" in tags):
        row["last_page"] = None


def _telling_values(name: str, value: object) -> list[str]:
    """Of people, the family names: the rest is printed in too many ways."""
    return [person.partition(",")[0] for person in str(value).split(";")] if name in _PEOPLE else [str(value)]


def _words(text: str) -> str:
    return f" {' '.join(_WORD.findall(text.lower()))} "
