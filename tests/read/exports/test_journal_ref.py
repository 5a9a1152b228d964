import pytest

from refpipe.read.formats.arxiv.journal_ref import journal_fields


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Phys.Lett.B651:239-246,2007", ["Phys. Lett. B", "651", "239", "246"]),
        ("Coastal Math. 52 (2008), no. 2,\n  81--89.", ["Coastal Math.", "52", "81", "89"]),
        ("Journal of Tides, vol 104, 073001 (2008)", ["Journal of Tides", "104", "073001", None]),
        ("J. Moss 23(10): S2-S9 (2006); Erratum: J. Moss 32, 7 (2015)", ["J. Moss", "23", "S2", "S9"]),
        ("Annals of Moss 2008, Vol. 18, No. 3, 1026-1058", []),
        ("K. Ito, J. Roe, J. Moss 2, 1074 (2006)", []),
        ("to appear", []),
    ],
)
def test_the_usual_orders_are_read_and_nothing_else(text, expected):
    assert list(journal_fields(text).values()) == expected


@pytest.mark.parametrize("text", ["JHEP 0905:012,2009", "JHEP 05 (2009) 012", "JCAP05(2009)012"])
def test_a_volume_that_is_a_year(text):
    assert [journal_fields(text)[name] for name in ("volume", "issue", "first_page")] == ["2009", "05", "012"]
