"""raw_references to parsed_references."""

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.parsing import parse_references
from refpipe.stages.checks import no_reference_lost
from refpipe.stages.stage import Run, Stage
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import PARSED_REFERENCES


def parsed_rows_of(run: Run, ref_ids: pa.ChunkedArray) -> pa.Table:
    wanted = pc.unique(ref_ids)
    return pa.concat_tables(
        rows.filter(pc.is_in(rows["ref_id"], wanted)) for rows in run.store.batches(PARSED_REFERENCES)
    )


def _parse(run: Run) -> None:
    run.map_chunks(PARSED_REFERENCES, parse_references, [RAW_REFERENCES])


STAGES = (
    Stage("parse", _parse, (PARSED_REFERENCES,), (RAW_REFERENCES.name,), (no_reference_lost(PARSED_REFERENCES),)),
)
