import pytest

from refpipe.tables import TABLES, sql


@pytest.fixture
def project_tables():
    """A connection with a project's tables, made from (ref_id, citing_id, raw) and from works' ids or fields."""

    def connect(references, works, *, merged=None, links=None, parsed=None, file="refs.csv"):
        works = [work if isinstance(work, dict) else {"work_id": work} for work in works]
        ids = {work["work_id"]: work["work_id"] for work in works} | (merged or {})
        raw = [
            {"ref_id": ref_id, "citing_id": citing_id, "raw": text, "text": text, "position": at, "part": 1}
            for at, (ref_id, citing_id, text) in enumerate(references, 1)
        ]
        linked = [(row, (links or {}).get(row["ref_id"])) for row in raw]
        rows = {
            "works": works,
            "work_ids": [{"source_id": source_id, "work_id": work_id} for source_id, work_id in ids.items()],
            "raw_references": [row | {"source_file": file} for row in raw],
            "parsed_references": [row | (parsed or {}).get(row["ref_id"], {}) for row in raw],
            "resolved_links": [
                row | {"work_id": work_id, "status": "resolved" if work_id else "unresolved", "matcher": "m"}
                for row, work_id in linked
            ],
        }
        database = sql.connect()
        for name, values in rows.items():
            database.register(name, TABLES[name].from_rows(values))
        return database

    return connect
