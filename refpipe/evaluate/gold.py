"""Gold files: which work each reference truly cites."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import duckdb
import pyarrow as pa

from refpipe.errors import InputError
from refpipe.evaluate.user_table import read_table
from refpipe.read.table.cells import MISSING
from refpipe.tables.evaluation import GOLD_LINKS, LABEL_PROBLEMS
from refpipe.text.columns import map_distinct

MARKS = ("not_cited", "double_record", "correction")
UNKNOWN_MARK = f"the mark is none of {', '.join(MARKS)}"
_RESERVED = re.compile(r"printed-dois|sample-\d+")

_CHECKED = """
with ids as (select source_id, min(work_id) as work_id from work_ids group by all),
mapped as (
    -- Where some works are absent, R writes NA for them, and pandas writes the others' numbers as 12.0.
    select given.* exclude (work_id), coalesce(ids.work_id, numbered.work_id) as work_id,
        case when not list_contains($missing, given.work_id) then given.work_id end as given_id,
        given.ref_id in (select ref_id from raw_references semi join given using (ref_id)) as is_known
    from given
    left join ids on ids.source_id = given.work_id
    left join ids numbered on numbered.source_id = regexp_extract(given.work_id, '^([0-9]+)[.]0$', 1)
), repeats as (
    select ref_id, count(distinct (coalesce(work_id, given_id, ''), coalesce(mark, ''))) as readings,
        array_to_string(list(line order by line)[:10], ', ') as lines
    from mapped group by ref_id having count(*) > 1
)
select ref_id, work_id, mark, line, ref_id as text, 1.0::double as weight, case
    when ref_id is null then 'the row has no ref_id'
    when not is_known then 'there is no reference with the id ''' || ref_id || ''''
    when given_id is not null and work_id is null then 'there is no work with the id ''' || given_id || ''''
    when not list_contains($marks, mark) then $unknown_mark
    when readings > 1 then 'lines ' || lines || ' contradict each other about ''' || ref_id || ''''
    end as cause
from mapped left join repeats using (ref_id)
qualify cause is not null or row_number() over (partition by ref_id order by line) = 1
order by line
"""


def corpus_names(paths: Sequence[Path]) -> list[str]:
    """Each file's name, or its folder's if it is merely called gold. Names that would clash are numbered."""
    names, seen = [], Counter[str]()
    for path in paths:
        stem = path.name.partition(".")[0]
        name = path.parent.name if stem.lower() == "gold" else stem
        seen[name] += 1
        number = seen[name] + bool(_RESERVED.fullmatch(name))
        names.append(name if number == 1 else f"{name} ({number})")
    return names


def plain_mark(mark: str) -> str:
    return re.sub(r"[\s_-]+", "_", mark.lower())


def read_gold(path: Path) -> tuple[pa.Table, list[dict]]:
    """ref_id, work_id, mark and line; and the rows that could not be read, as label_problems."""
    rows, problems = read_table(path)
    if missing := {"ref_id", "work_id"} - set(rows.column_names):
        lacks = "both" if len(missing) > 1 else missing.pop()
        raise InputError(f"{path}: a gold table needs the columns ref_id and work_id, and this file lacks {lacks}")
    if not len(rows):
        cause = f" (line {problems[0]['line']}: {problems[0]['cause']})" if problems else ""
        raise InputError(f"{path}: the gold table has no rows that can be read{cause}")
    marks = map_distinct(rows["mark"], plain_mark) if "mark" in rows.column_names else pa.nulls(len(rows), pa.string())
    return rows.select(["ref_id", "work_id", "line"]).append_column("mark", marks), problems


def gold_labels(database: duckdb.DuckDBPyConnection, path: Path, corpus: str) -> tuple[pa.Table, pa.Table]:
    """Rows of gold_links, with the ids of merged works, and of label_problems."""
    given, unread = read_gold(path)
    database.register("given", given)
    params = {"marks": MARKS, "unknown_mark": UNKNOWN_MARK, "missing": MISSING}
    checked = database.sql(_CHECKED, params=params).to_arrow_table()
    good, bad = checked.filter(checked["cause"].is_null()), checked.filter(checked["cause"].is_valid())
    problems = LABEL_PROBLEMS.conform(bad.append_column("source_file", pa.repeat(str(path), len(bad))))
    return (
        GOLD_LINKS.conform(good.append_column("corpus", pa.repeat(corpus, len(good)))),
        pa.concat_tables([LABEL_PROBLEMS.from_rows(unread), problems]).sort_by("line"),
    )
