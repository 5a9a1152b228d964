import pytest

from refpipe.graph.versions import link_versions
from refpipe.tables.graph import WORKS

ITO = "Ito, Ken; Varga, Péter"
LEVELS = (
    "Extended calculations of energy levels, radiative properties, AJ, BJ hyperfine interaction constants, "
    "and Landé gJ-factors for "
)
COLLISIONS = " in proton-proton collisions at $\\sqrt{s} = 13$ TeV"
# From Shapurian's slides for the ADS Users Group, 2020: the preprint's title, a wrong match and the right one.
NEAR_TITLES = [
    (
        "Measurement of the differential Drell–Yan cross section" + COLLISIONS,
        "Measurements of differential Z boson production cross sections" + COLLISIONS,
        "Measurement of the differential Drell-Yan cross section" + COLLISIONS,
    ),
    (LEVELS + "nitrogen-like Ge XXVI", LEVELS + "Nitrogen-like Se XXVIII", LEVELS + "nitrogen-like Ge XXVI"),
    (
        "Period-doubling bifurcation of dissipative-soliton-resonance pulses in a passively mode-locked fiber laser",
        "Breach and recurrence of dissipative soliton resonance during period-doubling evolution in a fiber laser",
        "Period doubling of dissipative-soliton-resonance pulses in passively mode-locked fiber lasers",
    ),
    (
        "Properties of $Z_c \\pm (3900)$ produced in $p\\bar{p}$ collisions",
        "Evidence for $B^+ \\rightarrow hcK^+$ and observation of $\\eta c(2 S) \\rightarrow p\\bar{p}\\pi^+\\pi^-$",
        "Properties of $Z_c \\pm (3900)$ produced in $p\\bar{p}$ collisions",
    ),
]
SURVEY, KINEMATICS = "Cold gas in dwarfs I: the survey", "Cold gas in dwarfs II: kinematics"


def link(preprint, **works):
    rows = [{"work_id": "p", "type": "preprint", "authors": ITO, "year": 2019} | preprint]
    rows += [{"work_id": name, "type": "journal-article", "authors": ITO, "year": 2020} | works[name] for name in works]
    [found] = link_versions(lambda: [WORKS.from_rows(rows)]).to_pylist()
    return found


@pytest.mark.parametrize(("title", "wrong", "right"), NEAR_TITLES)
def test_a_near_title_by_the_same_authors_does_not_win(title, wrong, right):
    assert link({"title": title}, a={"title": wrong}, b={"title": right})["work_id"] == "b"


def test_another_ion_is_no_version_even_when_it_stands_alone():
    title, wrong, _ = NEAR_TITLES[1]
    assert link({"title": title}, a={"title": wrong})["status"] == "unresolved"


def test_the_doi_of_part_one_is_flagged_and_part_two_preferred():
    preprint, first = {"title": KINEMATICS, "doi": "10.5555/i"}, {"title": SURVEY, "doi": "10.5555/i"}
    found = link(preprint, one=first, two={"title": KINEMATICS, "doi": "10.5555/ii"})
    assert (found["status"], found["work_id"], found["conflicting_id"]) == ("resolved", "two", "one")
    assert "conflict: its DOI names one" in found["reason"]
    alone = link(preprint, one=first)
    assert (alone["status"], alone["conflicting_id"]) == ("unresolved", "one")


@pytest.mark.parametrize("erratum", [{"title": SURVEY, "type": "erratum"}, {"title": f"Erratum: {SURVEY}"}])
def test_an_erratums_doi_is_passed_over(erratum):
    found = link({"title": SURVEY, "doi": "10.5555/e"}, e=erratum | {"doi": "10.5555/e"}, a={"title": SURVEY})
    assert (found["work_id"], found["conflicting_id"]) == ("a", "e")


@pytest.mark.parametrize("identifier", [{"doi": "10.5555/a"}, {"arxiv_id": "1901.00001"}])
def test_an_identifier_holds_through_a_new_title_but_not_for_a_strangers_work(identifier):
    preprint, retitled = {"title": SURVEY} | identifier, {"title": "Hydrogen at low masses"} | identifier
    assert link(preprint, a=retitled)["work_id"] == "a"
    assert link(preprint, a=retitled | {"authors": "Roe, J"})["work_id"] is None


def test_a_thesis_is_found_by_author_year_and_type():
    preprint = {"title": "Gas in small galaxies", "authors": "Ito, K.", "abstract": "In this thesis I map the gas."}
    thesis = {"title": "Neutral hydrogen", "authors": "Ito, Ken", "type": "thesis", "year": 2012}
    assert link(preprint, t=thesis)["work_id"] == "t"
    for change in ({"year": 2021}, {"type": "book"}, {"authors": "Ito, Mai"}, {"authors": ITO}):
        assert link(preprint, t=thesis | change)["work_id"] is None
    assert link(preprint | {"abstract": "We map the gas."}, t=thesis)["work_id"] is None


def test_a_kept_abstract_makes_up_for_a_new_title():
    abstract = (
        "Seventy nearby dwarf galaxies were observed with three radio telescopes. Their neutral hydrogen reaches "
        "beyond the stellar discs, rotates slowly, and shows turbulence wherever young clusters formed."
    )
    preprint, retitled = {"title": "Cold gas in dwarfs", "abstract": abstract}, {"title": "Hydrogen at low masses"}
    assert link(preprint, a=retitled | {"abstract": abstract})["work_id"] == "a"
    assert link(preprint, a=retitled | {"abstract": "We count stars."})["work_id"] is None


def test_the_same_title_by_others_or_years_before_is_no_version():
    assert link({"title": SURVEY}, a={"title": SURVEY, "authors": "Roe, J"})["work_id"] is None
    assert link({"title": SURVEY}, a={"title": SURVEY, "year": 2012})["work_id"] is None


def test_several_good_matches_go_to_review():
    found = link({"title": SURVEY}, a={"title": SURVEY}, b={"title": SURVEY})
    assert (found["status"], found["work_id"]) == ("ambiguous", None)
    assert found["reason"].endswith("duplicates: a, b")


def test_a_server_marks_a_preprint_whatever_its_type():
    preprint = {"title": SURVEY, "type": "journal-article", "container": "arXiv preprint arXiv:1901.00001"}
    printed = {"title": SURVEY, "container": "ArXiv e-prints", "volume": "430", "first_page": "399"}
    assert link(preprint, a=printed)["work_id"] == "a"
