"""What an earlier run judged, by a hash of all that each judgement rests on. So recalling one equals making it."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.store.kept import read_kept, write_kept
from refpipe.text.columns import whole
from refpipe.text.tokens import hashed, mixed


class Memory:
    """Without a path it recalls nothing. A file that is missing or damaged only costs time."""

    def __init__(self, path: Path | None = None) -> None:
        self.path, self._new = path, list[pa.Table]()
        self._earlier = (path and read_kept(path)) or pa.table({"key": np.zeros(0, np.uint64)})
        self._keys = whole(self._earlier["key"]).to_numpy()
        self._is_recalled = np.zeros(len(self._keys), bool)

    def recall(self, keys: np.ndarray) -> tuple[np.ndarray, pa.Table | None]:
        """Which keys are known, and their values if any is."""
        if not len(self._keys):
            return np.zeros(len(keys), bool), None
        order, places = np.argsort(keys), np.empty(len(keys), np.int64)
        places[order] = np.searchsorted(self._keys[:-1], keys[order])  # in order, which spares the processor's cache
        is_known = self._keys[places] == keys
        self._is_recalled[places[is_known]] = True
        return is_known, self._earlier.take(places[is_known]) if is_known.any() else None

    def keep(self, keys: np.ndarray, **values: np.ndarray | pa.Array) -> None:
        if self.path and len(keys):
            self._new.append(pa.table({"key": keys} | values))

    def save(self) -> None:
        """What was neither recalled nor kept is forgotten."""
        if self.path and self._new:
            recalled = [self._earlier.filter(self._is_recalled)] if len(self._keys) else []
            rows = pa.concat_tables([*recalled, *self._new]).combine_chunks()
            write_kept(self.path, rows.take(np.argsort(rows["key"].to_numpy())))


def row_hashes(rows: pa.Table) -> np.ndarray:
    """Of strings, lists of strings, whole numbers and flags."""
    hashes = np.ones(len(rows), np.uint64)
    for column in map(whole, rows.columns):
        if pa.types.is_list(column.type):
            column = pc.binary_join(column, "\n")
        is_text = pa.types.is_string(column.type)
        hashes += hashed(column) if is_text else column.to_numpy(zero_copy_only=False).astype(np.uint64)
        hashes = mixed(hashes) + np.uint64(1)
    return hashes
