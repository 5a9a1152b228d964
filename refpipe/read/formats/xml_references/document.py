"""An XML file as its articles and their reference lists."""

import re
from collections.abc import Generator, Iterator
from functools import cache
from typing import Any

from refpipe.errors import InputError
from refpipe.read.formats.xml_references.citing import ARTICLE_END, ARTICLE_START, FRONT_MARK, citing_work
from refpipe.read.formats.xml_references.dialects import DIALECTS, Dialect
from refpipe.read.formats.xml_references.jats import articles_apart
from refpipe.read.formats.xml_references.markup import ATTRIBUTES, PREFIX, Element, parse_fragment, unknown_entity
from refpipe.read.formats.xml_references.reference import reference_entry
from refpipe.read.items import Bibliography, Entry, Format, Item, Problem, Record
from refpipe.read.limits import NESTING_DEPTH, REFERENCE_CHARACTERS
from refpipe.read.records.stretches import stretches
from refpipe.read.source import Source
from refpipe.text.controls import without_controls

_TAG = re.compile(rf"<{PREFIX}([A-Za-z][\w.-]*+)")
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_WEB_PAGE = re.compile(r"<(?:!doctype\s+html|html[\s>])", re.IGNORECASE)
# Elsevier declares every figure as an entity with NDATA, which holds no text.
_ENTITY_DECLARATION = re.compile(r"<!ENTITY\s+(?:%\s+)?([\w.:-]++)(?![^<>]*\bNDATA\b)")
_LIST_END = re.compile(rf"</{PREFIX}(?:ref-list|listBibl|bibliography(?:-sec)?|Bibliography|citation_list|references)>")
_IDENTIFYING = {"title", "doi", "bibcode", "arxiv_id", "pmid"}
_SHOWN_OF_A_PROBLEM = 2_000


def _recognises(source: Source) -> bool:
    head = source.head.lstrip()
    if not head.startswith("<") or _WEB_PAGE.search(head, 0, 2000):
        return False
    return bool(ARTICLE_START.search(head) or FRONT_MARK.search(head) or _dialect_of(head))


def _dialect_of(text: str) -> Dialect | None:
    tags = set(_TAG.findall(text))
    for dialect in DIALECTS:
        if tags.intersection(dialect.references.split()) and (
            not dialect.marks or tags.intersection(dialect.marks.split())
        ):
            # In TEI, a ref is a callout in the body.
            return None if "teiHeader" in tags and dialect.name != "tei" else dialect
    return None


def _read(source: Source) -> Iterator[Item]:
    """What stands between articles, such as a journal's and an issue's fields, holds for those that follow."""
    surroundings: dict[str, Any] = {}
    is_empty = True
    for line, stretch in stretches(source.blocks(end=">"), ARTICLE_START):
        if declared := _ENTITY_DECLARATION.search(stretch):
            place = line + stretch.count("\n", 0, declared.start())
            yield Problem(f"the file declares entities (&{declared[1]};), which are never expanded or fetched", place)
            stretch = _without_declarations(stretch)
        text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), without_controls(stretch))
        whole, (text, sub_articles) = text, articles_apart(text) if "<article-meta" in text else (text, [])
        entries = yield from _list(text, line)
        work = citing_work(text)
        if not entries and not ARTICLE_START.match(text):
            surroundings = work
            continue
        work = surroundings | work | {name: surroundings[name] for name in surroundings.keys() & {"year"}}
        if work.keys() & _IDENTIFYING:
            yield Record(work, entries, "xml")
        elif entries:
            yield Bibliography(entries, "xml", citing_year=work.get("year"))
        for at, sub_article in sub_articles:
            yield from _sub_article(sub_article, line + whole.count("\n", 0, at), work)
        is_empty = is_empty and not entries and not work.keys() & _IDENTIFYING
        after = ARTICLE_END.search(text)
        surroundings = (after and citing_work(text[after.end() :])) or {
            name: surroundings[name] for name in surroundings.keys() - _IDENTIFYING
        }
    if is_empty and surroundings.keys() & _IDENTIFYING:
        yield Record(surroundings)
    elif is_empty:
        raise InputError("the XML holds no references in a dialect that refpipe knows (see docs/documents.md)")


def _sub_article(text: str, line: int, article: dict[str, Any]) -> Iterator[Item]:
    """A report, a reply or a translation cites for itself. It is a work only if it has a DOI of its own."""
    if entries := (yield from _list(text, line)):
        work = {name: article.get(name) for name in ("year", "container")} | citing_work(text)
        if work.get("doi") not in (None, article.get("doi")):
            yield Record(work, entries, "xml")
        else:
            yield Bibliography(entries, "xml", citing_year=work["year"])


def _list(text: str, line: int) -> Generator[Problem, None, list[Entry]]:
    entries = []
    for found in _entries(text, line):
        if isinstance(found, Problem):
            yield found
        else:
            entries.append(found)
    return entries


def _without_declarations(text: str) -> str:
    return re.sub(r"""<!ENTITY[^<>"']*+(?:"[^"]*+"|'[^']*+')""", lambda found: "\n" * found[0].count("\n"), text)


def _entries(text: str, line: int) -> Iterator[Entry | Problem]:
    if not (dialect := _dialect_of(text)):
        return
    # TEI's header describes the article itself as if it were a reference.
    start = max(text.find("teiHeader>", max(text.find("teiHeader"), 0) + 1), text.find("listBibl"), 0)
    counted = 0
    for begin, end, is_closed in _spans(text, start, dialect.references):
        line, counted = line + text.count("\n", counted, begin), begin
        raw = text[begin:end].rstrip()
        if len(raw) > REFERENCE_CHARACTERS:  # Indentation alone takes a list of thousands of authors there.
            raw = " ".join(raw.split())
        if len(raw) > REFERENCE_CHARACTERS:
            cause = f"the reference is longer than the limit of {REFERENCE_CHARACTERS:,} characters"
            yield Problem(cause, line, raw[:_SHOWN_OF_A_PROBLEM])
            continue
        root, is_too_deep = parse_fragment(raw)
        element = root.children[0]
        entry = reference_entry(raw, element, dialect) if isinstance(element, Element) else None
        entity = unknown_entity(raw)
        faults = (
            (not is_closed, "the reference's element is not closed; it was read as far as it goes"),
            (is_too_deep, f"elements are nested more than {NESTING_DEPTH} deep; the deeper ones were read as text"),
            (entity, f"the entity &{entity}; is not a standard one, and was left as it is written"),
            (not entry, "the reference has no text"),
        )
        yield from (Problem(cause, line, raw[:_SHOWN_OF_A_PROBLEM]) for is_there, cause in faults if is_there)
        if entry:
            yield entry


def _spans(text: str, start: int, tags: str) -> Iterator[tuple[int, int, bool]]:
    """Where each reference begins and ends. One that is not closed ends where the next begins, or with its list."""
    opened: re.Match[str] | None = None
    for tag in _reference_tags(tags).finditer(text, start):
        if opened and tag["name"] != opened["name"]:
            continue
        if opened:
            yield opened.start(), tag.end() if tag["slash"] else tag.start(), bool(tag["slash"])
        opened = None if tag["slash"] or tag[0].endswith("/>") else tag
    if opened:
        list_end = _LIST_END.search(text, opened.end())
        yield opened.start(), list_end.start() if list_end else len(text), False


@cache
def _reference_tags(tags: str) -> re.Pattern[str]:
    return re.compile(rf"<(?P<slash>/?){PREFIX}(?P<name>{tags.replace(' ', '|')}){ATTRIBUTES}>")


FORMAT = Format("publisher-xml", _recognises, _read)
