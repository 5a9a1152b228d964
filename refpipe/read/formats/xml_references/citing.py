"""What an article's XML says about the article itself."""

import re
from functools import cache
from typing import Any

from refpipe.read.formats.xml_references.jats import filter_fields, with_one_date
from refpipe.read.formats.xml_references.markup import PREFIX, parse_fragment
from refpipe.read.formats.xml_references.rules import Rules
from refpipe.read.formats.xml_references.tagged import Walk

# The elements that hold one article each. A feed has only a line before each article's references.
ARTICLES = "article|converted-article|simple-article|Article|Chapter|component|TEI|journal_article|conference_paper"
ARTICLE_START = re.compile(rf"<(?:{PREFIX}(?:{ARTICLES})|ADSBIBCODE)(?=[\s>])")
ARTICLE_END = re.compile(rf"</{PREFIX}(?:{ARTICLES})\s*>")

# In a deposit for Crossref, the body is what holds the journal.
_BODY = re.compile(
    rf"<{PREFIX}(?:body(?!>\s*<(?:journal|conference)\b)"
    r"|Body|back|tail|text|rawtext|citation_list|ref-list|bibliography)[\s>]"
)
_BIBCODE = re.compile(r"<ADSBIBCODE>\s*((?:1[5-9]|20)\d\d[A-Za-z](?:&amp;|[\w&.]){14})\s*<")
_LONGEST_FRONT = 8_000_000

# By a tag that only that kind of front matter has.
_FRONTS = {
    "article-meta|front-stub": {
        "title": "title-group/article-title", "subtitle": "title-group/subtitle",
        "author": "contrib/name contrib/string-name", "editors": "contrib[contrib-type=editor]",
        "family": "surname", "given": "given-names", "collaboration": "contrib/collab",
        "container": "journal-title", "container_abbrev": "abbrev-journal-title journal-id[journal-id-type=iso-abbrev]",
        "year": "pub-date/year", "volume": "volume", "issue": "issue", "first_page": "fpage", "last_page": "lpage",
        "article_number": "elocation-id", "doi": "article-id[pub-id-type=doi]", "pmid": "article-id[pub-id-type=pmid]",
        "arxiv_id": "article-id[pub-id-type=arxiv]", "abstract": "abstract",
        "alternatives": "name-alternatives alternatives",
        "skip": "related-article product xref fn history pub-history abstract/title collab/contrib-group "
        "journal-meta/contrib-group",
    },
    "teiHeader": {
        "title": "titleStmt/title", "author": "sourceDesc/persName", "editors": "editor", "family": "surname",
        "given": "forename", "container": "monogr/title", "year@when": "publicationStmt/date imprint/date",
        "volume": "biblScope[unit=volume]", "issue": "biblScope[unit=issue]", "pages@from": "biblScope[unit=page]",
        "doi": "idno[type=doi]", "arxiv_id": "idno[type=arxiv]", "pmid": "idno[type=pmid]", "abstract": "abstract",
        "skip": "encodingDesc",
    },
    "item-info|coredata": {
        "title": "head/title simple-head/title coredata/title", "author": "author-group/author", "family": "surname",
        "given": "given-name", "container": "publicationName", "year": "coverDate", "year@year": "item-info/copyright",
        "volume": "coredata/volume", "issue": "issueIdentifier", "first_page": "startingPage",
        "last_page": "endingPage", "article_number": "articleNumber", "doi": "doi", "abstract": "abstract-sec",
        "skip": "cross-ref document-thread",
    },
    "ArticleInfo|ChapterInfo|JournalInfo": {
        "title": "ArticleTitle ChapterTitle", "author": "AuthorName", "family": "FamilyName", "given": "GivenName",
        "particle": "Particle", "container": "JournalTitle BookTitle", "container_abbrev": "JournalAbbreviatedTitle",
        "year": "CoverDate/Year OnlineDate/Year CopyrightYear", "volume": "VolumeIDStart", "issue": "IssueIDStart",
        "first_page": "ArticleFirstPage ChapterFirstPage", "last_page": "ArticleLastPage ChapterLastPage",
        "doi": "ArticleDOI ChapterDOI", "abstract": "Abstract/Para",
    },
    "publicationMeta": {
        "title": "contentMeta/title", "container": "publicationMeta/title", "author": "contentMeta/personName",
        "family": "familyName", "given": "givenNames", "particle": "familyNamePrefix", "year@startDate": "coverDate",
        "volume": "numbering[type=journalvolume]", "issue": "numbering[type=journalissue]",
        "first_page": "numbering[type=pagefirst]", "last_page": "numbering[type=pagelast]",
        "doi": "doi", "abstract": "abstract/p",
    },
    "journal_metadata|journal_article|conference_paper|proceedings_metadata": {
        "title": "titles/title", "subtitle": "titles/subtitle", "author": "person_name[contributor_role=author]",
        "family": "surname", "given": "given_name", "container": "full_title proceedings_title",
        "container_abbrev": "abbrev_title", "year": "publication_date/year", "volume": "volume", "issue": "issue",
        "first_page": "first_page", "last_page": "last_page",
        "article_number": "item_number[item_number_type=article-number]",
        "doi": "journal_article/doi conference_paper/doi", "abstract": "abstract", "skip": "crossmark program",
    },
}  # fmt: skip
FRONT_MARK = re.compile(rf"<{PREFIX}({'|'.join(_FRONTS)})[\s>]")
# Wiley gives the journal's and the DOI before the article's.
_OUTER_DOI = re.compile(r'(<publicationMeta level="(?:product|part)"[^<>]*>\s*)<doi\b[^<>]*>[^<>]*</doi>')


def citing_work(text: str) -> dict[str, Any]:
    """The fields in the front matter at the start of `text`, under the column names of works."""
    if feed := _BIBCODE.match(text):
        return {"bibcode": feed[1].replace("&amp;", "&"), "year": int(feed[1][:4])}
    body = _BODY.search(text, 0, _LONGEST_FRONT)
    front = text[: body.start() if body else _LONGEST_FRONT]
    if not (mark := FRONT_MARK.search(front)):
        return {}
    walk = Walk(_rules(next(marks for marks in _FRONTS if mark[1] in marks.split("|"))))
    walk.read(parse_fragment(with_one_date(_OUTER_DOI.sub(r"\1", front)))[0])
    fields = walk.works[0].fields() | filter_fields(front)
    if "authors" not in fields and "collaboration" in fields:
        fields["authors"] = fields["collaboration"]
    return {name: fields[name] for name in fields.keys() - {"first_author_family", "collaboration", "editors"}}


@cache
def _rules(marks: str) -> Rules:
    return Rules(_FRONTS[marks])
