"""What matching, evaluation and training all take from the store."""

from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import build_catalogue
from refpipe.match.decide import count_citations
from refpipe.store.files import keep_only, replacing
from refpipe.store.run import Run
from refpipe.store.years import partition_of
from refpipe.tables import sql
from refpipe.tables.declare import Table
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import BULKY_COLUMNS
from refpipe.tables.links import CANDIDATE_MATCHES, PARSED_REFERENCES


def catalogue_folder(run: Run) -> Path:
    """The index of the current works, built if need be."""
    folder = run.project.workspace / "index" / run.store.version(WORKS)
    if not folder.exists():
        with replacing(folder) as beside:
            beside.mkdir()
            columns = [name for name in WORKS.schema.names if name not in BULKY_COLUMNS]
            build_catalogue(run.store.batches(WORKS, columns)).save(beside)
        keep_only(folder.parent, {folder.name})
    return folder


def citation_counts(run: Run) -> pa.Table:
    """Over all years, since a tie in one goes to the work that is cited most in any."""
    batches = [CANDIDATE_MATCHES.empty(), *run.store.batches(CANDIDATE_MATCHES, ["work_id", "rank", "score"])]
    counts = pa.concat_tables(map(count_citations, batches))
    return sql.query("select work_id, sum(citations)::bigint as citations from counts group by all", counts=counts)


def parsed_rows_of(run: Run, ref_ids: pa.ChunkedArray) -> pa.Table:
    wanted = pc.unique(ref_ids)
    return pa.concat_tables(
        rows.filter(pc.is_in(rows["ref_id"], wanted)) for rows in run.store.batches(PARSED_REFERENCES)
    )


def years_naming_gone_works(table: Table, run: Run) -> set[str]:
    with run.store.connect(table, WORKS) as database:
        gone = f"from {table.name} anti join works using (work_id) where work_id is not null"
        return {partition_of(year) for (year,) in database.sql(f"select distinct citing_year {gone}").fetchall()}
