"""The user's verdicts, which override the matcher."""

from refpipe.stages.stage import Adjustment, Run


def link_adjustment(run: Run) -> Adjustment | None:
    return None
