"""Labelled pairs for training, from a catalogue and references whose targets are known."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from random import Random

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.compare.fields import reference_fields
from refpipe.match.catalogue import Catalogue, build_catalogue
from refpipe.match.learned.evidence import compare
from refpipe.match.learned.features import Features, features_of
from refpipe.match.learned.rivals import rival_features
from refpipe.match.learned.training.damage import Citation, as_report, as_unlisted, damage, scanned
from refpipe.match.learned.training.styles import cr_string, with_title, without_title
from refpipe.match.learned.training.twins import INSTITUTIONS, diversified, thinned, twin_of
from refpipe.parsing import parse_references
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import RAW_REFERENCES
from refpipe.text.columns import filled, flags, whole

_IMPRINTS = (
    "",
    "Oxford: Clarendon Press",
    "2nd ed., Academic Press, London",
    "(Cambridge University Press, Cambridge)",
)


@dataclass
class Examples:
    features: Features
    labels: np.ndarray
    weights: np.ndarray
    citing_ids: np.ndarray  # of the real reference behind each pair; '' if it was made from the catalogue

    def only(self, chosen: np.ndarray) -> "Examples":
        features = {name: values[chosen] for name, values in self.features.items()}
        return Examples(features, self.labels[chosen], self.weights[chosen], self.citing_ids[chosen])


def labelled_examples(
    parsed: pa.Table, labels: pa.Table, catalogue: Catalogue, journals: Mapping[str, str], weight: float, absent: float
) -> Iterator[Examples]:
    """`labels` holds ref_id and work_id. Each linked reference is used again without its target, at weight `absent`."""
    parsed = parsed.filter(pc.is_in(parsed["ref_id"], whole(labels["ref_id"])))
    # Gold does not say which part of an entry it means.
    parsed = parsed.filter(pc.invert(pc.is_in(parsed["ref_id"], whole(parsed.filter(pc.field("part") > 1)["ref_id"]))))
    targets = filled(labels["work_id"]).take(pc.index_in(parsed["ref_id"], whole(labels["ref_id"])))
    both = compare(reference_fields(parsed), catalogue, journals)
    rows = both.pairs.reference.rows
    if not len(rows):
        return
    is_target = flags(pc.equal(both.pairs.work.text("work_id"), whole(targets).take(rows)))
    citing_ids = filled(parsed["citing_id"]).to_numpy(zero_copy_only=False)[rows]
    examples = Examples(features_of(both), is_target, np.full(len(rows), weight), citing_ids)
    is_rival = ~is_target & np.isin(rows, rows[is_target])
    for chosen, share in ((np.ones(len(rows), bool), 1.0), (is_rival, absent)):
        picked = examples.only(chosen)
        picked.features |= rival_features(picked.features, rows[chosen])
        picked.weights *= share
        yield picked


def scanned_copy(raw: pa.Table, seed: int = 0) -> pa.Table:
    """Rows of raw_references, parsed as OCR would have read them."""
    random = Random(seed)
    texts = pc.coalesce(raw["clean_text"], raw["raw"]).to_pylist()
    misread = [scanned(text, random.uniform(0.02, 0.2), random) for text in texts]
    kept = {name: raw[name] for name in ("ref_id", "citing_id", "citing_year")}
    return parse_references(RAW_REFERENCES.conform(kept | {"raw": pa.array(misread, pa.string())}))


def made_examples(
    works: pa.Table, count: int, journals: Mapping[str, str], weight: float, seed: int = 0
) -> Iterator[Examples]:
    """References written from works and damaged, against a catalogue with near twins and thin records in it."""
    random = Random(seed)
    records = WORKS.conform(works.drop_columns("abstract")).to_pylist()
    records = [diversified(work, random) for work in records]
    cited = random.choices(records, k=count)
    twins = [
        twin_of(work, random.choice(records), random) | {"work_id": f"\0twin {number}"}
        for number, work in enumerate(cited[: count // 4])
    ]
    catalogue = [thinned(work, random) if random.random() < 0.3 else work for work in records + twins]
    rows = [
        {"ref_id": str(number), "work_id": work["work_id"]} | _reference_to(work, random, number >= len(twins))
        for number, work in enumerate(cited)
    ]
    rows += [{"ref_id": f"absent {number}"} | row for number, row in enumerate(_to_other_works(records, count, random))]
    labels = pa.Table.from_pylist(rows).select(["ref_id", "work_id"])
    parsed = parse_references(RAW_REFERENCES.from_rows(rows))
    yield from labelled_examples(parsed, labels, build_catalogue(WORKS.from_rows(catalogue)), journals, weight, 1.0)


def _reference_to(work: dict, random: Random, is_damaged: bool) -> dict[str, object]:
    citation = Citation.of(work)
    if work["container"] in INSTITUTIONS:
        citation = replace(as_report(citation, random), year=citation.year)
    is_indexed = work["container_abbrev"] or work["type"] == "book"
    style = random.choice([cr_string if is_indexed else with_title, without_title, with_title])
    if work["type"] == "book":
        citation.note = random.choice(_IMPRINTS)
    if is_damaged:
        # Olensky found more than one inaccuracy in over half of the references that Web of Science missed.
        damage(citation, random.choices([0, 1, 2, 3], [2, 4, 4, 1])[0], random)
    text = style(citation, random)
    if is_damaged and style is not cr_string and random.random() < 0.3:
        text = scanned(text, random.uniform(0.02, 0.14), random)
    age = random.randint(-1, 1) if citation.note == "in press" else int(random.expovariate(1 / 7))
    citing_year = work["year"] + age if work["year"] and random.random() < 0.5 else None
    return {"raw": text, "kind": "cr" if style is cr_string else "text", "citing_year": citing_year}


def _to_other_works(records: list[dict], count: int, random: Random) -> Iterator[dict[str, object]]:
    """References to the reports, books and vaguely cited papers of the catalogue's authors, none of which it holds."""
    for work in random.choices(records, k=count // 50):
        yield {"raw": with_title(as_report(Citation.of(work), random), random), "kind": "text"}
    for work, other in zip(*(random.choices(records, k=count // 8) for _ in range(2)), strict=True):
        if work["container_abbrev"]:
            yield {"raw": cr_string(as_unlisted(Citation.of(work), other["title"] or "", random), random), "kind": "cr"}
