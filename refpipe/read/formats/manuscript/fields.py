"""The works that Zotero, Mendeley and EndNote describe in a document's fields."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qs

from lxml import etree

from refpipe.read.entries import tagged_entry
from refpipe.read.formats.csl import csl_item
from refpipe.read.formats.endnote_xml import endnote_item
from refpipe.read.formats.reference_list.signs import letters_of
from refpipe.read.items import Entry
from refpipe.text.names import family_first, name_list

_MOST_PAIRS = 25_000_000
_MAY_BE = 1
_RECORD = re.compile(r"<record>.*?</record>", re.DOTALL)
_COINS = {
    "volume": "volume",
    "issue": "issue",
    "spage": "first_page",
    "epage": "last_page",
    "date": "year",
    "pub": "publisher",
}


def cited_works(instructions: Iterable[str]) -> list[Entry]:
    """Each once, in the order of the text."""
    entries = {}
    for instruction in dict.fromkeys(instructions):
        # A field that another program has mangled leaves the printed entry to be read.
        with suppress(ValueError, TypeError, AttributeError, LookupError, RecursionError, etree.XMLSyntaxError):
            for work in _works(instruction):
                if (entry := tagged_entry("", work)).clean_text:
                    entries[entry.clean_text] = entry._replace(raw=entry.clean_text)
    return list(entries.values())


def _works(instruction: str) -> Iterator[dict[str, Any]]:
    if "CSL_CITATION" in instruction[:100]:
        citation = json.JSONDecoder(strict=False).raw_decode(instruction, instruction.index("{"))[0]
        yield from (csl_item(item["itemData"]).work for item in citation["citationItems"] if "itemData" in item)
    elif "<EndNote>" in instruction[:100]:
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        yield from (endnote_item(etree.fromstring(record, parser)).work for record in _RECORD.findall(instruction))
    elif instruction.startswith("COinS "):
        yield _from_coins(parse_qs(instruction.removeprefix("COinS ")))


def _from_coins(values: dict[str, list[str]]) -> dict[str, Any]:
    """An OpenURL, which Zotero and Wikipedia put beside each entry of a web page."""
    get = {name.removeprefix("rft."): found[0] for name, found in values.items()}.get
    source = get("jtitle") or get("btitle") or get("title")
    first = [", ".join(filter(None, (get("aulast"), get("aufirst"))))]
    names = list(map(family_first, values.get("rft.au", [])))
    return {column: get(name) for name, column in _COINS.items()} | {
        "title": get("atitle") or source,
        "container": source if get("atitle") else None,
        "authors": name_list(names if names and (get("aulast") or "") in names[0] else first + names),
        "doi": next((each for each in values.get("rft_id", []) if each.startswith("info:doi/")), None),
    }


def with_fields(entries: list[Entry], works: list[Entry]) -> list[Entry]:
    """Each printed entry with the fields of the one work that it surely is, and then the works that none may be."""
    if not works or len(entries) * len(works) > _MOST_PAIRS:
        return entries or works
    signs = [_signs(work.fields or {}) for work in works]
    described, printed = [], set()
    for entry in entries:
        text = letters_of(entry.clean_text or entry.raw)
        fits = [_fit(text, each) for each in signs]
        best = max(fits)
        fitting = [at for at, fit in enumerate(fits) if fit == best > 0]
        printed.update(fitting)
        is_sure = best > _MAY_BE and len(fitting) == 1
        described.append(entry._replace(fields=works[fitting[0]].fields) if is_sure else entry)
    return described + [work for at, work in enumerate(works) if at not in printed]


def _signs(fields: dict[str, Any]) -> dict[str, str]:
    family = re.split("[,;]", fields.get("authors") or fields.get("editors") or "")[0]
    return {name: letters_of(str(value)) for name, value in (fields | {"family": family}).items()}


def _fit(text: str, signs: dict[str, str]) -> int:
    """0 if the entry is not of this work, and more for each thing that shows that it is."""
    title, has_year = signs.get("title", ""), signs.get("year", "") in text
    has_name = signs["family"] in text[: 60 + len(signs["family"])]
    if signs.get("doi", " ") in text:
        return len(text) + len(signs["doi"])
    if title and title in text and (has_name or len(title) > 20):
        return _MAY_BE + has_year * (1 + len(title))
    if not (signs["family"] and has_name and has_year):
        return 0
    numbers = signs.get("volume"), signs.get("first_page") or signs.get("article_number")
    return _MAY_BE + all(number and number in text for number in numbers)
