"""Web pages: a journal's article, a list that a reference manager exported, or a document saved as HTML."""

import html
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from html.parser import HTMLParser
from typing import Any

from refpipe.read.formats.manuscript.text import LINE_BREAK, Flow, Manuscript, check_size, numeral, whole_number
from refpipe.read.limits import NESTING_DEPTH
from refpipe.read.source import Source
from refpipe.text.names import family_first, name_list

_PAGE = re.compile(r"<(?:!doctype\s+html|html|head|body|meta)[\s>]", re.IGNORECASE)
_FRAGMENT = re.compile(r"\s*<(?:div|[ou]l|li|p|h[1-6]|section)[\s>]", re.IGNORECASE)
_BLOCK = re.compile("p|div|li|h[1-6]|t[dhr]|d[tdl]|[ou]l|section|article|aside|blockquote|table|figcaption|hr|pre|main")
_VOID = re.compile("br|hr|img|meta|link|input|source|wbr|col|area|base|embed")
_NOT_TEXT = re.compile("script|style|title|nav|button|select|template|noscript|svg|del|annotation")
_ENTRY = re.compile(r"csl-entry|ltx_bibitem|doc-biblioentry")
_BIBLIOGRAPHY = re.compile(r"csl-bib-body|doc-bibliography|MsoBibliography|EndNoteBibliography\b")
_NOTE = re.compile(r"doc-(?:foot|end)note\b|(?:^|\s)(?:sd(?:foot|end)note|ftn|edn|fn)[-:]?\d+(?:\s|$)")
_BACK_LINK = re.compile(r"doc-backlink|footnote-back|#_(?:ftn|edn)ref|#sd\w+note\d+anc|mw-editsection|mw-cite-backlink")
_WORD_FIELD = re.compile(r"\[if supportFields\]>(.*)", re.DOTALL)
_OWN_FIELDS = {
    "title": "title", "doi": "doi", "arxiv_id": "arxiv_id", "pmid": "pmid", "date": "year", "publication_date": "year",
    "journal_title": "container", "conference_title": "container", "volume": "volume", "issue": "issue",
    "firstpage": "first_page", "lastpage": "last_page",
}  # fmt: skip


def is_html(source: Source) -> bool:
    return source.head.lstrip().startswith("<") and bool(
        _PAGE.search(source.head, 0, 2000) or _FRAGMENT.match(source.head)
    )


def read(source: Source) -> Manuscript:
    parser, size = _Parser(), 0
    for _, block in source.blocks(end=">"):
        check_size(size := size + len(block))
        parser.feed(block)
    parser.close()
    parser.manuscript.body.end(parser.label)
    parser.manuscript.work = _own_work(parser.meta)
    return parser.manuscript


def _own_work(meta: dict[str, list[str]]) -> dict[str, Any]:
    """From the tags that journals set for search engines."""
    work: dict[str, Any] = {column: meta[name][0] for name, column in _OWN_FIELDS.items() if name in meta}
    return work | {"authors": name_list(map(family_first, meta["author"]))} if "title" in work else {}


@dataclass
class _Open:
    tag: str
    flow: Flow
    is_skipped: bool = False
    is_bibliography: bool = False
    is_in_entry: bool = False  # whose blocks are one paragraph
    count: int = 0  # of a list's items
    numerals: str | None = None


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.manuscript = Manuscript(is_web_page=True)
        self.meta: dict[str, list[str]] = defaultdict(list)
        self.open = [_Open("", self.manuscript.body)]
        self.label: str | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        get = {name: value or "" for name, value in attrs}.get
        if tag in ("li", "p"):
            self._close(tag, within=("ol", "ul") if tag == "li" else ("div", "li", "td"))
        outer, marks = self.open[-1], " ".join(get(name, "") for name in ("class", "role", "id"))
        if tag == "meta" and get("name", "").startswith("citation_") and get("content"):
            self.meta[get("name", "").removeprefix("citation_")].append(get("content", ""))
        if not outer.is_skipped:
            self._part(tag, outer)
            outer.flow.link(get("href") if tag == "a" else None)
            self.manuscript.fields += ["COinS " + get("title", "")] if "Z3988" in marks else []
        if _VOID.fullmatch(tag) or len(self.open) > NESTING_DEPTH:
            return
        inner = replace(outer, tag=tag)
        inner.is_skipped |= bool(_NOT_TEXT.fullmatch(tag) or _BACK_LINK.search(f"{marks} {get('href')}"))
        inner.is_bibliography |= _BIBLIOGRAPHY.search(marks) is not None
        inner.is_in_entry = tag not in ("ol", "ul") and (outer.is_in_entry or tag == "li" or bool(_ENTRY.search(marks)))
        if tag in ("ol", "ul"):
            inner.count, inner.numerals = whole_number(get("start"), 1) - 1, get("type", "1") if tag == "ol" else None
        if (
            _NOTE.search(marks)
            and _BLOCK.fullmatch(tag)
            and not inner.is_skipped
            and outer.flow is self.manuscript.body
        ):
            inner.flow = self.manuscript.new_note()
        elif tag == "li":
            outer.count = whole_number(get("value"), outer.count + 1)
            self.label = numeral(outer.count, outer.numerals) + "." if outer.numerals else "•"
        self.open.append(inner)

    def handle_endtag(self, tag: str) -> None:
        self._close(tag)

    def handle_data(self, data: str) -> None:
        inner = self.open[-1]
        if not inner.is_skipped:
            inner.flow.add(data.replace("\n", LINE_BREAK) if inner.tag == "pre" else data, inner.is_bibliography)

    def handle_comment(self, data: str) -> None:
        if field := _WORD_FIELD.match(data):
            self.manuscript.fields.append(" ".join(html.unescape(re.sub(r"<[^<>]*>", "", field[1])).split()))

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """Word writes <![if !supportLists]>, and other such marks would raise an error."""
        return self.parse_bogus_comment(i, False)

    def _close(self, tag: str, within: tuple[str, ...] = ()) -> None:
        at = next((at for at in range(len(self.open) - 1, 0, -1) if self.open[at].tag in (tag, *within)), 0)
        while at and len(self.open) > at and self.open[at].tag == tag:
            inner = self.open.pop()
            if not inner.is_skipped and inner.tag != "br":
                self._part(
                    inner.tag,
                    replace(inner, is_in_entry=self.open[-1].is_in_entry),
                    re.fullmatch(r"h\d", inner.tag) is not None,
                )

    def _part(self, tag: str, place: _Open, is_heading: bool = False) -> None:
        if tag == "br":
            place.flow.add(" " if place.is_in_entry else LINE_BREAK)
        elif _BLOCK.fullmatch(tag):
            if place.is_in_entry and tag not in ("ol", "ul"):
                place.flow.add(" ")
            elif place.flow.end(self.label, is_heading) or tag in ("ol", "ul"):
                self.label = None
