"""The pairs that a user may want to judge: those that are joined, and those that are apart yet alike.

Each function reads the tables `things` and `chosen`, the works that matter, and gives the columns of PAIRS.
"""

from collections.abc import Callable

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.evidence import Evidence
from refpipe.compare.journals import journal_names
from refpipe.compare.kinds import is_preprint
from refpipe.compare.model import shipped_model
from refpipe.compare.pairs import Pairs
from refpipe.compare.reasons import grades, worded
from refpipe.graph.blocking import by_fullness, distinct_pairs
from refpipe.graph.database import batches
from refpipe.graph.outer import judging
from refpipe.graph.outer.spellings import (
    PARSED_SOURCE_COLUMNS,
    Sources,
    source_columns,
    spelling_fields,
    with_spellings,
)
from refpipe.graph.versions.candidates import candidate_pairs
from refpipe.graph.versions.model import VersionModel
from refpipe.tables.graph import WORKS
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.text.columns import whole

PAIRS = pa.schema({"one": pa.string(), "other": pa.string(), "confidence": pa.float64(), "reason": pa.string()})
_SCORED = pa.schema({"one": pa.string(), "other": pa.string(), "odds": pa.float64()})
_WORTH_A_LOOK = 0.1  # the least confidence for a pair that is apart
_OUTSIDE = "parsed_references semi join outer_links using (ref_id, part)"


def _merges(database: duckdb.DuckDBPyConnection) -> pa.Table:
    return database.sql(
        """select work_id, source_id, confidence, reason from work_ids where source_id != work_id
        union all
        select work_id, other_id, confidence, reason from possible_duplicates where other_id != work_id"""
    ).to_arrow_table()


def _versions(database: duckdb.DuckDBPyConnection) -> pa.Table:
    """version_links names only the work that won, so the others are found again. Rivals share the odds."""
    chosen = "from works where work_id in (select name from things semi join chosen using (work) where is_first)"
    preprints, scored = WORKS.conform(database.sql(chosen).to_arrow_table()), [_SCORED.empty_table()]
    works = map(WORKS.conform, batches(database, "from works"))
    published = (batch.filter(~is_preprint(batch)) for batch in works)
    for found in candidate_pairs(preprints, published) if len(preprints) else ():
        ids = [side.text("work_id") for side in (found.pairs.reference, found.pairs.work)]
        scored.append(pa.table([*ids, np.exp(VersionModel.shipped().margin(found))], _SCORED))
    database.register("scored", pa.concat_tables(scored))
    return database.sql(
        f"""select preprint_id, work_id, confidence, reason from version_links where work_id is not null
        union all
        select preprint_id, conflicting_id, null, reason from version_links where conflicting_id is not null
        union all
        select one, other, odds / (1 + sum(odds) over (partition by one)) as share,
            coalesce('the preprint is linked to ' || work_id || ' instead', reason)
        from scored join version_links on preprint_id = one
        qualify share >= {_WORTH_A_LOOK} and other is distinct from work_id and other is distinct from conflicting_id"""
    ).to_arrow_table()


def _outer(database: duckdb.DuckDBPyConnection) -> pa.Table:
    """Each spelling beside its work's label, and the labels of works that have like spellings."""
    rows = database.sql(
        f"""select distinct on (text) parsed.*, uses, leads, work from (from {_OUTSIDE}) parsed
        join (select name as text, uses, leads, work from things semi join chosen using (work)) using (text)
        order by text, ref_id, part"""
    ).to_arrow_table()
    if not len(rows):
        return PAIRS.empty_table()
    journals = journal_names()
    outside = batches(database, f"select {', '.join(PARSED_SOURCE_COLUMNS)} from {_OUTSIDE}")
    sources = Sources((pa.table(source_columns(batch)) for batch in outside), journals)
    described = with_spellings(PARSED_REFERENCES.conform(rows))
    fields = spelling_fields(described, rows["uses"].to_numpy().astype(np.int32), sources)
    numbers = np.arange(len(rows))
    fields = fields.append_column("number", pa.array(numbers)).combine_chunks()
    leaders = numbers[rows["leads"].to_numpy()]
    places = pc.index_in(rows["work"], whole(rows["work"].take(leaders))).fill_null(len(leaders)).to_numpy()
    labels = np.where(places < len(leaders), np.append(leaders, 0)[places], numbers)
    left, right = judging.candidate_pairs(fields)
    left, right = distinct_pairs([(labels[left], labels[right]), (labels, numbers)])
    left, right = by_fullness(left[left != right], right[left != right], judging.fullness(fields))
    edges = judging.judged(fields, left, right, shipped_model("outer"), journals)
    odds = np.exp(edges.margins.astype(float) + judging.LEAST_ODDS)
    confidence = np.full(len(left), np.nan)  # for the pairs on which the model has no opinion
    confidence[np.isin(left << 32 | right, edges.left << 32 | edges.right)] = odds / (1 + odds)
    is_kept = (labels[left] == labels[right]) | (confidence >= _WORTH_A_LOOK)
    left, right = left[is_kept], right[is_kept]
    reasons = worded(grades(Evidence(Pairs.within(fields, left, right), journals)))
    texts = [rows["text"].take(side) for side in (left, right)]
    return pa.table([*texts, pa.array(confidence[is_kept], from_pandas=True), reasons], PAIRS.names)


CANDIDATES: dict[str, Callable[[duckdb.DuckDBPyConnection], pa.Table]] = {
    "merges": _merges,
    "versions": _versions,
    "outer": _outer,
}
