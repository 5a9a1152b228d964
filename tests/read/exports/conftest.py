from collections import defaultdict
from typing import NamedTuple

import pytest

from refpipe.read import read_source
from refpipe.read.source import Source


class Read(NamedTuple):
    works: list
    references: list
    problems: list
    notices: list

    @property
    def raws(self):
        return [row["raw"] for row in self.references]

    @property
    def counts(self):
        return tuple(map(len, self))

    def work(self, names, at=0):
        return [self.works[at][name] for name in names.split()]


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads a path, or text or bytes as a file of the given name."""
    folder = tmp_path_factory.mktemp("files")

    def run(content, name="file.txt", works_only=False):
        path = content
        if isinstance(content, str | bytes):
            path = folder / name
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        rows = defaultdict(list)
        for table, batch in read_source(Source(path, path.name, works_only=works_only)):
            rows[table.name] += batch.to_pylist()
        notices = [row["text"] for row in rows["notices"]]
        return Read(rows["source_records"], rows["listed_references"], rows["input_problems"], notices)

    return run
