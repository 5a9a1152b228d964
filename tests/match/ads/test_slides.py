"""The examples of Shapurian's 'Matching Documents & Resolving References' (ADS Users Group Meeting, 2020).

The slides give each reference and most bibcodes. The records in slides_works.csv are filled in from those.
"""

from functools import partial
from pathlib import Path

import pandas as pd
import pytest

WORKS = pd.read_csv(Path(__file__).with_name("slides_works.csv"), dtype=str).assign(work_id=lambda rows: rows.bibcode)

MATCHED = {
    "2017NatCo...815484U": "J. Ullmann, Z. Andelkovic, C. Brandau, A. Dax, W. Geithner, C. Geppert, C. Gorges, "
    "M. Hammen, V. Hannen, S. Kaufmann, et al., High precision hyperfine measurements in bismuth challenge "
    "bound-state strong-field qed, Nat. Commun. 8, 1 (2017)",
    "1992LNP...400..415Y": "K.Yokoya and P. Chen, Beam-beam phenomena in linear colliders, in Frontiers of Particle "
    "Beams: Intensity Limitations (Springer, 1992) pp. 415-445",
    "1969JETP...30.1181R": "V.I. Ritus, Radiative effects and their enhancement in an intense electromagnetic field, "
    "Sov. Phys. JETP 30, 1181 (1970)",
    "1972AnPhy..69..555R": "V.I. Ritus, Radiative corrections in quantum electrodynamics with intense field and "
    "their analytical properties, Ann. Phys. 69, 555 (1972)",
    "1979PhRvD..20.1313N": "N.B. Narozhny, Radiation corrections to quantum processes in an intense electromagnetic "
    "field, Phys. Rev. D 20, 1313 (1979)",
    "1980PhRvD..21.1176N": "N.B. Narozhny, Expansion parameter of perturbation theory in intense-field quantum "
    "electrodynamics, Phys. Rev. D 21, 1176 (1980)",
    "1981TMP....48..594L": "Y.M. Loskutov and V. V. Skobelev, Behavior of the mass operator in a superstrong "
    "magnetic field: Summation of the perturbation theory diagrams, Theor. Math. Phys. 48, 594 (1981)",
    "1995PhLB..349..477G": "V.P. Gusynin, V. A. Miransky, and I. A. Shovkovy, Dimensional reduction and dynamical "
    "chiral symmetry breaking by a magnetic field in 3 + 1 dimensions, Phys. Lett. B 349, 477 (1995)",
    "2013PhRvD..88h5033K": "F.Karbstein, Photon polarization tensor in a homogeneous magnetic or electric field, "
    "Physical Review D 88, 085033 (2013)",
    "1969PhRv..187.2275J": "B.Jancovici, Radiative correction to the ground-state energy of an electron in an "
    "intense magnetic field, Phys. Rev. 187, 2275 (1969)",
    "2019PPCF...61g4010B": "C.Baumann and A. Pukhov, Laser-solid interaction and its potential for probing radiative "
    "corrections in strong-field quantum electrodynamics, Plasma Phys. Control. Fusion 61, 074010 (2019)",
    "2020PhRvL.124d4801D": "A.Di Piazza, T. N. Wistisen, M. Tamburini, and U. I. Uggerhoj, Testing strong field qed "
    "close to the fully nonperturbative regime using aligned crystals, Phys. Rev. Lett. 124, 044801 (2020)",
    "2018PhPl...25h3108B": "T.G. Blackburn, D. Seipt, S. S. Bulanov, and M. Marklund, Benchmarking semiclassical "
    "approaches to strong-field QED: Nonlinear Compton scattering in intense laser pulses, Phys. Plasmas 25, "
    "083108 (2018)",
    "2018PhRvA..98a2134D": "A.Di Piazza, M. Tamburini, S. Meuren, and C. H. Keitel, Implementing nonlinear Compton "
    "scattering beyond the local-constant-field approximation, Phys. Rev. A 98, 012134 (2018)",
    "2019PhRvD..99h5002I": "A.Ilderton, Note on the conjectured breakdown of QED perturbation theory in strong "
    "fields, Phys. Rev. D 99, 085002 (2019)",
    "2015PhRvD..91a3009M": "S.Meuren, K. Z. Hatsagortsyan, C. H. Keitel, and A. Di Piazza, Polarization-operator "
    "approach to pair creation in short laser pulses, Phys. Rev. D 91, 013009 (2015)",
}
MISSED = {
    "1935tasp.book.....C": 'E. U. Condon and G. H. Shortley, "The Theory of Atomic Spectra" (Cambridge, 1935).',
    "1971PhRvA...3.1546A": "L. Armstrong Jr., Phys. Rev. A 3, 1546 (1971).",
    "2009JPhA...42q5203H": "T.A. Heim, J. Hinze and A. R. P. Rau, J. Phys. A: Math. Theor. 42, 175203 (2009).",
    "1987JPhA...20.3347K": "J. Kobus, J. Karwowski and W. Jaskolski, J. Phys. A: Math. Gen. 20, 3347-3352 (1987).",
    "1991JPhB...24.4479S": "V.M. Shabaev, J. Phys. B: At. Mol. Opt. Phys. 24, 4479-4488 (1991).",
    "1997JPhB...30.4435A": "D. Andrae, J. Phys. B: At. Mol. Opt. Phys. 30, 4435-4451 (1997).",
    "2005JPhB...38.2211D": "S.-H. Dong, C.-Y. Chen and M. Lozada-Cassou, J. Phys. B: At. Mol. Opt. Phys. 38, "
    "2211-2220 (2005).",
    "1997JPhB...30..825S": "R. Szmytkowski, J. Phys. B 30, 825-861 (1997).",
    "2009JPhB...42r5003S": "S.K. Suslov, J. Phys. B: At. Mol. Opt. Phys. 42, 185003 (2009).",
    "2010JPhB...43g4006S": "S.K. Suslov, J. Phys. B: At. Mol. Opt. Phys. 43, 074006 (2010).",
}
QUERIES = {
    "1980ApJ...235.1038M": 'Moncrief, V. "Astrophys. J." 1980, "235", 1038.',
    "2014Natur.507..471T": "Trujillo, C. A., & Sheppard, S. S. 2014, Nature, 507, 471, doi: 10.1038/nature13156",
    "2020arXiv200401198Z": "Zderic, A., Collier, A., Tiongco, M., & Madigan, A.-M. 2020. "
    "https://arxiv.org/abs/2004.01198",
    "2016PhRvL.116f1102A": "B. P. Abbott et al (LIGO Scientific Collaboration and Virgo Collaboration), "
    "Phys. Rev. Lett. 116, 061102 (2016).",
}
ROTHE = 'H. J. Rothe, "Lattice Gauge Theories", 4th ed. (World Scientific, Singapore, 2012), and references therein.'
EXAMPLES = MATCHED | MISSED | QUERIES


@pytest.fixture(params=["ads", "learned"])
def resolve(request, resolve):
    return partial(resolve, matcher=request.param)


@pytest.mark.parametrize("works", [WORKS, WORKS.drop(columns="bibcode")], ids=["bibcodes", "no bibcodes"])
def test_every_example_resolves(resolve, works):
    assert [link["work_id"] for link in resolve(list(EXAMPLES.values()), works)] == list(EXAMPLES)


def test_no_example_links_to_a_neighbour_when_its_work_is_absent(resolve):
    for half in (list(EXAMPLES)[::2], list(EXAMPLES)[1::2]):
        links = resolve([EXAMPLES[bibcode] for bibcode in half], WORKS[~WORKS.bibcode.isin(half)])
        assert {link["status"] for link in links} == {"unresolved"}


def test_a_book_with_two_records_is_ambiguous(resolve):
    twin = WORKS[WORKS.bibcode == "1935tasp.book.....C"].assign(work_id="twin", bibcode="1935tas..book.....C")
    assert resolve([MISSED["1935tasp.book.....C"]], pd.concat([WORKS, twin]))[0]["status"] == "ambiguous"


def test_a_book_cited_without_its_subtitle(resolve):
    assert resolve([ROTHE], WORKS)[0]["work_id"] == "2012lgt..book.....R"
