"""How the evidence is weighed for a preprint. There are too few labelled pairs for trees, so the model is linear."""

import json
from typing import NamedTuple

import numpy as np

from refpipe.compare.evidence import Evidence
from refpipe.compare.model import SHIPPED

SHIPPED_WEIGHTS = SHIPPED / "versions.json"
_GROUP = "collaborat|consortium|group|team|network|investigators|center|centre|committee|institute"


def terms(found: Evidence) -> dict[str, np.ndarray]:
    def known(name: str) -> np.ndarray:
        return np.maximum(found[name], 0)

    # Few labelled pairs have two abstracts. One that was kept stands in for the title, and so has its weight.
    kept = np.where(found["abstract"] >= 0.6, found["abstract"], 0)
    words = np.maximum(kept, [known("title_words_in_text"), known("cited_title_words")])
    authors = np.array([known("cited_authors_in_work"), known("authors_in_text")])
    # One source may name a group where the other lists its members, which speaks neither for nor against.
    least = 0.5 * (found.both.cited.says("family", f"^$|{_GROUP}") | found.both.work.says("family", f"^$|{_GROUP}"))
    years = np.where(found["years_apart"] < 0, 0, found["years_later"])
    return {
        "title_nearly_equal": np.clip((found["title"] - 0.85) / 0.15, 0, 1),
        "title_in_order": np.maximum(known("title_cited_share"), known("title_work_share")),
        "share_of_shorter_title": words.max(axis=0),
        "share_of_longer_title": words.min(axis=0),
        "authors_shared": np.log1p(found["authors_shared"]),
        "share_of_fewer_authors": authors.max(axis=0),
        "share_of_more_authors": np.maximum(authors.min(axis=0), least),
        "first_author": np.maximum(2 * found.best("family", "work_family_in_name", "family_in_name") - 1, least),
        "abstract": np.where(found["abstract"] < 0, 0, found["abstract"] / 0.4 - 1),
        "years_early": np.clip(-years, 0, 3),
        "years_late": np.clip(years - 1, 0, 4),
        "is_meeting": found["work_is_meeting"],
    }


class VersionModel(NamedTuple):
    weights: dict[str, float]
    intercept: float

    @classmethod
    def shipped(cls) -> "VersionModel":
        return cls(**json.loads(SHIPPED_WEIGHTS.read_bytes()))

    def margin(self, found: Evidence) -> np.ndarray:
        """The log-odds that each pair is one paper."""
        return self.intercept + np.sum([self.weights[name] * values for name, values in terms(found).items()], axis=0)
