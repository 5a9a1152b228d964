"""The works that references are matched against: their fields and their index."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.index import MOST_WORKS, Hits, Index, Layer, Postings, build_index, entries_for, look_up
from refpipe.catalogue.keys import Keys, reference_keys, work_keys
from refpipe.compare.fields import work_fields
from refpipe.compare.journals import full_names
from refpipe.compare.memory import row_hashes
from refpipe.compare.pairs import Pairs, Side
from refpipe.compare.repairs import repaired
from refpipe.errors import InputError
from refpipe.tables.graph import WORKS
from refpipe.text.columns import whole
from refpipe.text.threads import in_threads
from refpipe.text.tokens import hashed, mixed

_BATCH_ROWS = 100_000
T = TypeVar("T")


@dataclass(eq=False)
class Catalogue:
    fields: pa.Table  # in one chunk, so that taking rows copies only those
    index: Index
    _derived: dict[Callable[..., Any], Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.fields)

    def rows_of(self, work_ids: pa.Array) -> pa.Array:
        """Null for an id that no work has."""
        rows = self.held(Postings(self.index, hashed(work_ids)).works()[1])
        return pa.array(rows).take(pc.index_in(work_ids, whole(self.fields["work_id"].take(rows))))

    def held(self, rows: np.ndarray) -> np.ndarray:
        """The rows of `fields` for rows of the index."""
        return rows

    def indexed(self, rows: np.ndarray) -> np.ndarray:
        """The rows of the index for rows of `fields`."""
        return rows

    def versions(self, rows: np.ndarray, journals: Mapping[str, str]) -> np.ndarray:
        """For rows of the index, a hash that changes with anything that a comparison sees of the work."""
        works = self.fields.select(["version", "source", "abbrev"]).take(rows)
        known = (mixed(hashed(full_names(works[name], journals))) for name in ("source", "abbrev"))
        return sum(known, whole(works["version"]).to_numpy())

    def derived(self, compute: Callable[["Catalogue"], T]) -> T:
        """What a matcher learns from the whole catalogue, computed once in each process."""
        if compute not in self._derived:
            self._derived[compute] = compute(self)
        return self._derived[compute]

    def save(self, folder: Path) -> None:
        with pa.ipc.new_file(str(folder / "fields.arrow"), self.fields.schema) as writer:
            writer.write_table(self.fields)
        for name, array in self.index.layers[0]._asdict().items():
            np.save(folder / f"{name}.npy", array)


def keys_for(references: pa.Table) -> Iterable[Keys]:
    """All that the index is asked. `references` holds reference_fields."""
    return reference_keys(repaired(references, for_keys=True))


def hits_for(references: pa.Table, catalogue: Catalogue) -> Hits:
    return look_up(catalogue.index, keys_for(references), in_crowds=True)


def candidate_pairs(references: pa.Table, catalogue: Catalogue, hits: Hits | None = None) -> Pairs:
    """The pairs come in the references' order."""
    hits = hits or hits_for(references, catalogue)
    rows = catalogue.held(hits.work_rows)
    return Pairs(Side(references, hits.reference_rows), Side(catalogue.fields, rows), hits.votes)


def build_catalogue(works: pa.Table | Iterable[pa.Table]) -> Catalogue:
    """`works` holds rows of the works table, whole or in batches."""
    if isinstance(works, pa.Table):
        works = [works.slice(start, _BATCH_ROWS) for start in range(0, len(works), _BATCH_ROWS)]
    tables, entries, count = [], [], 0
    for fields in in_threads(lambda batch: work_fields(WORKS.conform(batch)), chain([WORKS.empty()], works)):
        entries.append(entries_for(work_keys(fields), count))
        tables.append(fields.append_column("version", pa.array(row_hashes(fields))))
        count += len(fields)
    if count > MOST_WORKS:
        raise InputError(f"the catalogue has {count:,} works, and the index holds at most {MOST_WORKS:,}")
    pa.default_memory_pool().release_unused()
    index = build_index(entries)
    return Catalogue(_in_one_chunk(tables), index)


def _in_one_chunk(tables: list[pa.Table]) -> pa.Table:
    """Empties `tables`, and joins a column at a time, so that only one is in memory twice."""
    columns = {name: [chunk for table in tables for chunk in table[name].chunks] for name in tables[0].column_names}
    schema = tables[0].schema
    tables.clear()
    joined = {}
    for item in schema:
        joined[item.name] = pa.chunked_array(columns.pop(item.name), item.type).combine_chunks()
        pa.default_memory_pool().release_unused()
    return pa.table(joined)


@lru_cache(maxsize=1)
def load_catalogue(folder: Path) -> Catalogue:
    """Maps a saved catalogue. A folder is written once, so its path is enough to cache by."""
    fields = pa.ipc.open_file(pa.memory_map(str(folder / "fields.arrow"))).read_all()
    arrays = (np.asarray(np.load(folder / f"{name}.npy", mmap_mode="r")) for name in Layer._fields)
    return Catalogue(fields, Index([Layer(*arrays)]))
