"""The 27 classes of variation in Shapurian's slides for the ADS Users Group (2020), and the ten references missed."""

import pytest

NAMES = ("first_author_family", "year", "container", "volume", "first_page")


def cites(*values, **others):
    return dict(zip(NAMES, values, strict=False)) | others


VIRGO = (
    "Virgo, LIGO Scientific collaboration, B. Abbott et al., GW170817: Observation of Gravitational Waves from a "
    "Binary Neutron Star Inspiral, Phys. Rev. Lett. 119 (2017) 161101, [1710.05832]."
)
MERMIN = "N. D. Mermin and H. Wagner, Phys. Rev. Lett. 17, 1133 (1966)"
GHOSAL = (
    'Ghosal, S. and van der Vaart, A. (2017). "Fundamentals of Nonparametric Bayesian Inference", volume 44 of '
    '"Cambridge Series in Statistical and Probabilistic Mathematics". Cambridge University Press, Cambridge.'
)
KUMAR = (
    'M. Kumar, A. Goyal and R. Islam, "Dark matter in the Randall-Sundrum model", in "64th" Annual Conference of the '
    "South African Institute of Physics (SAIP2019) Polokwane, South Africa, July 8-12, 2019, 2019, 1908.10334."
)
MARTAYAN = (
    "Martayan C., Hubert A.-M., Floquet M., et al., 2007, in Okazaki A. T., Owocki S. P., Stefl S., eds, Astronomical "
    "Society of the Pacific Conference Series Vol. 361, Active OB-Stars: Laboratories for Stellare and Circumstellar "
    "Physics. p. 356 (arXiv:astro-ph/0602149)"
)

VARIATIONS = [
    (1, "Bourrier, V., & Lecavelier des Etangs, A. 2013, A&A, 557, A124",
     cites("Bourrier", 2013, "A&A", "557", "A124", authors="Bourrier, V.; Lecavelier des Etangs, A.")),
    (1, "Garcia-Sage, K., Glocer, A., Drake, J. J., Gronoff, G., & Cohen, O. 2017, ApJL, 844, L13",
     cites("Garcia-Sage", 2017, "ApJL", "844", "L13")),
    (2, "Astropy Collaboration et al., 2013, A&A, 558, A33",
     cites("Astropy Collaboration", 2013, "A&A", "558", "A33", collaboration="Astropy Collaboration", authors=None)),
    (2, VIRGO, cites("Abbott", 2017, collaboration="Virgo, LIGO Scientific collaboration", authors="Abbott, B.")),
    (3, MERMIN, cites("Mermin", authors="Mermin, N. D.; Wagner, H.")),
    (4, "CS Casari, M Tommasini, RR Tykwiński, A Milani, Carbon-atom wires: 1-D systems with tunable properties, "
        "Nanoscale 2016; 8: 4414-35. DOI:10.1039/C5NR06175J.",
     cites("Casari", 2016, "Nanoscale", "8", "4414", last_page="4435", doi="10.1039/c5nr06175j",
           authors="Casari, CS; Tommasini, M; Tykwiński, RR; Milani, A")),
    (5, 'Guenter Ahlers, Siegfried Grossmann, and Detlef Lohse, "Heat transfer and large scale dynamics in turbulent '
        'rayleigh-benard convection," Rev. Mod. Phys. 81, 503-537 (2009)',
     cites("Ahlers", 2009, "Rev. Mod. Phys.", "81", "503",
           authors="Ahlers, Guenter; Grossmann, Siegfried; Lohse, Detlef")),
    (6, "Ito, K. and Roe, J. 1999, AJ, 117, 5", {"authors": "Ito, K.; Roe, J."}),
    (6, "Ito, K. & Roe, J. 1999, AJ, 117, 5", {"authors": "Ito, K.; Roe, J."}),
    (6, "Ito, K., Roe, J., et al. 1999, AJ, 117, 5", {"authors": "Ito, K.; Roe, J."}),
    (7, GHOSAL, cites("Ghosal", 2017, authors="Ghosal, S.; van der Vaart, A.")),
    (8, MERMIN, cites("Mermin", 1966, "Phys. Rev. Lett.", "17", "1133")),
    (8, "P. Giampa (DEAP-3600), Proceedings, 6th Topical Workshop on Low Radioactivity Techniques (LRT 2017): Seoul, "
        "Korea, May 24-26, 2017, AIP Conf. Proc. 1921, 070005 (2018)",
     cites("Giampa", 2018, volume="1921", first_page="070005")),
    (9, "CS Casari, A Milani, Carbyne: from the elusive allotrope to stable carbon atom wires, MRS Comm. 2018; 8(2): "
        "207-19. DOI:10.1557/mrc.2018.48.",
     cites("Casari", 2018, "MRS Comm", "8", "207", issue="2", doi="10.1557/mrc.2018.48")),
    (10, "Specht, H.J. Thermal Dileptons from Hot and Dense Strongly Interacting Matter. AIP Conf. Proc. 2010, 1822, "
         "1-10, doi:10.1063/1.3541982.",
     cites("Specht", 2010, "AIP Conf. Proc.", "1822", "1")),
    (11, 'G. Weidenspointner "et al.", in "The Fifth Compton Symposium", AIP Conf. Proc., Vol. 510, edited by M. L. '
         "McConnell and J. M. Ryan (AIP, New York, 2000) pp. 467470.",
     cites("Weidenspointner", 2000, volume="510", publisher="AIP", editors="McConnell, M. L.; Ryan, J. M.")),
    (12, KUMAR, cites("Kumar", 2019, title="Dark matter in the Randall-Sundrum model")),
    (13, "Bourrier, V., Lecavelier des Etangs, A., Ehrenreich, D., Tanaka, Y. A., & Vidotto, A. A. 2016, A&A, "
         "591, A121",
     cites("Bourrier", 2016, "A&A", "591", "A121")),
    (14, "M. Bander Fractional quantum hall effect in nonuniform magnetic fields (1990) Phys. Rev. B41 9028",
     cites("Bander", 1990, "Phys. Rev. B", "41", "9028")),
    (15, "Leeb, H. (2006). The distribution of a linear predictor after model selection: unconditional finite-sample "
         'distributions and asymptotic approximations. In "Optimality", volume 49 of "IMS Lecture Notes Monogr. Ser.", '
         "pages 291–311. Inst. Math. Statist., Beachwood, OH.",
     cites("Leeb", 2006, volume="49", first_page="291", last_page="311")),
    (15, MARTAYAN, cites("Martayan", 2007, volume="361", first_page="356")),
    (16, "Bhattacharya, A., Pati, D., Pillai, N. S., and Dunson, D. B. (2015). DirichletLaplace priors for optimal "
         'shrinkage. "J. Amer. Statist. Assoc.", 110(512):1479–1490.',
     cites("Bhattacharya", 2015, "J. Amer. Statist. Assoc.", "110", "1479", issue="512")),
    (17, KUMAR, {"arxiv_id": "1908.10334"}),
    (17, 'Nicholas A. Featherstone and Bradley W. Hindman, "The Spectral Amplitude of Stellar Convection and Its '
         'Scaling '
         'in the High-Rayleigh-number Regime," Astrophys. J. 818, 32 (2016), arXiv:1511.02396 [astro-ph.SR]',
     cites("Featherstone", 2016, "Astrophys. J.", "818", "32", arxiv_id="1511.02396")),
    (18, MARTAYAN, {"arxiv_id": "astro-ph/0602149"}),
    (18, "A. Kleyn, Metric-affine manifold, gr-qc/0405028",
     cites("Kleyn", title="Metric-affine manifold", arxiv_id="gr-qc/0405028")),
    (19, "R. Iengo and D. Li Quantum mechanics and quantum Hall effect on Riemann surfaces. (1993) "
         "arXiv:hep-th/9307011v1",
     cites("Iengo", 1993, arxiv_id="hep-th/9307011")),
    (20, "Gravity Collaboration, Caratti o Garatti, A., Fedriani, R., et al. 2020, https://arxiv.org/abs/2003.05404",
     cites("Gravity Collaboration", 2020, arxiv_id="2003.05404", authors="Caratti o Garatti, A.; Fedriani, R.",
           url=None)),
    (20, "Ibata, R., Irwin, M., Lewis, G., Ferguson, A. M. N., & Tanvir, N. 2001, Nature, 412, 49. "
         "https://arxiv.org/abs/astro-ph/0107090",
     cites("Ibata", 2001, "Nature", "412", "49", arxiv_id="astro-ph/0107090")),
    (20, "Martínez-Aldama, M. L.; del Olmo, A.; Marziani, P.; Negrete, C. A.; Dultzin, D.; Martínez-Carballo, M. "
         "A. 2018, "
         "https://arxiv.org/pdf/1801.04570.pdf",
     cites("Martínez-Aldama", 2018, arxiv_id="1801.04570")),
    (21, "Catmull, E., & Clark, J. 1998 (New York, NY, USA: ACM), 183-188. http://doi.acm.org/10.1145/280811.280992",
     cites("Catmull", 1998, first_page="183", doi="10.1145/280811.280992")),
    (22, "M. Rieutord, B. Georgeot, and L. Valdettaro. Inertial waves in a rotating spherical shell: attractors and "
         'asymptotic spectrum. "Journal of Fluid Mechanics", 435:42, 2000. ISSN 00221120. '
         "https://doi.org/10.1017/S0022112097005491. URL http://dx.doi.org/10.1017/S0022112001003718 "
         "http://arxiv.org/abs/physics/0007007.",
     cites("Rieutord", 2000, "Journal of Fluid Mechanics", "435", "42", doi="10.1017/s0022112097005491",
           other_dois=["10.1017/s0022112001003718"], arxiv_id="physics/0007007")),
    (23, "S. Beloin, S. Han, A. W. Steiner, D. Page, Constraining superfluidity in dense matter from the cooling of "
         "isolated neutron stars, Physical Review C 97 (1) (2018) 015804. arXiv:1612.04289, "
         "doi:10.1103/PhysRevC.97.015804. URL http://arxiv.org/abs/1612.04289 "
         "http://dx.doi.org/10.1103/PhysRevC.97.015804 "
         "https://link.aps.org/doi/10.1103/PhysRevC.97.015804",
     cites("Beloin", 2018, "Physical Review C", "97", "015804", doi="10.1103/physrevc.97.015804", other_dois=None,
           arxiv_id="1612.04289")),
    (24, VIRGO, {"title": "GW170817: Observation of Gravitational Waves from a Binary Neutron Star Inspiral",
                 "container": "Phys. Rev. Lett.", "volume": "119", "first_page": "161101", "arxiv_id": "1710.05832"}),
    (24, "T. P. Sotiriou and S. Liberati, Metric-affine f(R) theories of gravity, Annals Phys. 322 (2007) 935-966.",
     cites("Sotiriou", 2007, "Annals Phys", "322", "935", title="Metric-affine f(R) theories of gravity")),
    (24, "W. Xing, Y. Chen, P. M. Odenthal, X. Zhang, W. Yuan, T. Su, Q. Song, T. Wang, J. Zhong, S. Jia, X. C. Xie, "
         "Y. Li, and W. Han, 2D Materials 4, 024009 (2017)",
     cites("Xing", 2017, "2D Materials", "4", "024009")),
    (24, "Y. Feng, X. Wu, J. Han, and G. Gao, J. Mater. Chem. C 6, 4087 (2018)",
     cites("Feng", 2018, "J. Mater. Chem. C", "6", "4087")),
    (25, "RB Heimann, SE Evsyukov, L Kavan, Carbyne and Carbynoid Structures, Physics and Chemistry of Materizls with "
         "Low-dimensional Structures, Springer Science+Business Media, Dordrecht; 1999.",
     cites("Heimann", 1999, publisher="Springer Science+Business Media")),
    (26, "E. N. Kirby, J. G. Cohen, G. H. Smith, S. R. Majewski, S. T. Sohn and P. Guhathakurta, Multi-element "
         "Abundance "
         "Measurements from Medium-resolution Spectra. IV. Alpha Element Distributions in Milky Way Satellite "
         "Galaxies, "
         "ApJ 727 (2011) 79.",
     cites("Kirby", 2011, "ApJ", "727", "79", title="Multi-element Abundance Measurements from Medium-resolution "
           "Spectra. IV. Alpha Element Distributions in Milky Way Satellite Galaxies")),
    (27, GHOSAL, {"title": "Fundamentals of Nonparametric Bayesian Inference", "volume": "44",
                  "container": "Cambridge Series in Statistical and Probabilistic Mathematics"}),
]  # fmt: skip

ATOMIC = "J. Phys. B: At. Mol. Opt. Phys."
MISSED = [
    ('E. U. Condon and G. H. Shortley, "The Theory of Atomic Spectra" (Cambridge, 1935).',
     cites("Condon", 1935, title="The Theory of Atomic Spectra")),
    ("L. Armstrong Jr., Phys. Rev. A 3, 1546 (1971).", cites("Armstrong", 1971, "Phys. Rev. A", "3", "1546")),
    ("T.A. Heim, J. Hinze and A. R. P. Rau, J. Phys. A: Math. Theor. 42, 175203 (2009).",
     cites("Heim", 2009, "J. Phys. A: Math. Theor.", "42", "175203", authors="Heim, T.A.; Hinze, J.; Rau, A. R. P.")),
    ("J. Kobus, J. Karwowski and W. Jaskolski, J. Phys. A: Math. Gen. 20, 3347-3352 (1987).",
     cites("Kobus", 1987, "J. Phys. A: Math. Gen.", "20", "3347")),
    (f"V.M. Shabaev, {ATOMIC} 24, 4479-4488 (1991).", cites("Shabaev", 1991, ATOMIC, "24", "4479")),
    (f"D. Andrae, {ATOMIC} 30, 4435-4451 (1997).", cites("Andrae", 1997, ATOMIC, "30", "4435")),
    (f"S.-H. Dong, C.-Y. Chen and M. Lozada-Cassou, {ATOMIC} 38, 2211-2220 (2005).",
     cites("Dong", 2005, ATOMIC, "38", "2211", authors="Dong, S.-H.; Chen, C.-Y.; Lozada-Cassou, M.")),
    ("R. Szmytkowski, J. Phys. B 30, 825-861 (1997).", cites("Szmytkowski", 1997, "J. Phys. B", "30", "825")),
    (f"S.K. Suslov, {ATOMIC} 42, 185003 (2009).", cites("Suslov", 2009, ATOMIC, "42", "185003")),
    (f"S.K. Suslov, {ATOMIC} 43, 074006 (2010).", cites("Suslov", 2010, ATOMIC, "43", "074006")),
]  # fmt: skip


@pytest.mark.parametrize(("text", "wanted"), [pytest.param(*case, id=str(number)) for number, *case in VARIATIONS])
def test_variation(check, text, wanted):
    check(text, wanted)


@pytest.mark.parametrize(("text", "wanted"), MISSED)
def test_reference_that_ads_missed(check, text, wanted):
    check(text, wanted)
