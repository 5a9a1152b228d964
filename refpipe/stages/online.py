"""Candidates from online services, for references that the local catalogue cannot resolve."""

from refpipe.stages.stage import Adjustment, Run, Stage
from refpipe.tables.inputs import SOURCE_RECORDS
from refpipe.tables.links import PARSED_REFERENCES
from refpipe.tables.online import SERVICE_RECORDS


def link_adjustment(run: Run) -> Adjustment | None:
    return None


def _ask_services(run: Run) -> None:
    run.store.write(SERVICE_RECORDS, [])


STAGES = (Stage("ask_services", _ask_services, (SERVICE_RECORDS,), (PARSED_REFERENCES.name, SOURCE_RECORDS.name)),)
