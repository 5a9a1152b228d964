import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from tests.read.documents.typesetting import FONT, Paper, references

LISTS = {
    "hanging": {"rest": 14},
    "indented": {"first": 14},
    "spaced": {"gap": 5},
    "brackets": {"label": "[{}]", "first": 22, "rest": 22},
    "stops": {"label": "{}.", "first": 18, "rest": 18},
    "raised": {"label": "{}", "first": 7, "rest": 7, "is_raised": True},
}
PAGES = {
    "plain": {},
    "two columns": {"columns": 2},
    "three columns": {"columns": 3},
    "drawn by rows": {"columns": 2, "is_drawn_by_rows": True},
    "manuscript": {"leading": 2, "numbers_lines": True},
    "sideways": {"columns": 2, "is_sideways": True},
}


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("layout", LISTS)
def test_a_list_comes_back_word_for_word(read, page, layout):
    seed = list(PAGES).index(page) + list(LISTS).index(layout)
    cited = references(["apa", "vancouver", "acl", "physics", "german"][seed % 5], 70, seed)
    paper = Paper(**PAGES[page]).front().text(14).heading("References").entries(cited, **LISTS[layout])
    assert read(paper.heading("A Proofs").text(5, seed=1).pdf()).texts == cited


@pytest.mark.parametrize("heading", ["7. LITERATURVERZEICHNIS", "R E F E R E N C E S", "Références bibliographiques"])
def test_a_heading_makes_a_list_of_two_entries(read, heading):
    cited = references("german", 2)
    assert read(Paper().front().text(3).heading(heading).entries(cited, rest=14).pdf()).texts == cited


@pytest.mark.parametrize("layout", ["hanging", "brackets", "raised"])
def test_a_list_needs_no_known_heading(read, layout):
    cited = references("apa", 12)
    paper = Paper(2).front().text(9).heading("Marejeleo").entries(cited, **LISTS[layout])
    assert read(paper.paragraph("Received 3 May 2018; accepted 9 June 2019", 9, gap=9).pdf()).texts == cited


def test_several_lists_and_the_parts_of_one(read):
    cited = references("apa", 18)
    paper = Paper().front().heading("Contents").paragraph("References").text(4)
    paper.heading("Bibliography").entries(cited[:6], rest=14).heading("Software", 10).entries(cited[6:9], rest=14)
    paper.heading("Appendix").text(6, seed=1).heading("Supplementary references")
    assert read(paper.entries(cited[9:], **LISTS["stops"]).pdf()).texts == cited


def test_a_float_within_an_entry_and_a_biography_after_the_last(read):
    cited = references("acl", 8)
    paper = Paper(2).front().text(3).heading("References").entries(cited[:4], rest=14)
    start, _, rest = cited[4].partition(" In ")
    paper.paragraph(start, 9, rest=14).next_column()
    paper.table().paragraph("In " + rest, 9, first=14, rest=14).entries(cited[5:], rest=14)
    paper.paragraph("Paula Varga received the Ph.D. degree from Leiden University, Leiden, in 2004.", 9, gap=20)
    assert read(paper.pdf()).texts == cited


@pytest.mark.parametrize(
    ("printed", "clean"),
    [
        ("Sedi-\nment of self-\nmade dunes.", "Sediment of self-made dunes."),
        ("The wind-\nblown coast.", "The wind-blown coast."),
        ("doi:10.1016/j.dune.\n2011.04.002", "doi:10.1016/j.dune.2011.04.002"),
        ("https://doi.\norg/10.5555/ab-\ncd", "https://doi.org/10.5555/ab-cd"),
        ("https:\n//example.org/a/\nb_c/\nd.pdf", "https://example.org/a/b_c/d.pdf"),
        ("https://example.org/a.\nAccessed 2019.", "https://example.org/a. Accessed 2019."),
        ("doi:10.5555/ab.\n2019.", "doi:10.5555/ab. 2019."),
    ],
)
def test_what_a_line_end_broke_is_mended(read, printed, clean):
    cited = references("apa", 3)
    paper = Paper().front().paragraph("Sand is wind-blown.").heading("References")
    found = read(paper.entries([*cited, f"Ito, K. (2011). {printed}"], rest=14).pdf())
    assert found.texts == [*cited, f"Ito, K. (2011). {clean}"]


def test_an_accent_that_is_drawn_apart_goes_on_its_letter(read):
    paper = Paper().front().heading("References").paragraph("Muller, K. (2011). Dunes. Marine Geology, 3, 4-9.")
    paper.put("¨", paper.left + stringWidth("M", FONT, 10) + 0.8, paper.y)
    assert read(paper.pdf()).texts == ["Müller, K. (2011). Dunes. Marine Geology, 3, 4-9."]


def test_the_pages_that_cite_an_entry_are_not_its_own(read):
    cited = references("physics", 6)
    paper = Paper().front().heading("References").entries([f"{each} 2, 7" for each in cited], **LISTS["brackets"])
    assert read(paper.pdf()).texts == cited


def test_footnotes(read):
    cited = references("note", 6)
    start, _, rest = cited[3].partition(" (")
    paper = Paper().front().text(8)
    paper.footnotes([(1, cited[0]), (2, "Ibid., 14."), (3, f"This was not so. See also {cited[1][:-1]}; {cited[2]}")])
    paper.text(8, seed=1).footnotes([(4, "We thank those who were there in 1999."), (5, start)])
    paper.text(8, seed=2).footnotes([(None, f"({rest}"), (6, f"{cited[4]} This is not the view that we take.")])
    found = read(paper.text(8, seed=3).footnotes([(7, "Varga 1999, p. 4."), (8, cited[5])]).pdf())
    assert found.texts == [cited[0], cited[1][:-1], *cited[2:]]
    assert [entry.key for entry in found.entries] == ["1", "3", "3", "5", "6", "8"]


def test_endnotes(read):
    cited = references("note", 4)
    paper = Paper().front().text(8).heading("Notes").entries([*cited, "Ibid., 9."], **LISTS["stops"])
    assert read(paper.pdf()).texts == cited


def test_a_remark_may_stand_before_the_first_number(read):
    cited = references("vancouver", 9)
    paper = Paper(3).front().heading("References and recommended reading")
    paper.paragraph("Papers of particular interest, published within the period of review, are marked as follows", 9)
    paper.paragraph("* of special interest", 9).paragraph("** of outstanding interest", 9)
    assert read(paper.entries(cited, **LISTS["stops"]).pdf()).texts == cited


def test_a_rule_in_place_of_the_authors_becomes_a_dash(read):
    cited, same = references("acl", 4), ". 2004. Marshes. Leiden: Brill."
    paper = Paper().front().heading("References").entries(cited[:2], rest=14).paragraph(same, 9, first=30)
    assert read(paper.entries(cited[2:], rest=14).pdf()).texts == [*cited[:2], "———" + same, *cited[2:]]
