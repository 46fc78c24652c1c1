"""Rostow, a stowage planner for Ro-Ro ships. The names in `__all__` are its public interface.

They load on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rostow_desktop.analysis.rules.checker import check
    from rostow_desktop.files.project_file import load_plan, load_project, save_plan, save_project
    from rostow_desktop.model import InputError
    from rostow_desktop.planning.common.settings import Settings
    from rostow_desktop.planning.solve import solve

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Settings",
    "check",
    "load_plan",
    "load_project",
    "save_plan",
    "save_project",
    "solve",
]

_HOMES = {
    "InputError": "model",
    "Settings": "planning.common.settings",
    "check": "analysis.rules.checker",
    "solve": "planning.solve",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'files.project_file')}"), name)
