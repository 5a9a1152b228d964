"""Drawing references for review."""

import hashlib
from typing import NamedTuple

import duckdb
import numpy as np
import pyarrow as pa

from refpipe.catalogue.works import Catalogue, candidate_pairs
from refpipe.compare.fields import reference_fields
from refpipe.evaluate.anchors import Part
from refpipe.evaluate.domains import CROSS_DOMAIN_LINKS
from refpipe.evaluate.verdicts import VERDICT

SHOWN_CANDIDATES = 3
WITHOUT_CANDIDATE = ("not linked, source in the catalogue", "not linked, other")  # strata
_LEAST_FOR_FINE_STRATA = 20

# Errors gather in the small strata, so equal shares of the sample find far more of them than a simple draw.
_FINE_STRATA = f"""case
    when status = 'resolved' then if(confidence >= 0.99, 'linked, sure', 'linked, less sure')
    when status = 'ambiguous' or confidence >= 0.05 then 'not linked, close candidate'
    when lower(container) in (select lower(unnest([container, container_abbrev])) from works)
        then '{WITHOUT_CANDIDATE[0]}'
    else '{WITHOUT_CANDIDATE[1]}' end"""
_COARSE_STRATA = "if(status = 'resolved', 'linked', 'not linked')"
_LINKS = "resolved_links join parsed_references using (ref_id, part)"

_DOUBTFUL = f"""
select ref_id, part from {_LINKS}
left join (select ref_id, part, is_doubtful from ({CROSS_DOMAIN_LINKS})) crossing using (ref_id, part)
where matcher != '{VERDICT}' and confidence is not null
order by greatest(least(confidence, 1 - confidence), if(status = 'ambiguous', 0.5, 0), if(is_doubtful, 0.25, 0)) desc,
    md5($seed || text), ref_id, part
limit $size
"""

_CONTAINING = f"""
select ref_id, part from {_LINKS}
where $text in (ref_id, work_id, citing_id) or contains(lower(text), lower($text))
order by text, ref_id, part limit $size
"""


class Draw(NamedTuple):
    parts: dict[Part, str | None]  # with its stratum, in the sheet's order
    strata: dict[str, int]


def draw_random(database: duckdb.DuckDBPyConnection, size: int, seed: int) -> Draw:
    """The strata take turns, so that a sheet that is only begun covers them all."""
    stratum = _FINE_STRATA if size >= _LEAST_FOR_FINE_STRATA else _COARSE_STRATA
    drawn = database.execute(
        f"""select stratum, count(*), min_by((ref_id, part), md5($seed || '/' || part || '/' || ref_id), $size)
        from (select ref_id, part, {stratum} as stratum from {_LINKS}) group by stratum order by stratum""",
        {"seed": str(seed), "size": min(size, 999_999)},
    ).fetchall()
    turns = sorted((turn, name, part) for name, _, parts in drawn for turn, part in enumerate(parts))
    return Draw({part: name for _, name, part in turns[:size]}, {name: count for name, count, _ in drawn})


def draw_doubtful(database: duckdb.DuckDBPyConnection, size: int, seed: int) -> Draw:
    return Draw(dict.fromkeys(database.execute(_DOUBTFUL, {"seed": str(seed), "size": size}).fetchall()), {})


def draw_containing(database: duckdb.DuckDBPyConnection, size: int, text: str) -> Draw:
    return Draw(dict.fromkeys(database.execute(_CONTAINING, {"text": text, "size": size}).fetchall()), {})


def nearest_works(parsed: pa.Table, catalogue: Catalogue) -> list[list[str]]:
    """For each reference, the works that share most keys with it, even those that the matcher threw out."""
    found: list[list[str]] = [[] for _ in range(len(parsed))]
    if len(catalogue):
        pairs = candidate_pairs(reference_fields(parsed), catalogue)
        work_ids = pairs.work.text("work_id").to_pylist()
        for at in np.argsort(-pairs.votes.astype(float), kind="stable"):
            found[pairs.reference.rows[at]].append(work_ids[at])
    return found


def row_id(prefix: str, *shown: object) -> str:
    """Names all that a verdict such as 'ok' or '2' refers to, in a form that no spreadsheet takes for a number."""
    return f"{prefix}-" + hashlib.sha1(repr(shown).encode()).hexdigest()[:12]
