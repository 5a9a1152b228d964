"""Stores a small project with the installed refpipe, as a user would: `python store_project.py project-VERSION.tar.xz`.

The papers are invented. Their authors cite one journal by another's name and volume, which the trained model learns.
"""

import csv
import os
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
import zlib
from contextlib import closing
from pathlib import Path

NAMES = [
    start + end for start in ("Var", "Oka", "Lin", "Tan", "Mor", "Bel") for end in ("ga", "for", "dell", "aki", "ows")
]
BOOK = "Alvarez R., 1997, TIDES INNER SEA"


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def read_csv(path):
    with path.open(newline="", encoding="utf-8-sig") as stream:
        return list(csv.DictReader(stream))


def write_inputs(folder):
    folder.mkdir()
    works = [
        {"work_id": name, "authors": f"{name}, K", "year": 1980 + at, "container": "OIKOS", "volume": 40 + at}
        | {"first_page": 7}
        for at, name in enumerate(NAMES)
    ]
    cited = [(f"{name} K, {1980 + at}, ACTA PHYTOGEOGR, V2, P7", name) for at, name in enumerate(NAMES)]
    cited += [(BOOK, ""), (f"{BOOK}, P12", ""), ("Varga K, 1980, OIKOS, V40, P7", "Varga"), ("Okaga K, THESIS", "")]
    references = [
        {"ref_id": f"r{at}", "citing_id": f"p{at % 6 + at // 30 * 6}", "citing_year": 2018 + at % 3, "raw": raw}
        for at, (raw, _) in enumerate(cited)
    ]
    write_csv(folder / "works.csv", works)
    write_csv(folder / "references.csv", references)
    labels = [{"ref_id": f"r{at}", "work_id": work_id} for at, (_, work_id) in enumerate(cited)]
    write_csv(folder / "labels.csv", labels[:30])
    write_csv(folder / "gold.csv", labels[30:33])
    (folder / "export.txt").write_text(
        "FN Clarivate Analytics Web of Science\nVR 1.0\nPT J\nAU Roe, J\nTI Tides\nSO OIKOS\nPY 2020\nVL 80\nBP 5\n"
        f"CR Linga K, 1990, OIKOS, V50, P7\n   {BOOK}\nUT WOS:3\nER\n\nEF"
    )


def use(project):
    def refpipe(command, *arguments):
        subprocess.run([sys.executable, "-m", "refpipe", command, *arguments, "--out", "."], cwd=project, check=True)

    write_inputs(project / "in")
    refpipe("run", "in/references.csv", "in/export.txt", "--works", "in/works.csv", "--gold", "in/gold.csv")
    refpipe("train", "--gold", "in/labels.csv")
    refpipe("run", "--model", "model.npz")
    # One verdict takes a link away, and one makes a link.
    verdicts = [
        {"ref_id": "r32", "verdict": "none", "work_id": ""},
        {"ref_id": "r33", "verdict": "", "work_id": "Okaga"},
    ]
    write_csv(project / "mine.csv", verdicts)
    refpipe("review", "mine.csv")
    refpipe("sample", "--size", "8", "--to", "answered.csv")
    write_csv(project / "answered.csv", [row | {"verdict": "ok"} for row in read_csv(project / "answered.csv")])
    refpipe("review", "answered.csv")
    refpipe("sample", "--find", "Tanfor", "--to", "unanswered.xlsx")


def scrub(history, folder):
    """Dagster's history names the folder in which the project was made."""

    def scrubbed(value):
        if isinstance(value, bytes):
            return zlib.compress(scrubbed(zlib.decompress(value).decode()).encode())
        return value.replace(str(folder), "") if isinstance(value, str) else value

    with closing(sqlite3.connect(history, isolation_level=None)) as database:
        database.create_function("scrubbed", 1, scrubbed)
        columns = database.execute(
            "select m.name, c.name from sqlite_master m, pragma_table_info(m.name) c "
            "where m.type = 'table' and c.type in ('TEXT', 'BLOB') and not c.pk"
        )
        for table, column in columns.fetchall():
            database.execute(f'update {table} set "{column}" = scrubbed("{column}")')
        database.execute("vacuum")


def anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(sys.argv[1], "w:xz") as archive:
        project = Path(os.path.realpath(scratch), "project")
        project.mkdir()
        use(project)
        for path in project.glob("dagster/**/*.db"):
            scrub(path, project.parent)
        archive.add(project, project.name, filter=anonymous)
