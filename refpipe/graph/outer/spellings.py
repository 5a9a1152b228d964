"""The distinct spellings among references, and the fields by which they are compared."""

from collections.abc import Iterable, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.fields import DESCRIBED_COLUMNS, described_references, with_columns
from refpipe.compare.kinds import COLLECTION, MOST_USES, ONE_WORK, SERIAL
from refpipe.compare.memory import row_hashes
from refpipe.graph.blocking import key
from refpipe.text.columns import Strings, distinct, filled, flags, fold, halves, lengths, matches, whole
from refpipe.text.tokens import hashed, mixed, words

PARSED_SOURCE_COLUMNS = ["container", "volume", "first_page", "first_author_family"]
SOURCE_COLUMNS = ["source_key", "volume_key", "author_key"]
SPELLING_COLUMNS = ["spelling", "blank_spelling", "is_blank", "source_key", "named_sharing"]
FIELD_COLUMNS = [*DESCRIBED_COLUMNS, *SPELLING_COLUMNS, "title_or_source", "other", "version"]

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


def with_spellings(parsed: pa.Table, fields: pa.Table | None = None) -> pa.Table:
    """The references' fields, with all else that grouping needs of them and that no other reference changes.

    A spelling is a hash. Fields count as well as the text, since they may come from the entry before.
    """
    fields = described_references(parsed) if fields is None else fields
    spelling = whole(parsed["year"]).fill_null(0).to_numpy().astype(np.uint64)
    for name in ("text", "authors", "container", "first_page"):
        spelling = mixed(spelling) + hashed(parsed[name])
    # Without an author, 'thesis' is no work, nor is a bare source if it is a journal.
    is_nameless = lengths(parsed["authors"]) == 0
    is_bare = is_nameless & (sum(lengths(parsed[name]) for name in ("title", "first_page", "doi")) == 0)
    is_blank = is_nameless.copy()
    is_blank[is_nameless] = matches(filled(parsed["text"].filter(is_nameless)), _BLANK)
    own = hashed(parsed["ref_id"]) + whole(parsed["part"]).to_numpy().astype(np.uint64)
    other = hashed(parsed["other_information"]) * flags(pc.equal(fields["kind"], "cr"))
    name = pc.if_else(lengths(fields["title"]) > 0, fields["title"], fields["source"])  # a CR string's book
    more = {
        "spelling": mixed(spelling),
        "blank_spelling": mixed(own * (is_blank | is_bare)),
        "is_blank": is_blank,
        "title_or_source": _without_article(whole(name)),
        "other": other,
        "version": row_hashes(fields.select(DESCRIBED_COLUMNS)) + other,
    }
    return with_columns(fields, more | source_columns(parsed))


def _without_article(names: pa.Array) -> pa.Array:
    has = pa.array(matches(names, _ARTICLE))
    return pc.replace_with_mask(names, has, halves(names.filter(has), " ")[1])


def source_columns(parsed: pa.Table) -> dict[str, np.ndarray]:
    encoded = pc.dictionary_encode(filled(parsed["container"]))
    names, which = words(fold(encoded.dictionary)), encoded.indices.to_numpy()
    named = np.select([matches(names, _SERIAL), matches(names, _COLLECTION)], [SERIAL, COLLECTION], ONE_WORK)
    is_placed = lengths(parsed["volume"]) + lengths(parsed["first_page"]) > 0
    letter = pc.ascii_lower(pc.utf8_slice_codeunits(parsed["first_author_family"], 0, 1))
    return {
        "source_key": _short_hashes(names)[which],
        "named_sharing": named.astype(np.int8)[which],
        "volume_key": _short_hashes(parsed["volume"]),
        "author_key": _short_hashes(letter) * is_placed,
    }


def _short_hashes(strings: Strings) -> np.ndarray:
    return (hashed(strings) >> 32).astype(np.uint32)


class Sources:
    """Which sources hold many works: by their names, or by the authors and volumes that they are cited with."""

    def __init__(self, batches: Iterable[pa.Table], journals: Mapping[str, str]) -> None:
        """The batches hold SOURCE_COLUMNS."""
        seen = {name: [np.zeros(0, np.uint64)] for name in ("volume_key", "author_key")}
        for batch in batches:
            sources = batch["source_key"].to_numpy().astype(np.uint64) << 32
            for name, pairs in seen.items():
                keys = batch[name].to_numpy()
                pairs.append(distinct((sources | keys)[keys != 0]))
        collections = _with_many(seen["author_key"], _LEAST_AUTHORS)
        serials = np.intersect1d(_with_many(seen["volume_key"], _LEAST_VOLUMES), collections)
        serials = np.append(serials, _short_hashes(pa.array(list(journals), pa.string())))
        self._keys = pa.array(np.append(serials, collections).astype(np.uint32))
        self._sharing = pa.array(np.repeat([SERIAL, COLLECTION], [len(serials), len(collections)]).astype(np.int8))

    def sharing(self, references: pa.Table) -> np.ndarray:
        found = self._sharing.take(pc.index_in(whole(references["source_key"]), self._keys)).fill_null(ONE_WORK)
        return np.maximum(found.to_numpy(), references["named_sharing"].to_numpy())


def _with_many(pairs: list[np.ndarray], least: int) -> np.ndarray:
    sources, counts = np.unique(distinct(np.concatenate(pairs)) >> 32, return_counts=True)
    return sources[(counts >= least) & (sources != 0)]


def spelling_hashes(references: pa.Table, sources: Sources) -> np.ndarray:
    """A blank equals no other."""
    is_blank = _are_blank(references, sources.sharing(references))
    return np.where(is_blank, references["blank_spelling"].to_numpy(), references["spelling"].to_numpy())


def _are_blank(references: pa.Table, sharing: np.ndarray) -> np.ndarray:
    return flags(references["is_blank"]) | (references["blank_spelling"].to_numpy() != 0) & (sharing == SERIAL)


def spelling_fields(references: pa.Table, uses: np.ndarray, sources: Sources) -> pa.Table:
    """From with_spellings. The version changes with anything that a comparison sees."""
    sharing, uses = sources.sharing(references), uses.clip(max=MOST_USES)
    is_blank = _are_blank(references, sharing)
    context = (uses * 8 + sharing * 2 + is_blank).astype(np.uint64)
    more = {
        "title_or_source": pc.if_else(is_blank, "", references["title_or_source"]),
        "uses": uses,
        "sharing": sharing,
        "other": references["other"],
        "version": references["version"].to_numpy() + mixed(context),
    }
    return with_columns(references.select(DESCRIBED_COLUMNS), more)


def marks_of(fields: pa.Table) -> dict[str, np.ndarray]:
    """Values of which one outer work has only one, and 0 for none."""
    volume, page, issue = (whole(fields[name]).to_numpy() for name in ("volume", "page", "issue"))
    has_volume, has_page = volume >= 0, page >= 0
    is_in_source = (lengths(fields["title"]) > 0) & (lengths(fields["source"]) > 0)
    is_book = ~(has_volume & has_page) & ~is_in_source & (fields["sharing"].to_numpy() != SERIAL)
    year, doi = whole(fields["year"]).to_numpy().clip(min=0), hashed(fields["doi"])
    place = np.where(has_page, page, issue)
    is_cr = flags(pc.equal(fields["kind"], "cr"))
    is_listed = ~is_cr | (fields["author_style"].to_numpy() == 0)
    return {
        "doi": doi,
        "arxiv_id": hashed(fields["arxiv_id"]),
        "other": fields["other"].to_numpy(),
        # A paper that is only online yet has a year of its own, but the DOI of the printed one.
        "edition": year * (is_book & ~((doi != 0) & (has_volume | has_page))),
        # A footnote quotes pages, but a typed list or Web of Science's own string gives the first.
        "place": key(volume + 2, place + 1) * (is_listed & (has_volume | ~has_page)),
        # Nothing else tells the volumes of a book apart, and a string without one must not bridge them.
        "volume": (volume + 1) * (is_book & ~has_page & (volume <= _MOST_VOLUMES) & is_cr),
        "doi_of_paper": doi * (~is_book | has_volume | has_page),
    }
