import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refpipe.parsing.cr import parse_cr

NAMES = ("first_author_family", "year", "container", "volume", "first_page")
HEAD = "Varga PL, 2011, J COAST RES, V27"


def parsed(text):
    return parse_cr(pa.array([text])).to_pylist()[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Varga PL, 2011, J COAST RES, V27, P410", ("Varga", 2011, "J COAST RES", "27", "410")),
        ("Varga, PL, 2011, J COAST RES, V27, P410", ("Varga", 2011, "J COAST RES", "27", "410")),
        ("Varga P.L., 2011, J COAST RES, V27", ("Varga", 2011, "J COAST RES", "27", None)),
        ("VARGA PL, 2011, J COAST RES, P410", ("VARGA", 2011, "J COAST RES", None, "410")),
        ("Varga Peter, 2011, Dunes, Sand and Wind", ("Varga", 2011, "Dunes, Sand and Wind", None, None)),
        ("Varga PeterL., 2011, Dunes; a history", ("Varga", 2011, "Dunes; a history", None, None)),
        ("VARGA PL, J COAST RES, V27, P410", ("VARGA", None, "J COAST RES", "27", "410")),
        ("VARGA PL, J COAST RES", ("VARGA", None, "J COAST RES", None, None)),
        ("2011, J COAST RES", (None, 2011, "J COAST RES", None, None)),
        ("2011, J COAST RES, V27, P410", (None, 2011, "J COAST RES", "27", "410")),
        ("J COAST RES, V27, P410", (None, None, "J COAST RES", "27", "410")),
        ("[Anonymous], 2011, DUNES", (None, 2011, "DUNES", None, None)),
        ("[No title captured]", (None, None, None, None, None)),
        ("*US COAST SURV, 1900, TIDE TABL", ("US COAST SURV", 1900, "TIDE TABL", None, None)),
        ("VARGASSO.P, 1971, OIKOS, V9, pD347", ("VARGASSO", 1971, "OIKOS", "9", "D347")),
        ("de la Vega M, 1995, DUNES, VII, pxix", ("de la Vega", 1995, "DUNES", "II", "xix")),
        ("Muñoz JDR, 1925, DUNES, V8-9, P331", ("Muñoz", 1925, "DUNES", "8-9", "331")),
        ("Varga P., 2008, OIKOS, V<IT>79</IT>, P517", ("Varga", 2008, "OIKOS", "79", "517")),
        ("DOI M, 1976, J PHYS A, V9, P14", ("DOI", 1976, "J PHYS A", "9", "14")),
    ],
)
def test_tokens_are_read_by_their_look(text, expected):
    assert tuple(parsed(text)[name] for name in NAMES) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{HEAD}, P410, DOI DOI 10.5555/ABC.1", {"doi": "10.5555/abc.1", "first_page": "410"}),
        (f"{HEAD}, DOI [10.5555/a, DOI 10.5555/A]", {"doi": "10.5555/a", "other_dois": None}),
        (f"{HEAD}, DOI [10.5555/a, 10.5555/b]", {"doi": "10.5555/a", "other_dois": ["10.5555/b"]}),
        (f"{HEAD}, DOI 10.5555/(SICI)1:2<65::AID>3.0.CO;2-3", {"doi": "10.5555/(sici)1:2<65::aid>3.0.co;2-3"}),
        (f"{HEAD}, DOI https://doi.org/10.5555/a -8", {"doi": "10.5555/a-8"}),
        (f"{HEAD}, DOI arXiv:2003.13620", {"doi": None, "arxiv_id": "2003.13620"}),
        ("VARGA P, CONDMAT0310339", {"arxiv_id": "cond-mat/0310339"}),
        (f"{HEAD}, ARTN 016131", {"article_number": "016131"}),
        (f"{HEAD}, DOI ARTN 016131", {"article_number": "016131", "doi": None}),
        (f"{HEAD}, DOI UNSP 016131", {"other_information": "UNSP 016131"}),
        (f"{HEAD}, P410, PII S0001", {"other_information": "PII S0001"}),
        (f"{HEAD}, PMID 123456", {"pmid": "123456"}),
        ("VARGA PL, 2003, IN PRESS J COAST, V43", {"annotation": "IN PRESS", "container": "J COAST"}),
        ("Varga P., J COAST IN PRESS", {"annotation": "IN PRESS", "container": "J COAST"}),
        ("VARGA PL, 2004, DUNES UNPUB", {"annotation": "UNPUB", "container": "DUNES"}),
        ("VARGA PL, 1986, THESIS U SZEGED", {"annotation": "THESIS"}),
        ("Varga P., 2001, U.S. Patent, Patent No. [6,175, 6175]", {"other_information": "Patent No. [6,175, 6175]"}),
    ],
)
def test_identifiers_and_annotations(text, expected):
    assert {name: parsed(text)[name] for name in expected} == expected


@given(st.lists(st.text() | st.lists(st.sampled_from(["", "DOI", "1999", "V1", "P2", "[", "A B"])).map(", ".join)))
def test_no_string_is_dropped(strings):
    assert len(parse_cr(pa.array(strings, pa.string()))) == len(strings)
