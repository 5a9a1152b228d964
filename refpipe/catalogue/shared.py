"""Reading a catalogue that projects share."""

import shlex
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.folder import File, Manifest, check_files, path_of, reading
from refpipe.catalogue.index import Index, Postings
from refpipe.catalogue.layers import index_stamp, map_index
from refpipe.catalogue.records import read_records
from refpipe.catalogue.works import Catalogue
from refpipe.compare.fields import work_fields
from refpipe.errors import InputError
from refpipe.tables.graph import WORKS
from refpipe.text.columns import Strings, flags, whole
from refpipe.text.tokens import hashed, mixed


@dataclass(frozen=True)
class SharedCatalogue:
    """One state of the catalogue, which can be sent to workers. A row is a record's number in it."""

    folder: Path
    manifest: Manifest

    def gone(self) -> np.ndarray:
        file = self.manifest.gone
        return np.frombuffer(path_of(self.folder, file).read_bytes() if file else b"", np.uint8)

    def index(self, layers: tuple[File, ...]) -> Index:
        return map_index(self.folder, layers, self.gone())

    @cached_property
    def keys(self) -> Index:
        """Mapped once, since mapping a page again costs as much as reading it."""
        return self.index(self.manifest.keys)

    def __reduce__(self) -> tuple[type, tuple[Path, Manifest]]:
        return SharedCatalogue, (self.folder, self.manifest)

    def records(self, rows: np.ndarray, *, with_bulky: bool = False) -> pa.Table:
        return read_records(self.folder, self.manifest.parts, rows, with_bulky=with_bulky)

    def rows_of(self, work_ids: pa.Array) -> np.ndarray:
        """Of those of the works that it has, in its own order."""
        rows = np.unique(Postings(self.index(self.manifest.ids), hashed(work_ids)).works()[1])
        return rows[flags(pc.is_in(self.records(rows)["work_id"], work_ids))]


@contextmanager
def open_catalogue(folder: Path) -> Iterator[SharedCatalogue]:
    """Raises InputError if it is missing, damaged, newer or in need of a new index."""
    with reading(folder) as manifest:
        check_files(folder, manifest.files)
        if manifest.index_stamp != index_stamp():
            raise InputError(f"{folder}: {outdated_index(folder)}")
        yield SharedCatalogue(folder, manifest)


def outdated_index(folder: Path) -> str:
    return (
        "the catalogue's index is from another release of refpipe. Its records are whole, and "
        f"'refpipe catalogue add {shlex.quote(str(folder))}' indexes them again without the original files"
    )


class Excerpt(Catalogue):
    """A shared catalogue as a matcher sees it: the whole index, and the fields of the works that it has led to."""

    def __init__(self, shared: SharedCatalogue) -> None:
        super().__init__(work_fields(WORKS.empty()), shared.keys)
        self.shared = shared
        self.rows = np.zeros(0, np.int64)  # in the shared catalogue, for each row of `fields`

    def __len__(self) -> int:
        return self.shared.manifest.works

    def held(self, rows: np.ndarray) -> np.ndarray:
        if len(new := np.setdiff1d(rows, self.rows)):
            self.fields = pa.concat_tables([self.fields, work_fields(self.shared.records(new))]).combine_chunks()
            self.rows = np.append(self.rows, new)
        order = np.argsort(self.rows)
        return order[np.searchsorted(self.rows, rows, sorter=order)]

    def indexed(self, rows: np.ndarray) -> np.ndarray:
        return self.rows[rows]

    def versions(self, rows: np.ndarray, journals: Mapping[str, str]) -> np.ndarray:
        """A stored record never changes, so its place is enough, and it need not be read."""
        parts = self.shared.manifest.parts
        part = np.searchsorted(np.cumsum([part.items for part in parts]), rows, "right")
        return mixed(hashed(pa.array([part.name for part in parts], pa.string()))[part] + rows.astype(np.uint64))

    def rows_with(self, work_ids: Strings) -> np.ndarray:
        """The shared catalogue's rows for works that are held."""
        return self.rows[flags(pc.is_in(self.fields["work_id"], whole(work_ids)))]
