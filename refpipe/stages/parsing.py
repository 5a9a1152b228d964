"""raw_references to parsed_references."""

from refpipe.parsing import parse_references
from refpipe.stages.checks import no_reference_lost
from refpipe.stages.stage import Run, Stage
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import PARSED_REFERENCES


def _parse(run: Run) -> None:
    run.map_chunks(PARSED_REFERENCES, parse_references, [RAW_REFERENCES])


STAGES = (
    Stage("parse", _parse, (PARSED_REFERENCES,), (RAW_REFERENCES.name,), (no_reference_lost(PARSED_REFERENCES),)),
)
