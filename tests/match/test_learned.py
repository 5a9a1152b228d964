"""The linking faults that users reported against other tools, and the learned matcher's promises."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import refpipe

COLUMNS = ("authors", "year", "title", "container", "volume", "first_page")


def work(*values, **more):
    return dict(zip(COLUMNS, values, strict=False)) | more


def linked(text, *works, **options):
    frame = pd.DataFrame([fields | {"work_id": name} for name, fields in zip("ABCD", works, strict=False)])
    return refpipe.link([text], frame, **options).iloc[0]


SALT = work("Okafor, N; Lind, P; Rao, S", 2016, "Salt intake and night-time blood pressure", "Ann. Vasc. Med.", 41, 210)
SALT_TEXT = "Okafor N, Lind P, Rao S. Salt intake and night-time blood pressure. Ann Vasc Med. 2016;41(3):210-9."
SALT_ERRATUM = SALT | {"title": f"Erratum: {SALT['title']}", "first_page": 977, "type": "erratum"}
IN_CHILE = SALT | {"authors": "Okafor, N; Lind, P", "title": "Salt intake in rural Chile"}
NETWORKS = work("Lind, K.", 2010, "Networks")
HEAT = work("Ruiz, M.", 2015, "Modelling urban heat-islands", "Urban Clim.", 12, 33)
BERGS = [work("Berg, ML", 2018, None, "ECOL SOC", 23, doi=f"10.5555/es-{number}") for number in (1, 2)]
SLEEP = work("Berg, K.", 2018, "Sleep and recall", doi="10.5555/mem.101")
CHILDREN = work("Berg, K.", 2019, "Sleep and recall in children", doi="10.5555/mem.202")
BATS = work("Diaz, F", 2020, "Gut flora of bats", doi="10.5555/jmb.2020.4417")
EDITORIAL = work("Roy, A", 2020, "Editorial", doi="10.5555/jmb.2020.44")
ERRATA = [work(name, 1975, None, "Phys. Rev. D", 12, 2001, type="erratum") for name in ("Orlov, V.", "Tanaka, K.")]
NOVAKS = [work("Novak, J.", year, None, "JHEP", year, "031", issue=5) for year in (2014, 2016)]
SECTIONS = [work(None, 2015, None, f"Phys. Rev. {letter}", 91, "044017") for letter in "DC"]
REYES = work("Reyes, A.; Holm, B.", 2001, None, "MNRAS", 321, 88)
REYES_TALK = work("Reyes, A.; Holm, B.", 2001, None, "Proceedings of the Dwarf Workshop", arxiv_id="astro-ph/0102999")
GAS = [
    work("Ito, K.", 2019, f"Cold gas in dwarfs {part}", "MNRAS", 482) for part in ("I: the survey", "II: kinematics")
]
PARSING = work(
    "Haas, K.; Ito, M.", 1996, "Parsing noisy tables with weighted automata", "Proceedings of COLING", None, 55
)
PREPRINT = SALT | {"container": None, "volume": None, "first_page": None, "type": "preprint", "year": 2015}
PUMPS = work("Okafor, N.", 2020, "Tidal pumps in small harbours", "Coastal Eng.", 252, article_number=119001)
REVIEW = work("Meyer, H.", 1999, "Tides of the Inner Sea", "J. Coast. Hist.", 18, 402)
TIDE_REPORT = work("Roe, J.", 2020, "Global tide report 2020")
BOOK = work("Alvarez, Rosa", 1997, "The Tides of the Inner Sea", type="book")
MUELLER = work("Mueller, J.; Sandoval, R.", 2003, "Dust in young disks", "The Astrophysical Journal", 588, 771)

CASES = {
    "article number": ("Okafor N., Tidal pumps in small harbours, Coastal Eng., 252, (2020)", [PUMPS], "A"),
    "short title": ("Chen, Y., Neural networks for rainfall (2012) J. Hydrol., 40, pp. 1-9", [NETWORKS, HEAT], None),
    "reworded": ("Ruiz, M., Modeling urban heat islands (2015) Urban Clim., 12, pp. 33-41", [NETWORKS, HEAT], "B"),
    "told apart by DOI": ("Berg ML, 2018, ECOL SOC, V23, DOI 10.5555/es-2", BERGS, "B"),
    "the other DOI": ("Berg ML, 2018, ECOL SOC, V23, DOI 10.5555/es-2", BERGS[:1], None),
    "a later item": (SALT_TEXT, [SALT, work("Okafor, N", 2017, SALT["title"], SALT["container"], 42, 77)], "A"),
    "erratum beside": (SALT_TEXT, [SALT_ERRATUM, SALT], "B"),
    "erratum alone": (SALT_TEXT, [SALT_ERRATUM], None),
    "book review": ("Alvarez, R. (1997). Tides of the Inner Sea. Bristol: Harbour Press.", [REVIEW], None),
    "first DOI": ("Berg, K. (2018). Sleep and recall. doi:10.5555/mem.101", [SLEEP, CHILDREN], "A"),
    "second DOI": ("Berg, K. (2019). Sleep and recall in children. doi:10.5555/mem.202", [SLEEP, CHILDREN], "B"),
    "broken DOI": ("Diaz F. Gut flora of bats. J Microb. 2020. doi:10.5555/jmb.2020.44\n17", [BATS, EDITORIAL], "A"),
    "borrowed DOI": ("doi:10.5555/mem.101", [CHILDREN | {"doi": SLEEP["doi"], "type": "preprint"}, SLEEP], "B"),
    "bare DOI": ("https://doi.org/10.5555/jmb.2020.44", [BATS, EDITORIAL], "B"),
    "shared page": ("Phys. Rev. D 12, 2001 (1975)", ERRATA, None),
    "shared page, named": ("K. Tanaka, Phys. Rev. D 12, 2001(E) (1975)", ERRATA, "B"),
    "years off": (
        "P. Marchal, Nuovo Cim. A52, 410 (1967)",
        [work("Ferri, G.", 1980, None, "Nuovo Cim. A", 52, 410)],
        None,
    ),
    "JHEP": ("Novak, JHEP 05 (2016) 031", NOVAKS, "B"),
    "JHEP yymm": ("Novak, JHEP 1605, 031", NOVAKS, "B"),
    "JHEP undated": ("Novak, JHEP 05, 031", NOVAKS, None),
    "section": ("Phys. Rev. D91 (2015) 044017", SECTIONS, "A"),
    "part II": ("Ito, K. (2019). Cold gas in dwarfs II: kinematics. MNRAS, 482.", GAS, "B"),
    "part II absent": ("Ito, K. (2019). Cold gas in dwarfs II: kinematics. MNRAS, 482.", GAS[:1], None),
    "report": (
        f"K. Haas and M. Ito. {PARSING['title']}. Technical Report 95-3, Kyoto University, 1995.",
        [PARSING],
        None,
    ),
    "published": (SALT_TEXT, [PREPRINT, SALT], "B"),
    "preprint": (f"Okafor N, Lind P, Rao S. {SALT['title']}. arXiv preprint, 2015.", [PREPRINT, SALT], "A"),
    "transliterated": ("Müller, J., & Sandoval, R. 2003, ApJ, 588, 771", [MUELLER], "A"),
    "a like study": (SALT_TEXT.replace("Salt", "Sugar").replace("night-", "day").replace("210", "655"), [SALT], None),
    "another year's report": ("Roe J. Global tide report 2019. Geneva: WMO; 2019.", [TIDE_REPORT], None),
    "another country": ("Okafor N, Lind P. Salt intake in rural Peru. Ann Vasc Med. 2016.", [IN_CHILE], None),
    "misspelt": (
        "Okafor N, Lind P. Salt intake in rural Chilli. Ann Vasc Med. 2016;41:210.",
        [IN_CHILE],
        "A",
    ),
    "a reply": (f"Okafor N, Lind P, Rao S. Reply to: {SALT['title']}. Ann Vasc Med. 2016.", [SALT], None),
    "a page with a letter": ("Mueller, J. 2003, ApJ, 588, L71", [MUELLER | {"first_page": 71}], None),
    "no author": ("Phys. Rev. D 91, 044017 (2015)", [SECTIONS[0] | {"authors": "Orlov, V."}], "A"),
    "an acronym": ("Okafor N., 2016, AVM, V41, P214", [SALT | {"last_page": 219}], "A"),
    "a title as the source": ("Okafor N., 2016, SALT INTAKE NIGHT TI", [SALT], "A"),
    "a book in a CR string": ("Alvarez R., 1997, TIDES INNER SEA", [BOOK], "A"),
    "scanned page": ("Mueller J., 2003, ApJL, 588, LS", [MUELLER | {"first_page": f"L{page}"} for page in (1, 5)], "B"),
    "scanned": ("Muelier. J.. & Sandovai, R.. 2003, Ap). S88. 77l", [MUELLER], "A"),
}


@pytest.mark.parametrize(("text", "works", "expected"), CASES.values(), ids=CASES)
def test_links_or_holds_back(text, works, expected):
    link = linked(text, *works)
    assert (link.work_id if link.status == "resolved" else None) == expected, link.reason


def test_equal_candidates_are_ambiguous():
    assert linked("Berg ML, 2018, ECOL SOC, V23", *BERGS).status == "ambiguous"
    titled = [
        erratum | {"title": f"Erratum: {title}"} for erratum, title in zip(ERRATA, ("Kaons", "Pions"), strict=True)
    ]
    assert linked("Phys. Rev. D 12, 2001 (1975)", *titled).status == "ambiguous"
    assert linked(SALT_TEXT, SALT, SALT).status == "ambiguous"


def test_the_fields_beat_an_identifier_from_another_paper_and_the_reason_says_so():
    link = linked("Reyes & Holm 2001, MNRAS, 321, 88, astro-ph/0102999", REYES, REYES_TALK)
    assert link.work_id == "A" and "conflict: the arXiv id names another work" in link.reason


def test_a_doi_that_nothing_supports_does_not_link():
    link = linked("Conolly J., 2006, Geographic Information Systems, DOI 10.5555/jmb.2020.4417", BATS)
    assert link.status == "unresolved" and "conflict: the DOI" in link.reason


def test_the_reason_names_what_agrees_and_differs():
    assert linked(SALT_TEXT, SALT | {"year": 2017}).reason == "same author, title, source, volume, page; similar year"


def test_the_reason_speaks_of_no_title_that_the_reference_lacks():
    alike = SALT | {"title": "Vascular medicine: annals of salt"}
    assert linked("Okafor N, 2016, ANN VASC MED, V41, P210", alike).reason == "same author, year, source, volume, page"


def test_author_year_and_title_are_enough():
    assert linked(f"Okafor N, Lind P, Rao S (2016). {SALT['title']}.", SALT).confidence > 0.9


def test_authors_cite_their_own_paper_in_press():
    def confidence(citing_authors):
        works = pd.DataFrame([SALT | {"work_id": "A"}, {"work_id": "c", "authors": citing_authors, "year": 2015}])
        cited = pd.DataFrame({"raw": ["Okafor N., ANN VASC ME IN PRESS"], "citing_id": "c", "citing_year": 2015})
        return refpipe.link(cited, works).confidence[0]

    assert confidence("Lind, P; Okafor, N") > max(confidence("Meyer, H"), 0.6)


def test_a_score_does_not_depend_on_unrelated_works():
    others = [work(f"Meyer{at}, H", 1990, "Blood pressure and salt", "Acta", at, 5) for at in range(100)]
    works = pd.DataFrame([SALT, *others])
    text = f"Okafor N. {SALT['title']}. 2017."
    assert refpipe.link([text], works).confidence[0] == refpipe.link([text], works[:1]).confidence[0]


def test_the_threshold_trades_recall_for_precision():
    text = "Okafor N, 2016, ANN VASC MED"
    confidence = linked(text, SALT).confidence
    statuses = [linked(text, SALT, threshold=confidence * factor).status for factor in (0.999, 1.001)]
    assert statuses == ["resolved", "unresolved"]


def test_a_file_that_is_no_model_is_refused(tmp_path):
    (tmp_path / "model.npz").write_text("weights")
    with pytest.raises(refpipe.InputError, match=r"model\.npz: is not a model"):
        linked(SALT_TEXT, SALT, model=tmp_path / "model.npz")


@given(st.lists(st.text(max_size=60) | st.sampled_from([text for text, _, _ in CASES.values()]), max_size=4))
def test_every_string_gets_a_status_and_a_reason(strings):
    links = refpipe.link(strings, pd.DataFrame([SALT, HEAT, {"title": "".join(strings)}]))
    assert links.ref_id.nunique() == len(strings) and links.reason.notna().all()
