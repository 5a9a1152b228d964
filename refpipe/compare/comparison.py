"""The ways to set one side's spellings against the other's. Each is worked out once."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

from refpipe.compare.pairs import Pairs
from refpipe.compare.spellings import Spellings
from refpipe.compare.wording import Wording, wording
from refpipe.text.alignment import UNKNOWN, Alignment, Overlap, overlap
from refpipe.text.columns import NO_NUMBER
from refpipe.text.tokens import Tokens

FAR = -9999  # a difference of which a side is missing; any other missing value is UNKNOWN
Weights: TypeAlias = Callable[[Tokens], np.ndarray]
Features: TypeAlias = dict[str, Callable[["Comparison"], Any]]
Method = TypeVar("Method", bound=Callable[..., Any])


def _once(method: Method) -> Method:
    @wraps(method)
    def remembered(self: "Comparison", *given: Any) -> Any:
        if (method, given) not in self.known:
            self.known[method, given] = method(self, *given)
        return self.known[method, given]

    return cast(Method, remembered)


def every_token(found: Tokens) -> np.ndarray:
    return np.ones(len(found.hashes))


def long_words(found: Tokens) -> np.ndarray:
    return (found.numbers == NO_NUMBER) & (found.sizes >= 2)


class Comparison:
    def __init__(self, pairs: Pairs, journals: Mapping[str, str]) -> None:
        self.pairs = pairs
        self.cited = Spellings(pairs.reference, journals)
        self.work = Spellings(pairs.work, journals)
        self.known: dict[Any, Any] = {}

    @_once
    def cited_in_work(self, cited: str, work: str | None = None) -> Alignment:
        return Alignment(self.cited[cited], self.cited.rows, self.work[work or cited], self.work.rows)

    @_once
    def work_in_cited(self, work: str, cited: str | None = None) -> Alignment:
        return Alignment(self.work[work], self.work.rows, self.cited[cited or work], self.cited.rows)

    @_once
    def cited_tokens_in_work(self, cited: str, work: str, weigh: Weights = long_words) -> Overlap:
        own = self.cited.tokens(cited)
        return overlap(own, weigh(own), self.cited.rows, self.work.tokens(work), self.work.rows)

    @_once
    def work_tokens_in_cited(self, work: str, cited: str, weigh: Weights = long_words) -> Overlap:
        own = self.work.tokens(work)
        return overlap(own, weigh(own), self.work.rows, self.cited.tokens(cited), self.cited.rows)

    @_once
    def wording(self, cited: str, work: str) -> Wording:
        """Only a title is never abbreviated, and only there do the other fields explain a word."""
        if work == "abbrev" and self.work[work].equals(self.work["source"]):  # as in a reference
            return self.wording(cited, "source")
        found = np.full((len(Wording._fields), len(self.pairs)), UNKNOWN, np.float32)
        chosen = np.flatnonzero((self.cited.size(cited) > 0) & (self.work.size(work) > 0))
        if not len(chosen):
            return Wording(*found)
        ours, theirs = self.cited.phrases(cited).only(chosen), self.work.phrases(work).only(chosen)
        if cited == work == "title":
            ours = ours._replace(context=self.cited.tokens("text"), context_rows=self.cited.rows[chosen])
            theirs = theirs._replace(context=self.work.tokens("record"), context_rows=self.work.rows[chosen])
            found[:, chosen] = wording(ours, theirs, may_abbreviate=False)
        else:
            _, first, which = np.unique(ours.rows << 32 | theirs.rows, return_index=True, return_inverse=True)
            found[:, chosen] = np.take(
                wording(ours.only(first), theirs.only(first), may_abbreviate=True), which, axis=1
            )
        return Wording(*found)

    def difference(self, work: str, cited: str, most: int) -> np.ndarray:
        """The work's number less the cited one."""
        left, right = self.work.number(work), self.cited.number(cited)
        return np.where((left >= 0) & (right >= 0), (left - right).clip(-most, most), FAR)

    def edits(self, name: str) -> np.ndarray:
        found = self.cited_in_work(name)
        return np.where(found.is_known, found.edits.clip(max=3), UNKNOWN)

    def edits_in_text(self, name: str, text: str = "text_as_digits") -> np.ndarray:
        found = self.work_in_cited(name, text)
        return np.where(found.is_known, found.edits_inside.clip(max=4), UNKNOWN)
