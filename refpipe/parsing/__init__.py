"""From entries of reference lists to their fields."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.parsing.cr import parse_cr
from refpipe.parsing.tagged import read_tags, with_tags
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.text.columns import blank_to_null, filled, flags, map_distinct, matches, whole
from refpipe.text.cr_strings import looks_like_cr, may_be_cr
from refpipe.text.identifiers import clean_arxiv_id, clean_doi
from refpipe.text.latex import LATEX_PATTERN

_ID_COLUMNS = {
    "doi": ("doi", clean_doi),
    "arxiv": ("arxiv_id", clean_arxiv_id),
    "pmid": ("pmid", None),
    "bibcode": ("bibcode", None),
}


def parse_references(raw: pa.Table) -> pa.Table:
    """Turns rows of raw_references into rows of parsed_references, in the same order. No entry is dropped."""
    kinds = _kinds(raw)
    raw = raw.set_column(raw.column_names.index("kind"), "kind", kinds)
    is_cr, is_id = flags(pc.equal(kinds, "cr")), flags(pc.equal(kinds, "id"))
    ways = ((is_cr, _parse_cr), (is_id, _parse_ids), (~is_cr & ~is_id, _parse_written))
    tables, rows = [], []
    for chosen, parse in ways:
        if chosen.any():
            entries = raw if chosen.all() else raw.filter(chosen)
            fields, entry = parse(entries)
            own = entries.select(["ref_id", "citing_id", "citing_year", "kind"]).take(entry)
            columns = {"part": np.ones(len(entry), np.int32), **_columns(fields), **_columns(own)}
            tables.append(PARSED_REFERENCES.conform(columns))
            rows.append(np.flatnonzero(chosen)[entry])
    if len(tables) < 2:
        return tables[0] if tables else PARSED_REFERENCES.empty()
    return pa.concat_tables(tables).take(np.argsort(np.concatenate(rows), kind="stable"))


def _kinds(raw: pa.Table) -> pa.Array:
    """The reader's word where it gave one, and otherwise what the string looks like."""
    kinds = whole(raw["kind"])
    if not kinds.null_count:
        return kinds
    strings = pc.dictionary_encode(_printed(raw))
    codes = strings.indices.to_numpy()
    is_cr = looks_like_cr(strings.dictionary)[codes]
    if not is_cr.all():
        names = pc.binary_join_element_wise(filled(raw["source_file"]), filled(raw["citing_id"]), "\n")
        lists = pc.dictionary_encode(names).indices.to_numpy()
        is_among_cr = (2 * np.bincount(lists, is_cr) >= np.bincount(lists))[lists]
        is_cr |= is_among_cr & may_be_cr(strings.dictionary)[codes]
    is_latex = ~is_cr & matches(strings.dictionary, LATEX_PATTERN)[codes]
    return pc.coalesce(kinds, pa.array(["text", "cr", "latex"]).take(is_cr + 2 * is_latex))


def _printed(entries: pa.Table) -> pa.Array:
    return filled(pc.coalesce(blank_to_null(entries["clean_text"]), entries["raw"]))


def _columns(table: pa.Table) -> dict[str, pa.ChunkedArray]:
    return dict(zip(table.column_names, table.columns, strict=True))


# Each way returns the fields of the cited works, and for each of them its entry's place.


def _parse_cr(entries: pa.Table) -> tuple[pa.Table, np.ndarray]:
    distinct = pc.dictionary_encode(_printed(entries))
    fields = parse_cr(distinct.dictionary).take(distinct.indices)
    tagged = np.flatnonzero(flags(pc.is_valid(entries["tagged_fields"])))
    if len(tagged):
        tags = [read_tags(stored)[0][1] for stored in entries["tagged_fields"].take(tagged).to_pylist()]
        fields = with_tags(fields, tagged, tags, is_guessed=False)
    return fields, np.arange(len(entries))


def _parse_ids(entries: pa.Table) -> tuple[pa.Table, np.ndarray]:
    ids = pc.utf8_trim_whitespace(filled(entries["raw"]))
    fields = {"text": ids, "record_id": blank_to_null(ids)}
    for scheme, (column, clean) in _ID_COLUMNS.items():
        values = pc.struct_field(pc.extract_regex(ids, rf"(?i)^{scheme}:\s*(?P<value>.+)"), "value")
        fields[column] = map_distinct(values, clean) if clean else values
    return pa.table(fields), np.arange(len(entries))


def _parse_written(entries: pa.Table) -> tuple[pa.Table, np.ndarray]:
    # Imported here, so that a run on CR strings alone does not pay for the labeller.
    from refpipe.parsing.written import parse_written

    return parse_written(entries, _printed(entries))
