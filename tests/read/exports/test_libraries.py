import json

import pytest

from refpipe.read.formats.bibtex.syntax import parse_bibtex
from refpipe.text.names import author_list, family_first

LIBRARIES = {
    "bibtex": r"""% @article{not, title={This one}}
@string{j = "Coastal"}
@Article(moss, author = {M{\"u}ller, J. and Ludwig van Roe and others}, title = "Moss \& {P}eat",
  journal = j # " Notes", year = 1999, pages = {7--19}, doi = {10.5555/A\_b})""",
    "ris": "TY  - JOUR\nTI  - Moss &\nPeat\nAU  - Müller, J.\nAU  - van Roe, Ludwig\nT2  - Coastal Notes\n"
    "DA  - 1999/03//\nSP  - 7-19\nDO  - 10.5555/a_b\nER  -",
    "csl": json.dumps(
        [
            {"id": "x", "type": "article-journal", "title": "Moss & Peat", "container-title": "Coastal Notes"}
            | {
                "author": [
                    {"family": "Müller", "given": "J."},
                    {"family": "Roe", "given": "Ludwig", "non-dropping-particle": "van"},
                ]
            }
            | {"issued": {"date-parts": [["1999", 3]]}, "page": "7–19", "DOI": "10.5555/a_b"}
        ]
    ),
    "refworks": "RT Journal Article\nA1 Müller,J.\nA1\xa0van Roe,Ludwig\nT1 Moss &\nPeat\nJF Coastal Notes\nYR 1999\n"
    "SP 7\nOP 19\nDO 10.5555/a_b\n",
    "endnote xml": """<?xml version="1.0"?><xml><records><record><ref-type name="Journal Article">17</ref-type>
<contributors><authors><author><style face="normal">Müller, J.</style></author><author>van Roe, Ludwig</author>
</authors></contributors><titles><title><style>Moss &amp; </style><style face="italic">Peat</style></title>
<secondary-title>Coastal Notes</secondary-title></titles><pages>7-19</pages><dates><year>1999</year></dates>
<electronic-resource-num>10.5555/a_b</electronic-resource-num></record></records></xml>""",
    "endnote": "%0 Journal Article\n%T Moss & Peat\n%A Müller, J.\n%A van Roe, Ludwig\n%J Coastal Notes\n%D 1999\n"
    "%P 7-19\n%R 10.5555/a_b\n",
}
FIELDS = {"title": "Moss & Peat", "authors": "Müller, J.; van Roe, Ludwig", "year": 1999, "container": "Coastal Notes"}
FIELDS |= {"first_page": "7", "last_page": "19", "doi": "10.5555/a_b"}


@pytest.mark.parametrize("text", LIBRARIES.values(), ids=LIBRARIES)
def test_a_library_is_a_catalogue_as_works_and_a_bibliography_as_an_input(read, text):
    catalogue, bibliography = read(text, works_only=True), read(text)
    assert catalogue.counts == (1, 0, 0, 0) and bibliography.counts == (0, 1, 0, 0)
    assert {name: catalogue.works[0][name] for name in FIELDS} == FIELDS
    assert catalogue.work("type") == ["journal-article"]
    assert json.loads(bibliography.references[0]["tagged_fields"]) == FIELDS


def test_a_paper_s_bibliography_may_hold_an_entry_from_a_database(read):
    text = "@article{a, title={A}, source={Scopus}}\n@book{b, title={B}}\n@book{c, title={C}}"
    assert read(text).counts == (0, 3, 0, 0)


def test_bibtex_from_ads_and_for_eprints(read):
    found = read(
        r"""@ARTICLE{x, author = {{Ito}, K. and {Planck Collaboration}}, journal = {\apj}, eprint = {0704.0010},
        adsurl = {https://ui.adsabs.harvard.edu/abs/2007A%26A...470..123I}}
        @article{y, title={Moss}, journal={arXiv preprint arXiv:2003.13620}}
        @inproceedings{z, title={Peat}, crossref={p}}
        @proceedings{p, title={Bogs}, year=2001}""",
        works_only=True,
    )
    assert found.work("authors arxiv_id bibcode") == [
        "Ito, K.; Planck Collaboration",
        "0704.0010",
        "2007A&A...470..123I",
    ]
    assert found.work("arxiv_id type", 1) == ["2003.13620", "preprint"]
    assert found.work("container year", 2) == ["Bogs", 2001]


@pytest.mark.parametrize(
    "header",
    ['Provider: Moss Press\nContent: text/plain; charset="utf-8"\n\n', 'Record #1 of 2\nContent: charset="UTF-8"\n'],
)
def test_ris_with_lines_before_each_record(read, header):
    found = read(f"{header}{LIBRARIES['ris']}\n\n" * 2)
    assert (found.raws, found.problems) == ([LIBRARIES["ris"]] * 2, [])


@pytest.mark.parametrize("stray", ["T1  - A note", "TI  - Fern\nVL  - 3\nER  -"])
def test_fields_after_the_end_of_a_ris_record_cost_only_themselves(read, stray):
    found = read(f"{LIBRARIES['ris']}\n{stray}\n", works_only=True)
    assert found.work("title volume") == ["Moss & Peat", None]
    assert [(problem["line"], problem["text"]) for problem in found.problems] == [(11, stray)]


@pytest.mark.parametrize(
    ("fields", "arxiv_id"),
    [
        ("eprint={https://example.org/doi/pdf/10.5555/1999.01234}", None),
        ("eprint={https://example.org/article-pdf/7654321/moss.pdf}", None),
        ("eprint={1903.12345}, eprinttype={hdl}", None),
        ("url={https://example.org/abs/1903.12345}", None),
        ("eprint={https://arxiv.org/pdf/1903.12345v2}", "1903.12345"),
        ("eprint={https://example.org/1999.01234}, note={arXiv:1903.12345}", "1903.12345"),
        ("journal={CoRR}, volume={abs/1903.12345}", "1903.12345"),
    ],
)
def test_only_arxivs_own_ids_are_arxiv_ids(read, fields, arxiv_id):
    assert read(f"@article{{a, title={{Moss}}, {fields}}}", works_only=True).work("arxiv_id") == [arxiv_id]


@pytest.mark.parametrize(
    ("names", "authors"),
    [
        ("K. Ito, J. Roe and T. Abe", "Ito, K.; Roe, J.; Abe, T."),
        ("García Soto, María José", "García Soto, María José"),
    ],
)
def test_commas_between_bibtex_authors(read, names, authors):
    assert read(f"@book{{a, author={{{names}}}}}", works_only=True).work("authors") == [authors]


def test_a_broken_entry_spoils_only_itself():
    first, broken, last = parse_bibtex("@book{a, title={A}}\n@book{b, title={B\n@book{c, title={C}}")
    assert (first.key, last.key, broken.line, broken.text) == ("a", "c", 2, "@book{b, title={B")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Liya Zhang", "Zhang, Liya"),
        ("J. R. de la Vega Jr.", "de la Vega, J. R."),
        ("Van Eck N. J.", "Van Eck, N. J."),
        ("World Health Organization", "World Health Organization"),
    ],
)
def test_names(name, expected):
    assert family_first(name) == expected


@pytest.mark.parametrize(
    "cell", ["Ito K, Roe J", "Ito, K and Roe, J", "Ito, K, Roe, J", "K Ito; J Roe", "K Ito and J Roe", "Ito, K; Roe, J"]
)
def test_author_lists(cell):
    assert author_list(cell) == "Ito, K; Roe, J"


@pytest.mark.parametrize("people", ["Ito K., Roe J.", "Ito, K., Roe, J."])
def test_a_group_may_stand_among_the_authors(people):
    assert author_list(f"{people}, the Peat Group") == "Ito, K.; Roe, J.; the Peat Group"
