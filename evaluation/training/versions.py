"""Examples for the model that links a preprint to its published version."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from sklearn.linear_model import LogisticRegression

from evaluation.corpora import CORPORA
from evaluation.groups import read_records, read_table
from refpipe.compare.evidence import Evidence
from refpipe.graph.versions.candidates import candidate_pairs
from refpipe.graph.versions.model import VersionModel, terms
from refpipe.match.learned.examples import Examples


@dataclass
class VersionCorpus:
    folder: Path = CORPORA / "versions"

    @cached_property
    def preprints(self) -> pa.Table:
        return read_records(self.folder / "preprints.csv.gz")

    @cached_property
    def gold(self) -> dict[str, str]:
        labels = read_table(self.folder / "gold.csv.gz")
        return dict(zip(labels.preprint_id, labels.work_id, strict=True))

    @cached_property
    def pairs(self) -> Evidence:
        return next(candidate_pairs(self.preprints, [read_records(self.folder / "works.csv.gz")]))

    def examples(self) -> Examples:
        """Each is owned by its preprint."""
        preprints, works = (
            side.text("work_id").to_pylist() for side in (self.pairs.pairs.reference, self.pairs.pairs.work)
        )
        labels = np.array([self.gold[preprint] == work for preprint, work in zip(preprints, works, strict=True)])
        features = np.stack(list(terms(self.pairs).values()), axis=1)
        return Examples(features, labels, np.ones(len(labels)), np.array(preprints, object))

    def trained_on(self, examples: Examples) -> VersionModel:
        """Weights come from all pairs. They are scaled on each preprint's best pair, which alone can be linked."""
        fit = LogisticRegression(C=10, max_iter=5000).fit(examples.features, examples.labels)
        margins = pd.Series(fit.decision_function(examples.features))
        best = margins.groupby(examples.owners).idxmax().to_numpy()
        scaling = LogisticRegression(C=10).fit(margins.to_numpy()[best, None], examples.labels[best])
        slope, shift = scaling.coef_.item(), scaling.intercept_.item()
        weights = dict(zip(terms(self.pairs), (slope * fit.coef_[0]).round(3).tolist(), strict=True))
        return VersionModel(weights, round(slope * fit.intercept_.item() + shift, 3))
