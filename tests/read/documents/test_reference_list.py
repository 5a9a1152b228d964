import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refpipe.read.formats.reference_list.layout import entries_in
from refpipe.read.formats.reference_list.unwrapping import compounds_in, unwrapped

REFERENCES = [
    "Alvarez, R., Lind, P., Okafor, N., & Rao, S. (1997). Tides of the inner sea and their causes. Coast, 18, 2-3.",
    "de la Vega, M. (2011). Soil salts in small harbours of the north. In Roe, J. (Ed.), Salts (pp. 44-52). Harbour.",
    "Harbour Board. (2003). Annual report on the dredging of the outer channel. Bristol: Harbour Press.",
    "Ito, K. (2015). Moss. Bryologist, 31, 77.",
    "———. (2016). More moss, with notes on the lichens that grow beside it on the pier. Bryologist, 32, 5.",
    "Varga, P. L. (2011). Dunes and the wind that moves them along the shore. Coast, 27, 410-420.",
]
CR = ["Varga PL, 2011, J COASTAL RES, V27, P410", "[Anonymous], 1997, TIDES", "Ito K, 2015, MOSS, DOI [10.5/a; 10.5/b]"]


def page(label="", width=60, first="", rest="", between="\n"):
    numbered = (label.format(number) + text for number, text in enumerate(REFERENCES, 1))
    options = {"initial_indent": first, "subsequent_indent": rest, "break_on_hyphens": False}
    return between.join(textwrap.fill(text, width, **options) for text in numbered)


@pytest.mark.parametrize("width", [45, 60, 80, 1000])
@pytest.mark.parametrize(
    "layout",
    [
        {},
        *({"label": label} for label in ("[{}] ", "({}) ", "{}) ", "{}. ", "{} ", "[Ab9{}] ", "• ")),
        *({"rest": "    "}, {"first": "  "}, {"between": "\n\n"}),
        *({"label": label, "between": "  "} for label in ("[{}] ", "{}) ")),
    ],
    ids=str,
)
def test_layouts(read, layout, width):
    assert read(page(width=width, **layout), is_named=False).texts == REFERENCES


def test_characters_that_print_nothing(read):
    assert read(page("{}. ").replace("\n2.", "\0\n\x1b[32m\u200b2.")).texts == REFERENCES


@pytest.mark.parametrize("label", ["", "{}. ", "[{}] "])
@pytest.mark.parametrize("between", ["\v", "\v\v", "\u2028", "\u2029", "\x85"])
def test_manual_line_breaks_part_entries(read, label, between):
    assert read("References" + between + page(label, 1000, between=between), is_named=False).texts == REFERENCES


def test_a_manual_line_break_within_an_entry(read):
    linked = [f"{text}\vhttps://doi.org/10.5555/{at}" for at, text in enumerate(REFERENCES)]
    assert read("\n".join(linked)).texts == [text.replace("\v", " ") for text in linked]


@pytest.mark.parametrize("label", ["", "{}. "])
@pytest.mark.parametrize(
    "links",
    [
        "\n\nArticle\n \nCAS\n \nGoogle Scholar\n \n",
        "\nArticle\xa0 PubMed\xa0 PubMed Central\xa0 Google Scholar\xa0\n",
        "\nView PDFView articleCrossRefView in ScopusGoogle Scholar\n",
        "\nPubMed Abstract | CrossRef Full Text | Google Scholar\n\n",
        " [Google Scholar] [CrossRef] [PubMed]\n",
    ],
)
def test_links_of_a_publishers_page(read, label, links):
    found = read(page(label, 1000, between=links) + links, is_named=False)
    assert (found.texts, found.problems) == (REFERENCES, [])


def test_the_words_of_links_stay_in_a_reference(read):
    lines = ["Ito, K. (2015). The coverage of Google Scholar", "Roy, A. (2016). Ice. Coast, 3. Article"]
    assert read("\n".join(lines)).texts == lines


def test_raw_text_and_label_are_kept(read):
    entry = read(page("[{}] ")).entries[0]
    assert (entry.key, entry.raw) == ("1", page("[{}] ").partition("\n[2]")[0])


def test_numbers_that_are_not_labels(read):
    lines = [
        "1. Ito K. Moss. Coast 1990; 3: 1-",
        "2. Reprinted",
        "2. Roy A. Ice. Coast, vol.",
        "3. 1991.",
        "3. Abe T. Sand.",
    ]
    assert len(read("\n".join([*lines, "1992. Harbour Press, p. 4."])).entries) == 3


def test_labels_that_a_scan_damaged_or_lost(read):
    labels = ("(I)", "(2)", "(s)", "(5)", "(6)")
    assert len(read("\n".join(f"{label} K. Ito, ApJ, 3,\n7, 1990." for label in labels)).entries) == 5


@pytest.mark.parametrize("text", ["\n".join(CR), "CR " + "\n   ".join(CR), "; ".join(CR)])
def test_cr_strings(read, text):
    assert read(text, is_named=False).texts == CR


def test_identifiers_one_a_line(read):
    lines = ["10.5555/a.1", "https://doi.org/10.5555/b", "arXiv:2003.06909", "hep-th/9711200"]
    assert read("\n".join(lines), is_named=False).texts == lines


@pytest.mark.parametrize(
    ("text", "joined"),
    [
        ("Camp-\n  bell, Sheik-\nBahae, 12-\n19, ﬁeld", "Campbell, Sheik-Bahae, 12-19, field"),
        ("self-\nmade X-\nray, pre-\nand post", "self-made X-ray, pre- and post"),
        ("sea-\nice and sea-ice", "sea-ice and sea-ice"),
        (
            "doi:10.5555/ab-\ncd http://a.org/\nb http://a.org/\nAccessed",
            "doi:10.5555/ab-cd http://a.org/b http://a.org/ Accessed",
        ),
    ],
)
def test_line_ends(text, joined):
    assert unwrapped(text, compounds_in(text)) == joined


PROSE = "We found in 2019 that the dunes (Varga, 2011) are moving, and this was not what we had expected of them.\n"


def test_a_whole_paper_gives_its_list_only_when_named(read):
    paper = "Contents\nReferences\n" + PROSE * 30 + "\n7. References\n" + page("[{}] ") + "\nAppendix A\n" + PROSE
    found = read(paper)
    assert (found.texts, len(found.notices)) == (REFERENCES, 1)
    assert read(paper, is_named=False) is None


@pytest.mark.parametrize(
    "text",
    [
        PROSE * 5,
        "2020-01-01 12:00:01 INFO started\n" * 5,
        "a,b,c\n1,2019,3\n",
        '{"a": "Ito, K. 2015"}',
        "\0\1\2" * 20,
        "To do\nCall",
    ],
)
@pytest.mark.parametrize("is_named", [True, False])
def test_other_text_is_not_a_list(read, text, is_named):
    assert read(text, is_named=is_named) is None


def test_a_page_number_is_a_problem_not_an_entry(read):
    found = read("References\n" + "\n".join([*REFERENCES, *REFERENCES, "17", *REFERENCES]))
    assert (found.texts, [problem.line for problem in found.problems]) == (REFERENCES * 3, [14])


WORDS = [
    "[1]",
    "[2]",
    "1.",
    "2.",
    "2)",
    "(1)",
    "²",
    "٣.",
    "Ito, K.",
    "1990.",
    "-",
    "—",
    " ",
    "\n",
    "\n",
    "\n\n",
    "\f",
    "•",
]


@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=4), max_size=40).map("".join))
def test_no_character_is_lost(text):
    pieces = entries_in(text.split("\n"))
    assert "".join("".join(piece.raw for piece in pieces).split()) == "".join(text.split())
    assert all(isinstance(unwrapped(piece.body, frozenset()), str) for piece in pieces)
