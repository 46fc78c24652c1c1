"""Getting bytes on and off the disk, with failures told in plain words."""

import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rostow_desktop.model import InputError, limits

FilePath = str | os.PathLike[str]

_SHARING_VIOLATION = 32
_SCANNER_PAUSES_S = (0.0, 0.1, 0.3)
"""A virus scanner holds a file open for a moment after it has been written."""


class SaveError(InputError):
    """A file could not be written. What was there before is whole."""


def read_bytes(path: FilePath, most: int = limits.MAX_FILE_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        # Windows refuses a file that another program has locked just as it does a forbidden one.
        locked = os.name == "nt" and isinstance(error, PermissionError) and os.path.isfile(path)
        hint = ". Is it open in another program?" if locked else ""
        raise InputError(f"{path}: cannot be read: {error.strerror or error}{hint}") from error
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
        if _is_held_open(target):
            advice = "Close it there, or choose another name"
            raise SaveError(f"{path}: cannot be written: it is open in another program. {advice}")
        draft.touch(exist_ok=False)
        yield draft, target
    except OSError as error:
        raise SaveError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _is_held_open(target: Path) -> bool:
    """Windows cannot replace an open file. Renaming it to itself asks for the same right."""
    if os.name != "nt":
        return False
    for pause_s in _SCANNER_PAUSES_S:
        time.sleep(pause_s)
        try:
            target.rename(target)
        except OSError as error:
            if getattr(error, "winerror", None) == _SHARING_VIOLATION:
                continue
        return False
    return True


def write_bytes(path: FilePath, data: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(data)


def require_writable(path: FilePath) -> None:
    """Raises now the `SaveError` that would otherwise come after a long job."""
    with _drafting(path):
        pass
