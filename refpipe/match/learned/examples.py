"""Labelled pairs for training, from a catalogue and references whose targets are known."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.works import Catalogue, candidate_pairs
from refpipe.compare.fields import reference_fields
from refpipe.match.candidates import with_citing_families
from refpipe.match.learned.rivals import rival_features
from refpipe.match.learned.shortlist import shortlist
from refpipe.text.columns import filled, flags, whole


@dataclass
class Examples:
    features: np.ndarray  # a row for each pair
    labels: np.ndarray
    weights: np.ndarray
    owners: np.ndarray  # what must not be split between training and scoring, such as the citing paper

    def only(self, chosen: np.ndarray) -> "Examples":
        return Examples(*(column[chosen] for column in vars(self).values()))

    @staticmethod
    def joined(batches: Sequence["Examples"]) -> "Examples":
        return Examples(*map(np.concatenate, zip(*(vars(batch).values() for batch in batches), strict=True)))


def labelled_examples(
    parsed: pa.Table,
    labels: pa.Table,
    catalogue: Catalogue,
    journals: Mapping[str, str],
    names: Sequence[str],
    absent: float,
) -> Iterator[Examples]:
    """`labels` holds ref_id and work_id. Each linked reference is used again without its target, at weight `absent`."""
    parsed = parsed.filter(pc.is_in(parsed["ref_id"], whole(labels["ref_id"])))
    # Gold does not say which part of an entry it means.
    parsed = parsed.filter(pc.invert(pc.is_in(parsed["ref_id"], whole(parsed.filter(pc.field("part") > 1)["ref_id"]))))
    targets = filled(labels["work_id"]).take(pc.index_in(parsed["ref_id"], whole(labels["ref_id"])))
    found = shortlist(candidate_pairs(reference_fields(with_citing_families(parsed, catalogue)), catalogue), journals)
    rows = found.pairs.reference.rows
    if not len(rows):
        return
    is_target = flags(pc.equal(found.pairs.work.text("work_id"), whole(targets).take(rows)))
    papers = filled(parsed["citing_id"]).to_numpy(zero_copy_only=False)[rows]
    found.update(rival_features(found, rows))
    known = {name: found[name] for name in names} | found
    for chosen, weight in ((np.ones(len(rows), bool), 1.0), (~is_target & np.isin(rows, rows[is_target]), absent)):
        features = {name: values[chosen] for name, values in known.items()}
        features |= rival_features(features, rows[chosen])
        matrix = np.stack([features[name] for name in names], axis=1)
        yield Examples(matrix, is_target[chosen], np.full(len(matrix), weight), papers[chosen])
