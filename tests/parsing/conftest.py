import json

import pytest

from refpipe.parsing import parse_references
from refpipe.tables.inputs import RAW_REFERENCES


@pytest.fixture(scope="session")
def parse():
    """Parses one reference list. An entry is a string, or a dict of columns of raw_references."""

    def run(*entries):
        rows = []
        for position, entry in enumerate(entries, 1):
            row = {"ref_id": f"r{position}", "citing_id": "paper", "position": position}
            row |= entry if isinstance(entry, dict) else {"raw": entry}
            rows.append(row | {"tagged_fields": json.dumps(row["tags"]) if "tags" in row else None})
        return parse_references(RAW_REFERENCES.from_rows(rows)).to_pylist()

    return run


@pytest.fixture(scope="session")
def check(parse):
    """Asserts that a string cites one work, with these fields."""

    def run(text, wanted):
        (work,) = parse(text)
        assert {name: work[name] for name in wanted} == wanted

    return run
