"""Whole entries: the choice of way, tags, parts, and what one entry takes from another."""

import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

FIRST = "Holm, R., & Ito, K. 1950a, ApJ, 111, 414"
LETTER = "A. Roy and B. Stein, Phys. Rev. D 12, 345 (1975)"


def brief(works, *names):
    names = names or ("first_author_family", "year", "container", "volume", "first_page")
    return ["|".join(str(work[name] or "") for name in names) for work in works]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Varga PL, 2011, J COAST RES, V27, P410", "cr"),
        ("Varga, PL, 2011, J COAST RES, V27, P410, DOI DOI 10.5555/ABC.1", "cr"),
        ("Alvarez R., 1997, TIDES INNER SEA", "cr"),
        ("[Anonymous], 1999, NATURE", "cr"),
        ("Weaver R., 1977, ApJ, 218, 377", "text"),
        ("Weaver R., McCray R., 1977, ApJ, 218, L77", "text"),
        ("Roe and Ito, 1987, Science 235: 442-447", "text"),
        ("Ito, K. (1999). Moss. Oikos, 44, 7-9.", "text"),
        (r"{Ito}, K. 2001, \apj, 321, 398", "latex"),
    ],
)
def test_the_string_chooses_the_way(parse, text, kind):
    assert brief(parse(text), "kind") == [kind]


def test_a_doubtful_string_goes_with_its_list(parse):
    book = "Hyslop J., 1992, Roads, bridges. The Inka system"
    assert parse("Varga PL, 2011, J COAST RES, V27, P410", book)[1]["kind"] == "cr"
    assert parse(FIRST, book)[1]["kind"] == "text"


def test_ids_name_their_record(parse):
    works = parse(*({"raw": raw, "kind": "id"} for raw in ("pmid:1", "doi:10.5555/A", "openalex:W1")))
    assert brief(works, "record_id", "pmid", "doi") == ["pmid:1|1|", "doi:10.5555/A||10.5555/a", "openalex:W1||"]


def test_cr_strings_alone_do_not_load_the_labeller():
    script = (
        "import sys; from refpipe.parsing import parse_references; from refpipe.tables.inputs import RAW_REFERENCES;"
        "parse_references(RAW_REFERENCES.conform({'raw': ['Ito K, 2015, OIKOS, V31, P77']}));"
        "print([name for name in sys.modules if 'labeller' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_tags_are_trusted_and_the_text_fills_in(parse):
    text = "Li X. The science of saliva. Science. 2016;41(3):210-9. doi:10.5555/b"
    tags = {
        "title": "The science of saliva",
        "year": "2017a",
        "doi": "https://doi.org/10.5555/A",
        "record_id": "pmid:1",
    }
    (work,) = parse({"raw": "<ref/>", "kind": "xml", "clean_text": text, "tags": tags})
    assert brief([work]) == ["Li|2017|Science|41|210"]
    assert (work["doi"], work["other_dois"], work["record_id"]) == ("10.5555/a", ["10.5555/b"], "pmid:1")


def test_tags_are_laid_over_a_cr_string(parse):
    tags = {"title": "Moss", "record_id": "wos:1"}
    works = parse({"raw": "Ito K, 2015, OIKOS, V31, P77", "kind": "cr", "tags": tags}, "Roe J, 1985, OIKOS, V44, P7")
    assert brief(works, "first_author_family", "first_page", "title", "record_id") == ["Ito|77|Moss|wos:1", "Roe|7||"]


def test_tagged_words_are_not_given_a_second_name(parse):
    tags = {"authors": "Ito, K.", "container": "Tides of the Inner Sea", "year": 1997}
    (work,) = parse({"raw": "x", "kind": "xml", "clean_text": "Ito, K. (1997). Tides of the Inner Sea.", "tags": tags})
    assert brief([work], "first_author_family", "title", "container") == ["Ito||Tides of the Inner Sea"]


def test_markup_may_set_parts_apart(parse):
    parts = [{"text": "Jordan Lloyd, Nature 1, 2 (1930)", "authors": "Jordan Lloyd, D."}, {"text": LETTER}]
    works = parse(FIRST, {"raw": "x", "kind": "xml", "clean_text": "y", "tags": {"parts": parts}}, FIRST)
    assert brief(works, "ref_id", "part", "first_author_family") == [
        *("r1|1|Holm", "r2|1|Jordan Lloyd", "r2|2|Roy", "r3|1|Holm")
    ]


@pytest.mark.parametrize(
    ("rest", "second"),
    [
        ("; C. Vidal, Nucl. Phys. B 7, 89 (1980).", "Vidal|1980|Nucl. Phys. B|7|89"),
        (". See also C. Vidal, Nucl. Phys. B 7, 89 (1980).", "Vidal|1980|Nucl. Phys. B|7|89"),
        (", C. Vidal, Nucl. Phys. B 7, 89 (1980).", "Vidal|1980|Nucl. Phys. B|7|89"),
        ("; (b) Vidal, C.; Roe, J. J. Org. Chem. 1980, 7, 89.", "Vidal|1980|J. Org. Chem.|7|89"),
        ("; Nucl. Phys. B 7, 89 (1980).", "Roy|1980|Nucl. Phys. B|7|89"),
        ("; 14, 89 (1976).", "Roy|1976|Phys. Rev. D|14|89"),
        ("; ibid. 14, 89 (1976).", "Roy|1976|Phys. Rev. D|14|89"),
        ("; C. Vidal, ibid. C 14, 89 (1976).", "Vidal|1976|Phys. Rev. C|14|89"),
        (" [Erratum-ibid. D 14, 89 (1976)].", "Roy|1976|Phys. Rev. D|14|89"),
        ("; C. Vidal, arXiv:1501.00001.", "Vidal||||"),
    ],
)
def test_an_entry_that_cites_two_works(parse, rest, second):
    works = parse(LETTER + rest)
    assert brief(works) == ["Roy|1975|Phys. Rev. D|12|345", second]
    assert [work["part"] for work in works] == [1, 2]


@pytest.mark.parametrize(
    "text",
    [
        "Lind, P.; Roe, J.; Ito, K. J. Am. Chem. Soc. 1998, 120, 1999-2004.",
        "Ito K (1990) Floods of 1953; a review of losses up to 1980. J Hydrol 12:1-20",
        "Ito K. Moss. Oikos. 1999; 12: 2001-9. Epub 1998 Dec 3.",
        f"{LETTER}; arXiv:1501.00001",
        f"{LETTER}; doi:10.5555/prd.1975.345",
        "Ito, K. Tides. London: Verso, 1990; reprinted 1995.",
    ],
)
def test_an_entry_that_cites_one(parse, text):
    assert len(parse(text)) == 1


@pytest.mark.parametrize("mark", ["———. ", "—", "---, ", "______ ", "Idem, ", "—. "])
def test_dashes_take_the_authors(parse, mark):
    _, second, third = parse(FIRST, f"{mark}1950b, AJ, 55, 12", f"{mark}1951, AJ, 56, 3")
    assert brief([second, third]) == ["Holm|1950|AJ|55|12", "Holm|1951|AJ|56|3"]
    assert (third["authors"], third["has_inherited_authors"]) == ("Holm, R.; Ito, K.", True)


def test_dashes_with_new_co_authors(parse):
    assert parse(FIRST, "———, and Roe, J. 1951, AJ, 56, 3")[1]["authors"] == "Holm, R.; Roe, J."


def test_a_bullet_is_no_ditto_mark(parse):
    work = parse(FIRST, f"-- {LETTER}")[1]
    assert (work["authors"], work["has_inherited_authors"]) == ("Roy, A.; Stein, B.", False)


def test_ibid_takes_what_it_lacks(parse):
    article = "Ito, K. (1999). Moss on walls. Oikos, 44, 7-19."
    works = parse(article, "Ibid., p. 12.", "Ibid.", "J. Roe, ibid., p. 80.", "Ibid. 45, 3 (2000).")
    assert brief(works[1:]) == [*["Ito|1999|Oikos|44|7"] * 2, "Roe|1999|Oikos|44|80", "Roe|2000|Oikos|45|3"]
    assert brief(works[1:], "title") == ["Moss on walls", "Moss on walls", "", ""]


@pytest.mark.parametrize("elsewhere", [{"citing_id": "another"}, {"position": 3}, {"source_file": "another"}])
def test_nothing_is_taken_from_another_list_or_across_a_gap(parse, elsewhere):
    work = parse(FIRST, {"raw": "———. 1950b, AJ, 55, 12"} | elsewhere)[1]
    assert (brief([work]), work["authors"], work["has_inherited_authors"]) == (["|1950|AJ|55|12"], None, False)


def test_a_list_cut_before_ibid_invents_nothing(parse):
    assert brief(parse({"raw": "Ibid. 14, 89 (1976).", "position": 25_001})) == ["|1976||14|89"]


SCRAPS = [
    "; ",
    ", ",
    ". ",
    "ibid.",
    "———",
    "(1990)",
    "12",
    "Ito",
    "K.",
    "doi:10.5555/",
    "\n",
    "\\emph{",
    "王",
    "et al",
    "(ed.)",
]
ANYTHING = st.one_of(
    st.none(), st.text(max_size=40), st.lists(st.sampled_from([*SCRAPS, LETTER]), max_size=12).map("".join)
)


@given(st.lists(ANYTHING, max_size=6))
def test_no_entry_is_lost_or_invented(parse, texts):
    works = parse(*texts)
    assert [work["ref_id"] for work in works if work["part"] == 1] == [f"r{n + 1}" for n in range(len(texts))]
    assert not any("Smith" in str(work) for work in works)


@pytest.mark.parametrize("text", ["IBID(eD):0.0:<", "—ᎀ)ED", "——— and Roe, J. (eds.) 1990. Tides. Leeds: Arden."])
def test_the_stand_in_for_a_dash_is_never_shown(parse, text):
    assert "Smith" not in str(parse(text))


@given(st.permutations(range(6)))
@settings(max_examples=15)
def test_a_reference_is_read_alike_beside_any_other(parse, order):
    texts = [FIRST, LETTER, "", "Ito K, 2015, OIKOS, V31, P77", "“Moss”, 王明", f"{LETTER}; 14, 89 (1976)"]
    names = ("text", "part", "authors", "title", "year", "container", "volume", "first_page")
    assert sorted(brief(parse(*(texts[place] for place in order)), *names)) == sorted(brief(parse(*texts), *names))


def test_an_entry_may_cite_any_number_of_works(parse):
    entry = "; ".join(f"K. Ito, Phys. Rev. D {volume}, 1{volume} (1999)" for volume in range(1, 151))
    assert [work["volume"] for work in parse(entry)] == [str(volume) for volume in range(1, 151)]
