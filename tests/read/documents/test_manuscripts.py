import base64
import io
import json
import random
import zipfile
from contextlib import suppress
from textwrap import wrap
from xml.sax.saxutils import escape, quoteattr

import pytest

from refpipe.errors import InputError
from tests.read.documents.typesetting import prose, references

CITED, NOTED, PROSE = references("apa", 6), references("note", 3), prose(3)
PRINTED = "Varga, P. (2011). Dunes of the north. J Coast Res, 27, 410."
ITEM = {
    "title": "Dunes of the North", "DOI": "10.5555/dunes", "issued": {"date-parts": [[2011]]},
    "author": [{"family": "Varga", "given": "Paula"}],
}  # fmt: skip
CSL = json.dumps({"citationItems": [{"itemData": ITEM}]})
ENDNOTE = (
    "<EndNote><Cite><record><contributors><authors><author>Varga, Paula</author></authors></contributors><titles>"
    "<title>Dunes of the North</title></titles><dates><year>2011</year></dates>"
    "<electronic-resource-num>10.5555/dunes</electronic-resource-num></record></Cite></EndNote>"
)


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as package:
        for name, text in parts.items():
            package.writestr(name, text)
    return file.getvalue()


def docx(body, **parts):
    space = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    parts["document"] = f"<w:body>{body}</w:body>"
    return zipped({f"word/{name}.xml": f"<w:{name} {space}>{xml}</w:{name}>" for name, xml in parts.items()})


def run(text):
    return f"<w:r><w:t>{escape(text)}</w:t></w:r>"


def paragraphs(*texts, settings=""):
    return "".join(f"<w:p><w:pPr>{settings}</w:pPr>{text if text[0] == '<' else run(text)}</w:p>" for text in texts)


def field(instruction, shown="(Varga, 2011)", data=""):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}">{{}}</w:fldChar></w:r>' for kind in ("begin", "separate", "end")
    )
    code = "".join(
        f"<w:r><w:instrText>{escape(half)}</w:instrText></w:r>" for half in (instruction[:40], instruction[40:])
    )
    return begin.format(data) + code + separate.format("") + run(shown) + end.format("")


def odt(body, styles=""):
    spaces = 'xmlns:office="urn:office" xmlns:text="urn:text" xmlns:style="urn:style"'
    content = f"<office:document-content {spaces}>{styles}<office:body>{body}</office:body></office:document-content>"
    return zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content})


def tags(name, texts):
    return "".join(f"<{name}>{escape(text)}</{name}>" for text in texts)


def rtf(*texts):
    return (r"{\rtf1\ansi{\fonttbl{\f0 Times;}{\f1\fcharset204 Arial;}}" + "\\par\n".join(texts) + "}").encode("cp1252")


FORMATS = {
    "docx": lambda texts: docx(paragraphs(*texts)),
    "odt": lambda texts: odt(tags("text:p", texts)),
    "rtf": lambda texts: rtf(*texts),
    "html": lambda texts: "<html><script>var a = 1</script>" + tags("p", texts).replace("</p>", ""),
}
PAPERS = {
    "headed": [*PROSE, "Works Cited", *CITED, "Appendix A", *PROSE],
    "no heading": [*PROSE, *CITED, *PROSE],
    "the list alone": CITED,
    "typed labels": ["References", *(f"[{number}] {text}" for number, text in enumerate(CITED, 1))],
    "parts": ["Bibliography", "Books", *CITED[:2], "Journal articles", *CITED[2:], "Table 1. Dunes, 2004-2009."],
    "pasted from a PDF": ["References", *(line for text in CITED for line in wrap(text, 60, break_on_hyphens=False))],
}


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("kind", FORMATS)
def test_the_list_is_found(read, kind, paper):
    assert read(FORMATS[kind](PAPERS[paper])).texts == CITED


@pytest.mark.parametrize("kind", FORMATS)
def test_a_document_without_references_says_so(read, kind):
    with pytest.raises(InputError, match="no references"):
        read(FORMATS[kind](PROSE))


NUMBERED = {
    "docx": docx(
        paragraphs(*CITED, settings='<w:pStyle w:val="Refs"/>'),
        styles='<w:style w:styleId="Refs"><w:pPr><w:numPr><w:numId w:val="7"/></w:numPr></w:pPr></w:style>',
        numbering='<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="4"/><w:lvlText w:val="[%1]"/>'
        '</w:lvl></w:abstractNum><w:num w:numId="7"><w:abstractNumId w:val="0"/></w:num>',
    ),
    "docx table": docx(
        "".join(
            f"<w:tr><w:tc>{paragraphs(f'[{at}]')}</w:tc><w:tc>{paragraphs(text)}</w:tc></w:tr>"
            for at, text in enumerate(CITED, 4)
        )
    ),
    "odt": odt(
        '<text:list text:style-name="L">'
        + "".join(f"<text:list-item>{tags('text:p', [text])}</text:list-item>" for text in CITED)
        + "</text:list>",
        '<text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-format="1" '
        'text:start-value="4"/></text:list-style>',
    ),
    "rtf": rtf(*(rf"{{\listtext\pard {at}.\tab}}{text}" for at, text in enumerate(CITED, 4))),
    "html": "<ol start=4>" + "".join(f"<li><p>{escape(text)}</p><p><a>Google Scholar</a></p>" for text in CITED),
}


@pytest.mark.parametrize("kind", NUMBERED)
def test_automatic_numbers_become_keys(read, kind):
    found = read(NUMBERED[kind])
    assert [(entry.key, entry.clean_text) for entry in found.entries] == list(zip("456789", CITED, strict=True))


NOTES = [NOTED[0], "Ibid., 4.", f"See {NOTED[1]}"]
WITH_NOTES = {
    "docx": docx(
        paragraphs(
            run(PROSE[0]) + '<w:r><w:footnoteReference w:id="0"/><w:footnoteReference w:id="1"/></w:r>',
            '<w:r><w:endnoteReference w:id="2"/></w:r><w:del><w:r><w:endnoteReference w:id="3"/></w:r></w:del>',
        ),
        **{
            f"{kind}s": "".join(
                f'<w:{kind} w:id="{at}">{paragraphs(text)}</w:{kind}>' for at, text in enumerate([*NOTES, NOTED[2]])
            )
            for kind in ("footnote", "endnote")
        },
    ),
    "odt": odt(
        "".join(
            f"<text:p>{PROSE[0]}<text:note><text:note-citation>1</text:note-citation><text:note-body>"
            f"{tags('text:p', [text])}</text:note-body></text:note></text:p>"
            for text in NOTES
        )
    ),
    "rtf": rtf(*(rf"{PROSE[0]}{{\super\chftn{{\*\footnote\pard\chftn {text}}}}}" for text in NOTES)),
    "html": tags("p", PROSE)
    + "".join(f'<div id="ftn{at}"><a href="#_ftnref{at}">[{at}]</a> {text}</div>' for at, text in enumerate(NOTES, 1)),
    "typed": tags("p", [*PROSE, "Notes", *(f"{at}. {text}" for at, text in enumerate(NOTES, 1))]),
}


@pytest.mark.parametrize("kind", WITH_NOTES)
def test_notes(read, kind):
    assert read(WITH_NOTES[kind]).texts == NOTED[:2]


START, END = PRINTED.split("north")
CHANGED = {
    "docx": docx(
        paragraphs(
            f"{run(START)}<w:del><w:r><w:delText>south</w:delText><w:br/></w:r></w:del>",
            settings="<w:rPr><w:del/></w:rPr>",
        )
        + paragraphs(f"<w:ins>{run('north')}</w:ins>{run(END)}", f"<w:moveFrom>{run(CITED[0])}</w:moveFrom>")
    ),
    "odt": odt(
        f"<text:tracked-changes><text:deletion>{tags('text:p', CITED)}</text:deletion></text:tracked-changes><text:p>"
        f"{START}<text:change/>north<office:annotation><text:p>Check!</text:p></office:annotation>{END}</text:p>"
    ),
    "rtf": rtf(rf"{START}{{\deleted south\par }}{{\revised north}}{END}", rf"{{\deleted {CITED[0]}}}"),
    "html": f"<p>{START}<del>south</del><ins>north</ins>{END}",
}


@pytest.mark.parametrize("kind", CHANGED)
def test_tracked_deletions_are_not_text(read, kind):
    assert read(CHANGED[kind]).texts == [PRINTED]


LIST = ["References", CITED[0], PRINTED]
PACKED_CSL, PACKED_ENDNOTE = (base64.b64encode(text.encode()).decode() for text in (CSL, ENDNOTE + "\0"))
CITATIONS = {
    "Zotero": field(f" ADDIN ZOTERO_ITEM CSL_CITATION {CSL} "),
    "Mendeley": field(f"ADDIN CSL_CITATION {CSL}"),
    "Mendeley Cite": f'<w:sdt><w:sdtPr><w:tag w:val="MENDELEY_CITATION_v3_{PACKED_CSL}"/></w:sdtPr></w:sdt>',
    "EndNote": field(f" ADDIN EN.CITE {ENDNOTE}"),
    "EndNote, packed": field(" ADDIN EN.CITE.DATA ", data=f"<w:fldData>{PACKED_ENDNOTE}</w:fldData>"),
}
RTF_CSL = CSL.replace("{", r"\{").replace("}", r"\}")
WITH_FIELDS = {name: docx(paragraphs(citation, citation, *LIST)) for name, citation in CITATIONS.items()} | {
    "odt": odt(
        f"<text:p><text:reference-mark-start text:name={quoteattr(f'ZOTERO_ITEM CSL_CITATION {CSL} RNDx')}/></text:p>"
        + tags("text:p", LIST)
    ),
    "rtf": rtf(rf"{{\field{{\*\fldinst ADDIN ZOTERO_ITEM CSL_CITATION {RTF_CSL}}}{{\fldrslt (Varga)}}}}", *LIST),
    "html": tags("p", LIST) + '<span class="Z3988" title="rft_id=info%3Adoi%2F10.5555%2Fdunes&amp;rft.aulast=Varga'
    '&amp;rft.aufirst=Paula&amp;rft.atitle=Dunes+of+the+North&amp;rft.date=2011"></span>',
}


@pytest.mark.parametrize("kind", WITH_FIELDS)
def test_a_managers_fields_go_to_the_entry_that_prints_them(read, kind):
    other, entry = read(WITH_FIELDS[kind]).entries
    assert other.fields is None and entry.raw == PRINTED
    assert entry.fields == {"authors": "Varga, Paula", "year": 2011, "title": ITEM["title"], "doi": "10.5555/dunes"}


def test_fields_stand_in_for_a_list_that_was_not_inserted(read):
    mangled = field("ADDIN CSL_CITATION {not json")
    found = read(docx(paragraphs(PROSE[0], CITATIONS["Zotero"], CITATIONS["EndNote"], mangled)))
    assert found.texts == ["Varga, Paula (2011). Dunes of the North. doi:10.5555/dunes"]


def test_a_bibliography_field_needs_no_heading(read):
    assert read(docx(paragraphs(*PROSE, field("ADDIN ZOTERO_BIBL {}", "The Dune Atlas")))).texts == ["The Dune Atlas"]


def test_rtf_characters(read):
    text = r"M\'fcller, K., & {\f1 \'c8\'e2\'e0\'ed}, \u321?. (2011). \uc2\u-10187??\u-9145?? dunes, 3, 4\endash 9."
    assert read(rtf(text)).texts == ["Müller, K., & Иван, Ł. (2011). 𝑇 dunes, 3, 4–9."]


def test_a_journals_page_gives_its_own_record_and_the_dois_of_its_links(read):
    meta = {"title": "Tides", "author": "Ines Ito", "doi": "10.5555/tides", "publication_date": "2019/05/01"}
    page = "<!DOCTYPE html>" + "".join(
        f'<meta name="citation_{name}" content="{value}">' for name, value in meta.items()
    )
    page += (
        f'<nav>References</nav><h2>References</h2><ul><li>{PRINTED} <a href="https://doi.org/10.5555/a">Crossref</a>'
    )
    found = read(page + f"</ul><h2>Cited by</h2><p>None yet.<footer><p>{PROSE[0]}</footer>")
    assert found.texts == [f"{PRINTED} doi:10.5555/a"]
    assert found.works == [{"title": "Tides", "authors": "Ito, Ines", "doi": "10.5555/tides", "year": "2019/05/01"}]


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(600), "old.doc", "save it as .docx"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "locked.docx", "password"),
        (docx("<w:p>"), "broken.docx", "damaged"),
        (b"{\\rtf1" + b"{" * 999, "deep.rtf", "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_names_the_cause(read, content, name, cause):
    with pytest.raises(InputError, match=cause):
        read(content, name)


@pytest.mark.parametrize("kind", ["rtf", "html"])
def test_damage_anywhere_gives_a_result_or_a_message(read, kind):
    whole, pick, counts = WITH_FIELDS[kind], random.Random(0), []
    for _ in range(150):
        data = bytearray(whole if kind == "rtf" else whole.encode())
        for _ in range(pick.choice([1, 20])):
            data[pick.randrange(8, len(data))] = pick.choice(b"{}\\<>![&#'u09- \0")
        with suppress(InputError):
            counts.append(len(read(bytes(data)).entries))
    assert counts.count(2) > 30


def test_beside_a_list_the_notes_add_only_what_it_lacks(read):
    notes = [CITED[1], "Ito 2004, pp. 3-9.", NOTED[0]]
    page = tags("p", ["References", *CITED]) + "".join(
        f'<p id="fn{at}">{escape(text)}' for at, text in enumerate(notes)
    )
    assert read(page).texts == [*CITED, NOTED[0]]


def test_a_web_page_in_a_folder_needs_a_heading(read):
    page = tags("p", [*PROSE, *CITED, *PROSE])
    with pytest.raises(InputError, match="no references"):
        read(page, is_named=False)
