"""Between users' DataFrames and refpipe's tables."""

from collections.abc import Iterable

import pandas as pd
import pyarrow as pa

from refpipe.errors import InputError
from refpipe.read.plain_table import cleaned
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import RAW_REFERENCES


def references_from(references: Iterable[str] | pd.DataFrame) -> pa.Table:
    """Without a ref_id column, a reference's id is its place, from 0."""
    if not isinstance(references, pd.DataFrame):
        references = pd.DataFrame({"raw": [references] if isinstance(references, str) else list(references)})
    rows = _text_columns(references, {"ref_id", "citing_id", "citing_year", "raw"}, "ref_id")
    if "raw" not in rows.column_names:
        raise InputError("the references need a column 'raw'")
    return RAW_REFERENCES.conform(cleaned(rows))


def works_from(works: pd.DataFrame) -> pa.Table:
    """Without a work_id column, a work's id is its place, from 0."""
    rows = _text_columns(works, set(WORKS.schema.names) - {"other_ids"}, "work_id")
    if len(works) and rows.num_columns < 2:
        raise InputError(f"the works have none of the columns {', '.join(WORKS.schema.names[1:14])}")
    return WORKS.conform(cleaned(rows))


def to_frame(rows: pa.Table) -> pd.DataFrame:
    return rows.to_pandas(types_mapper={pa.int32(): pd.Int64Dtype(), pa.int64(): pd.Int64Dtype()}.get)


def _text_columns(frame: pd.DataFrame, names: set[str], id_name: str) -> pa.Table:
    wanted = {str(name).lower(): frame[name] for name in frame.columns if str(name).lower() in names}
    columns = {name: [_text(value) for value in column] for name, column in wanted.items()}
    ids = pd.Series(columns.setdefault(id_name, [str(place) for place in range(len(frame))]))
    if ids.isna().any():
        raise InputError(f"row {ids.isna().idxmax()} has no {id_name}")
    if ids.duplicated().any():
        raise InputError(f"the {id_name} '{ids[ids.duplicated()].iloc[0]}' stands in more than one row")
    return pa.table({name: pa.array(values, pa.string()) for name, values in columns.items()})


def _text(value: object) -> str | None:
    if isinstance(value, list | tuple):
        return "; ".join(map(str, value))
    if pd.isna(value) is True:
        return None
    # pandas turns a column of whole numbers into floats as soon as one is missing.
    text = str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
    return text.encode(errors="replace").decode()
