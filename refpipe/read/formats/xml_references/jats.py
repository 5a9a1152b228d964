"""What JATS says in ways that a table of paths cannot follow."""

import re
from typing import Any

from refpipe.read.formats.xml_references.markup import PREFIX, unescaped
from refpipe.read.values import distinct_items

_SUB_ARTICLE = re.compile(rf"<(/?){PREFIX}(?:sub-article|response)(?:\s[^<>]*)?(?<!/)>")
_PUB_DATE = re.compile(r"<pub-date\b([^<>]*)(?<!/)>(.*?)(?:</pub-date>|\Z)", re.DOTALL)
_OTHER_EVENT = re.compile(r"submi|release|receiv|accept|retract|correct|updat|revis|preprint|embargo|manuscript", re.I)
# A reference cites the year of the printed issue, where there is one.
_LIKELIEST_FIRST = tuple(map(re.compile, ("ppub|print|cover", "collection|issue", "")))
_LANGUAGE = re.compile(r"""<article\s[^<>]*xml:lang=["']([\w-]+)""")
_KEYWORD = re.compile(r"<kwd(?:\s[^<>]*)?>(.{0,1000}?)</kwd>", re.DOTALL)
_AFFILIATION = re.compile(r"<aff(?:\s[^<>]*)?>(.{0,5000}?)</aff>", re.DOTALL)
_NOT_A_NAME = re.compile(r"<(label|sup|institution-id|email|ext-link|tex-math)\b[^<>]*>.{0,300}?</\1>", re.DOTALL)


def articles_apart(text: str) -> tuple[str, list[tuple[int, str]]]:
    """The article with its sub-articles blanked, and each of those, such as a reviewer's report, with its offset."""
    own, others, depth, at = [], [], 0, 0
    for tag in _SUB_ARTICLE.finditer(text):
        piece = text[at : tag.start()]
        own.append("\n" * piece.count("\n") if depth else piece)
        others += [(at, piece)] if depth else []
        depth, at = max(depth + (-1 if tag[1] else 1), 0), tag.start()
    others += [(at, text[at:])] if depth else []
    return "".join(own) + ("" if depth else text[at:]), others


def with_one_date(front: str) -> str:
    """Without all pub-dates but that of publication."""
    dates = [date for date in _PUB_DATE.finditer(front) if "<year" in date[2] and not _OTHER_EVENT.search(date[1])]
    best = next((date.start() for kind in _LIKELIEST_FIRST for date in dates if kind.search(date[1])), None)
    return _PUB_DATE.sub(lambda date: date[0] if date.start() == best else "", front)


def filter_fields(front: str) -> dict[str, Any]:
    language = _LANGUAGE.search(front)
    found = {
        "keywords": distinct_items("; ".join(_words(keyword, "") for keyword in _KEYWORD.findall(front))),
        "affiliations": distinct_items(
            "; ".join(_words(_NOT_A_NAME.sub("", place), " ") for place in _AFFILIATION.findall(front))
        ),
        "language": language and language[1],
    }
    return {name: value for name, value in found.items() if value}


def _words(markup: str, between: str) -> str:
    text = " ".join(unescaped(re.sub("<[^<>]*>", between, markup)).split())
    return text.replace(" ,", ",").replace(";", ",").strip(" ,.")
