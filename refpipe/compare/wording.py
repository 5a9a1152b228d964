"""Two titles or sources, word by word: what is the same, what is a slip, and what is another word."""

from typing import NamedTuple

import numpy as np

from refpipe.compare.words import MARK, SMALL, WEAK_MARK, WORD, Words
from refpipe.text.alignment import UNKNOWN
from refpipe.text.compiled import njit
from refpipe.text.tokens import Tokens

_MOST_WORDS, _MOST_LETTERS = 48, 63
_NEAR, _NEAR_RUN = 0.66, 0.72  # how alike two words, or two runs of words, must be for one to misspell the other


class Wording(NamedTuple):
    """One value per pair, or UNKNOWN where a side is blank. A word weighs the more, the rarer it is."""

    shared: np.ndarray
    abbreviated: np.ndarray  # how many of the shared words
    slips: np.ndarray  # how many words look like one of the other side
    lookalike: np.ndarray  # how surely two such words are both real, as 'hypotension' and 'hypertension'
    lookalike_edits: np.ndarray
    swapped: np.ndarray  # the weight of words that stand where the other side has others, as 'cobalt' for 'nickel'
    swapped_commonness: np.ndarray
    swapped_marks: np.ndarray
    # What one side has before, among and after the shared words, and the other nowhere.
    cited_before: np.ndarray
    cited_among: np.ndarray
    cited_after: np.ndarray
    cited_marks: np.ndarray
    work_before: np.ndarray
    work_among: np.ndarray
    work_after: np.ndarray
    work_marks: np.ndarray

    @property
    def cited_share(self) -> np.ndarray:
        total = self.shared + self.swapped + self.cited_before + self.cited_among + self.cited_after
        return np.where(self.shared >= 0, self.shared / np.maximum(total, 1), UNKNOWN)

    @property
    def work_share(self) -> np.ndarray:
        total = self.shared + self.swapped + self.work_before + self.work_among + self.work_after
        return np.where(self.shared >= 0, self.shared / np.maximum(total, 1), UNKNOWN)


class Phrases(NamedTuple):
    """One side of some pairs. `context` is all else that it says, since a parser may cut a title in the wrong place."""

    words: Words
    rows: np.ndarray
    context: Tokens
    context_rows: np.ndarray

    def only(self, chosen: np.ndarray) -> "Phrases":
        return self._replace(rows=self.rows[chosen], context_rows=self.context_rows[chosen])


_SHARED, _ABBREVIATED, _SLIPS, _LOOKALIKE, _EDITS, _SWAPPED, _COMMONNESS, _SWAPPED_MARKS, _CITED = range(9)
_BEFORE, _AMONG, _AFTER, _MARKS = range(4)
_WORK = _CITED + 4


def wording(cited: Phrases, work: Phrases, may_abbreviate: bool) -> Wording:
    found = np.zeros((len(cited.rows), len(Wording._fields)), np.float32)
    scores = np.zeros((_MOST_WORDS + 1, _MOST_WORDS + 1), np.float32)
    _compare(cited, work, may_abbreviate, scores, np.ones((*scores.shape, 2), np.int64), np.zeros(256, np.int64), found)
    return Wording(*found.T)


@njit(cache=True, nogil=True, _nrt=False)
def _compare(
    cited: Phrases, work: Phrases, may_abbreviate: bool, scores: np.ndarray, steps: np.ndarray, masks: np.ndarray,
    found: np.ndarray,
) -> None:  # fmt: skip
    """Finds the heaviest sequence of matching words, and judges each gap in it."""
    ours, theirs = cited.words, work.words
    needed = 0xFF if may_abbreviate else 0xFFFF  # a word that joins others starts with two of their letters
    for pair in range(len(found)):
        row, other, out = cited.rows[pair], work.rows[pair], found[pair]
        a, b = ours.bounds[row], theirs.bounds[other]
        n, m = min(ours.bounds[row + 1] - a, _MOST_WORDS), min(theirs.bounds[other + 1] - b, _MOST_WORDS)
        if n == 0 or m == 0:
            out[:] = UNKNOWN
            continue
        scores[n, : m + 1] = scores[: n + 1, m] = 0
        for i in range(n - 1, -1, -1):
            for j in range(m - 1, -1, -1):
                best, down, across = (
                    (scores[i + 1, j], 1, 0) if scores[i + 1, j] > scores[i, j + 1] else (scores[i, j + 1], 0, 1)
                )
                taken, given, worth = 0, 0, 0.0
                if ours.stems[a + i] == theirs.stems[b + j] and ours.kinds[a + i] in (WORD, MARK):
                    taken, given, worth = 1, 1, 1.0
                elif (ours.openings[a + i] ^ theirs.openings[b + j]) & needed == 0:
                    given, worth = _stands_for(ours, a + i, theirs, b + j, b + m, may_abbreviate)
                    taken = min(given, 1)
                    if not given:
                        taken, worth = _stands_for(theirs, b + j, ours, a + i, a + n, may_abbreviate)
                        given = min(taken, 1)
                if taken and scores[i + taken, j + given] + worth >= best:
                    best, down, across = scores[i + taken, j + given] + worth, taken, given
                scores[i, j], steps[i, j, 0], steps[i, j, 1] = best, down, across
        i, j, gap_i, gap_j, place = 0, 0, 0, 0, _BEFORE
        while True:
            is_end = i == n or j == m
            down, across = (n - i, m - j) if is_end else (steps[i, j, 0], steps[i, j, 1])
            if is_end:
                i, j, place = n, m, _AFTER if place == _AMONG else _BEFORE
            if (is_end or (down and across)) and (gap_i < i or gap_j < j):
                _judge_gap(cited, pair, a + gap_i, a + i, work, b + gap_j, b + j, place, masks, out)
            if is_end:
                break
            if down and across:
                is_ours_fuller = (
                    ours.starts[a + i + down] - ours.starts[a + i]
                    > theirs.starts[b + j + across] - theirs.starts[b + j]
                )
                fuller, first, count = (ours, a + i, down) if is_ours_fuller else (theirs, b + j, across)
                for word in range(first, first + count):
                    out[_SHARED] += _weight(fuller, word)
                out[_ABBREVIATED] += ours.stems[a + i] != theirs.stems[b + j]
                gap_i, gap_j, place = i + down, j + across, _AMONG
            i, j = i + down, j + across


@njit(cache=True, nogil=True, _nrt=False)
def _stands_for(own: Words, word: int, other: Words, first: int, end: int, may_abbreviate: bool) -> tuple[int, float]:
    """How many of the other side's words this one joins, abbreviates or is the acronym of, and the match's worth."""
    start, size = own.starts[word], own.starts[word + 1] - own.starts[word]
    other_start, other_size = other.starts[first], other.starts[first + 1] - other.starts[first]
    if own.letters[start] < 97:  # a number
        return 0, 0.0
    common = 0
    while (
        common < min(size, other.starts[end] - other_start)
        and own.letters[start + common] == other.letters[other_start + common]
    ):
        common += 1
    for count in range(2, min(end - first, 3) + 1):
        joined = other.starts[first + count] - other_start
        if common > other_size and common >= max(size, joined) - (size > 5):
            return count, 1.5
    if not may_abbreviate or own.kinds[word] == SMALL or other.kinds[first] != WORD:
        return 0, 0.0
    spelt, at = 0, first
    while (
        spelt < size
        and at < end
        and (other.letters[other.starts[at]] == own.letters[start + spelt] or other.kinds[at] != WORD)
    ):
        spelt += other.letters[other.starts[at]] == own.letters[start + spelt]
        at += 1
    if spelt == size > 1:
        return at - first, 0.4 * size
    spelt = 0
    for at in range(other_start, other_start + other_size):
        spelt += spelt < size and other.letters[at] == own.letters[start + spelt]
    is_contracted = spelt == size > 2 and own.commonness[word] < 4
    return (
        (1, 0.9)
        if size < other_size and (common == size or is_contracted) and own.kinds[word] != WEAK_MARK
        else (0, 0.0)
    )


@njit(cache=True, nogil=True, _nrt=False)
def _judge_gap(
    cited: Phrases, pair: int, a: int, a_end: int, work: Phrases, b: int, b_end: int, place: int,
    masks: np.ndarray, out: np.ndarray,
) -> None:  # fmt: skip
    ours, theirs = cited.words, work.words
    row, other = cited.context_rows[pair], work.context_rows[pair]
    used, other_used = 0, 0  # bits
    for i in range(a, a_end):
        for j in range(b, b_end):
            if ours.kinds[i] == theirs.kinds[j] == WORD and not (used >> (i - a) | other_used >> (j - b)) & 1:
                likeness, edits = _likeness(ours, i, i + 1, theirs, j, j + 1, masks)
                if likeness >= _NEAR:
                    used, other_used = used | 1 << (i - a), other_used | 1 << (j - b)
                    # A misspelling is either no word, or far rarer than the word that was meant.
                    rarer, gap = (
                        min(ours.commonness[i], theirs.commonness[j]),
                        abs(ours.commonness[i] - theirs.commonness[j]),
                    )
                    out[_SLIPS] += 1
                    out[_SHARED] += min(_weight(ours, i), _weight(theirs, j))
                    if rarer - gap / 2 > out[_LOOKALIKE]:
                        out[_LOOKALIKE], out[_EDITS] = rarer - gap / 2, edits
    weight, marks, weak_marks, rarest = _left_over(ours, a, a_end, used, work.context, other)
    other_weight, other_marks, other_weak, other_rarest = _left_over(theirs, b, b_end, other_used, cited.context, row)
    # Letters that OCR lost, or a space in the wrong place, spoil a whole run of words.
    is_garbled = weight and other_weight and min(rarest, other_rarest) < 2.5
    if is_garbled and _likeness(ours, a, a_end, theirs, b, b_end, masks)[0] >= _NEAR_RUN:
        out[_SLIPS] += 1
        weight = other_weight = 0.0
    swapped = min(weight, other_weight)
    if swapped:
        out[_SWAPPED] += swapped
        out[_COMMONNESS] = max(out[_COMMONNESS], min(rarest, other_rarest))
    out[_SWAPPED_MARKS] += marks + other_marks > 0 and marks + weak_marks > 0 and other_marks + other_weak > 0
    out[_CITED + place] += weight - swapped
    out[_WORK + place] += other_weight - swapped
    out[_CITED + _MARKS] += marks
    out[_WORK + _MARKS] += other_marks


@njit(cache=True, nogil=True, _nrt=False)
def _left_over(own: Words, first: int, end: int, used: int, context: Tokens, row: int) -> tuple[float, int, int, float]:
    """The weight of the words that the other side has nowhere, its marks, its doubtful marks, and the rarest word."""
    weight, marks, weak_marks, rarest = 0.0, 0, 0, 9.0
    for word in range(first, end):
        is_elsewhere = False
        for at in range(context.bounds[row], context.bounds[row + 1]):
            is_elsewhere |= context.hashes[at] == own.hashes[word]
        if own.kinds[word] == WORD and not is_elsewhere and not used >> (word - first) & 1:
            weight, rarest = weight + _weight(own, word), min(rarest, own.commonness[word])
        # A lone letter may be anyone's initial.
        is_mark = own.kinds[word] == MARK and (not is_elsewhere or own.starts[word + 1] - own.starts[word] == 1)
        marks += is_mark
        weak_marks += own.kinds[word] >= MARK and not is_mark
    return weight, marks, weak_marks, rarest


@njit(cache=True, nogil=True, _nrt=False)
def _weight(own: Words, word: int) -> float:
    return (
        min(max(7.5 - own.commonness[word], 1.0), 4.0) if own.kinds[word] == WORD else 1.0 * (own.kinds[word] == MARK)
    )


@njit(cache=True, nogil=True, _nrt=False)
def _likeness(
    ours: Words, a: int, a_end: int, theirs: Words, b: int, b_end: int, masks: np.ndarray
) -> tuple[float, int]:
    """The share of two runs' letters that are in their longest common subsequence, and how many are not."""
    one = ours.letters[ours.starts[a] : ours.starts[a_end]][:_MOST_LETTERS]
    other = theirs.letters[theirs.starts[b] : theirs.starts[b_end]][:_MOST_LETTERS]
    for at in range(len(one)):
        masks[one[at]] |= 1 << at
    unmatched, common = -1, 0
    for letter in other:
        unmatched = (unmatched + (unmatched & masks[letter])) | (unmatched & ~masks[letter])
    for at in range(len(one)):
        common += ~(unmatched >> at) & 1
        masks[one[at]] = 0
    return 2 * common / (len(one) + len(other)), len(one) + len(other) - 2 * common
