"""Every stage, each after those that it needs."""

from refpipe.stages import edges, evaluating, matching, merging, parsing, publishing, reading, resolving
from refpipe.stages.stage import Stage

STAGES: tuple[Stage, ...] = (
    reading.RECORDS,
    reading.REFERENCES,
    parsing.PARSING,
    merging.MERGING,
    matching.MATCHING,
    resolving.RESOLVING,
    edges.EDGE_BUILDING,
    evaluating.GOLD,
    evaluating.EVALUATION,
    publishing.PUBLISHING,
)
