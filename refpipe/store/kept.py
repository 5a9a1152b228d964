"""Tables that are kept only to save time, in files that are quick to write and to read. Damage makes one absent."""

from pathlib import Path

import numpy as np
import pyarrow as pa

from refpipe.store.files import replacing


def write_kept(path: Path, rows: pa.Table) -> None:
    """An Arrow stream, and the sum of its eight-byte words."""
    sink = pa.BufferOutputStream()
    options = pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
    with pa.ipc.new_stream(sink, rows.schema, options=options) as writer:
        writer.write_table(rows.combine_chunks())
    data = sink.getvalue()
    with replacing(path) as beside, beside.open("wb") as stream:
        stream.write(data)
        stream.write(_checksum(data))


def read_kept(path: Path, columns: list[str] | None = None) -> pa.Table | None:
    try:
        with pa.memory_map(str(path)) as file:
            data = file.read_buffer()
    except OSError:
        return None
    if len(data) < 16 or len(data) % 8 or _checksum(data[:-8]) != data[-8:].to_pybytes():
        return None
    names = pa.ipc.open_stream(data).schema.names
    options = pa.ipc.IpcReadOptions(use_threads=False, included_fields=[names.index(name) for name in columns or names])
    return pa.ipc.open_stream(data, options=options).read_all().select(columns or names)


def _checksum(data: pa.Buffer) -> bytes:
    return np.frombuffer(data, "<u8").sum(initial=1).tobytes()
