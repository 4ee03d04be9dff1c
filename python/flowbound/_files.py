"""Where bytes come from and go to."""

from __future__ import annotations

import gzip
import io
import os
import secrets
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, TypeAlias, TypeGuard

from .errors import InputError

#: A path or an open file.
File: TypeAlias = str | os.PathLike[str] | IO[Any]
#: Streams into a binary file.
Writer: TypeAlias = Callable[[Any], None]


def is_file(given: object) -> TypeGuard[File | bytes]:
    return isinstance(given, str | bytes | os.PathLike) or callable(getattr(given, "read", None))


def source(file: File | bytes) -> str | tuple[str, bytes]:
    """A path, or else content with what errors call it."""
    if not is_file(file):
        raise InputError(f"{file!r:.60} is no file; give a path, an open file or bytes")
    if isinstance(file, str | os.PathLike):
        os.stat(file)  # For Python's own FileNotFoundError.
        return os.fspath(file)
    content = file if isinstance(file, bytes) else file.read()
    return str(getattr(file, "name", "the input")), content.encode() if isinstance(content, str) else content


def to_bytes(writer: Writer) -> bytes:
    buffer = io.BytesIO()
    writer(buffer)
    return buffer.getvalue()


def write(file: File, writer: Writer) -> None:
    """A path that ends in .gz is compressed. Its old content stays unless all of the new is written."""
    if isinstance(file, io.TextIOBase):
        file.write(to_bytes(writer).decode())
    elif not isinstance(file, str | os.PathLike):
        if not hasattr(file, "write"):
            raise TypeError(f"{file!r:.60} is no file; give a path or an open file")
        writer(file)
    elif os.path.exists(file) and not os.path.isfile(file):
        _stream(Path(file), Path(file).suffix, writer)
    else:
        target = Path(file).resolve()
        draft = target.with_name(f".flowbound-{secrets.token_hex(8)}")
        os.stat(target.parent)  # So that the error names the folder, and not the draft.
        try:
            _stream(draft, Path(file).suffix, writer)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _stream(path: Path, suffix: str, writer: Writer) -> None:
    with path.open("wb") as out:
        if suffix.lower() == ".gz":
            with gzip.GzipFile("", "wb", compresslevel=6, fileobj=out, mtime=0) as packed:
                writer(packed)
        else:
            writer(out)
