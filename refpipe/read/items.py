"""What a reader yields, and how a format describes itself."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import pyarrow as pa

from refpipe.read.source import Source


class Entry(NamedTuple):
    """An entry with more to it than its string."""

    raw: str
    key: str | None = None
    clean_text: str | None = None
    fields: dict[str, Any] | None = None  # what its markup names, under the column names of parsed_references
    kind: str | None = None  # where it differs from its list's


@dataclass
class Record:
    """A work, and the entries of its reference list."""

    work: dict[str, Any]  # under the column names of works; without a work_id, one is made from the fields
    entries: Sequence[str | Entry] = ()
    kind: str | None = None  # of the entries, as in raw_references
    id_origin: str = "source"  # user, ut or source
    revised: str | None = None  # if the latest record with this id replaces the others: its date, as text that sorts
    updated: str | None = None  # the same, where only a shared catalogue lets the latest replace the others


@dataclass
class Deletion:
    """Ends the records with this id and a `revised` that came before."""

    work_id: str


@dataclass
class Bibliography:
    """A reference list whose citing work has no record. Without a citing_id, one is made from the file."""

    entries: Sequence[str | Entry]
    kind: str | None = None
    citing_id: str | None = None
    citing_year: int | None = None


@dataclass
class WorkRows:
    """A batch of a table of works, already cleaned. Its work_ids are the user's."""

    rows: pa.Table


@dataclass
class ReferenceRows:
    """A batch of a table of references: raw, and any of ref_id, citing_id and citing_year."""

    rows: pa.Table
    list_digests: Mapping[str | None, str] | None = None  # of each citing_id's whole list, if there is no ref_id


@dataclass
class Problem:
    """Something that could not be read. It becomes a row of input_problems."""

    cause: str
    line: int | None = None
    text: str | None = None


@dataclass
class Notice:
    """A warning for the user about a file that was read."""

    text: str


Item: TypeAlias = Record | Deletion | Bibliography | WorkRows | ReferenceRows | Problem | Notice


@dataclass(frozen=True)
class Format:
    """`read` raises InputError, with the cause alone, if the file as a whole is unusable."""

    name: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source], Iterator[Item]]
