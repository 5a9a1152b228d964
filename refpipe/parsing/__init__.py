"""From entries of reference lists to their fields."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.parsing.cr import parse_cr
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.text.columns import filled


def parse_references(raw: pa.Table) -> pa.Table:
    """Turns rows of raw_references into rows of parsed_references, in the same order. No entry is dropped."""
    distinct = pc.dictionary_encode(filled(raw["raw"]))
    fields = parse_cr(distinct.dictionary).take(distinct.indices)
    return PARSED_REFERENCES.conform(
        {
            **{name: fields[name] for name in fields.column_names},
            "ref_id": raw["ref_id"],
            "citing_id": raw["citing_id"],
            "citing_year": raw["citing_year"],
            "part": np.ones(len(raw), np.int32),
            "kind": pa.repeat("cr", len(raw)),
        }
    )
