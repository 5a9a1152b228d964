"""From references to the pairs that are worth the model's time."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from refpipe.catalogue.keys import IDENTIFIER_WEIGHT
from refpipe.compare.evidence import Evidence
from refpipe.compare.pairs import Pairs, Side
from refpipe.compare.repairs import repaired
from refpipe.text.alignment import Alignment
from refpipe.text.columns import Strings, flags
from refpipe.text.tokens import squashed

_VOTES_OF_IDENTIFIER = IDENTIFIER_WEIGHT / 8  # however many works share it
_FAR_AHEAD = 2.0  # in the plain count of what agrees, where an author's name is 2


def shortlist(pairs: Pairs, journals: Mapping[str, str]) -> Evidence:
    pairs = replace(pairs, reference=Side(repaired(pairs.reference.fields), pairs.reference.rows))
    return Evidence(pairs.only(_is_plausible(pairs)), journals)


def without_outdone(found: Evidence) -> Evidence:
    """Without the candidates that a rival is far ahead of, unless an identifier or the title names them."""
    is_outdone = (found["margin_over_rival"] < -_FAR_AHEAD) & (found["title_in_text"] < 0.8)
    is_outdone &= found.pairs.votes < _VOTES_OF_IDENTIFIER
    return found.only(~is_outdone) if is_outdone.any() else found


def _is_plausible(pairs: Pairs) -> np.ndarray:
    """Most candidates share one key with the reference by chance, and nothing else.

    Strings are aligned only for the pairs that this can still decide.
    """
    cited, work = pairs.reference, pairs.work
    is_typed = ~flags(pc.equal(cited.fields["kind"], "cr"))[cited.rows]
    is_passed = (pairs.votes >= _VOTES_OF_IDENTIFIER) | is_typed & (pairs.votes >= 1.5)

    def fit(chosen: np.ndarray, pattern: tuple[Side, Strings], text: tuple[Side, Strings], share: str) -> np.ndarray:
        found, at = np.zeros(len(pairs)), np.flatnonzero(chosen & ~is_passed)
        found[at] = getattr(Alignment(pattern[1], pattern[0].rows[at], text[1], text[0].rows[at]), share)
        return found

    ours, theirs = ({name: (side, side.fields[name]) for name in side.fields.column_names} for side in (cited, work))
    volume, same_year = pairs.equal("volume"), pairs.equal("year")
    year = (np.abs(cited.number("year") - work.number("year")) <= 2) | ~cited.has("year")
    page = pairs.equal("page") | pairs.equal("page", "article") | pairs.equal("article") | pairs.equal("volume", "page")
    is_inside = (work.number("page") < cited.number("page")) & (cited.number("page") < work.number("last_page"))
    is_inside &= work.has("page") & volume & same_year

    author = pairs.equal("family", "indexed_family") | pairs.equal("indexed_family", "family")
    author |= fit(~author, ours["family"], theirs["name"], "inside") >= 0.6
    author |= fit(~author, theirs["family"], (cited, squashed(cited.fields["text"])), "inside") >= 0.6
    agreeing = 1.5 * author + year + volume + (page | is_inside)
    is_passed |= (agreeing >= 3.5) | is_typed & (author | page & volume)

    # A meeting's name is cut and abbreviated beyond recognition.
    may_be_meeting = ~cited.has("volume") & ~work.has("volume") & same_year
    may_tip = (agreeing + may_be_meeting >= 2.5) | is_typed & page
    source = np.maximum(*(fit(may_tip, ours["source"], theirs[name], "subsequence") for name in ("source", "abbrev")))
    is_passed |= (agreeing + (source >= 0.7) + may_be_meeting * (source >= 0.4) >= 3.5) | is_typed & page & (
        source >= 0.7
    )

    needs_title, is_placed = author | is_typed, cited.has("volume") & work.has("volume")
    is_passed |= fit(needs_title & ~is_placed, ours["source"], theirs["title"], "subsequence") >= 0.9
    return is_passed | (fit(needs_title, theirs["title"], ours["text"], "inside") >= 0.6)
