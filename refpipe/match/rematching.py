"""Which references a change to the works can touch, so that only those are matched again.

All that the index offers a reference comes through its keys. A key's state is the sum of the versions of the works that
have it, so while the states of its keys stay the same, a reference's candidates do too. Keys share states by their
leading bits, and a clash only has a reference matched needlessly.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np
import pyarrow as pa

from refpipe.catalogue.index import rows_in
from refpipe.catalogue.keys import Keys
from refpipe.catalogue.works import Catalogue, keys_for
from refpipe.compare.memory import Memory
from refpipe.match.candidates import BATCH_ROWS, Candidates, candidate_matches
from refpipe.text.columns import whole
from refpipe.text.tokens import hashed, mixed

_BATCH_ENTRIES = 1 << 22
_LEAST_BITS, _USUAL_BITS, _MOST_BITS = 16, 22, 26  # eight states an entry while that is cheap, and then fewer


def with_asked_keys(questions: pa.Table) -> pa.Table:
    """The leading bits of each reference's keys. Its citing work and its source's full name count too."""
    every = np.arange(len(questions))
    keys = [Keys(every, hashed(questions[name])) for name in ("citing_id", "source")]
    keys += keys_for(questions)
    rows = np.concatenate([some.rows for some in keys]).astype(np.min_scalar_type(len(questions)))
    leading = np.concatenate([some.hashes for some in keys]) >> np.uint64(32)
    bounds = np.append(0, np.cumsum(np.bincount(rows, minlength=len(questions)))).astype(np.int32)
    asked = pa.ListArray.from_arrays(bounds, leading.astype(np.uint32)[np.argsort(rows, kind="stable")])
    return questions.append_column("asked_keys", asked)


def key_states(catalogue: Catalogue, journals: Mapping[str, str]) -> np.ndarray:
    [(entries, _)] = catalogue.index.layers
    needed = len(entries).bit_length()
    bits = min(max(needed, min(needed + 3, _USUAL_BITS), _LEAST_BITS), _MOST_BITS)
    states = np.zeros(1 << bits, np.uint32)

    def add(hashes: np.ndarray, versions: np.ndarray) -> None:
        np.add.at(states, (hashes >> np.uint64(64 - bits)).view(np.int64), versions.astype(np.uint32))

    works = catalogue.versions(np.arange(len(catalogue)), journals)
    for start in range(0, len(entries), _BATCH_ENTRIES):
        some = entries[start : start + _BATCH_ENTRIES]
        add(some, mixed(works[rows_in(some)] + (some >> np.uint64(32))))
    spellings, names = (hashed(pa.array(column, pa.string())) for column in (journals, journals.values()))
    add(spellings, mixed(mixed(spellings) + names))
    return states


def rematched(
    chunks: Iterable[tuple[pa.Table, Memory]], states: np.ndarray, match: Callable[[pa.Table], Candidates]
) -> Iterator[pa.Table]:
    """Rows of candidate_matches for each chunk. What their memories lack is matched together, in few batches."""
    waiting: list[_Recalled] = []
    for questions, memory in chunks:
        waiting.append(_Recalled(questions, states, memory))
        if sum(len(one.open) for one in waiting) >= BATCH_ROWS // 2:
            yield from _completed(waiting, match)
            waiting = []
    yield from _completed(waiting, match)


class _Recalled:
    def __init__(self, questions: pa.Table, states: np.ndarray, memory: Memory) -> None:
        asked = whole(questions["asked_keys"])
        found = states.take(asked.values.to_numpy() >> np.uint32(33 - len(states).bit_length()))
        sums = np.add.reduceat(found, asked.offsets.to_numpy()[:-1], dtype=np.uint64)
        self.keys = mixed(mixed(sums) + whole(questions["question"]).to_numpy() + hashed(questions["citing_id"]))
        self.is_known, self.known = memory.recall(self.keys)
        self.ids, self.memory = questions.select(["ref_id", "part", "citing_year"]), memory
        self.open = questions.drop_columns("asked_keys")
        if self.known:
            self.open = self.open.filter(~self.is_known)

    def completed(self, found: Candidates) -> pa.Table:
        self.memory.keep(self.keys[~self.is_known], candidates=found)
        if self.known:
            joined = pa.concat_arrays([found, whole(self.known["candidates"])])
            found = joined.take(np.argsort(np.argsort(self.is_known, kind="stable")))
        self.memory.save()
        return candidate_matches(self.ids, found)


def _completed(chunks: list[_Recalled], match: Callable[[pa.Table], Candidates]) -> Iterator[pa.Table]:
    if chunks:
        found = match(pa.concat_tables(one.open for one in chunks).combine_chunks())
        for one in chunks:
            yield one.completed(found[: len(one.open)])
            found = found[len(one.open) :]
