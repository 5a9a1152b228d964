"""From references to the pairs that are worth the model's time."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from refpipe.compare.pairs import Pairs
from refpipe.match.catalogue import Catalogue, candidate_pairs
from refpipe.match.keys import IDENTIFIER_WEIGHT
from refpipe.match.learned.comparison import Comparison
from refpipe.match.learned.repairs import repaired
from refpipe.match.learned.statistics import statistics_of
from refpipe.text.alignment import Alignment
from refpipe.text.columns import matches, whole
from refpipe.text.tokens import squashed


def compare(references: pa.Table, catalogue: Catalogue, journals: Mapping[str, str]) -> Comparison:
    pairs = candidate_pairs(repaired(references), catalogue)
    return Comparison(pairs.only(_is_plausible(pairs)), catalogue.derived(statistics_of), journals)


def _is_plausible(pairs: Pairs) -> np.ndarray:
    """Most candidates share one key with the reference by chance, and nothing else."""
    cited, work = pairs.reference, pairs.work
    is_cr = matches(cited.fields["kind"], "^cr$")[cited.rows]
    text = squashed(cited.fields["text"])

    def in_text(strings: pa.Array, rows: np.ndarray) -> np.ndarray:
        return Alignment(strings, rows, text, cited.rows).inside

    named = Alignment(cited.fields["family"], cited.rows, whole(work.fields["name"]), work.rows).inside
    author = np.maximum(named, in_text(whole(work.fields["family"]), work.rows)) >= 0.6
    author |= pairs.equal("family", "indexed_family")
    source = np.maximum.reduce(
        [
            Alignment(cited.fields["source"], cited.rows, work.fields[name], work.rows).subsequence
            for name in ("source", "abbrev")
        ]
    )
    year = (np.abs(cited.number("year") - work.number("year")) <= 2) | ~cited.has("year")
    page = pairs.equal("page") | pairs.equal("page", "article") | pairs.equal("article") | pairs.equal("volume", "page")
    agreeing = 1.5 * author + year + (source >= 0.7) + pairs.equal("volume") + page
    title = Alignment(work.fields["title"], work.rows, cited.fields["text"], cited.rows).inside >= 0.6
    is_book = ~cited.has("volume") & ~work.has("volume")
    title |= is_book & (
        Alignment(cited.fields["source"], cited.rows, work.fields["title"], work.rows).subsequence >= 0.95
    )
    is_typed_well = (pairs.votes >= 1.5) | title | author | (page & (pairs.equal("volume") | (source >= 0.7)))
    return (agreeing >= 3.5) | (~is_cr & is_typed_well) | (author & title) | (pairs.votes >= IDENTIFIER_WEIGHT / 8)
