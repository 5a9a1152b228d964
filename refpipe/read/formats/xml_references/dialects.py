"""The publishers' ways of tagging a reference. rules.py explains the notation."""

from dataclasses import dataclass
from functools import cached_property

from refpipe.read.formats.xml_references.rules import Rules

_EVERYWHERE = {"skip": "label issn coden tex-math annotation object-id", "alternatives": "alternatives"}


@dataclass(frozen=True)
class Dialect:
    name: str
    references: str  # the tags of one reference
    marks: str  # tags of which one must be there too, where the dialect shares its reference tag with others
    paths: dict[str, str]
    is_unordered: bool = False  # its fields do not come in the order in which they are cited
    runs_on: bool = False  # only a new author shows that another work begins

    @cached_property
    def rules(self) -> Rules:
        return Rules(
            {role: f"{self.paths.get(role, '')} {_EVERYWHERE.get(role, '')}" for role in self.paths | _EVERYWHERE}
        )


JATS = {
    "work": "mixed-citation element-citation nlm-citation citation",
    "book": "mixed-citation[publication-type=book] element-citation[publication-type=book] "
    "nlm-citation[citation-type=book] citation[citation-type=book]",
    "alternatives": "citation-alternatives name-alternatives collab-alternatives",
    "author": "name string-name",
    "editors": "person-group[person-group-type=editor] person-group[person-group-type=translator]",
    "family": "surname", "given": "given-names", "collaboration": "collab",
    "title": "article-title chapter-title part-title data-title", "container": "source",
    "year": "year", "volume": "volume", "issue": "issue", "first_page": "fpage", "last_page": "lpage",
    "pages": "page-range", "article_number": "elocation-id", "publisher": "publisher-name", "isbn": "isbn",
    "doi": "pub-id[pub-id-type=doi] object-id[pub-id-type=doi]", "pmid": "pub-id[pub-id-type=pmid]",
    "arxiv_id": "pub-id[pub-id-type=arxiv]", "id": "pub-id", "id@href": "ext-link uri",
    "doi@href": "ext-link[ext-link-type=doi]", "arxiv_id@href": "ext-link[ext-link-type=arxiv]",
    "pmid@href": "ext-link[ext-link-type=pmid]",
    "remark": "comment conf-name conf-loc conf-date publisher-loc edition series month day etal suffix institution "
    "patent date-in-citation access-date",
    "skip": "date-in-citation/year access-date/year",
}  # fmt: skip
TEI = {
    "text": "note[type=raw_reference]", "author": "author", "editor": "editor",
    "family": "surname", "given": "forename", "particle": "nameLink",
    "collaboration": "orgName[type=collaboration] author/orgName",
    "title": "analytic/title title[level=a]", "container": "title[level=j]", "book_title": "title",
    "year@when": "date", "volume": "biblScope[unit=volume] biblScope[type=vol]",
    "issue": "biblScope[unit=issue] biblScope[type=issue]", "pages@from": "biblScope[unit=page] biblScope[type=pp]",
    "publisher": "publisher", "doi": "idno[type=doi]", "arxiv_id": "idno[type=arxiv]", "pmid": "idno[type=pmid]",
    "isbn": "idno[type=isbn]", "id": "idno", "id@target": "ptr", "remark": "note title[level=s] pubPlace",
    "skip": "affiliation email meeting roleName genName title[type=abbrev]",
}  # fmt: skip
SPRINGER = {
    "text": "BibUnstructured", "author": "BibAuthorName", "editor": "BibEditorName",
    "family": "FamilyName", "given": "Initials GivenName", "particle": "Particle",
    "collaboration": "InstitutionalAuthorName", "title": "ArticleTitle ChapterTitle", "container": "JournalTitle",
    "book_title": "BookTitle", "year": "Year", "volume": "VolumeID", "issue": "IssueID", "first_page": "FirstPage",
    "last_page": "LastPage", "article_number": "BibArticleNumber", "publisher": "PublisherName", "isbn": "ISBN",
    "doi": "BibArticleDOI", "pmid": "Occurrence[Type=pid]", "id": "Occurrence", "id@Address": "RefTarget",
    "remark": "BibComments PublisherLocation SeriesTitle", "skip": "CitationNumber",
}  # fmt: skip

# A text has the first dialect whose tags it holds.
DIALECTS = (
    Dialect("tei", "biblStruct bibl", "listBibl analytic monogr", TEI, is_unordered=True),
    Dialect("elsevier", "bib-reference", "", {
        "work": "reference other-ref", "text": "source-text", "author": "author", "editor": "editor",
        "family": "surname", "given": "given-name", "collaboration": "collaboration",
        "title": "contribution/maintitle", "subtitle": "contribution/subtitle", "book_title": "book/maintitle",
        "container": "maintitle", "year": "date", "volume": "volume-nr", "issue": "issue-nr",
        "first_page": "first-page", "last_page": "last-page", "article_number": "article-number",
        "publisher": "publisher/name", "isbn": "isbn", "doi": "doi", "id@href": "inter-ref",
        "remark": "comment location edition conference note", "skip": "translated-title",
    }),
    Dialect("springer", "Citation", "BibArticle BibBook BibChapter BibUnstructured", SPRINGER),
    Dialect("ipap", "BibUnstructured", "", SPRINGER),
    Dialect("wiley", "bib", "citation", {
        "work": "citation", "author": "author", "editor": "editor", "family": "familyName", "given": "givenNames",
        "particle": "familyNamePrefix", "collaboration": "groupName", "title": "articleTitle chapterTitle otherTitle",
        "container": "journalTitle", "book_title": "bookTitle", "year@year": "pubYear", "volume": "vol",
        "issue": "issue", "first_page": "pageFirst", "last_page": "pageLast", "article_number": "eLocator",
        "publisher": "publisherName", "id@href": "url", "id@ref": "accessionId", "remark": "publisherLoc",
    }),
    Dialect("aip", "citation", "biaugrp biauth biother othinfo plink", {
        "work": "ref", "author": "biauth", "editor": "bied", "family": "bilname", "given": "bifname",
        "collaboration": "bicollab", "title": "arttitle", "container": "journal", "book_title": "booktitle bktitle",
        "year": "year", "volume": "vol", "issue": "issno", "pages": "pp", "doi": "linkkey[type=doi]", "id": "linkkey",
    }),
    Dialect("aps", "ref", "refauth jcite", {
        "work": "jcite book conf eprint thesis report misc", "author": "refauth", "editor": "editor",
        "title": "atitle", "container": "jtitle", "book_title": "booktitle", "year": "date", "volume": "volume",
        "issue": "issue", "pages": "pages", "article_number": "eid", "publisher": "publisher", "doi": "doi",
        "arxiv_id": "eprintid",
    }),
    Dialect("jats", "ref", "mixed-citation element-citation nlm-citation citation ref-list", JATS),
    Dialect("nlm", "mixed-citation element-citation nlm-citation", "", JATS),
    Dialect("nlm", "citation", "given-names source fpage person-group", JATS),
    Dialect("agu", "citation", "first_author reftitle partOfCode", {
        "surname": "first_author", "title": "reftitle", "container": "journal_title", "year": "year",
        "volume": "volume", "issue": "issue", "first_page": "firstPage", "article_number": "CitationNumber",
        "doi": "DOI", "skip": "partOfCode paperType",
    }, is_unordered=True),
    Dialect("crossref", "citation", "cYear doi unstructured_citation journal_title volume_title citation_list", {
        "text": "unstructured_citation", "surname": "author", "title": "article_title", "container": "journal_title",
        "book_title": "volume_title", "year": "cYear", "volume": "volume", "issue": "issue",
        "first_page": "first_page", "article_number": "elocation_id", "doi": "doi", "isbn": "isbn",
        "remark": "series_title", "skip": "edition_number component_number",
    }, is_unordered=True),
    Dialect("edp", "bibliomixed", "", {
        "unprinted": "biblioset", "container": "biblioset/Title biblioset/title", "volume": "VolumeNum volumenum",
        "year": "Date date pubdate", "pages": "ArtPageNums artpagenums", "id": "biblioid",
    }),
    Dialect("blackwell", "bb", "", {
        "author": "au", "editor": "ed", "family": "snm", "given": "fnms", "collaboration": "corpau", "title": "tl",
        "container": "jnlref/pubtl", "remark": "pubtl", "year@year": "cd", "volume": "vid", "issue": "iid",
        "first_page": "ppf", "last_page": "ppl", "id@linkid": "extlink",
    }),
    Dialect("nature", "reftxt", "", {
        "author": "refau", "family": "snm", "given": "fnm", "title": "atl", "container": "jtl", "book_title": "btl",
        "year@year": "cd", "volume": "vid", "issue": "iid", "first_page": "ppf", "last_page": "ppl",
        "doi": "refdoi", "id@url": "weblink",
    }, runs_on=True),
    Dialect("rsc", "citgroup", "", {
        "work": "journalcit citation", "author": "citauth", "editor": "editor", "family": "surname", "given": "fname",
        "title": "arttitle", "container": "journalcit/title", "book_title": "title", "year": "year",
        "volume": "volumeno", "issue": "issueno", "first_page": "fpage", "last_page": "lpage",
        "publisher": "citpub", "doi": "link[type=doi]", "remark": "citext pubplace",
    }),
    Dialect("iop", "reference", "ref_citation ref_authors ref_journal", {
        "text": "ref_citation", "names": "ref_authors", "title": "ref_item_title", "container": "ref_journal",
        "year": "ref_year", "volume": "ref_volume", "issue": "ref_issue", "first_page": "ref_start_page",
        "last_page": "ref_end_page", "article_number": "ref_artnum", "doi": "ref_doi", "skip": "ref_label ref_issn",
    }),
    Dialect("blackwell-mnras", "reference", "namegroup forenames", {
        "author": "name", "editors": "namegroup[type=editor]", "editor": "name[type=editor]",
        "collaboration": "name[type=corporate]", "family": "surname", "given": "forenames",
        "title": "title[type=document]", "container": "title[type=journal]", "book_title": "title[type=book]",
        "year@date": "date", "volume": "volume", "issue": "number", "first_page": "page[type=first]",
        "last_page": "page[type=last]", "id@id": "externallink",
    }),
    Dialect("copernicus", "reference", "", {}),
    Dialect("untagged", "citation ref", "", {}),
)  # fmt: skip
