"""Show a reference, its candidates, and what agreed and differed."""

import argparse

from refpipe.cli.options import add_project_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ref_id", metavar="REF_ID", help="as in the table raw_references")
    parser.add_argument("folder", nargs="?", metavar="DIR", help="the same as --out")
    add_project_folder(parser)


def execute(options: argparse.Namespace) -> None:
    from refpipe.cli.terminal import print_table
    from refpipe.match.explanation import FIELDS, explain
    from refpipe.store.project import Project
    from refpipe.store.results import open_results

    with open_results(Project.existing(options.folder or options.out).database) as database:
        reference, parts = explain(database, options.ref_id)
    year = f" ({reference['citing_year']})" if reference["citing_year"] else ""
    print(" ".join(reference["raw"].split()))
    print(f"Entry {reference['position']} of {reference['citing_id']}{year}, in {reference['source_file']}")
    for part in parts:
        link = part.link
        heading = f"Part {link['part']}: " if len(parts) > 1 else ""
        target = f" to {link['work_id']}" if link["work_id"] else ""
        print(f"\n{heading}{link['status']}{target} by {link['matcher']}: {link['reason']}")
        for work in part.candidates:
            print(f"\nCandidate {work['rank']}: {work['work_id']}, score {work['score']:.3f}: {work['reason']}")
            print_table(["", "reference", "work"], part.beside(work))
        if not part.candidates:
            print_table(["", "reference"], [(name, part.fields[name]) for name in FIELDS if part.fields[name]])
