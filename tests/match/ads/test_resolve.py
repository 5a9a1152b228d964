import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refpipe.catalogue.works import build_catalogue
from refpipe.match.ads import ads_matcher
from refpipe.match.ads.grammar import slots_in
from refpipe.match.ads.hypotheses import HYPOTHESES
from refpipe.match.ads.repairs import readings_of
from refpipe.read.frames import works_from


def work(work_id, authors, year, container, volume=None, first_page=None, **others):
    named = {"work_id": work_id, "authors": authors, "year": year, "container": container}
    return named | {"volume": volume, "first_page": first_page} | others


APJ, MNRAS, PRD = "The Astrophysical Journal", "Monthly Notices of the Royal Astronomical Society", "Physical Review D"
DUNES = "Migration of coastal dunes under a changing wind regime in the tropics"
MOSS = "Moss and lichen on the northern faces of basalt boulders in Iceland"
WORKS = [
    work("gas", "Varga, P.; Okafor, N.", 1998, APJ, "500", "525", last_page="553", bibcode="1998ApJ...500..525V"),
    work("letter", "Lindqvist, K.", 2006, APJ, "641", "L21", bibcode="2006ApJ...641L..21L"),
    work("relics", "Stein, B.", 2015, PRD, "91", article_number="023501", bibcode="2015PhRvD..91b3501S"),
    work("dwarfs", "Reyes, A.; Holm, T.", 2001, MNRAS, "321", "88", doi="10.5555/dwarfs"),
    work("talk", "Reyes, A.; Holm, T.", 2001, "Dwarf Galaxies", arxiv_id="astro-ph/0102999"),
    work("strings", "Novak, J.", 2016, "Journal of High Energy Physics", "2016", "031", issue="5"),
    work("branes", "Novak, J.", 2014, "Journal of High Energy Physics", "2014", "031", issue="5"),
    work("thesis", "Haas, K.", 2010, "University of Groningen", type="thesis", title="Cold clouds"),
    work("book", "Alvarez, R.", 1997, None, type="book", title="Tides of the Inner Sea: A History"),
    work("review", "Meyer, H.", 1999, "Coastal History", "18", "402", type="book-review", title="Winds of the North"),
    work("chapter", "Soto, R.", 2014, "Protostars and Planets VI", None, "219", title="Ages of young stars"),
    work("dunes", "Ito, K.", 2011, "Journal of Coastal Research", "27", "410", title=DUNES),
    work("unsigned", None, 2012, "Oikos", "44", "7", title=MOSS),
    work("disc", "Kurz, R.", 1993, "Model Atmospheres", "13"),
    work("erratum 1", "Orlov, V.", 1975, PRD, "12", "2001", type="erratum"),
    work("erratum 2", "Tanaka, K.", 1975, PRD, "12", "2001", type="erratum"),
]  # fmt: skip

BY_HYPOTHESIS = [
    ("identifier, volume and page", "dwarfs", "Reyes A., 2001, MNRAS, 321, 88, doi:10.5555/dwarfs"),
    ("bibcode", "gas", "Varga, P., & Okafor, N. 1998, ApJ, 500, 525"),
    ("bibcode", "letter", "Lindqvist, K. 2006, ApJ, 641, L21"),
    ("bibcode", "relics", "B. Stein, Phys. Rev. D91, 023501 (2015)"),
    ("bibcode by its parts", "dunes", "Ito K, 2011, J COASTAL RES, V27, P410"),
    ("bibcode by its parts", "erratum 2", "K. Tanaka, Phys. Rev. D 12, 2001(E) (1975)"),
    ("bibcode, though the DOI differs", "dwarfs", "Reyes A., 2001, MNRAS, 321, 88, doi:10.5555/dwa"),
    ("identifier", "talk", "Reyes & Holm 2001, astro-ph/0102999"),
    ("identifier", "gas", "1998ApJ...500..525V"),
    ("another first author", "gas", "Okafor, N., & Varga, P. 1998, ApJ, 500, 525"),
    ("another reading of the source", "gas", "Varga P, 1998, APJS, V500, P525"),
    ("letter page", "letter", "Lindqvist, K. 2006, ApJ, 641, 21"),
    ("letter page", "letter", "Lindqvist, K. 2006, ApJ, 641, 121"),
    ("no authors", "gas", "---. 1998, ApJ, 500, 525"),
    ("no year", "gas", "Varga P, ASTROPHYS J, V500, P525"),
    ("volume, year, page and authors", "gas", "Varga, P. 1998, Icarus, 500, 525"),
    ("title, volume and page", "dunes", f"Kenji, I. (2011). {DUNES}. Beaches, 27, 410-420."),
    ("issue as volume", "strings", "Novak, JHEP 05 (2016) 031"),
    ("issue as volume", "strings", "Novak, JHEP 1605, 031"),
    ("year from the volume", "gas", "Varga, P. 1993, ApJ, 500, 525"),
    ("no volume", "gas", "Varga P, 1998, ASTROPHYS J, P525"),
    ("volume from the year", "gas", "Varga, P. 1998, ApJ, 47, 525"),
    ("volume misspelt", "gas", "Varga, P. 1998, ApJ, 508, 525"),
    ("volume and page interchanged", "gas", "Varga, P. 1998, ApJ, 525, 500"),
    ("last page", "gas", "Varga, P. 1998, ApJ, 500, 553"),
    ("page within the range", "gas", "Varga, P. 1998, ApJ, 500, 540"),
    ("swapped digits", "gas", "Varga, P. 1998, ApJ, 500, 255"),
    ("article id shortened", "relics", "Stein, B. 2015, Phys. Rev. D, 91, 3501"),
    ("thesis", "thesis", "Haas, K. 2010, PhD Thesis, Univ. Groningen"),
    ("title and page", "chapter", "Soto, R. (2014). Ages of young stars. In H. Roe (Ed.), PPVI (pp. 219-241)."),
    ("title", "dunes", f"Ito, K. (2011). {DUNES}. In press."),
    ("start of a monograph's title", "book", "Alvarez, R. (1997). Tides of the Inner Sea. Bristol: Harbour Press."),
    ("start of a monograph's title", "book", "Alvarez R., 1997, TIDES INNER SEA"),
    ("page in a collection", "chapter", "Soto R, 2014, STAR FORMATION, P219"),
    ("number in a series", "disc", "Kurz, R. 1993, CD-ROM, No. 13"),
    ("page misspelt", "letter", "Lindqvist. K.. 2006, ApJ, 641, L24"),
    ("page misspelt", "gas", "Varga, P. 1998, ApJ, 500, 825"),
    ("page left out", "relics", "Stein B, 2015, PHYS REV D, V91"),
    ("page illegible", "gas", "Vurga, P., & Okafor, N. 1998, ApJ, 500, S#e"),
    ("two numerals misread", "gas", "Varga, P.. & Okafor, N. 1993, ApJ, 500, 825"),
    ("title, no year", "dunes", f"Ito, K. (in press). {DUNES}. Journal of Coastal Research."),
    ("title, no authors", "unsigned", f"Roe, J. (2012). {MOSS}."),
    ("title, year ±1", "dunes", f"Ito, K. (2010). {DUNES}. Journal of Coastal Research."),
]  # fmt: skip
NEIGHBOUR = work("neighbour", "Zorn, M.", 1998, APJ, "508", "1")


def test_each_link_names_its_hypothesis(resolve):
    links = resolve([text for *_, text in BY_HYPOTHESIS], [*WORKS, NEIGHBOUR])
    found = [(link["reason"].partition(", after")[0], link["work_id"]) for link in links]
    assert found == [(f"hypothesis '{name}'", work_id) for name, work_id, _ in BY_HYPOTHESIS]
    assert {name for name, *_ in BY_HYPOTHESIS} == {hypothesis.name for hypothesis in HYPOTHESES}


def test_a_reference_resolves_alone_as_in_a_batch(resolve):
    texts = [text for *_, text in BY_HYPOTHESIS[::4]]
    together = [(link["work_id"], link["confidence"]) for link in resolve(texts, WORKS)]
    assert together == [(link["work_id"], link["confidence"]) for text in texts for link in resolve([text], WORKS)]


@pytest.mark.parametrize(
    ("text", "repairs"),
    [
        ("Varga. P.. & Okafor, N. 1998, Ap), SOO. S25", "abbreviation, numerals"),
        ("Varga, P. l998, ApJ, 5O0, 525", "numerals"),
        ("Varga, P. 1998, ApJ (English Translation), 5O0, 525", "numerals, notes removed"),
        ("Varga, P. 1998, Cold gas, hot stars, ApJ, 5O0, 525", "numerals, source dissected"),
    ],
)
def test_each_link_names_its_repairs(resolve, text, repairs):
    (link,) = resolve([text], WORKS)
    assert (link["work_id"], link["reason"]) == ("gas", f"hypothesis 'bibcode', after repairs: {repairs}")


def test_what_must_not_link(resolve):
    texts = [
        "Marchal, P. 1986, ApJ, 500, 525",
        "Vogt, P. 1998, ApJ, 500, 525",
        "Marchal, P. 1998, ApJ, 500, 530",
        "Varga, P. 1998, ApJ, 500, 524",
        "Varga, P. 1998, ApJ, 500, 554",
        "Varga, P. 1998, ApJ, 500, 77",
        "Varga, P., & Okafor, N. 1993, ApJ, 500, 825",
        "Varga P, 1998, ASTROPHYS J, V500, P825",
        "Stein H, 2015, PHYS REV D, V91",
        "Haas, K. 2010, PhD Thesis, Univ. Leiden",
        "Meyer, H. (1999). Winds of the North. Bristol: Harbour Press.",
        "Ito, K. (2011). Lichens of the southern shore and their growth. J. Coastal Res., 27, 419-430.",
        "Novak, JHEP 05 (2015) 031",
    ]
    assert {text: link["work_id"] for text, link in zip(texts, resolve(texts, WORKS), strict=True)} == dict.fromkeys(
        texts
    )


def test_an_article_id_with_a_letter_is_not_illegible(resolve):
    works = [work("coils", "Chen, L.", 2009, "Journal of Applied Physics", "105", article_number="07C121")]
    links = resolve([f"Chen, L., (2009) J. Appl. Phys., 105, pp. {page}" for page in ("07C121", "07B909")], works)
    assert [link["work_id"] for link in links] == ["coils", None]


def test_equal_works_are_ambiguous(resolve):
    twins = [*WORKS, work("twin", "Stein, B.", 2015, PRD, "91", article_number="044017")]
    links = resolve(["Phys. Rev. D 12, 2001 (1975)", "Stein B, 2015, PHYS REV D, V91"], twins)
    assert [link["status"] for link in links] == ["ambiguous"] * 2
    assert resolve(["Novak, JHEP 05, 031"], WORKS)[0]["work_id"] is None


def test_an_identifier_is_not_proof(resolve):
    texts = ["Reyes & Holm 2001, MNRAS, 321, 88, astro-ph/0102999", "Marchal, P. 1967, Oikos, 5, 9, doi:10.5555/dwarfs"]
    conflict, contradicted = resolve(texts, WORKS)
    assert conflict["work_id"] == "dwarfs" and "identifier is that of another work, talk" in conflict["reason"]
    assert contradicted["status"] == "unresolved" and "other fields contradict it" in contradicted["reason"]


def test_a_catalogue_of_bare_bibcodes(resolve):
    works = [{"work_id": "gas", "bibcode": "1998ApJ...500..525V"}]
    links = resolve(["Varga, P. 1998, Astrophys. J., 500, 525", "Okafor, N. 1998, ApJ, 500, 525"], works)
    assert [link["work_id"] for link in links] == ["gas", None]


def test_the_users_list_teaches_a_spelling(resolve, tmp_path):
    path = tmp_path / "journals.csv"
    path.write_text("name,abbreviation\nJournal of Coastal Research,BEACHES\n")
    text = ["Ito K, 2011, BEACHES, V27"]
    assert [resolve(text, WORKS, journals)[0]["work_id"] for journals in (None, path)] == [None, "dunes"]


def test_the_catalogue_is_learned_once():
    catalogue = build_catalogue(works_from(pd.DataFrame(WORKS)))
    assert catalogue.derived(ads_matcher()) is catalogue.derived(ads_matcher())


def test_nothing_to_link_or_to_learn_from(resolve):
    assert resolve([], WORKS) == []
    links = resolve(["Varga, P. 1998, ApJ, 500, 525", "?", "1998"], [{"work_id": "bare", "title": "Moss"}])
    assert {link["status"] for link in links} == {"unresolved"}


@given(
    st.lists(st.sampled_from(["varga", "1998", "(2001)", "ap)", "5oo", "l21", ",", "-", "(3)", "9" * 30]), max_size=9)
)
def test_any_text_gives_numbers_that_fit_a_column(words):
    for slots in slots_in(" ".join(words)):
        for _, reading in readings_of(slots):
            assert all(-1 <= number < 10**9 for number in (reading.year, reading.volume, reading.page))


@pytest.mark.parametrize(("corpus", "least_recall"), [("astro", 0.97), ("astro-ocr", 0.90)])
def test_the_papers_accuracy(resolve, shared, corpus, least_recall):
    works, references, gold = (
        pd.read_csv(shared / "corpora" / corpus / f"{name}.csv.gz", dtype=str)
        for name in ("works", "references", "gold")
    )
    links = pd.DataFrame(resolve(references, works)).dropna(subset="work_id").drop_duplicates("ref_id")
    links = links.merge(gold, on="ref_id", suffixes=("", "_gold"))
    correct = (links.work_id == links.work_id_gold).sum()
    assert correct / len(links) >= 0.99
    assert correct / gold.work_id.notna().sum() >= least_recall
