"""Where the examples, the font and the icons are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel or a frozen app carries them inside the package; a checkout has them beside it.
_FOLDERS = (_PACKAGE / "bundled", _PACKAGE.parent / "resources")


def resource(*parts: str) -> Path:
    return next(folder for folder in _FOLDERS if folder.is_dir()).joinpath(*parts)


def examples() -> dict[str, Path]:
    """The example projects by name, such as `paper`."""
    return {path.stem: path for path in sorted(resource("examples").glob("*.rostow"))}


def licence_folder() -> Path | None:
    """Only the built app has one; elsewhere each package keeps its own licence."""
    folder = _PACKAGE.parent / "licences"
    return folder if folder.is_dir() else None
