"""Each case is one entry. They are checked in one call, which is quick, and judged one by one."""

import subprocess
import sys

import pandas as pd
import pytest

import refpipe

COLUMNS = "work_id authors year title container volume first_page last_page doi arxiv_id type".split()  # noqa: SIM905
WORKS = pd.DataFrame(
    [
        dict(zip(COLUMNS, row.split("|"), strict=True))
        for row in (
            "dunes|Müller, Jörg; van der Berg, Anna; Li, Wei|2011|Modelling dunes of the inner sea: a century of storms"
            "|Journal of Coastal Research|27|410|420|10.5555/dunes||journal-article",
            "factor|Ito, Kenji; Roe, Ann|2015|TGF-β signals in basalt moss|Nature Genetics|47|77|85|10.5555/moss||",
            "nets|Okafor, Chidi; Lund, Eva|2022|Sparse networks for counting seabirds from above"
            "|Advances in Neural Information Processing Systems||||||proceedings-article",
            "rips|Haddad, Samir|2021|Forecasting rip currents from shore cameras||||||2101.99999|preprint",
            "one|Singh, Dev|2004|Tidal flats of the north. I. Sediments|Marine Letters|8|1|12|||",
            "again|Singh, Dev|2004|Tidal flats of the north. I. Sediments|Marine Letters|8|1|12|||",
            "early|Moreau, Anne|2008|Kelp|Marine Letters|12|30|35|||",
            "late|Moreau, Anne|2008|Urchins|Marine Letters|12|90|95|||",
        )
    ]
)
NAMES, TITLE = "Müller, J., van der Berg, A., & Li, W.", "Modelling dunes of the inner sea: a century of storms"
DUNES = f"{NAMES} (2011). {TITLE}. Journal of Coastal Research, 27, 410-420."
NETS = "Chidi Okafor and Eva Lund. 2022. Sparse networks for counting seabirds from above. In "
RIPS = "Haddad, S. (2021). Forecasting rip currents from shore cameras. "
STYLES = [
    DUNES,
    DUNES.upper(),
    DUNES.replace(NAMES, "Mueller, J. et al."),
    DUNES.replace("Modelling", "Model- ing"),
    DUNES.replace(": a century of storms", ""),
    DUNES.replace("2011", "2010"),
    DUNES + " https://doi.org/10.5555/DUNES",
    f"Muller J, Berg A van der, Li W. {TITLE}. J Coast Res. 2011;27(3):410-20.",
    "J. Müller, A. van der Berg, and W. Li, J. Coastal Res. 27, 410 (2011).",
    "MULLER J, 2011, J COASTAL RES, V27, P410",
    "doi:10.5555/dunes",
    "Ito K, Roe A. TGF-beta signals in basalt moss. Nat Genet 2015;47:77-85.",
    NETS + "Proc. NIPS.",
    NETS + "Thirty-sixth Conference on Neural Information Processing Systems, New Orleans.",
    RIPS + "arXiv preprint arXiv:2101.99999v2.",
    "Singh, D. (2004). Tidal flats of the north. 1. Sediments. Mar. Lett., 8, 1-12.",
]
FAULTS = {
    DUNES.replace("inner", "outer"): "title",
    DUNES.replace("century", "decade"): "title",
    DUNES.replace("sea:", "seas:"): "title",
    DUNES.replace(TITLE, "Deep learning for protein folding") + " doi:10.5555/dunes": "title",
    DUNES.replace("van der Berg, A., ", ""): "authors",
    DUNES.replace("& Li, W.", "Li, W., & Novak, T."): "authors",
    DUNES.replace("Li, W.", "Liu, W."): "authors",
    DUNES.replace(NAMES, "Li, W., Müller, J., & van der Berg, A."): "authors",
    DUNES.replace(NAMES, "Novak, T., & Costa, V."): "authors",
    DUNES.replace(NAMES, "Li, W. et al."): "authors",
    NETS.replace("Eva", "Marta") + "NeurIPS.": "authors",
    DUNES.replace("2011", "2014"): "year",
    NETS.replace("2022", "2021") + "NeurIPS.": "year",
    DUNES.replace("Coastal Research", "Coastal Conservation"): "container",
    "Ito K, Roe A. TGF-beta signals in basalt moss. Nature 2015;47:77-85.": "container",
    NETS + "ICML.": "container",
    RIPS + "In International Conference on Machine Learning.": "container",
    DUNES.replace("27", "72"): "volume",
    DUNES.replace("410-420", "510-520"): "first_page",
    DUNES.replace("420", "460"): "last_page",
    DUNES + " doi:10.5555/dunes2": "doi",
    DUNES + " doi:10.5555/moss": "doi",
    NETS + "NeurIPS. doi:10.5555/moss": "doi",
    RIPS + "arXiv:2101.88888.": "arxiv_id",
}
OTHERS = {
    "Novak, T. (2019). A unified theory of gravel. Marine Letters, 3, 1-9.": "not_found",
    "Novak, T. (2019). Retrieved memories of gravel. Marine Letters, 3, 1-9. https://example.org/a": "not_found",
    "Novak, T. (2019). How the Clean Water Act of 1972 changed gravel. Marine Letters.": "not_found",
    "Singh, D. (2006). Tidal flats of the north. II. Worms. Marine Letters, 10, 44-58.": "not_found",
    "Moreau, A. 2008, Marine Letters, 12": "ambiguous",
    "Harbour Office. (2024). Tide tables. Retrieved May 3, 2024, from https://example.org/tides": "unchecked",
    "Clean Water Act of 1972, 33 U.S.C. § 1251 (2002).": "unchecked",
    "Brown v. Board of Education, 347 U.S. 483 (1954).": "unchecked",
    "Regulation (EU) 2016/679 of the European Parliament and of the Council, OJ L 119, 4.5.2016, p. 1-88.": "unchecked",
    "Novak, T. (2020). Gravel sizes [Data set]. Zenodo. https://doi.org/10.5281/zenodo.1": "unchecked",
    "T. Novak, personal communication (2020).": "unchecked",
}


@pytest.fixture(scope="module")
def checked():
    return {row.raw: row for row in refpipe.check([*STYLES, *FAULTS, *OTHERS], WORKS).itertuples()}


@pytest.mark.parametrize("entry", STYLES)
def test_a_style_is_no_difference(checked, entry):
    assert (checked[entry].verdict, checked[entry].differences) == ("confirmed", [])


@pytest.mark.parametrize("entry", FAULTS)
def test_a_fault_is_named(checked, entry):
    found = checked[entry]
    assert (found.verdict, [one["field"] for one in found.differences]) == ("differs", [FAULTS[entry]])


@pytest.mark.parametrize("entry", OTHERS)
def test_an_entry_without_a_work_says_why(checked, entry):
    found = checked[entry]
    assert (found.verdict, found.work) == (OTHERS[entry], None) and found.reason


def test_a_doi_of_another_work_shows_both_works(checked):
    found = checked[DUNES + " doi:10.5555/moss"]
    assert found.differences == [{"field": "doi", "cited": "10.5555/moss", "recorded": "10.5555/dunes"}]
    assert (found.work["work_id"], found.nearest[0]["work_id"]) == ("dunes", "factor")


def test_a_preprint_tells_of_its_published_version():
    paper = WORKS.iloc[[3]].assign(work_id="paper", year="2022", container="Marine Letters", volume="9", type="")
    paper = paper.assign(doi="10.5555/rips", arxiv_id="")
    for works in (paper, pd.concat([WORKS, paper])):
        early, late = refpipe.check([RIPS + "arXiv:2101.99999.", RIPS + "Marine Letters, 9."], works).itertuples()
        assert early.notices == [{"kind": "published_version", "doi": "10.5555/rips", "date": "2022"}]
        assert (early.verdict, late.verdict, late.notices) == ("confirmed", "confirmed", [])


def test_keys_are_the_users_ids_and_nothing_is_an_answer():
    found = refpipe.check(pd.DataFrame({"ref_id": ["x", "y"], "raw": [DUNES, None]}), WORKS.iloc[:0])
    assert found.key.tolist() == ["x", "y"] and set(found.verdict) == {"unchecked"}
    assert refpipe.check([], WORKS).columns[:5].tolist() == ["file", "position", "key", "raw", "verdict"]


def test_the_package_does_not_hide_the_function():
    code = "import refpipe.check.notices; from refpipe import check; print(check.__name__, refpipe.check is check)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "check True\n"
