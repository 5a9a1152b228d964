"""Styles and damage, among them every parsing fault that users reported against other tools."""

import pytest

COLUMNS = ("first_author_family", "year", "title", "container", "volume", "issue", "first_page", "last_page")

STYLES = [
    ("Okafor N, Lind P. Sleep and recall in nurses. J Sleep Res. mars 2014;23(2):118‑27.",
     "Okafor|2014|Sleep and recall in nurses|J Sleep Res|23|2|118|127"),
    ("de la Vega, M., & García Soto, R. (2011). Soil salts. Geoderma, 160, 44–52.",
     "de la Vega|2011|Soil salts|Geoderma|160||44|52"),
    ("Haas K, Ito M. Stent sizing. EuroIntervention. 2016;12(K):K41-K5.",
     "Haas|2016|Stent sizing|EuroIntervention|12|K|K41|K45"),
    ("A. Roy; B. Stein; and C. Vidal: Cold relics, Phys. Rev. D91, 023501 (2015).",
     "Roy|2015|Cold relics|Phys. Rev. D|91||023501|"),
    ("R. Kato, Nucl. Phys. A910-911, 155c (2013).", "Kato|2013||Nucl. Phys. A|910-911||155c|"),
    ('L. Chen and M. Rossi, "Coil tests," IEEE Trans. Appl. Supercond., vol. 25, no. 3, Jun. 2015, Art. no. 4001205.',
     "Chen|2015|Coil tests|IEEE Trans. Appl. Supercond.|25|3||"),
    ("Okafor N., Tidal pumps in small harbours, Coastal Eng., 252, (2020)",
     "Okafor|2020|Tidal pumps in small harbours|Coastal Eng.|252|||"),
    ("Ruiz, M., Modeling urban heat islands (2015) Urban Clim., 12, pp. 33-41",
     "Ruiz|2015|Modeling urban heat islands|Urban Clim.|12||33|41"),
    ("Ruiz M., Lind K.A., Modeling urban heat islands, Urban Climate, 12, 3, pp. 33-41, (2015)",
     "Ruiz|2015|Modeling urban heat islands|Urban Climate|12|3|33|41"),
    ("Alvarez, R. (1997). Tides of the Inner Sea. Bristol: Harbour Press.", "Alvarez|1997|Tides of the Inner Sea|||||"),
    ("Sato H (2021) Ice loss on small lakes. Limnol Notes 9:14-22",
     "Sato|2021|Ice loss on small lakes|Limnol Notes|9||14|22"),
    ("Phys. Rev. D 12, 2001 (1975)", "|1975||Phys. Rev. D|12||2001|"),
    ("K. Tanaka, Phys. Rev. D 12, 2001(E) (1975)", "Tanaka|1975||Phys. Rev. D|12||2001|"),
    ("Phys. Rev. D91 (2015) 044017", "|2015||Phys. Rev. D|91||044017|"),
    ("Novak, JHEP 05 (2016) 031", "Novak|2016||JHEP||05|031|"),
    ("Novak, JHEP 1605, 031", "Novak|2016||JHEP||05|031|"),
    ("J. Novak, JHEP 1905 (2019) 031.", "Novak|2019||JHEP||05|031|"),
    ("J. Novak, JHEP 2005 (2020) 031.", "Novak|2020||JHEP||05|031|"),
    ("J. Novak, JHEP 2005, 031 (2005).", "Novak|2005||JHEP|2005||031|"),
    ("J. Novak, J. High Energ. Phys. 5, 31 (2019).", "Novak|2019||J. High Energ. Phys.||5|31|"),
    ("Novak, J. 2016, JCAP, 5, 031", "Novak|2016||JCAP||5|031|"),
    ("J. Novak, J. High Energy Astrophys. 5, 31 (2015).", "Novak|2015||J. High Energy Astrophys.|5||31|"),
    ("Reyes & Holm 2001, MNRAS, 321, 88, astro-ph/0102999", "Reyes|2001||MNRAS|321||88|"),
    ("Holm, R. J., Ito, K. 2009, ApJ, 691, 1879", "Holm|2009||ApJ|691||1879|"),
    ("Holm. R.. Ito, K.. et al. 2010. A&A. 418, L100", "Holm|2010||A&A|418||L100|"),
    ("[12] Lind, P.; Roe, J. J. Am. Chem. Soc. 1998, 120, 4410-4418.", "Lind|1998||J. Am. Chem. Soc.|120||4410|4418"),
    ("Anna Berg and Tom Roe. 2006. Word seg-\nmentation with graph-\nbased models. In Proceedings of ACL, pages "
     "13–\n21.",
     "Berg|2006|Word segmentation with graph-based models|Proceedings of ACL|||13|21"),
    ("王明, 李华. 城市土地利用研究[J]. 地理学报, 2010, 65(3): 120-131.",
     "王明|2010|城市土地利用研究|地理学报|65|3|120|131"),
    ("DUPONT Marie, « Les ports du Nord », Revue historique, n° 12, 1998, p. 45-67.",
     "DUPONT|1998|Les ports du Nord|Revue historique||12|45|67"),
    (r"{M{\"u}ller}, K.~A., \& {Roe}, J. 2001, Icarus, 321, 398", "Müller|2001||Icarus|321||398|"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "wanted"), STYLES)
def test_style(parse, text, wanted):
    (work,) = parse(text)
    assert "|".join(str(work[name] or "") for name in COLUMNS) == wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (STYLES[1][0], {"authors": "de la Vega, M.; García Soto, R."}),
        (STYLES[3][0], {"authors": "Roy, A.; Stein, B.; Vidal, C."}),
        (STYLES[5][0], {"article_number": "4001205"}),
        (STYLES[9][0], {"publisher": "Harbour Press"}),
        (STYLES[12][0], {"annotation": "ERRATUM"}),
        ("Ito, K. 2019, ApJ, in press", {"annotation": "IN PRESS", "container": "ApJ"}),
        ("Ito, K. 2019, PhD thesis, Univ. of Tokyo", {"annotation": "THESIS"}),
        ("K. Ito, private communication.", {"annotation": "PRIVATE COMMUNICATION", "authors": "Ito, K."}),
        ("Ito, K. 2018, arXiv e-prints, arXiv:1801.02489", {"container": "arXiv e-prints", "arxiv_id": "1801.02489"}),
        ("K. Ito, Colloque de Physique de Lyon (France), 3-7 Juin, Communication No.4 (1961).", {"volume": None}),
        ("Roe, Ann. Salt and Power. Trade in Venice, 1204-1453. Leeds: Arden, 1998.", {"first_page": None}),
        ("ROUX, Anne. Les soins de nuit. Soins, mars 2011, n°753, p. 12-15.", {"volume": None, "issue": "753"}),
        ("Ito K. Id genes in the liver. Cell. 1999;12:33-9.", {"article_number": None, "first_page": "33"}),
        ("Ito K. The reach of Article 8 in family law. Law Rev. 1999;12:33-9.", {"article_number": None}),
    ],
)
def test_other_fields(check, text, wanted):
    check(text, wanted)
