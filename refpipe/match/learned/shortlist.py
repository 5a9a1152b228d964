"""From references to the pairs that are worth the model's time."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pyarrow as pa

from refpipe.catalogue.keys import IDENTIFIER_WEIGHT
from refpipe.compare.evidence import Evidence
from refpipe.compare.pairs import Pairs, Side
from refpipe.compare.repairs import repaired
from refpipe.text.alignment import Alignment
from refpipe.text.columns import matches, whole
from refpipe.text.tokens import squashed


def shortlist(pairs: Pairs, journals: Mapping[str, str]) -> Evidence:
    pairs = replace(pairs, reference=Side(repaired(pairs.reference.fields), pairs.reference.rows))
    return Evidence(pairs.only(_is_plausible(pairs)), journals)


def _is_plausible(pairs: Pairs) -> np.ndarray:
    """Most candidates share one key with the reference by chance, and nothing else."""
    cited, work = pairs.reference, pairs.work
    is_cr = matches(cited.fields["kind"], "^cr$")[cited.rows]
    text = squashed(cited.fields["text"])

    def in_text(strings: pa.Array, rows: np.ndarray) -> np.ndarray:
        return Alignment(strings, rows, text, cited.rows).inside

    named = Alignment(cited.fields["family"], cited.rows, whole(work.fields["name"]), work.rows).inside
    author = np.maximum(named, in_text(whole(work.fields["family"]), work.rows)) >= 0.6
    author |= pairs.equal("family", "indexed_family") | pairs.equal("indexed_family", "family")
    source = np.maximum.reduce(
        [
            Alignment(cited.fields["source"], cited.rows, work.fields[name], work.rows).subsequence
            for name in ("source", "abbrev")
        ]
    )
    year = (np.abs(cited.number("year") - work.number("year")) <= 2) | ~cited.has("year")
    page = pairs.equal("page") | pairs.equal("page", "article") | pairs.equal("article") | pairs.equal("volume", "page")
    is_inside = (work.number("page") < cited.number("page")) & (cited.number("page") < work.number("last_page"))
    is_inside &= work.has("page") & pairs.equal("volume") & pairs.equal("year")
    agreeing = 1.5 * author + year + (source >= 0.7) + pairs.equal("volume") + (page | is_inside)
    title = Alignment(work.fields["title"], work.rows, cited.fields["text"], cited.rows).inside >= 0.6
    is_placed = cited.has("volume") & work.has("volume")
    title |= ~is_placed & (
        Alignment(cited.fields["source"], cited.rows, work.fields["title"], work.rows).subsequence >= 0.9
    )
    # A meeting's name is cut and abbreviated beyond recognition.
    agreeing += ~cited.has("volume") & ~work.has("volume") & pairs.equal("year") & (source >= 0.4)
    is_typed_well = (pairs.votes >= 1.5) | title | author | (page & (pairs.equal("volume") | (source >= 0.7)))
    return (agreeing >= 3.5) | (~is_cr & is_typed_well) | (author & title) | (pairs.votes >= IDENTIFIER_WEIGHT / 8)
