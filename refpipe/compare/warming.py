"""Compiling takes a new installation longer than its first run's work, so a second process does a share of it."""

import numpy as np
import pyarrow as pa

from refpipe.compare.evidence import Evidence
from refpipe.compare.fields import work_fields
from refpipe.compare.model import shipped_model
from refpipe.compare.pairs import Pairs
from refpipe.tables.graph import WORKS


def compile_comparisons() -> None:
    """The slowest comes first, since a run needs it last."""
    fields = work_fields(WORKS.conform({"title": pa.array(["Tides", "The tides"])}))
    found = Evidence(Pairs.within(fields, np.array([0]), np.array([1])), {})
    found.both.wording("title", "title")
    model = shipped_model("links")
    model.trees.margin(np.zeros((1, len(model.feature_names))))
