"""From preprints to their published versions."""

from collections.abc import Callable, Iterable, Sequence

import pyarrow as pa

from refpipe.compare.kinds import is_preprint
from refpipe.graph.rulings import Ruling
from refpipe.graph.versions.candidates import candidate_pairs
from refpipe.graph.versions.decide import decide_links
from refpipe.graph.versions.model import VersionModel
from refpipe.tables.graph import VERSION_LINKS, WORKS


def link_versions(works: Callable[[], Iterable[pa.Table]], rulings: Sequence[Ruling] = ()) -> pa.Table:
    """Rows of version_links. `works` gives batches of works, and only the preprints among them stay in memory.

    A ruling names a preprint first, and then a published work that `works` holds.
    """
    preprints = pa.concat_tables([WORKS.empty(), *(batch.filter(is_preprint(batch)) for batch in works())])
    if not len(preprints):
        return VERSION_LINKS.empty()
    pairs = candidate_pairs(preprints, (batch.filter(~is_preprint(batch)) for batch in works()))
    return decide_links(preprints["work_id"].to_pylist(), pairs, VersionModel.shipped(), rulings)
