"""A zip that holds one graph."""

import io
import re
import zipfile
from collections.abc import Collection

from graphwalk.base import limits
from graphwalk.base.errors import InputError, listed, shown
from graphwalk.base.notes import note
from graphwalk.reading.decoding.source import (
    UNPACKING_ERRORS,
    damaged,
    suffix_of,
    too_compressed,
    unpacked_limit,
)

_ASIDE = re.compile(
    r"__MACOSX/.*|(.*/)?(\.[^/]*|(readme|licen[cs]e|citation)[^/]*|)", re.IGNORECASE
)


def only_member(data: bytes, suffixes: Collection[str]) -> tuple[str, bytes] | None:
    """Its name and bytes; None for a workbook. Among several, one with such a suffix is meant."""
    try:
        if data.count(b"PK\x01\x02") > limits.ARCHIVE_MEMBERS:
            raise InputError(
                f"the zip passes the limit of {limits.ARCHIVE_MEMBERS:,} files; unpack it"
            )
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "[Content_Types].xml" in archive.namelist():
                return None
            names = [name for name in archive.namelist() if not _ASIDE.fullmatch(name)]
            meant = [name for name in names if suffix_of(name) in suffixes] or names
            if len(meant) != 1:
                raise InputError(
                    f"the zip holds {listed(meant) or 'no graph'}; unpack it, and name one file"
                )
            if len(names) > 1:
                note(f"read {shown(meant[0])}; the other files in the zip are not used")
            most = unpacked_limit(len(data))
            if archive.getinfo(meant[0]).file_size > most:
                raise too_compressed(most)
            with archive.open(meant[0]) as member:
                return meant[0], member.read(most)
    except InputError:
        raise
    except (*UNPACKING_ERRORS, zipfile.BadZipFile, RuntimeError, ValueError) as error:
        raise damaged(error) from None
