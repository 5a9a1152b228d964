"""From each reference's string to its fields."""

from functools import partial

from refpipe.assets import checks
from refpipe.assets.wiring.declare import yearly_asset
from refpipe.parsing import parse_references
from refpipe.store.described import keep_described
from refpipe.store.files import keep_only
from refpipe.store.run import Run
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import PARSED_REFERENCES


@yearly_asset(PARSED_REFERENCES, deps=[RAW_REFERENCES], checks=[checks.no_reference_lost(PARSED_REFERENCES)])
def parsed_references(run: Run) -> None:
    """The fields of each work that an entry cites."""
    describe = partial(keep_described, run.project.described)
    run.map_chunks(PARSED_REFERENCES, parse_references, {RAW_REFERENCES: None}, afterwards=describe)
    keep_only(run.project.described, {path.stem for path in run.store.paths(PARSED_REFERENCES)})
