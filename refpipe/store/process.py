"""How refpipe's own processes run, and why they stopped."""

import gc


def collect_garbage_seldom() -> None:
    """Imports and readers make millions of objects and hardly a cycle, so the usual pace wastes time."""
    gc.set_threshold(200_000, 20, 100)


def causes(error: BaseException) -> list[BaseException]:
    """The error, and those that led to it."""
    chain = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    return chain
