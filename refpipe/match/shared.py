"""The works of a shared catalogue that some references may cite.

They are copied and merged with the user's own records before links are chosen. So two records of one work are no
rivals, whichever holds them, and all that follows needs no shared catalogue.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.shared import Excerpt, SharedCatalogue
from refpipe.catalogue.works import candidate_pairs
from refpipe.compare.fields import reference_fields
from refpipe.compare.memory import Memory
from refpipe.errors import InputError
from refpipe.match.candidates import BATCH_ROWS, answers
from refpipe.match.matcher import Matcher
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import SOURCE_RECORDS


def check_matcher(matcher: Matcher) -> None:
    if matcher.policy.reads_all_works:
        raise InputError(
            f"the {matcher.name} matcher learns from every work, so it cannot use a shared catalogue; "
            "choose another matcher, or give it the works themselves"
        )


def candidate_rows(
    asked: pa.Table, shared: SharedCatalogue, matcher: Matcher, memory: Memory | None = None
) -> np.ndarray:
    """The catalogue's rows for the candidates that the matcher keeps for some questions, and for the citing works."""
    check_matcher(matcher)
    rows = [np.zeros(0, np.int64)]
    for start in range(0, len(asked), BATCH_ROWS):
        excerpt, batch = Excerpt(shared), asked.slice(start, BATCH_ROWS)
        found = answers(batch, excerpt, matcher, memory).flatten()
        rows += [excerpt.rows_with(found.field("work_id")), excerpt.rows_with(batch["citing_id"])]
    return np.unique(np.concatenate(rows))


def nearby_works(parsed: pa.Table, shared: SharedCatalogue) -> pa.Table:
    """Rows of works for every candidate of some references, even those that a matcher would turn down."""
    excerpt = Excerpt(shared)
    candidate_pairs(reference_fields(parsed), excerpt)
    return WORKS.conform(shared.records(np.sort(excerpt.rows), with_bulky=True))


def copied_records(shared: SharedCatalogue, rows: np.ndarray) -> pa.Table:
    """As source_records. Their files are marked, since ids from one table are never merged and names can repeat."""
    records = SOURCE_RECORDS.conform(shared.records(rows, with_bulky=True))
    files = pc.binary_join_element_wise("catalogue: ", records["source_file"], "")
    return records.set_column(records.column_names.index("source_file"), "source_file", files)
