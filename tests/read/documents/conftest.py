from typing import NamedTuple

import pytest

from refpipe.read.formats import documents
from refpipe.read.items import Bibliography, Notice, Problem, Record
from refpipe.read.source import Source

FORMATS = (*documents.BINARY_FORMATS, *documents.FORMATS, documents.LAST_RESORT)


class Read(NamedTuple):
    items: list

    @property
    def entries(self):
        return [entry for item in self.items if isinstance(item, Record | Bibliography) for entry in item.entries]

    @property
    def texts(self):
        return [entry if isinstance(entry, str) else entry.clean_text or entry.raw for entry in self.entries]

    @property
    def works(self):
        return [item.work for item in self.items if isinstance(item, Record)]

    @property
    def problems(self):
        return [item for item in self.items if isinstance(item, Problem)]

    @property
    def notices(self):
        return [item.text for item in self.items if isinstance(item, Notice)]


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads text or bytes as a file. None if it is in no format of documents."""
    folder = tmp_path_factory.mktemp("documents")

    def read_file(content, name="file", is_named=True):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode(errors="replace"))
        source = Source(folder / name, name, is_named)
        found = next((each for each in FORMATS if each.recognises(source)), None)
        return found and Read(list(found.read(source)))

    return read_file
