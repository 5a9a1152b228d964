"""What a PDF's first page and metadata say about the paper itself. A wrong DOI is worse than none."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from refpipe.read.formats.pdf.lines import Line, usual_size
from refpipe.read.formats.reference_list.headings import heads_a_list, heads_what_follows
from refpipe.read.formats.reference_list.likeness import is_prose
from refpipe.read.formats.reference_list.signs import letters_of
from refpipe.read.formats.reference_list.unwrapping import unwrapped
from refpipe.text.identifiers import clean_arxiv_id, clean_doi
from refpipe.text.names import family_first, name_list

_DOI = re.compile(r"(?<![\d.])10\.\d{4,9}/[^\s\"|]+")
_XMP_DOI = re.compile(rb"(?:prism:doi|pdfx:doi|crossmark:DOI)(?:>|=\")(?:doi:)?(10\.[^<\"\s]{6,200})")
# Templates come with a DOI, and data sets and funders have their own.
_NOT_OF_A_PAPER = re.compile(
    r"xxx|nnnn|000000\b|12345\b|1234567|/123_4|/yy|doi-?number|1122445\.1122456|zenodo|dryad|figshare|^10\.(?:13039|7910|17632)/"
)
_OF_ANOTHER = re.compile(
    r"(?i)errat|corrigend|correction|retract|reply to|response to|comment(?:ary)? (?:on|to)|original (?:article"
    r"|paper) (?:can|is|was)"
    r"|related (?:article|to)|companion|refers to|see also|\bdata\b.{0,20}(?:availab|deposit)|review of|preprint"
)
_ARXIV_STAMP = re.compile(r"arXiv:(\S{9,25}?)v\d+ +(?:\[[\w.-]+\] +)?\d{1,2} [A-Z][a-z]{2} \d{4}")
_YEAR = r"(?<![\d./–-])((?:19|20)\d\d)(?![\d/]|[.–-]\d)"
_DATINGS = tuple(
    re.compile(pattern + _YEAR, re.IGNORECASE)
    for pattern in (
        r"(?:©|\(c\)|copyright)[^\d\n]{0,50}",
        r"published(?: online)?:?[ \w,.]{0,20}?",
        r"accepted:?[ \w,.]{0,20}?",
    )
)
_IMPRINT = re.compile(
    r"(?i)(?!.*(?:received|downloaded)|\d{1,2} ?[^\W\d]).*(?:\bvol|\d[,:] ?\d|\d \(\d{4}\)|\d[-–]\d+\W*$)"
)
_NO_TITLE = re.compile(
    r"(?i)(?:\w+ ){0,2}(?:journal|zeitschrift|revista|revue|proceedings|transactions)\b|contents lists|arxiv:"
    r"|https?:|www\."
    r"|(?:original|research|review|regular|short|open|working|discussion|technical|supplementa\w+"
    r"|supporting) \w+(?: \w+)?$"
    r"|(?:table of )?contents|universi\w+ (?:of|d\w+) [\w ]{3,30}$|microsoft word|untitled|this (?:article|is|work) "
)
_NO_PERSON = re.compile(
    r"(?i)univ|institut|depart|school|college|cent(?:er|re)|laborat|faculty|abstract|research|science|member|fellow"
    r"|ieee"
    r"|introduction|article|paper|review|report|letter|communication|access|\b(?:of|for|the|in|on|inc|ltd|usa)\b|@"
)
_PERSON = re.compile(
    r"(?:[^\W\d_a-z](?:[^\W\d_]|['’.-])*+ ){1,3}(?:[a-z]{2,3} ){0,2}[^\W\d_a-z](?:[^\W\d_]|['’-])+"
    r"|(?:[A-Z]\.[ -]?){1,3}[A-Z][^\W\d_]+"
)
_MARKS_OF_AUTHORS = re.compile(r"(?:[\d¹²³⁴⁵*∗⋆†‡§¶#✉]|(?<=[ ,\d])[a-h](?![\w.'’]))+|\(.*?\)|^(?i:by|von) ")
_BETWEEN_AUTHORS = re.compile(r"[,;·•|/&]| (?i:and|und) |^(?i:and) ")


class FirstPage(NamedTuple):
    body: Sequence[Line]  # without the references
    margins: Sequence[Line]  # the running heads and footers of the first pages
    text: str  # all of it, with what is printed sideways


def own_work(page: FirstPage, metadata: Mapping[str, str], data: bytes, cited: str) -> dict[str, Any]:
    """Its fields, under the column names of works. `cited` is the text of its references."""
    title_lines = _title_lines(page, metadata.get("Title", ""))
    title = unwrapped("\n".join(line.text for line in title_lines), "").rstrip("*∗†‡⋆ ")
    if letters_of(title).removesuffix("1") == letters_of(metadata.get("Title", "")) and title:
        title = metadata["Title"].strip()
    stamp = _ARXIV_STAMP.search(page.text)
    work = {
        "title": re.sub(r"(?<=[a-z]{3})1$", "", title),
        "authors": _authors(page.body, title_lines) or _stated_authors(metadata.get("Author", ""), page.text),
        "year": year if (year := _year(page)) and not _is_before(year, cited) else None,
        "doi": _doi(page, metadata, data, _dois_in(cited)),
        "arxiv_id": clean_arxiv_id(stamp[1]) if stamp else None,
    }
    return {name: value for name, value in work.items() if value}


def _dois_in(text: str) -> set[str]:
    return {doi for found in _DOI.findall(text) if (doi := clean_doi(found)) and not _NOT_OF_A_PAPER.search(doi)}


def _doi(page: FirstPage, metadata: Mapping[str, str], data: bytes, cited: set[str]) -> str | None:
    """The first of these places that names one DOI, or one with those of its parts."""
    texts = [line.text for line in page.body]
    printed = [
        unwrapped("\n".join(texts[at : at + 2]), "") if text[-1] in "/.-" and text.split()[-1].count(".") < 5 else text
        for at, text in enumerate(texts)
        if "10." in text and not is_prose(text) and not _OF_ANOTHER.search(" ".join(texts[max(at - 2, 0) : at + 1]))
    ]
    places = (
        " ".join(metadata.get(name, "") for name in ("doi", "DOI", "Subject")),
        " ".join(line.text for line in page.margins),
        " ".join(printed),
        # A figure within the file may bring its own metadata.
        " ".join(doi for doi in _xmp_dois(data) if doi.lower() in page.text.lower() or "10." not in page.text),
    )
    for place in places:
        dois = _dois_in(place) - cited
        if dois and all(doi.startswith(min(dois)) for doi in dois):
            return min(dois)
    return None


def _xmp_dois(data: bytes) -> list[str]:
    start = data.find(b"<x:xmpmeta")
    if start < 0 or data.find(b"<x:xmpmeta", start + 1) > 0:
        return []
    return [doi.decode("ascii", "replace") for doi in _XMP_DOI.findall(data, start, start + 100_000)]


def _year(page: FirstPage) -> int | None:
    margins = "\n".join(line.text for line in page.margins if "ownloaded" not in line.text)
    if len(years := set(re.findall(_YEAR, margins))) == 1:
        return int(years.pop())
    # A journal's name, volume and date stand in a short line at the page's head or foot.
    edges = sorted(page.body, key=lambda line: line.y)
    size = usual_size(page.body)
    outermost = [*edges[:1], *(line for line in edges[1:3] + edges[-2:] if line.size < 0.97 * size and not line.mark)]
    imprint = "\n".join(line.text for line in outermost if _IMPRINT.match(line.text) and not is_prose(line.text))
    found = next(filter(None, (dating.search(page.text) for dating in _DATINGS[:2])), None)
    found = found or re.search(_YEAR, imprint) or _DATINGS[2].search(page.text)
    return int(found[1]) if found else None


def _is_before(year: int, cited: str) -> bool:
    """Whether the paper cites several later works. Pages may look like years, so those in a range do not count."""
    years = [int(each) for each in re.findall(_YEAR, cited)]
    return sum(each > year + 1 for each in years) > max(2, len(years) / 8)


def _title_lines(page: FirstPage, stated: str) -> list[Line]:
    """The lines that the metadata names, or else the largest that are not the journal's name."""
    groups: list[list[Line]] = []
    for line in page.body[:80]:
        last = groups[-1][-1] if groups else None
        if (
            last
            and abs(last.size - line.size) < 0.3
            and 0 < line.y - last.y < 2.1 * line.size
            and last.is_bold == line.is_bold
        ):
            groups[-1].append(line)
        else:
            groups.append([line])
    size, others = usual_size(page.body), [line.text for line in (*page.margins, *page.body)]
    titles = [group for group in groups if _may_be_title(group, size, others)]
    named = [group for group in titles if letters_of("".join(line.text for line in group)) == letters_of(stated)]
    largest = sorted(named or titles, key=lambda group: -round(group[0].size))[:3]
    # A journal's name may be larger, but has no authors under it.
    signed = (group for group in largest if group[0].size > 0.8 * largest[0][0].size and _is_signed(page.body, group))
    return next(signed, largest[0] if largest else [])


def _is_signed(body: Sequence[Line], group: list[Line]) -> bool:
    following = body[body.index(group[-1]) + 1 :][:1]
    return bool(following and _people(following[0].text) and not _people(group[0].text))


def _may_be_title(group: list[Line], size: float, others: list[str]) -> bool:
    text = " ".join(line.text for line in group)
    stands_out = group[0].size > 1.08 * size or (group[0].size > 0.98 * size and (group[0].is_bold or text.isupper()))
    if not stands_out or len(group) > 6 or _NO_TITLE.match(text) or heads_a_list(text) or heads_what_follows(text):
        return False
    is_journal = any(
        re.match(r",? \(?(?:[Vv]ol|\d+\W+\d)", other[len(text) :]) for other in others if other.startswith(text)
    )
    is_worded = len(letters_of(text)) >= 12 and (" " in text or not text.isascii())
    return is_worded and not is_journal and not re.match(r"(?:\d|I)\.? [A-Z]", text)


def _authors(body: Sequence[Line], title: list[Line]) -> str | None:
    """The names in the lines that follow the title, as far as they are set alike."""
    if not title:
        return None
    below = [line for line in body[:80] if 0 < line.y - title[-1].y < 12 * title[-1].size]
    below.sort(key=lambda line: (round(line.y / 4), line.left))
    names: list[str] = []
    first = None
    for at, line in enumerate(below):
        if first and (abs(line.size - first.size) > 0.3 or line.font != first.font):
            continue
        if people := _people(line.text):
            names, first = names + people, first or line
        elif first or at >= 2:
            break
    above = [line for line in body[:80] if 0 < title[0].y - line.y < 4 * title[0].size]
    names = names or (_people(above[-1].text) if above and not above[-1].text.isupper() else [])
    return name_list(family_first(name.title() if name.isupper() else name) for name in names)


def _people(text: str) -> list[str]:
    """Empty unless the line is mostly names."""
    parts = [" ".join(part.split()) for part in _BETWEEN_AUTHORS.split(_MARKS_OF_AUTHORS.sub(",", text[:300]))]
    people = [part for part in parts if len(part) < 40 and _PERSON.fullmatch(part) and not _NO_PERSON.search(part)]
    return people if people and parts[0] in (people[0], "") and 2 * len(people) > sum(map(bool, parts)) else []


def _stated_authors(stated: str, text: str) -> str | None:
    """The metadata often names whoever made the file, so the page must have the names too."""
    words = re.findall(r"[^\W\d_]{2,}", stated)
    if len(words) < 2 or not all(word.lower() in text.lower() for word in words):
        return None
    names = (
        re.split(r";|/| and | & ", stated) if ";" in stated or stated.count(" ") < 3 else _BETWEEN_AUTHORS.split(stated)
    )
    return name_list(name.strip() if "," in name else family_first(name.strip()) for name in names if name.strip())
