"""The pipeline. Read it in this order: inputs, parsing, linking, graph, evaluation, publishing.

Each decorated function makes one table or a few, and its `deps` are all that it can read. It runs only if one of them
has changed, and after they have been brought up to date. `checks` holds what must be true of the tables, `automation`
the sensors and schedules, and `wiring` the decorators.

Nothing is imported here, because a run with nothing to do must not wait for Dagster.
"""
