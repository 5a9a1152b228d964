"""PubMed's XML, from the E-utilities or the annual baseline, and its own tagged format (.nbib)."""

import re
from collections.abc import Iterator

from refpipe.read.entries import cited_fields
from refpipe.read.items import Deletion, Entry, Format, Item, Problem, Record
from refpipe.read.records.tagged import tagged_records
from refpipe.read.records.xml_records import Element, text_of, texts_of, xml_items
from refpipe.read.source import Source
from refpipe.read.values import work_type
from refpipe.text.names import from_initials_last, name_list, person
from refpipe.text.numbers import page_range

_RECORDS = "PubmedArticle|PubmedBookArticle|DeleteCitation|DeleteDocument"
_XML = re.compile(rf"\s*<(?s:.*?)(?<=<)(?:{_RECORDS}|PubmedArticleSet)[\s>]")
_YEARS = ("Journal/*/PubDate/Year", "Journal/*/PubDate/MedlineDate", "Book/PubDate/Year", "ArticleDate/Year")
_START = re.compile(r"^PMID- ?", re.MULTILINE)
_TAG = re.compile(r"^(?=[A-Z ]{4}-)([A-Z]{2,4}) *- ?", re.MULTILINE)


def _read_xml(source: Source) -> Iterator[Item]:
    for found in xml_items(source, _RECORDS, _items):
        yield from [found] if isinstance(found, Problem) else found


def _items(element: Element) -> list[Item]:
    if element.tag.startswith("Delete"):
        return [Deletion(f"pmid:{pmid}") for pmid in texts_of(element, "PMID")]
    return [_record(element)]


def _revised(element: Element) -> str:
    """A few journals publish versions under one PMID, and the last of those counts whatever its date."""
    pmid, date = element.find("*/PMID"), element.find("*/DateRevised")
    version = "1" if pmid is None else pmid.get("Version", "1")
    return "-".join(part.zfill(4) for part in (version, *(text_of(date, name) for name in ("Year", "Month", "Day"))))


def _record(element: Element) -> Record:
    is_book = element.tag == "PubmedBookArticle"
    article = element.find("BookDocument" if is_book else "MedlineCitation/Article")
    article = element if article is None else article
    issue = article.find("Journal/JournalIssue")
    pmid = text_of(element, "*/PMID")
    chapter = text_of(article, "ArticleTitle")
    title = chapter or text_of(article, "VernacularTitle") or text_of(article, "Book/BookTitle")
    pages = page_range(text_of(article, "Pagination/MedlinePgn"))
    people = article.findall("AuthorList/Author") or article.findall("Book/AuthorList/Author")
    work = {
        "work_id": pmid and f"pmid:{pmid}",
        "title": _title(title),
        "authors": name_list(map(_name, people)),
        "year": next(filter(None, (text_of(article, path) for path in _YEARS)), None),
        "container": text_of(article, "Journal/Title") or (chapter and text_of(article, "Book/BookTitle")),
        "container_abbrev": text_of(article, "Journal/ISOAbbreviation") or text_of(element, "*/*/MedlineTA"),
        "volume": text_of(issue, "Volume"),
        "issue": text_of(issue, "Issue"),
        "first_page": text_of(article, "Pagination/StartPage") or pages.get("first_page"),
        "last_page": text_of(article, "Pagination/EndPage") or pages.get("last_page"),
        "article_number": None if pages else _article_number(text_of(article, "ELocationID[@EIdType='pii']")),
        "doi": text_of(element, "*/ArticleIdList/ArticleId[@IdType='doi']")
        or text_of(article, "ELocationID[@EIdType='doi']"),
        "pmid": pmid,
        "type": ("chapter" if chapter else "book") if is_book else _type(texts_of(article, "*/PublicationType")),
        "abstract": " ".join(texts_of(article, "Abstract/AbstractText")),
        "keywords": texts_of(element, "*/KeywordList/Keyword") + texts_of(element, "*/*/MeshHeading/DescriptorName"),
        "language": texts_of(article, "Language"),
        "affiliations": texts_of(article, "AuthorList/Author/AffiliationInfo/Affiliation"),
    }
    entries = [entry for cited in element.iter("Reference") if (entry := _entry(cited))]
    return Record(work, entries, "text", revised=_revised(element))


def _entry(reference: Element) -> Entry | None:
    ids = {found.get("IdType", "pubmed"): text_of(found) for found in reference.iterfind("ArticleIdList/ArticleId")}
    fields = cited_fields({"pmid": ids.get("pubmed"), "doi": ids.get("doi")})
    record_id = next((f"{name}:{fields[name]}" for name in ("pmid", "doi") if name in fields), None)
    if text := text_of(reference, "Citation"):
        return Entry(text, fields=fields | ({"record_id": record_id} if "pmid" in fields else {}) or None)
    record_id = record_id or next((f"{name}:{value}" for name, value in ids.items() if value), None)
    return Entry(record_id, kind="id") if record_id else None


def _name(author: Element) -> str:
    given = author.findtext("ForeName") or author.findtext("Initials")
    return person(author.findtext("LastName"), given) or text_of(author, "CollectiveName")


def _title(title: str) -> str:
    """PubMed ends every title with a full stop, and brackets one that it translated."""
    title = title.removesuffix(".")
    return title[1:-1] if re.fullmatch(r"\[[^\[\]]*\]", title) else title


def _article_number(pii: str) -> str | None:
    return pii if re.fullmatch(r"[a-zA-Z]{0,6}\d{1,8}", pii) else None


def _type(names: list[str]) -> str | None:
    return work_type("; ".join(names))


def _read_tagged(source: Source) -> Iterator[Item]:
    for record in tagged_records(source, _START, _TAG):
        if isinstance(record, Problem):
            yield record
            continue
        first = record.first
        dois = [value.removesuffix("[doi]") for value in record.all("AID") + record.all("LID") if "[doi]" in value]
        work = {
            "work_id": f"pmid:{first('PMID')}",
            "title": _title(first("TI", "BTI")),
            "authors": name_list(
                record.all("FAU") or list(map(from_initials_last, record.all("AU"))) or record.all("CN")
            ),
            "year": first("DP"),
            "container": first("JT"),
            "container_abbrev": first("TA"),
            "volume": first("VI"),
            "issue": first("IP"),
            **page_range(first("PG")),
            "doi": dois[0] if dois else None,
            "pmid": first("PMID"),
            "type": _type(record.all("PT")),
            "abstract": first("AB"),
            "keywords": record.all("OT") + [term.partition("/")[0].lstrip("*") for term in record.all("MH")],
            "language": record.all("LA"),
            "affiliations": record.all("AD"),
        }
        yield Record(work)


FORMATS = (
    Format(
        "PubMed XML",
        lambda source: bool(_XML.match(source.head[:4000])),
        _read_xml,
    ),
    Format("PubMed tagged", lambda source: bool(_START.match(source.head.lstrip())), _read_tagged),
)
