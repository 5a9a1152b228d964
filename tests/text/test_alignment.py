import numpy as np
import pyarrow as pa
from hypothesis import example, given
from hypothesis import strategies as st
from rapidfuzz.distance import LCSseq, Levenshtein

from refpipe.text.alignment import Alignment, overlap
from refpipe.text.tokens import tokens

ROW = np.zeros(1, int)
strings = st.text("abc", min_size=1, max_size=80)


@given(strings, strings)
@example("abc" * 25, "cab" * 24 + "bb")
def test_agrees_with_rapidfuzz(pattern, text):
    found = Alignment(pa.array([pattern]), ROW, pa.array([text]), ROW)
    stretches = (text[start:end] for end in range(len(text) + 1) for start in range(end + 1))
    assert found.edits_inside[0] == min(Levenshtein.distance(pattern[:64], stretch) for stretch in stretches)
    assert found.edits[0] == Levenshtein.distance(pattern[:64], text[:64])
    assert found.common[0] == LCSseq.similarity(pattern[:64], text)


def test_overlap_weighs_shared_and_missing_tokens():
    found = overlap(tokens(pa.array(["salt and 12"])), np.array([3, 1, 2]), ROW, tokens(pa.array(["12, salt"])), ROW)
    assert [column[0] for column in found] == [5, 6, 1]
