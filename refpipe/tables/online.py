"""What the online services said."""

from refpipe.tables.declare import Table, View
from refpipe.tables.inputs import SOURCE_RECORDS

SERVICE_RECORDS = Table(
    "service_records", "One row per record that an online service offered as a candidate.", SOURCE_RECORDS.columns
)

TABLES = (SERVICE_RECORDS,)
VIEWS: tuple[View, ...] = ()
