"""The fields of references that are written as running text, each citing one work."""

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.parsing.ditto import with_stand_ins
from refpipe.parsing.identifiers import IDENTIFIERS, MAY_HOLD_IDENTIFIER, find_identifiers
from refpipe.parsing.labeller.model import Model, load
from refpipe.parsing.labeller.spans import label
from refpipe.parsing.normalisers import extract, normalise
from refpipe.parsing.rows import only_matching
from refpipe.parsing.tidy import on_one_line, without_list_label
from refpipe.text.columns import map_distinct

# It goes out of the text with the id that follows it, but stands where a journal would.
_PREPRINT_SERVER = r"(?i)(?P<server>arxiv e-?prints)"


def read_fields(texts: pa.Array, model: Model | None = None) -> pa.Table:
    """One row for each decoded text, named as in parsed_references, and with the column `ditto`."""
    found = map_distinct(only_matching(texts, MAY_HOLD_IDENTIFIER), find_identifiers, IDENTIFIERS)
    identifiers = {field.name: pc.struct_field(found, field.name) for field in IDENTIFIERS}
    rest = on_one_line(without_list_label(pc.coalesce(identifiers.pop("rest"), texts)))
    readable, ditto = with_stand_ins(rest)
    fields = normalise(label(readable, model or load()), rest)
    fields["container"] = pc.coalesce(fields["container"], extract(texts, _PREPRINT_SERVER))
    return pa.table({"text": on_one_line(texts), "ditto": ditto} | fields | identifiers)
