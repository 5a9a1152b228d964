"""Writes the reference tables of docs/database.md from the declarations: python -m tests.tables.manual"""

from pathlib import Path

from refpipe.tables import TABLES, VIEWS, sql

PAGE = Path(__file__).parents[2] / "docs" / "database.md"
_MARK = "<!-- The rest is written by `python -m tests.tables.manual`. -->\n"


def current_page():
    with sql.connect() as database:
        for table in TABLES.values():
            database.register(table.name, table.empty())
        for view in VIEWS:
            database.execute(f'create view "{view.name}" as {view.sql}')
        lines = []
        for heading, declared in (("Tables", TABLES.values()), ("Views", VIEWS)):
            lines += ["", f"## {heading}", "", "| Name | Holds | Columns |", "|---|---|---|"]
            for item in declared:
                columns = ", ".join(database.sql(f'from "{item.name}"').columns)
                lines.append(f"| `{item.name}` | {item.comment} | {columns} |")
    return PAGE.read_text(encoding="utf-8").partition(_MARK)[0] + _MARK + "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
