"""The formats in which papers and their reference lists come."""

from refpipe.read.items import Format
from refpipe.read.reference_list import FORMAT as LAST_RESORT

FORMATS: tuple[Format, ...] = ()

__all__ = ["FORMATS", "LAST_RESORT"]
