"""What an earlier run judged, by a hash of all that each judgement rests on. So recalling one equals making it."""

from contextlib import suppress
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from refpipe.store.files import replacing
from refpipe.text.columns import whole
from refpipe.text.tokens import hashed, mixed


class Memory:
    """Without a path it recalls nothing. A file that is missing or damaged only costs time."""

    def __init__(self, path: Path | None = None) -> None:
        self.path, self._earlier, self._kept = path, pa.table({"key": np.zeros(0, np.uint64)}), list[pa.Table]()
        if path:
            with suppress(OSError, ValueError):
                self._earlier = pq.ParquetFile(path, page_checksum_verification=True).read(use_threads=False)
        self._keys = whole(self._earlier["key"]).to_numpy()

    def recall(self, keys: np.ndarray) -> tuple[np.ndarray, pa.Table | None]:
        """Which keys are known, and their values if any is."""
        places = np.searchsorted(self._keys, keys)
        is_known = places < len(self._keys)
        is_known[is_known] = self._keys[places[is_known]] == keys[is_known]
        if not is_known.any():
            return is_known, None
        self._kept.append(self._earlier.take(places[is_known]))
        return is_known, self._kept[-1]

    def keep(self, keys: np.ndarray, **values: np.ndarray | pa.Array) -> None:
        if self.path:
            self._kept.append(pa.table({"key": keys} | values))

    def save(self) -> None:
        """What was neither recalled nor kept is forgotten."""
        if self.path and self._kept:
            with replacing(self.path) as beside:
                rows = pa.concat_tables(self._kept).sort_by("key")
                pq.write_table(rows, beside, use_dictionary=rows.column_names[1:], write_page_checksum=True)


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
