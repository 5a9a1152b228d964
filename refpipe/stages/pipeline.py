"""Every stage, each after those that it needs."""

from refpipe.stages import edges, evaluating, matching, merging, online, parsing, publishing, reading, resolving
from refpipe.stages.stage import Stage

_MODULES = (reading, parsing, online, merging, matching, resolving, edges, evaluating, publishing)
STAGES: tuple[Stage, ...] = tuple(publishing.then_draft(stage) for module in _MODULES for stage in module.STAGES)
