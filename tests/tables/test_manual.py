from tests.tables.manual import PAGE, current_page


def test_the_manual_lists_todays_tables_and_views():
    assert PAGE.read_text(encoding="utf-8") == current_page(), "run: python -m tests.tables.manual"
