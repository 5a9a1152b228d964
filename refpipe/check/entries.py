"""From the entries of bibliographies to their verdicts."""

import json
from collections import defaultdict

import pyarrow as pa

from refpipe.check.cited import Cited
from refpipe.check.results import Checked, Finding
from refpipe.check.sources import Sources
from refpipe.parsing import parse_references


def check_entries(raw: pa.Table, sources: Sources) -> list[Checked]:
    """`raw` holds rows of raw_references, whose ids need not be distinct."""
    raw = raw.set_column(0, "ref_id", pa.array(map(str, range(len(raw))), pa.string()))
    entries, parsed = raw.to_pylist(), parse_references(raw).to_pylist()
    cited = []
    for fields in parsed:
        entry = entries[int(fields["ref_id"])]
        is_exact = "title" in json.loads(entry["tagged_fields"] or "{}")
        cited.append(Cited(fields, entry["raw"] or "", is_exact))
    findings, texts = defaultdict[str, list[Finding]](list), defaultdict[str, list[str]](list)
    for one, found in zip(cited, sources.look_up(cited), strict=True):
        findings[one["ref_id"]].append(found)
        texts[one["ref_id"]].append(one["text"])
    return [
        Checked(
            *(entry["source_file"], entry["position"], entry["key"], entry["raw"] or ""),
            "; ".join(texts[entry["ref_id"]]) or entry["raw"] or "",
            findings[entry["ref_id"]],
        )
        for entry in entries
    ]
