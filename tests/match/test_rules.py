from pathlib import Path

import pandas as pd
import pytest

import refpipe

OLENSKY = Path(__file__).parents[2] / "evaluation" / "olensky"
JOURNAL = {"container": "Journal of Coastal Research", "container_abbrev": "J COASTAL RES"}
WORKS = pd.DataFrame(
    [
        {"work_id": "dunes", "authors": "Varga, Péter; Okafor, N", "year": 2011, "volume": 27, "issue": 3}
        | {"first_page": 410, "last_page": 420, "doi": "10.5555/dunes", **JOURNAL},
        {"work_id": "pumps", "authors": "Lind, K", "year": 2020, "volume": 36, "article_number": 119001, **JOURNAL},
        {"work_id": "one", "authors": "Berg, ML", "year": 2018, "volume": 34, "doi": "10.5555/1", **JOURNAL},
        {"work_id": "two", "authors": "Berg, ML", "year": 2018, "volume": 34, "doi": "10.5555/2", **JOURNAL},
    ]
)


def links(strings, matcher):
    return refpipe.link(strings, WORKS, matcher=matcher)


@pytest.mark.parametrize(
    ("text", "work", "wos", "cwts", "ifq"),
    [
        ("Varga P, 2011, J COASTAL RES, V27, P410", "dunes", "exact", "exact", "exact"),
        ("Varga P, 2011, J COASTAL RES, V27, P410, DOI 10.5555/DUNES", "dunes", *["exact, with DOI"] * 3),
        ("Other X, 2011, OIKOS, DOI 10.5555/DUNES", "dunes", None, "DOI", "DOI"),
        ("Other X, 2010, OIKOS, DOI 10.5555/DUNES", "dunes", None, "DOI, year ±1", None),
        ("Varga P, 2010, J COASTAL RES, V27, P410, DOI 10.5555/DUNES", "dunes", None, "DOI", "next year"),
        ("Varga P, 2013, J COASTAL RES, V27, P410, DOI 10.5555/DUNES", None, None, None, None),
        ("Vargo P, 2010, J COASTAL RES, V27, P410", "dunes", None, "Soundex", None),
        ("Varga P, 2011, J COASTAL RES, V27, P3", "dunes", None, None, "page ignored"),
        ("Lind K, 2020, J COASTAL RES, V36, ARTN 119001", "pumps", *["article number"] * 3),
        ("Varga P, 2011, J COASTAL RESEARCH, V27, P410", "dunes", None, "exact", "source omitted"),
        ("Varga P, 2010, J COASTAL RES, V27, P410", "dunes", None, "year ±1", "next year"),
        ("Varga P, 2012, J COASTAL RES, V27, P410", "dunes", None, "year ±1", None),
        ("Vargo P, 2011, J COASTAL RES, V27, P410", "dunes", None, "Soundex", "similar author"),
        ("Varga P, 2011, J COASTAL RES, V27, P417", "dunes", None, "within the range", "page within"),
        ("Varga P, 2011, J COASTAL RES, V410, P27", "dunes", None, None, "swapped"),
        ("Varga P, 2011, J COASTAL RES, V3, P410", "dunes", None, "issue as volume", "volume omitted"),
        ("Okafor N, 2011, J COASTAL RES, V27, P410", "dunes", None, "co-author", None),
        ("Tanaka H, 2011, J COASTAL RES, V27, P410", None, None, None, None),
        ("Varga P, 2011, J COASTAL RES, V27, P410, DOI 10.5555/other", "dunes", None, "exact", None),
    ],
)
def test_each_link_names_its_rule(text, work, wos, cwts, ifq):
    for matcher, rule in {"wos": wos, "cwts": cwts, "ifq": ifq}.items():
        link = links([text], matcher).iloc[0]
        if rule is None:
            assert link.status == "unresolved", matcher
        else:
            assert link.work_id == work and rule in link.reason, matcher


def test_a_tie_is_ambiguous_for_ifq_and_goes_to_the_most_cited_for_cwts():
    strings = ["Berg ML, 2018, J COASTAL RES, V34", "Berg ML, 2018, J COASTAL RES, V34, DOI 10.5555/2"]
    assert links(strings, "ifq").status.tolist() == ["ambiguous", "resolved"]
    assert links(strings, "cwts").work_id.tolist() == ["two", "two"]


@pytest.mark.parametrize("matcher", ["wos", "cwts", "ifq"])
def test_what_the_papers_three_matchers_all_missed_is_missed(matcher):
    """Its Table A3."""
    references, gold, works = (
        pd.read_csv(OLENSKY / f"{name}.csv", dtype=str) for name in ("references", "gold", "works")
    )
    missed = references[references.ref_id.isin(gold.ref_id[gold.work_id.notna()])]
    assert refpipe.link(missed, works, matcher=matcher).status.tolist() == ["unresolved"] * 23


def test_a_paper_does_not_cite_itself():
    references = pd.DataFrame({"raw": "Varga P, 2011, J COASTAL RES, V27", "citing_id": ["dunes", "pumps"]})
    assert links(references, "cwts").status.tolist() == ["unresolved", "resolved"]


def test_nothing_to_link_or_to_link_to():
    assert len(links([], "cwts")) == 0
    assert refpipe.link(["Varga P, 2011, OIKOS", ""], WORKS[:0], matcher="cwts").status.tolist() == ["unresolved"] * 2
