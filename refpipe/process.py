"""Settings for the processes that refpipe starts, as against those that import it."""

import gc


def collect_garbage_seldom() -> None:
    """Imports and readers make millions of objects and hardly a cycle, so the usual pace wastes time."""
    gc.set_threshold(200_000, 20, 100)
