import pytest
from hypothesis import given
from hypothesis import strategies as st

from refpipe.errors import InputError

NAME = "<name><surname>Ito</surname><given-names>K.</given-names></name>"
JATS_FIELDS = f"{NAME}<source>Coast</source><year>1990</year><volume>3</volume><fpage>7</fpage>"
JATS = f'<ref id="r1"><label>1</label><element-citation>{JATS_FIELDS}</element-citation></ref>'
TEI = """<listBibl><biblStruct xml:id="b0"><analytic><author><persName><forename>K.</forename><surname>Ito</surname>
    </persName></author></analytic><monogr><title level="j">Coast</title><imprint><biblScope unit="volume">3</biblScope>
    <biblScope unit="page" from="7"/><date type="published" when="1990-03"/></imprint></monogr>
    </biblStruct></listBibl>"""
ELSEVIER = """<ce:bib-reference><sb:reference><sb:contribution><sb:author><ce:given-name>K.</ce:given-name>
    <ce:surname>Ito</ce:surname></sb:author></sb:contribution><sb:host><sb:series><sb:maintitle>Coast</sb:maintitle>
    <sb:volume-nr>3</sb:volume-nr></sb:series><sb:date>1990</sb:date><sb:first-page>7</sb:first-page></sb:host>
    </sb:reference></ce:bib-reference>"""
CROSSREF = """<citation key="a"><journal_title>Coast</journal_title><author>K. Ito</author><volume>3</volume>
    <first_page>7</first_page><cYear>1990</cYear></citation>"""
SPRINGER = """<Citation><BibArticle><BibAuthorName><Initials>K.</Initials><FamilyName>Ito</FamilyName></BibAuthorName>
    <Year>1990</Year><JournalTitle>Coast</JournalTitle><VolumeID>3</VolumeID><FirstPage>7</FirstPage></BibArticle>
    </Citation>"""
WILEY = """<bib><citation><author><familyName>Ito</familyName>, <givenNames>K.</givenNames></author> (<pubYear>1990
    </pubYear>), <journalTitle>Coast</journalTitle>, <vol>3</vol>, <pageFirst>7</pageFirst></citation></bib>"""
APS = """<ref><jcite><refauth>K. Ito</refauth>, <jtitle>Coast</jtitle> <volume>3</volume>, <pages>7</pages>
    (<date>1990</date>)</jcite></ref>"""
FIELDS = {"authors": "Ito, K.", "container": "Coast", "year": 1990, "volume": "3", "first_page": "7"}


def mixed(*texts):
    return "\n".join(f"<ref><mixed-citation>{text}</mixed-citation></ref>" for text in texts)


@pytest.mark.parametrize("source", [JATS, TEI, ELSEVIER, CROSSREF, SPRINGER, WILEY, APS])
def test_dialects_give_the_same_fields(read, source):
    (entry,) = read(source).entries
    assert entry.fields == FIELDS | {"first_author_family": "Ito"}
    assert all(word in entry.clean_text for word in ("Ito", "Coast", "1990", "3", "7"))
    assert entry.raw in source


def test_touching_elements_are_parted(read):
    (entry,) = read(JATS.replace("</fpage>", "</fpage><lpage>9</lpage>")).entries
    assert (entry.key, entry.clean_text) == ("r1", "Ito K., Coast, 1990, 3, 7-9")


def test_untagged_text_entities_and_links(read):
    link = '<ext-link xlink:href="https://doi.org/10.5555/A">Publisher</ext-link>'
    (entry,) = read(
        mixed(f"M&uuml;ller, H<sub>2</sub>O &agr; <![CDATA[a<b]]> A&amp;amp;A R&D <!-- no -->{link}")
    ).entries
    assert entry.clean_text == "Müller, H2O α a<b A&A R&D Publisher doi:10.5555/a"


def test_books_editors_and_groups(read):
    book = f"""<ref><element-citation publication-type="book"><collab>Ice Group</collab><source>Tides</source>
        <person-group person-group-type="editor">{NAME}</person-group></element-citation></ref>"""
    assert read(book).entries[0].fields == {
        **{"collaboration": "Ice Group", "first_author_family": "Ice Group", "editors": "Ito, K.", "title": "Tides"}
    }


def test_several_works_in_a_reference_keep_their_own_fields(read):
    first, second = (
        f"<mixed-citation>{JATS_FIELDS.replace('1990', year)}</mixed-citation>" for year in ("1990", "1991")
    )
    (entry,) = read(f"<ref>(a) {first}; (b) {second}</ref>").entries
    assert [part["year"] for part in entry.fields["parts"]] == [1990, 1991]
    (entry,) = read(f"<ref><citation-alternatives>{first}{second}</citation-alternatives></ref>").entries
    assert entry.fields["year"] == 1990


ARTICLES = {
    "jats": f"""<article><front><journal-meta><journal-title>Coast</journal-title></journal-meta><article-meta>
        <article-id pub-id-type="doi">10.5555/own</article-id>
        <title-group><article-title>Own</article-title></title-group>
        <contrib contrib-type="author">{NAME}</contrib><contrib contrib-type="editor">{NAME}</contrib>
        <pub-date><year>2020</year></pub-date></article-meta></front><body/><back>{JATS}</back></article>""",
    "tei": f"""<TEI><teiHeader><titleStmt><title>Own</title></titleStmt><sourceDesc><biblStruct><analytic><author>
        <persName><forename>K.</forename><surname>Ito</surname></persName></author></analytic><monogr>
        <title level="j">Coast</title><imprint><date when="2020-01-02"/></imprint></monogr>
        <idno type="DOI">10.5555/own</idno></biblStruct></sourceDesc></teiHeader>
        <text><ref>[1]</ref>{TEI}</text></TEI>""",
    "elsevier": f"""<full-text-retrieval-response><coredata><prism:publicationName>Coast</prism:publicationName>
        <prism:coverDate>2020-01-31</prism:coverDate></coredata><article><item-info><ce:doi>10.5555/own</ce:doi>
        <ce:copyright year="2019">Press</ce:copyright></item-info>
        <head><ce:title>Own</ce:title><ce:author-group><ce:author>
        <ce:given-name>K.</ce:given-name><ce:surname>Ito</ce:surname></ce:author></ce:author-group></head>
        <tail>{ELSEVIER}</tail></article></full-text-retrieval-response>""",
    "springer": f"""<Publisher><JournalInfo><JournalTitle>Coast</JournalTitle></JournalInfo><CoverDate><Year>2020</Year>
        </CoverDate><Article ID="a"><ArticleInfo><ArticleDOI>10.5555/own</ArticleDOI><ArticleTitle>Own</ArticleTitle>
        </ArticleInfo><AuthorName><GivenName>K.</GivenName><FamilyName>Ito</FamilyName></AuthorName>
        <Bibliography>{SPRINGER}</Bibliography></Article></Publisher>""",
    "wiley": f"""<component><header><publicationMeta level="product"><doi>10.5555/journal</doi><title>Coast</title>
        </publicationMeta><publicationMeta level="part"><coverDate startDate="2020-01">January</coverDate>
        </publicationMeta>
        <publicationMeta level="unit"><doi>10.5555/own</doi></publicationMeta>
        <contentMeta><title>Own</title><personName>
        <givenNames>K.</givenNames><familyName>Ito</familyName></personName></contentMeta></header><body>{WILEY}</body>
        </component>""",
    "crossref": f"""<doi_batch><body><journal><journal_metadata><full_title>Coast</full_title><doi_data>
        <doi>10.5555/journal</doi></doi_data></journal_metadata><journal_article><titles><title>Own</title></titles>
        <person_name contributor_role="author"><given_name>K.</given_name><surname>Ito</surname></person_name>
        <publication_date><year>2020</year></publication_date><doi_data><doi>10.5555/own</doi></doi_data>
        <citation_list>{CROSSREF}</citation_list></journal_article></journal></body></doi_batch>""",
}


@pytest.mark.parametrize("dialect", ARTICLES)
def test_the_citing_article_becomes_a_work(read, dialect):
    found = read(ARTICLES[dialect])
    assert found.works == [
        {"title": "Own", "authors": "Ito, K.", "container": "Coast", "year": 2020, "doi": "10.5555/own"}
    ]
    assert [entry.fields["year"] for entry in found.entries] == [1990]


def test_each_article_of_a_file_has_its_own_list(read):
    found = read(f"<set>{ARTICLES['jats']}{ARTICLES['jats'].replace('/own', '/next').replace(JATS, JATS * 2)}</set>")
    assert [(item.work["doi"], len(item.entries)) for item in found.items] == [("10.5555/own", 1), ("10.5555/next", 2)]


def test_a_feed_names_its_articles_by_bibcode(read):
    found = read(
        f"<ADSBIBCODE>2007A&A...376.1251G</ADSBIBCODE>{JATS}<ADSBIBCODE>0000JGR.....0.....Z</ADSBIBCODE>{JATS}"
    )
    assert (found.works, len(found.entries)) == ([{"bibcode": "2007A&A...376.1251G", "year": 2007}], 2)


def test_entities_are_never_expanded_or_fetched(read, tmp_path):
    (tmp_path / "secret").write_text("Secret")
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    declared = f'<!DOCTYPE r [<!ENTITY e0 "ha">{laughs}<!ENTITY file SYSTEM "{(tmp_path / "secret").as_uri()}">]>\n'
    found = read(declared + mixed("Ito &e9;", "Roy &file;", "Abe"))
    assert found.texts == ["Ito &e9;", "Roy &file;", "Abe"]
    assert [problem.line for problem in found.problems] == [1, 2, 3]


def test_a_broken_reference_spoils_no_other(read):
    found = read("\n".join(["<ref><mixed-citation>Open <i>", mixed("<b>" * 1000 + "Deep", "", "Fine"), "<ref>Cut"]))
    assert found.texts == ["Open", "Deep", "Fine", "Cut"]
    assert [problem.line for problem in found.problems] == [1, 2, 3, 5]


def test_other_markup_is_not_taken_for_references(read):
    with pytest.raises(InputError, match="no references"):
        read("<!DOCTYPE html><html><article><ref>x</ref></article></html>")
    assert read("<project><name>x</name></project>") is None
    with pytest.raises(InputError, match="no references"):
        read("<article><p>Text</p></article>")


MARKUP = "<name> </name> <surname> <year> <lpage> <pub-id> <alternatives> &#0; &#1; &#99999999; &x;"
NOISE = [*"<>&\"' /\n\0\1", *MARKUP.split()]


@given(st.lists(st.lists(st.sampled_from(NOISE) | st.text("aé1", max_size=3), max_size=12).map("".join), max_size=6))
def test_no_entry_is_lost_to_anothers_faults(read, noises):
    texts = [f"Name{number} {noise}" for number, noise in enumerate(["", *noises])]
    assert [text[:5] for text in read(mixed(*texts)).texts] == [text[:5] for text in texts]


def jats_article(front="", after=""):
    return f"""<article xml:lang="de"><front><article-meta><article-id pub-id-type="doi">10.5555/a</article-id>
    {front}</article-meta></front><back><ref-list>{mixed("Ito 1990")}</ref-list></back>{after}</article>"""


@pytest.mark.parametrize(
    "dates",
    [
        {'pub-type="nihms-submitted"': 2000, 'pub-type="epub"': 2001},
        {'pub-type="pmc-release"': 2002, "": 2001},
        {'pub-type="epub"': 2000, 'pub-type="ppub"': 2001},
        {'date-type="pub" publication-format="electronic"': 2000, 'date-type="collection"': 2001},
        {'date-type="retracted" publication-format="print"': 2005, 'date-type="pub"': 2001},
    ],
)
def test_the_year_of_publication_among_other_dates(read, dates):
    front = "".join(f"<pub-date {kind}><year>{year}</year></pub-date>" for kind, year in dates.items())
    assert read(jats_article(front)).works[0]["year"] == 2001


def test_a_sub_article_cites_for_itself(read):
    own_doi = '<front-stub><article-id pub-id-type="doi">10.5555/a.r1</article-id></front-stub>'
    reply = f"<response><back><ref-list>{mixed('Abe 1992')}</ref-list></back></response>"
    report = f"<sub-article>{own_doi}<back><ref-list>{mixed('Roe 1991')}</ref-list></back>{reply}</sub-article>"
    found = read(jats_article(after=report + "<sub-article><body>No references</body></sub-article>"))
    lists = [
        (getattr(item, "work", {}).get("doi"), [entry.clean_text for entry in item.entries]) for item in found.items
    ]
    assert lists == [("10.5555/a", ["Ito 1990"]), ("10.5555/a.r1", ["Roe 1991"]), (None, ["Abe 1992"])]


def test_keywords_affiliations_and_language_of_an_article(read):
    front = """<aff id="a"><label>1</label><institution>Harbour College</institution>, Leiden</aff>
    <kwd-group><kwd>H<sub>2</sub>O</kwd><kwd>moss</kwd></kwd-group>"""
    [work] = read(jats_article(front)).works
    assert (work["keywords"], work["affiliations"], work["language"]) == ("H2O; moss", "Harbour College, Leiden", "de")
