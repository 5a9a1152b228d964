"""Entries that people or typesetters wrote: plain text, LaTeX, and the text of XML and library entries."""

import json

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.parsing.ditto import inherit
from refpipe.parsing.free_text import read_fields
from refpipe.parsing.parts import split_into_parts
from refpipe.parsing.rows import Row
from refpipe.parsing.tagged import names_one_work, read_tags, with_tags
from refpipe.parsing.tidy import decoded
from refpipe.text.columns import flags, map_distinct, places, whole
from refpipe.text.latex import clean_latex

_CLEANED = pa.struct([("text", pa.string()), ("tags", pa.string())])


def parse_written(entries: pa.Table, printed: pa.Array) -> tuple[pa.Table, np.ndarray]:
    """The fields of each cited work, and the place of its entry."""
    is_source = pc.and_(pc.equal(whole(entries["kind"]), "latex"), pc.is_null(whole(entries["clean_text"])))
    cleaned = map_distinct(pc.if_else(is_source, printed, pa.scalar(None, pa.string())), _clean, _CLEANED)
    texts = decoded(pc.coalesce(pc.struct_field(cleaned, "text"), printed))
    stored = pc.coalesce(whole(entries["tagged_fields"]), pc.struct_field(cleaned, "tags"))
    tagged = np.flatnonzero(flags(pc.is_valid(stored)))
    tags: dict[int, Row] = dict(zip(tagged.tolist(), map(read_tags, stored.take(tagged).to_pylist()), strict=True))

    may_split = np.ones(len(texts), bool)
    may_split[[entry for entry, fields in tags.items() if names_one_work(fields)]] = False
    parts, entry = split_into_parts(texts, may_split)
    distinct = pc.dictionary_encode(parts)
    fields = read_fields(distinct.dictionary).take(distinct.indices)
    fields = fields.append_column("part", pa.array(places(entry) + 1, pa.int32()))
    fields = with_tags(fields, np.searchsorted(entry, tagged), list(tags.values()))
    return inherit(fields, _follows(entries)[entry] | (places(entry) > 0)), entry


def _clean(source: str) -> tuple[str, str | None]:
    text, fields = clean_latex(source)
    return text, json.dumps(fields) if fields else None


def _follows(entries: pa.Table) -> np.ndarray:
    """Which entries come directly after the one above them, in the same list."""
    position = whole(entries["position"]).fill_null(-1).to_numpy()
    follows = np.append(False, position[1:] == position[:-1] + 1)
    for name in ("citing_id", "source_file"):
        values = whole(entries[name]).fill_null("")
        follows[1:] &= flags(pc.equal(values[1:], values[:-1]))
    return follows
