"""The files that were read, gathered into source_records, input_problems and raw_references."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.errors import InputError
from refpipe.read.collect import LISTED_REFERENCES, NOTICES
from refpipe.read.revisions import REVISIONS, Revisions
from refpipe.store.inputs.files import ReadFile, read_files
from refpipe.store.run import Run
from refpipe.store.years import partition_of
from refpipe.tables import sql
from refpipe.tables.declare import Table
from refpipe.tables.inputs import INPUT_PROBLEMS, RAW_REFERENCES, SOURCE_RECORDS


def files_of(run: Run) -> list[ReadFile]:
    """The same files for every asset of a run, whatever arrives meanwhile."""
    if "files" not in run.memo:
        run.memo["files"] = read_files(run)
    return run.memo["files"]


def file_names(run: Run) -> list[str]:
    """They change with the files, and with the papers that arXiv gives."""
    return [file.folder.name for file in files_of(run)]


def revisions_of(run: Run) -> Revisions:
    if "revisions" not in run.memo:
        run.memo["revisions"] = Revisions(_paths(files_of(run), REVISIONS))
    return run.memo["revisions"]


def records_of(run: Run) -> Iterator[pa.Table]:
    return revisions_of(run).current_records(rows for file in files_of(run) for rows in file.batches(SOURCE_RECORDS))


def citing_years(run: Run) -> set[str]:
    """The partitions that the files fill."""
    if "years" not in run.memo:
        run.memo["years"] = _citing_partitions(files_of(run), revisions_of(run))
    return run.memo["years"]


def known_partitions(run: Run) -> set[str]:
    return citing_years(run) | run.store.partitions(RAW_REFERENCES)


def years_that_lost_references(run: Run) -> set[str]:
    """Their citing works may have gone too, or have moved to another year."""
    key = "citing_year, hash(ref_id, citing_id)"
    with run.store.connect(RAW_REFERENCES) as database:
        database.execute(f"create temp table given as select {key} from raw_references limit 0")
        for rows in references_of(run):
            database.register("batch", rows)
            database.execute(f"insert into given select {key} from batch")
        lost = database.sql(f"select distinct citing_year from (select {key} from raw_references except from given)")
        return {partition_of(year) for (year,) in lost.fetchall()}


def warnings_about(files: list[ReadFile]) -> Iterator[str]:
    for file in files:
        if file.refusal:
            yield f"skipped {file.source.name}: {file.refusal}"
        for notices in file.batches(NOTICES):
            yield from notices["text"].to_pylist()


def _citing_partitions(files: list[ReadFile], revisions: Revisions) -> set[str]:
    listed = _paths(files)
    if not listed:
        return set()
    settled = f"select distinct citing_year from {sql.parquet(listed)} anti join contested using (list_id)"
    years = sql.query(settled, contested=pa.table({"list_id": revisions.contested_lists}))["citing_year"].to_pylist()
    years += revisions.citing_years
    if None in years:
        years += pc.unique(_years_of_undated(files)["year"]).to_pylist()
    return set(map(partition_of, years))


def repeated_rows(run: Run) -> pa.Array:
    """The ref_ids that tables give more than once. Raises InputError if one stands for two references."""
    if "repeated" not in run.memo:
        run.memo["repeated"] = _repeated_ids(_paths(files_of(run)))
    return run.memo["repeated"]


def _repeated_ids(listed: list[Path]) -> pa.Array:
    if not listed:
        return pa.array([], pa.string())
    rows = f"(from {sql.parquet(listed)} where list_id is null)"
    # Sorted hashes take a tenth of the memory that grouping the ids would.
    hashes = np.sort(sql.query(f"select hash(ref_id) as hash from {rows}")["hash"].to_numpy())
    suspects = pa.table({"hash": hashes[1:][hashes[1:] == hashes[:-1]]})
    if not len(suspects):
        return pa.array([], pa.string())
    repeated = sql.query(
        f"""select ref_id, count(distinct (raw, citing_id)) as readings, list(distinct source_file) as files
        from {rows} where hash(ref_id) in (from suspects)
        group by all having count(*) > 1 order by readings desc, ref_id""",
        suspects=suspects,
    )
    for row in repeated.slice(0, 1).to_pylist():
        if row["readings"] > 1:
            raise InputError(
                f"{' and '.join(sorted(row['files']))}: the ref_id '{row['ref_id']}' is given to "
                f"{row['readings']} different references; each needs its own"
            )
    return repeated["ref_id"].combine_chunks().cast(pa.string())


def _paths(files: list[ReadFile], table: Table = LISTED_REFERENCES) -> list[Path]:
    return [file.path(table) for file in files if file.path(table).exists()]


def _years_of_undated(files: list[ReadFile]) -> pa.Table:
    """work_id and year of the records whose references came without a citing year."""
    records = _paths(files, SOURCE_RECORDS)
    if not records or not _paths(files):
        return SOURCE_RECORDS.empty().select(["work_id", "year"])
    return sql.query(
        f"""select work_id, min(year) as year from {sql.parquet(records)} where year is not null and work_id in
        (select citing_id from {sql.parquet(_paths(files))} where citing_year is null) group by all"""
    )


def problems_of(files: list[ReadFile]) -> Iterator[pa.Table]:
    for file in files:
        if file.refusal:
            yield INPUT_PROBLEMS.from_rows([{"source_file": file.source.name, "cause": f"skipped: {file.refusal}"}])
        yield from file.batches(INPUT_PROBLEMS)


def references_of(run: Run) -> Iterator[pa.Table]:
    """A list that several files hold, or a row that tables repeat, is taken from the first."""
    files, repeated = files_of(run), repeated_rows(run)
    years = _years_of_undated(files)
    seen_lists: set[str] = set()
    seen_rows: set[str] = set()
    for file in files:
        own_lists = set()
        for rows in map(revisions_of(run).current_references, file.batches(LISTED_REFERENCES)):
            lists = set(pc.unique(rows["list_id"]).drop_null().to_pylist())
            own_lists |= lists
            if known := lists & seen_lists:
                rows = rows.filter(pc.invert(pc.is_in(rows["list_id"], pa.array(known))))
            yield _dated(_without_seen(rows, repeated, seen_rows), years)
        seen_lists |= own_lists


def _without_seen(rows: pa.Table, repeated: pa.Array, seen: set[str]) -> pa.Table:
    if not len(repeated):
        return rows
    kept = pc.invert(pc.is_in(rows["ref_id"], repeated)).to_pylist()
    for at, ref_id in enumerate(rows["ref_id"].to_pylist()):
        if not kept[at] and ref_id not in seen:
            seen.add(ref_id)
            kept[at] = True
    return rows.filter(pa.array(kept, pa.bool_()))


def _dated(rows: pa.Table, years: pa.Table) -> pa.Table:
    if not len(years):
        return rows
    known = years["year"].take(pc.index_in(rows["citing_id"], years["work_id"].combine_chunks()))
    return rows.set_column(
        rows.column_names.index("citing_year"), "citing_year", pc.coalesce(rows["citing_year"], known)
    )
