"""A study's folder. Each search is saved whole as it ends, so a killed study can go on."""

from contextlib import suppress
from pathlib import Path

import msgspec

from rostow_desktop import __version__
from rostow_desktop.files.disk import SaveError, read_bytes, write_bytes
from rostow_desktop.model import InputError, Plan, Project, Value

_RECORD = "study.json"


class Method(Value, frozen=True, kw_only=True):
    """All that a search depends on. How many there are is no part of it, so a study can grow.

    iterations: steps for each search of the revenue part, in place of the time limit.
    """

    seed: int = 1
    time_limit_s: float = 10.0
    iterations: int | None = None
    demand: float = 1.0


class Trial(Value, frozen=True, kw_only=True):
    """One search. `history` has the seconds and the revenue of each better plan."""

    plan: Plan | None
    elapsed_s: float
    history: tuple[tuple[float, float], ...]

    @property
    def first_s(self) -> float | None:
        return self.history[0][0] if self.history else None

    @property
    def near_s(self) -> float | None:
        """When revenue came within 1% of the last plan's, to stay. Must-load cargo can lower it."""
        since = None
        for second, revenue in reversed(self.history):
            if abs(revenue - self.history[-1][1]) > 0.01 * self.history[-1][1]:
                break
            since = second
        return since


class _Record(Value, frozen=True, kw_only=True):
    """What a folder was made with, so that only the same study can resume in it."""

    rostow: str
    project: str
    method: Method


class Folder:
    """Raises `InputError` for a folder that holds anything but this same study."""

    def __init__(self, path: Path, project: Project, method: Method) -> None:
        self.path = path
        record = _Record(rostow=__version__, project=project.fingerprint(), method=method)
        try:
            path.mkdir(parents=True, exist_ok=True)
            names = [item.name for item in path.iterdir() if not item.name.startswith(".")]
            if _RECORD in names:
                self._require_same(record)
            elif names:
                raise InputError(f"{path}: holds other files; name a new or empty folder")
            else:
                write_bytes(path / _RECORD, msgspec.json.format(msgspec.json.encode(record)))
            for name in ("searches", "voyages"):
                (path / name).mkdir(exist_ok=True)
        except OSError as error:
            cause = "it is not a folder" if path.is_file() else error.strerror or error
            raise SaveError(f"{path}: cannot hold the study: {cause}") from error

    def load(self, name: str) -> Trial | None:
        """None for a search that is missing or damaged, and so has to be made."""
        with suppress(InputError, ValueError):
            return msgspec.json.decode(read_bytes(self._place(name)), type=Trial)
        return None

    def save(self, name: str, trial: Trial) -> None:
        write_bytes(self._place(name), msgspec.json.encode(trial))

    def _place(self, name: str) -> Path:
        return self.path / "searches" / f"{name}.json"

    def _require_same(self, record: _Record) -> None:
        try:
            old = msgspec.json.decode(read_bytes(self.path / _RECORD), type=_Record)
        except ValueError as error:
            raise InputError(
                f"{self.path / _RECORD}: is not the record of a study; name another folder"
            ) from error
        if old.project != record.project:
            other = "of another project, or of this one before a change"
        elif old.rostow != record.rostow:
            other = f"made by Rostow {old.rostow}"
        elif old.method != record.method:
            other = f"made with {_options(old.method, record.method)}"
        else:
            return
        raise InputError(
            f"{self.path}: holds a study {other}. The results cannot be mixed; name another folder"
        )


def _options(old: Method, new: Method) -> str:
    said = []
    for field in old.__struct_fields__:
        flag, value = "--" + field.removesuffix("_s").replace("_", "-"), getattr(old, field)
        if value != getattr(new, field):
            said.append(f"no {flag}" if value is None else f"{flag} {value:.12g}")
    return " and ".join(said)
