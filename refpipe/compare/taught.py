"""The spellings of sources that a collection teaches, through its references that print a catalogued work's DOI.

Each spelling stands or falls by the references that use it, so a new file changes only those.
"""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.parsing import parse_references
from refpipe.tables import sql
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.tables.links import SOURCE_NAMES
from refpipe.text.columns import filled, fold, whole
from refpipe.text.threads import in_threads
from refpipe.text.tokens import hashed, letters, words

_MOST_READ = 50_000  # distinct references; a larger collection is sampled, by hash
_DOI = r"(?P<doi>10\.\d{4,9}/[^\s,\]]*[^\s,.\]])"
# Two works must agree, since a database may attach a wrong DOI. A spelling of several sources teaches nothing.
_TAUGHT = """
select spelling, name, works from (
    select cited.spelling, works.name, count(distinct doi) as works,
        sum(count(distinct doi)) over same_spelling as total
    from cited join works using (doi)
    where contains(works.authors, cited.family) and '' not in (cited.spelling, works.name, cited.family)
    group by cited.spelling, works.name
    window same_spelling as (partition by cited.spelling)
) where works >= 2 and works >= 0.9 * total and spelling <> name order by spelling
"""


def taught_sources(references: Iterable[pa.Table], works: Callable[[], Iterable[pa.Table]]) -> pa.Table:
    """Rows of source_names, from batches of raw_references and of works."""
    known = np.sort(np.concatenate([np.zeros(1, np.uint64), *(hashed(batch["doi"]) for batch in works())]))
    kept = RAW_REFERENCES.empty()

    def naming_works(batch: pa.Table) -> pa.Table:
        printed = hashed(pc.ascii_lower(pc.struct_field(pc.extract_regex(filled(batch["raw"]), _DOI), "doi")))
        is_known = (known[np.searchsorted(known, printed, "right") - 1] == printed) & (printed != 0)
        return RAW_REFERENCES.conform(batch.filter(is_known))

    for batch in in_threads(naming_works, references) if known.any() else ():
        kept = pa.concat_tables([kept, batch])
        kept = kept.take(np.unique(hashed(kept["raw"]), return_index=True)[1][:_MOST_READ])
    if not len(kept):
        return SOURCE_NAMES.empty()
    parsed = parse_references(kept.set_column(1, "citing_id", kept["ref_id"]))  # none takes from the one before
    cited = {"spelling": words(fold(parsed["container"])), "family": letters(fold(parsed["first_author_family"]))}
    named = [_names(batch.filter(pc.is_in(batch["doi"], whole(parsed["doi"]), skip_nulls=True))) for batch in works()]
    found = sql.query(_TAUGHT, cited=pa.table(cited | {"doi": parsed["doi"]}), works=pa.concat_tables(named))
    return SOURCE_NAMES.conform(found)


def _names(works: pa.Table) -> pa.Table:
    name = words(fold(pc.coalesce(works["container"], works["container_abbrev"])))
    name = pc.replace_substring_regex(name, "^the ", "")
    return pa.table({"doi": works["doi"], "name": name, "authors": letters(fold(works["authors"]))})


def with_taught(journals: Mapping[str, str], source_names: pa.Table) -> Mapping[str, str]:
    """What the built-in or the user's table says stays."""
    pairs = zip(source_names["spelling"].to_pylist(), source_names["name"].to_pylist(), strict=True)
    return {spelling: journals.get(name, name) for spelling, name in pairs} | dict(journals)
