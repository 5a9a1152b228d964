"""A slip is told from another word by the words themselves."""

import numpy as np
import pyarrow as pa
import pytest

from refpipe.compare.wording import Phrases, wording
from refpipe.compare.words import words_of
from refpipe.text.tokens import tokens


def compared(cited, work, may_abbreviate=False):
    strings, first = (pa.array([text]) for text in (cited, work)), np.zeros(1, int)
    sides = (Phrases(words_of(one, tokens(one)), first, tokens(one), first) for one in strings)
    found = wording(*sides, may_abbreviate)
    return {name: float(getattr(found, name)[0]) for name in (*found._fields, "cited_share", "work_share")}


@pytest.mark.parametrize(
    ("cited", "work"),
    [
        ("behaviour modelling centres", "behavior modeling center"),
        ("data base of the tides", "database of tides"),
        ("tides part two", "tides part ii"),
        ("coastal managment sytems", "coastal management systems"),
        ("an e cient tide gauge", "an efficient tide gauge"),
    ],
)
def test_a_spelling_or_a_slip_leaves_no_real_word_over(cited, work):
    found = compared(cited, work)
    assert found["cited_share"] == found["work_share"] == 1
    assert found["lookalike"] < 1.5 and not found["swapped_marks"]


@pytest.mark.parametrize(
    ("cited", "work", "evidence"),
    [
        ("tides of northern spain", "tides of northern poland", "swapped"),
        ("hypotension in divers", "hypertension in divers", "lookalike"),
        ("reply to comment on tides", "tides", "cited_before"),
        ("tides", "tides of small lakes", "work_after"),
    ],
)
def test_a_real_word_counts(cited, work, evidence):
    assert compared(cited, work)[evidence] > 1.5


@pytest.mark.parametrize(("cited", "work"), [("vitamin a", "vitamin d"), ("third day", "4th day"), ("v 4", "v 5")])
def test_another_number_or_letter_counts(cited, work):
    assert compared(cited, work)["swapped_marks"] == 1


@pytest.mark.parametrize("cited", ["jcr", "j coast res", "jnl coastal re"])
def test_a_source_may_be_abbreviated_and_a_title_not(cited):
    assert compared(cited, "journal of coastal research", may_abbreviate=True)["work_share"] == 1
    assert compared(cited, "journal of coastal research")["work_share"] < 0.8
