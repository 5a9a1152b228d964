"""Finds the references among a manuscript's paragraphs, notes and fields."""

import re
from collections.abc import Iterator

from refpipe.read.formats.manuscript.fields import cited_works, with_fields
from refpipe.read.formats.manuscript.text import Manuscript, Paragraph
from refpipe.read.formats.reference_list.headings import heads_a_list, heads_notes, heads_what_follows
from refpipe.read.formats.reference_list.layout import entries_in
from refpipe.read.formats.reference_list.likeness import CAPTION, DATE, best_start, is_prose, likeness
from refpipe.read.formats.reference_list.notes import references_in_notes
from refpipe.read.formats.reference_list.pasted import pasted_lines, without_links
from refpipe.read.formats.reference_list.signs import IDENTIFIER, starts_with_name
from refpipe.read.formats.reference_list.unwrapping import unwrapped
from refpipe.read.items import Entry

_LABEL = re.compile(r"(?:\[([^\[\]]{1,20})\]\.?|\((\d{1,4})\)|(\d{1,4})[.)](?!\d)|(\d{1,3})(?= [^\W\d]|$)|[•●▪◦])\s*")
_NOTE_MARK = re.compile(r"^(?:\[?\d{1,4}[\].)]?\s+|[.)]\s*)")
_FEWEST_WITHOUT_HEADING = 5


def references_of(manuscript: Manuscript, is_named: bool) -> list[Entry]:
    paragraphs = _tidied(manuscript.body.paragraphs)
    entries = [entry for part in _lists(paragraphs, is_named, manuscript.is_web_page) for entry in _entries(part)]
    notes = [(str(number), _NOTE_MARK.sub("", note.text)) for number, note in enumerate(manuscript.notes, 1)]
    notes += _typed_notes(paragraphs)
    return with_fields(entries + references_in_notes(notes, entries), cited_works(manuscript.fields))


def _tidied(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """One for each line that is broken by hand, without a page's links, and with typed labels as labels."""
    lines = [(paragraph, line) for paragraph in paragraphs for line in pasted_lines(paragraph.text) if line.strip()]
    worded = pasted_lines("\n".join(line for _, line in lines))
    tidied: list[Paragraph] = []
    waiting = previous = None
    for (paragraph, _), line in zip(lines, map(str.strip, worded), strict=False):
        label = waiting or (None if paragraph is previous else paragraph.label)
        if typed := _LABEL.match(line):
            label, line = typed[0].strip(), line[typed.end() :]
        # A list may be set as a table, with the labels in cells of their own.
        waiting, previous = label if typed and not line else None, paragraph
        if any(map(str.isalnum, line)):
            tidied.append(paragraph._replace(text=line, label=label))
        elif tidied:
            tidied[-1] = tidied[-1]._replace(identifiers=tidied[-1].identifiers + paragraph.identifiers)
    return tidied


def _lists(paragraphs: list[Paragraph], is_named: bool, is_web_page: bool) -> list[list[Paragraph]]:
    starts = [at + 1 for at, paragraph in enumerate(paragraphs) if heads_a_list(paragraph.text)]
    lists = [part for start in starts if (part := _under_heading(paragraphs, start))]
    listed = {id(paragraph) for part in lists for paragraph in part}
    marked = [each for each in paragraphs if each.is_bibliography and id(each) not in listed and not _is_title(each)]
    if lists or marked:
        return [*lists, marked]
    notes = next((at for at, paragraph in enumerate(paragraphs) if heads_notes(paragraph.text)), len(paragraphs))
    paragraphs = _whole(paragraphs[:notes])
    weights = _weights(paragraphs)
    start = _start_of_best_run(weights)
    run = _trimmed(paragraphs[start:])
    is_most = 2 * sum(len(each.text) for each in run) > sum(len(each.text) for each in paragraphs)
    clear = weights[start : start + len(run)].count(1)
    # A web page that happens to lie in a folder may be anything, such as a report on references.
    is_long = clear >= _FEWEST_WITHOUT_HEADING and (is_named or not is_web_page)
    return [run] if is_long or (is_most and (is_named or clear > 1)) else []


def _under_heading(paragraphs: list[Paragraph], start: int) -> list[Paragraph]:
    """Parts under further headings belong to the list if they open with references."""
    end = start
    for end in range(start, len(paragraphs) + 1):
        text = paragraphs[end].text if end < len(paragraphs) else "References"
        if heads_a_list(text) or heads_notes(text) or heads_what_follows(text):
            break
        if paragraphs[end].is_heading and sum(_weights(paragraphs[end + 1 : end + 4])) <= 0:
            break
    return _trimmed(_whole(paragraphs[start:end]))


def _whole(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """In a list that was pasted from a PDF, each line is a paragraph."""
    lines = [each for each in paragraphs if not each.is_heading]
    are_whole = (
        each.label
        or each.is_bibliography
        or (starts_with_name(each.text) and DATE.search(each.text))
        or _is_title(each)
        for each in lines
    )
    if not lines or max(len(each.text) for each in lines) > 150 or sum(map(bool, are_whole)) > 0.65 * len(lines):
        return paragraphs
    pieces = entries_in([f"{each.label or ''} {each.text}".lstrip() for each in lines])
    return [Paragraph(piece.body, piece.label) for piece in pieces if piece.body]


def _trimmed(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """Without titles, remarks, and what follows the last entry."""
    weights = _weights(paragraphs)
    count = best_start(weights)
    while 0 < count < len(paragraphs) and _goes_on(paragraphs[count - 1], paragraphs[count], weights[count]):
        count += 1
    kept = zip(paragraphs[:count], weights, strict=False)
    return [each for each, weight in kept if not _is_title(each) and (weight > -1 or not _is_a_remark(each))]


def _is_a_remark(paragraph: Paragraph) -> bool:
    text = paragraph.text
    is_worded = len(text) > 100 or text[-1] == ":" or is_prose(text) or CAPTION.match(text) is not None
    return is_worded and not paragraph.label and not starts_with_name(text)


def _goes_on(before: Paragraph, paragraph: Paragraph, weight: float) -> bool:
    if _is_title(paragraph):
        return False
    if before.label and paragraph.label:
        return True
    return paragraph.is_bibliography or _is_a_rest(paragraph) or (weight > -1 and not before.text.endswith("."))


def _is_title(paragraph: Paragraph) -> bool:
    text = paragraph.text
    is_bare = len(text) < 40 and text[0].isupper() and not re.search(r"[\d.,]", text) and not paragraph.label
    return paragraph.is_heading or (is_bare and not paragraph.is_bibliography) or heads_a_list(text)


def _is_a_rest(paragraph: Paragraph) -> bool:
    text = paragraph.text
    is_link = re.match(r"(?i)https?:|doi\b|www\.|retrieved |available (?:at|from|online)|PMID", text) is not None
    return not paragraph.label and (
        is_link or (not text[0].isupper() and likeness(text) < 1 and not starts_with_name(text))
    )


def _weights(paragraphs: list[Paragraph]) -> list[float]:
    return [1 if each.is_bibliography else likeness(each.text.replace("\n", " ")) or -0.1 for each in paragraphs]


def _start_of_best_run(weights: list[float]) -> int:
    best, start, total, opening = 0.0, len(weights), 0.0, 0
    for at, weight in enumerate(weights):
        total, opening = (weight, at) if total <= 0 else (total + weight, opening)
        best, start = (total, opening) if total > best else (best, start)
    return start


def _entries(paragraphs: list[Paragraph]) -> list[Entry]:
    rests = sum(map(_is_a_rest, paragraphs))
    is_labelled = bool(paragraphs and paragraphs[0].label)
    joined: list[Paragraph] = []
    for each in paragraphs:
        is_rest = (_is_a_rest(each) and rests < 0.7 * len(paragraphs)) or (
            is_labelled and not each.label and not starts_with_name(each.text)
        )
        if joined and is_rest:
            last = joined[-1]
            joined[-1] = last._replace(
                text=f"{last.text}\n{each.text}", identifiers=last.identifiers + each.identifiers
            )
        else:
            joined.append(each)
    return list(map(_entry, joined))


def _entry(paragraph: Paragraph) -> Entry:
    text = without_links(unwrapped(paragraph.text, ""))
    # Of several DOIs, none is known to be the entry's own.
    dois = {each for each in paragraph.identifiers if each.startswith("doi:")}
    linked = [*dois] if len(dois) == 1 else [each for each in paragraph.identifiers if each not in dois][:1]
    if linked and not IDENTIFIER.search(text):
        text += f" {linked[0]}"
    key = (paragraph.label or "").strip("[]().: ")
    return Entry(paragraph.text, key if any(map(str.isalnum, key)) else None, text)


def _typed_notes(paragraphs: list[Paragraph]) -> Iterator[tuple[str, str]]:
    is_under_heading = False
    for paragraph in paragraphs:
        if is_under_heading and paragraph.label and not paragraph.is_heading:
            yield paragraph.label.strip("[]().: "), paragraph.text
        elif _is_title(paragraph):
            is_under_heading = heads_notes(paragraph.text)
