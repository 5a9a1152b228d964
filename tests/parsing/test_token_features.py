import numpy as np
import pyarrow as pa

from refpipe.parsing.labeller import features
from refpipe.parsing.labeller.tokens import tokenise


def test_words_described_together_are_described_as_each_is_alone():
    words = ["Journal", "journal", "tides", "Proceedings", "University", "x" * 24, "Y" + "y" * 30, "Åland", "of", "12"]
    together = features.describe(tokenise(pa.array([" ".join(words)])))
    assert together.tolist() == [np.frombuffer(features._describe(word), np.uint32).tolist() for word in words]
