"""The works that could be a preprint's published version, each with its evidence."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.index import build_index, entries_for, look_up
from refpipe.catalogue.keys import IDENTIFIER_WEIGHT, Keys
from refpipe.compare.evidence import Evidence
from refpipe.compare.fields import work_fields
from refpipe.compare.pairs import Pairs, Side
from refpipe.graph.blocking import key, numbers
from refpipe.text.alignment import Alignment
from refpipe.text.columns import fold, places, whole
from refpipe.text.threads import in_threads
from refpipe.text.tokens import hashed, tokens

_BATCH_ROWS = 50_000
_YEARS_TO_PRINT = range(-1, 3)
_TITLE_WORDS = 14
_AUTHORS = 6


def candidate_pairs(preprints: pa.Table, published: Iterable[pa.Table]) -> Iterator[Evidence]:
    """The preprint stands as the reference."""
    parts = [_fields(preprints.slice(start, _BATCH_ROWS)) for start in range(0, len(preprints), _BATCH_ROWS)]
    index = build_index([entries_for(_keys(part, _YEARS_TO_PRINT), at * _BATCH_ROWS) for at, part in enumerate(parts)])
    early = pa.concat_tables(parts).combine_chunks()
    for late in in_threads(_fields, filter(len, published)):
        hits = look_up(index, _keys(late, [0]))
        pairs = Pairs(Side(early, hits.work_rows), Side(late, hits.reference_rows), hits.votes)
        is_near = Alignment(early["title"], hits.work_rows, late["title"], hits.reference_rows).inside >= 0.5
        yield Evidence(pairs.only(is_near | pairs.equal("family") | (hits.votes >= 1)), {})


def _fields(works: pa.Table) -> pa.Table:
    return work_fields(works).append_column("abstract", fold(works["abstract"]))


def _keys(fields: pa.Table, year_steps: Iterable[int]) -> Iterator[Keys]:
    def of_rows(hashes: np.ndarray, weight: float = 1.0) -> Keys:
        return Keys(np.flatnonzero(hashes), hashes[hashes != 0], weight)

    family, year = hashed(fields["family"]), numbers(fields, "year")
    yield from (of_rows(key(fields[name]), IDENTIFIER_WEIGHT) for name in ("doi", "arxiv_id"))
    yield of_rows(key(fields["title"]))
    yield of_rows(key(family, pc.utf8_slice_codeunits(whole(fields["initials"]), 0, 1)))
    yield from (of_rows(key(family, np.where(year > 0, year + step, 0))) for step in year_steps)
    for name, shortest, most in (("families", 2, _AUTHORS), ("title", 4, _TITLE_WORDS)):
        found = tokens(fields[name])
        rows, hashes = found.rows[found.sizes >= shortest], found.hashes[found.sizes >= shortest]
        rows, hashes = rows[places(rows) < most], hashes[places(rows) < most]
        follows = rows[1:] == rows[:-1]
        yield Keys(rows[1:][follows], (hashes[1:] + hashes[:-1])[follows], 0.5)
        yield Keys(rows, key(family[rows] | np.uint64(1), hashes), 0.5)
