"""The labelled references of a project, from gold files, reviewed samples and printed DOIs."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.evaluate.anchors import Part, locate
from refpipe.evaluate.decisions import Decisions, Sample
from refpipe.evaluate.doi_gold import DOI_CORPUS, doi_labels
from refpipe.evaluate.gold import gold_labels
from refpipe.evaluate.verdicts import Ruling, rulings_in_force
from refpipe.tables.evaluation import GOLD_LINKS, LABEL_PROBLEMS


class Labels:
    """Gathers rows of gold_links and label_problems, leaving out the papers that the user's model was trained on."""

    def __init__(self, database: duckdb.DuckDBPyConnection, trained_papers: Collection[str]) -> None:
        self.database = database
        self.corpora = [GOLD_LINKS.empty()]
        self.problems = [LABEL_PROBLEMS.empty()]
        self._trained = pa.array([], pa.string())
        if trained_papers:
            database.register("papers", pa.table({"id": list(trained_papers)}))
            seen = database.sql("select ref_id from raw_references where coalesce(citing_id, '') in (from papers)")
            self._trained = seen.to_arrow_table()["ref_id"].combine_chunks().cast(pa.string())

    def report(self, source: str, cause: str) -> None:
        self.problems.append(LABEL_PROBLEMS.from_rows([{"source_file": source, "cause": cause}]))

    def add_file(self, path: Path, corpus: str) -> None:
        rows, problems = gold_labels(self.database, path, corpus)
        self.corpora.append(self._unseen(rows, str(path)))
        self.problems.append(problems)

    def add_verdicts(self, decisions: Decisions, samples: Sequence[Sample]) -> None:
        """Only verdicts on a random sample are gold. Others were chosen for being doubtful or wrong."""
        rulings = rulings_in_force(self.database, decisions)
        self.problems.append(LABEL_PROBLEMS.from_rows(rulings.problems))
        for sample in samples:
            rows = self._unseen(self._reviewed(sample, rulings.by_part), sample.name).to_pylist()
            counts = Counter(row["stratum"] for row in rows)
            weights = {stratum: sample.strata[stratum] / count for stratum, count in counts.items()}
            self.corpora.append(GOLD_LINKS.from_rows([row | {"weight": weights[row["stratum"]]} for row in rows]))
            if rows and (unreviewed := [f"'{stratum}'" for stratum in sample.strata if stratum not in counts]):
                cause = f"there is no estimate until each stratum has a verdict; none is in {' or '.join(unreviewed)}"
                self.report(sample.name, cause)

    def printed_dois(self) -> pa.Table:
        return self._unseen(doi_labels(self.database), DOI_CORPUS)

    def _reviewed(self, sample: Sample, rulings: Mapping[Part, Ruling]) -> pa.Table:
        rows: dict[Part, dict] = {}
        located = locate(self.database, [row.reference for row in sample.rows])
        for row, parts in zip(sample.rows, located, strict=True):
            if part := next((part for part in parts if part in rulings and part not in rows), None):
                place = {"corpus": sample.name, "ref_id": part[0], "part": part[1], "stratum": row.stratum}
                rows[part] = place | rulings[part]._asdict()
        return GOLD_LINKS.from_rows(list(rows.values()))

    def _unseen(self, rows: pa.Table, source: str) -> pa.Table:
        kept = rows.filter(pc.invert(pc.is_in(rows["ref_id"], self._trained)))
        if len(kept) < len(rows):
            left_out = f"{len(rows) - len(kept):,} of {len(rows):,} labelled references are not scored"
            self.report(source, f"{left_out}, because the model was trained on their citing papers")
        return kept
