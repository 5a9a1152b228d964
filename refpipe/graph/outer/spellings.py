"""The distinct spellings among references, and the fields by which they are compared."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.fields import described_references, with_columns
from refpipe.compare.kinds import COLLECTION, MOST_USES, ONE_WORK, SERIAL
from refpipe.compare.memory import row_hashes
from refpipe.graph.blocking import key
from refpipe.text.columns import Strings, distinct, filled, flags, fold, lengths, matches, whole
from refpipe.text.tokens import hashed, mixed, words

SOURCE_COLUMNS = ["container", "volume", "first_page", "first_author_family"]
SPELLING_COLUMNS = ["ref_id", "part", "text", "authors", "title", "container", "volume", "first_page", "year", "doi"]

_LEAST_VOLUMES, _LEAST_AUTHORS = 4, 3  # authors count by their first letter, which misspellings keep
_MOST_VOLUMES = 30  # of a book; a higher number is its place in a series, or its pages
_SERIAL = r"^(the )?(j|journal|b|bull|bulletin|ann|annals|acta|rev|revue|lect notes)\b|\b(j|journal|rev|ser|series|q)$"
_ARTICLE = r"^(the|an?|l[ae]?|les|d(er|ie|as)|el|il) "
_COLLECTION = r"\b(hdb|handbook|companion|ency\w*|reader|essays|festschrift|proceedings)\b|^p "
# Strings that name no work, and that are equal in references to different ones.
_BLANK = (
    r"(?i)^\W*(\[?(anonymous|no title captured)\W*)*(\d{4}\W*)?"
    r"((thesis|(ph\W?d|doctoral|master\W?s?|unpub\w*) (thesis|diss))\b.*"
    r"|communication|unpub|in press|ibid|op\W+cit)?\W*$"
    r'|^\{".*\}$'  # a reference that was deposited with a key and no field
)


class Sources:
    """Which sources hold many works: by their names, or by the authors and volumes that they are cited with."""

    def __init__(self, batches: Iterable[pa.Table], journals: Mapping[str, str]) -> None:
        nothing = [np.zeros(0, np.uint64)]
        volumes, authors = list(nothing), list(nothing)
        for batch in batches:
            sources = _by_name(batch["container"], hashed) >> 32 << 32
            has_volume, has_page = (lengths(batch[name]) > 0 for name in ("volume", "first_page"))
            family = hashed(pc.ascii_lower(pc.utf8_slice_codeunits(batch["first_author_family"], 0, 1)))
            volumes.append(distinct((sources | hashed(batch["volume"]) >> 32)[has_volume]))
            authors.append(distinct((sources | family >> 32)[(has_volume | has_page) & (family != 0)]))
        self._collections = _with_many(authors, _LEAST_AUTHORS)
        serials = np.intersect1d(_with_many(volumes, _LEAST_VOLUMES), self._collections)
        self._serials = pa.array(np.append(serials, hashed(pa.array(list(journals), pa.string())) >> 32))

    def sharing(self, containers: Strings) -> np.ndarray:
        def of_names(names: pa.Array) -> np.ndarray:
            is_serial = matches(names, _SERIAL) | flags(pc.is_in(hashed(names) >> 32, self._serials))
            is_collection = matches(names, _COLLECTION) | flags(
                pc.is_in(hashed(names) >> 32, pa.array(self._collections))
            )
            return np.select([is_serial, is_collection], [SERIAL, COLLECTION], ONE_WORK).astype(np.int8)

        return _by_name(containers, of_names)


def _with_many(pairs: list[np.ndarray], least: int) -> np.ndarray:
    sources, counts = np.unique(distinct(np.concatenate(pairs)) >> 32, return_counts=True)
    return sources[(counts >= least) & (sources != 0)]


def _by_name(containers: Strings, function: Callable[[pa.Array], np.ndarray]) -> np.ndarray:
    encoded = pc.dictionary_encode(filled(containers))
    return function(words(fold(encoded.dictionary)))[encoded.indices.to_numpy()]


def spelling_hashes(references: pa.Table, sources: Sources) -> np.ndarray:
    """Fields count as well as the text, since they may come from the entry before. A blank equals no other."""
    hashes = whole(references["year"]).fill_null(0).to_numpy().astype(np.uint64)
    for name in ("text", "authors", "container", "first_page"):
        hashes = mixed(hashes) + hashed(references[name])
    blank = _are_blank(references, sources)
    own = references.select(["ref_id", "part"]).filter(blank)
    hashes[blank] = hashed(own["ref_id"]) + own["part"].to_numpy().astype(np.uint64)
    return mixed(hashes)


def _are_blank(references: pa.Table, sources: Sources) -> np.ndarray:
    """Without an author, a journal's name is no work, nor is 'thesis'."""
    blank = lengths(references["authors"]) == 0
    nameless = references.select(SPELLING_COLUMNS).filter(blank)
    is_bare = sum(lengths(nameless[name]) for name in ("title", "first_page", "doi")) == 0
    blank[blank] = matches(filled(nameless["text"]), _BLANK) | is_bare & (
        sources.sharing(nameless["container"]) == SERIAL
    )
    return blank


def spelling_fields(references: pa.Table, uses: np.ndarray, sources: Sources) -> pa.Table:
    """A CR string has no title, but a book's stands in its source."""
    fields = described_references(references)
    name = pc.if_else(lengths(fields["title"]) > 0, fields["title"], fields["source"])
    more = {
        "title_or_source": pc.if_else(
            _are_blank(references, sources), "", pc.replace_substring_regex(name, _ARTICLE, "")
        ),
        "uses": uses.clip(max=MOST_USES),
        "sharing": sources.sharing(references["container"]),
        "other": hashed(pc.if_else(pc.equal(fields["kind"], "cr"), references["other_information"], "")),
    }
    fields = with_columns(fields, more)
    return fields.append_column("version", pa.array(row_hashes(fields)))


def marks_of(fields: pa.Table) -> dict[str, np.ndarray]:
    """Values of which one outer work has only one, and 0 for none."""
    volume, page, issue = (whole(fields[name]).to_numpy() for name in ("volume", "page", "issue"))
    has_volume, has_page = volume >= 0, page >= 0
    is_in_source = (lengths(fields["title"]) > 0) & (lengths(fields["source"]) > 0)
    is_book = ~(has_volume & has_page) & ~is_in_source & (fields["sharing"].to_numpy() != SERIAL)
    year, doi = whole(fields["year"]).to_numpy().clip(min=0), hashed(fields["doi"])
    place = np.where(has_page, page, issue)
    is_listed = ~matches(fields["kind"], "^cr$") | (fields["author_style"].to_numpy() == 0)
    return {
        "doi": doi,
        "arxiv_id": hashed(fields["arxiv_id"]),
        "other": fields["other"].to_numpy(),
        # A paper that is only online yet has a year of its own, but the DOI of the printed one.
        "edition": year * (is_book & ~((doi != 0) & (has_volume | has_page))),
        # A footnote quotes pages, but a typed list or Web of Science's own string gives the first.
        "place": key(volume + 2, place + 1) * (is_listed & (has_volume | ~has_page)),
        # Nothing else tells the volumes of a book apart, and a string without one must not bridge them.
        "volume": (volume + 1) * (is_book & ~has_page & (volume <= _MOST_VOLUMES) & matches(fields["kind"], "^cr$")),
        "doi_of_paper": doi * (~is_book | has_volume | has_page),
    }
