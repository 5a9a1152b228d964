from tests.operations.conftest import add_2011, all_three, first_run, project, results  # noqa: F401
