"""Between users' DataFrames and refpipe's tables."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.errors import InputError
from refpipe.read.limits import REFERENCE_CHARACTERS
from refpipe.read.table.cells import cell_text, cleaned, text_column
from refpipe.read.table.columns import REFERENCE_NAMES, WORK_NAMES, Names, columns_among, header_names
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.text.columns import filled, whole


def references_from(references: Iterable[str] | pd.DataFrame) -> pa.Table:
    """Without a ref_id column, a reference's id is its place, from 0."""
    if not isinstance(references, pd.DataFrame):
        references = pd.DataFrame(
            {"raw": [references] if isinstance(references, str) else list(references)}, dtype=object
        )
    rows = _columns(references, REFERENCE_NAMES, "ref_id")
    if "raw" not in rows.column_names:
        raise InputError(f"the references need a column 'raw', and have: {', '.join(map(str, references.columns))}")
    for at in np.flatnonzero(pc.utf8_length(filled(rows["raw"])).to_numpy() > REFERENCE_CHARACTERS)[:1]:
        raise InputError(f"the reference in row {at} is longer than the limit of {REFERENCE_CHARACTERS:,} characters")
    lists = filled(RAW_REFERENCES.conform(rows)["citing_id"]).to_pandas()
    positions = lists.groupby(lists).cumcount().to_numpy() + 1
    return RAW_REFERENCES.conform(rows.append_column("position", pa.array(positions)))


def has_own_ids(references: Iterable[str] | pd.DataFrame) -> bool:
    if not isinstance(references, pd.DataFrame):
        return False
    return "ref_id" in columns_among(
        header_names(map(str, [*references.columns, references.index.name])), REFERENCE_NAMES
    )


def works_from(works: pd.DataFrame) -> pa.Table:
    """Without a work_id column, a work's id is its place, from 0."""
    rows = _columns(works, WORK_NAMES, "work_id")
    if len(works) and rows.num_columns < 2:
        raise InputError(f"the works have none of the columns {', '.join(WORKS.schema.names[1:14])}")
    return WORKS.conform(rows)


def to_frame(rows: pa.Table) -> pd.DataFrame:
    return rows.to_pandas(types_mapper={pa.int32(): pd.Int64Dtype(), pa.int64(): pd.Int64Dtype()}.get)


def _columns(frame: pd.DataFrame, wanted: Names, id_name: str) -> pa.Table:
    """The frame's columns, named and cleaned as a file's are. An index that is named like the id is one of them."""
    names = header_names(map(str, frame.columns))
    columns = {column: _text(frame.iloc[:, names.index(name)]) for column, name in columns_among(names, wanted).items()}
    if id_name not in columns:
        is_id = id_name in columns_among([str(frame.index.name)], wanted)
        columns[id_name] = _text(pd.Series(frame.index if is_id else range(len(frame))))
    rows = cleaned(pa.table(columns))
    ids = rows[id_name].to_pandas()
    if ids.isna().any():
        raise InputError(f"row {ids.isna().idxmax()} has no {id_name}")
    if ids.duplicated().any():
        raise InputError(f"the {id_name} '{ids[ids.duplicated()].iloc[0]}' stands in more than one row")
    return rows


def _text(column: pd.Series) -> pa.Array:
    try:
        return text_column(whole(pa.array(column, from_pandas=True)))
    except (pa.ArrowException, UnicodeEncodeError, OverflowError):  # values of mixed types, or half a surrogate pair
        texts = [cell_text(value).encode(errors="replace").decode() for value in column]
        return pa.array(texts, pa.string(), mask=column.isna().to_numpy())
