"""'JHEP 1905 (2019) 012' and 'J. High Energ. Phys. 5, 12 (2019)' cite issue 5, and no volume."""

import numpy as np
import pyarrow as pa

from refpipe.parsing.rows import replace_rows
from refpipe.text.columns import matches
from refpipe.text.dated_issues import JOURNALS, year_and_issue

_FIRST_YEAR = 1997


def with_dated_issues(fields: pa.Table) -> pa.Table:
    places = np.flatnonzero(matches(fields["container"], JOURNALS))
    rows = fields.take(places).to_pylist()
    for row in rows:
        volume, year = row["volume"], row["year"]
        if year and year < _FIRST_YEAR:  # so 1905 is no year
            volume, year = (str(year), int(volume) if len(volume or "") == 4 and volume.isdecimal() else None)
        dated = year_and_issue(volume, year)
        if dated and (row["issue"] or dated[1]).lstrip("0") == dated[1].lstrip("0"):
            row |= {"year": dated[0], "volume": None, "issue": dated[1]}
    return replace_rows(fields, places, rows)
