"""Every format that refpipe reads. A file has the first one that recognises it."""

from refpipe.read import plain_table, wos_plain
from refpipe.read.items import Format

FORMATS: tuple[Format, ...] = (
    wos_plain.FORMAT,
    plain_table.FORMAT,
)
