"""Entries that people or typesetters wrote: plain text, LaTeX, and the text of XML and library entries."""

import json

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.parsing.dated_issues import with_dated_issues
from refpipe.parsing.ditto import inherit
from refpipe.parsing.free_text import read_fields
from refpipe.parsing.parts import split_into_parts
from refpipe.parsing.rows import Row, expanded
from refpipe.parsing.tagged import names_one_work, read_tags, with_tags
from refpipe.parsing.tidy import decoded
from refpipe.text.columns import flags, map_distinct, places, whole
from refpipe.text.latex import clean_latex

_CLEANED = pa.struct([("text", pa.string()), ("tags", pa.string())])


def parse_written(entries: pa.Table, printed: pa.Array) -> tuple[pa.Table, np.ndarray]:
    """The fields of each cited work, and the place of its entry."""
    is_source = pc.and_(pc.equal(whole(entries["kind"]), "latex"), pc.is_null(whole(entries["clean_text"])))
    cleaned = map_distinct(pc.if_else(is_source, printed, pa.scalar(None, pa.string())), _clean, _CLEANED)
    texts = pc.coalesce(pc.struct_field(cleaned, "text"), printed)
    stored = pc.coalesce(whole(entries["tagged_fields"]), pc.struct_field(cleaned, "tags"))
    texts, entry, tags = _as_tagged(texts, stored)

    may_split = np.ones(len(texts), bool)
    may_split[[place for place, fields in tags.items() if names_one_work(fields)]] = False
    parts, source = split_into_parts(decoded(texts), may_split)
    entry = entry[source]
    distinct = pc.dictionary_encode(parts)
    fields = read_fields(distinct.dictionary).take(distinct.indices)
    fields = fields.append_column("part", pa.array(places(entry) + 1, pa.int32()))
    fields = with_tags(fields, np.searchsorted(source, list(tags)), list(tags.values()))
    return with_dated_issues(inherit(fields, _follows(entries)[entry] | (places(entry) > 0))), entry


def _as_tagged(texts: pa.Array, stored: pa.Array) -> tuple[pa.Array, np.ndarray, dict[int, Row]]:
    """A text for each work that the markup sets apart, the place of its entry, and the tags by the text's place."""
    tagged = np.flatnonzero(flags(pc.is_valid(stored)))
    works = [read_tags(value) for value in stored.take(tagged).to_pylist()]
    own_texts = [
        [own or text for own, _ in found] for text, found in zip(texts.take(tagged).to_pylist(), works, strict=True)
    ]
    texts, entry = expanded(texts, tagged, own_texts)
    tags = [fields for found in works for _, fields in found]
    return texts, entry, dict(zip(np.flatnonzero(np.isin(entry, tagged)).tolist(), tags, strict=True))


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
