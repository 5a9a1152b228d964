"""The ways in which libraries say that a file is broken."""

import csv
import lzma
import tarfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from gzip import BadGzipFile
from zipfile import BadZipFile

import pyarrow as pa

from refpipe.errors import InputError

DAMAGE = (
    *(EOFError, UnicodeDecodeError, zlib.error, lzma.LZMAError, BadGzipFile, BadZipFile, tarfile.TarError),
    *(csv.Error, pa.ArrowInvalid, NotImplementedError),
)


@contextmanager
def refusing_damage(prefix: str = "") -> Iterator[None]:
    try:
        yield
    except DAMAGE as error:
        raise InputError(f"{prefix}the file is damaged or cut off ({error})") from error
    except OSError as error:
        raise InputError(f"{prefix}{error.strerror or f'the file is damaged ({error})'}") from error
    except InputError as error:
        raise InputError(f"{prefix}{error}") from error
