"""From references to the pairs that are worth the model's time."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.match.catalogue import Catalogue
from refpipe.match.keys import IDENTIFIER_WEIGHT
from refpipe.match.learned.comparison import Comparison
from refpipe.match.learned.statistics import statistics_of
from refpipe.match.pairs import Pairs, candidate_pairs
from refpipe.text.alignment import align
from refpipe.text.columns import matches, whole
from refpipe.text.tokens import squashed

_DATED_ISSUES = r"^(jhep|jcap|jstat|j\w* (of )?(high energ|cosmol|stat\w* mech))"


def compare(references: pa.Table, catalogue: Catalogue, journals: Mapping[str, str]) -> Comparison:
    pairs = candidate_pairs(_with_dated_issues(references), catalogue)
    return Comparison(pairs.only(_is_plausible(pairs)), catalogue.derived(statistics_of), journals)


def _with_dated_issues(references: pa.Table) -> pa.Table:
    """Physicists write issue 5 of 2016 in JHEP and its sisters as the volume 1605."""
    volume, year = (whole(references[name]).to_numpy() for name in ("volume", "year"))
    is_dated = matches(references["source"], _DATED_ISSUES) & matches(
        references["volume_text"], r"^\d\d(0[1-9]|1[0-2])$"
    )
    is_dated &= volume != year
    if not is_dated.any():
        return references
    year = np.where(is_dated & (year < 0), volume // 100 + np.where(volume >= 9700, 1900, 2000), year)
    volume = np.where(is_dated, volume % 100, volume)
    spelt_out = pc.binary_join_element_wise(
        references["text"], *(pa.array(part).cast(pa.string()) for part in (year, volume)), " "
    )
    changes = {"year": year, "volume": volume, "text": pc.if_else(is_dated, spelt_out, references["text"])}
    return pa.table({name: changes.get(name, references[name]) for name in references.column_names})


def _is_plausible(pairs: Pairs) -> np.ndarray:
    """Most candidates share one key with the reference by chance, and nothing else."""
    cited, work = pairs.reference, pairs.work
    is_cr = matches(cited.fields["kind"], "^cr$")[cited.rows]
    text = squashed(cited.fields["text"])

    def in_text(strings: pa.Array, rows: np.ndarray) -> np.ndarray:
        return align(strings, rows, text, cited.rows).inside

    named = align(cited.fields["family"], cited.rows, whole(work.fields["name"]), work.rows).inside
    author = np.maximum(named, in_text(whole(work.fields["family"]), work.rows)) >= 0.6
    author |= pairs.equal("family", "indexed_family")
    source = np.maximum.reduce(
        [
            align(cited.fields["source"], cited.rows, work.fields[name], work.rows).subsequence
            for name in ("source", "abbrev")
        ]
    )
    year = (np.abs(cited.number("year") - work.number("year")) <= 2) | ~cited.has("year")
    page = pairs.equal("page") | pairs.equal("page", "article") | pairs.equal("article") | pairs.equal("volume", "page")
    agreeing = 1.5 * author + year + (source >= 0.7) + pairs.equal("volume") + page
    title = align(work.fields["title"], work.rows, cited.fields["text"], cited.rows).inside >= 0.6
    is_typed_well = (pairs.votes >= 1.5) | title | author | (page & (pairs.equal("volume") | (source >= 0.7)))
    return (agreeing >= 3.5) | (~is_cr & is_typed_well) | (author & title) | (pairs.votes >= IDENTIFIER_WEIGHT / 8)
