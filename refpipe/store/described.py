"""Each chunk of parsed_references as linking and grouping compare it: worked out once, and kept for reruns."""

from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from refpipe.graph.outer.spellings import with_spellings
from refpipe.match.candidates import questions
from refpipe.match.rematching import with_asked_keys
from refpipe.store.kept import read_kept, write_kept


@dataclass(frozen=True)
class DescribedChunk:
    path: Path  # of the parsed chunk, which never changes
    folder: Path

    @property
    def name(self) -> str:
        return self.path.stem

    def parsed(self, columns: list[str] | None = None) -> pa.Table:
        return pq.ParquetFile(self.path).read(columns, use_threads=False)

    def described(self, columns: list[str] | None = None) -> pa.Table:
        rows = read_kept(self.folder / self.name, columns)
        if rows is None:
            rows = self.describe(self.parsed())
        return rows.select(columns) if columns else rows

    def describe(self, parsed: pa.Table) -> pa.Table:
        rows = with_asked_keys(with_spellings(parsed, questions(parsed)))
        write_kept(self.folder / self.name, rows)
        return rows


def keep_described(folder: Path, path: Path, parsed: pa.Table) -> None:
    DescribedChunk(path, folder).describe(parsed)
