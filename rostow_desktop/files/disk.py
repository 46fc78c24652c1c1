"""Getting bytes on and off the disk, with failures told in plain words."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rostow_desktop.model import InputError, limits

FilePath = str | os.PathLike[str]


class SaveError(InputError):
    """A file could not be written. What was there before is whole."""


def read_bytes(path: FilePath, most: int = limits.MAX_FILE_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error
    if len(data) > most:
        raise InputError(f"{path}: is larger than {most / 1e6:g} MB, the most that Rostow reads")
    return data


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """Yields an empty file beside `path`, which takes its place once wholly written."""
    with _drafting(path) as (draft, target):
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
        _sync_folder(target.parent)


def _sync_folder(folder: Path) -> None:
    """Or a power cut could undo a save whose recovery file is gone. Windows has no such call."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def _drafting(path: FilePath) -> Iterator[tuple[Path, Path]]:
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.stem[:40]}-{secrets.token_hex(4)}{target.suffix}"
    try:
        if target.exists() and not target.is_file():
            raise SaveError(f"{path}: cannot be written: it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise SaveError(f"{path}: cannot be written: it is read-only")
        draft.touch(exist_ok=False)
        yield draft, target
    except OSError as error:
        raise SaveError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_bytes(path: FilePath, data: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(data)


def require_writable(path: FilePath) -> None:
    """Raises now the `SaveError` that would otherwise come after a long job."""
    with _drafting(path):
        pass
