"""The planning options: their dialog, and remembering them."""

from contextlib import suppress
from typing import Any

import msgspec
from PySide6.QtWidgets import QDialogButtonBox, QPushButton, QWidget

from rostow_desktop.model import limits
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.ui.forms.dialog import FormDialog
from rostow_desktop.ui.forms.form import Field
from rostow_desktop.ui.widgets.preferences import settings

_PRICE = (0.0, limits.MAX_FIGURE)
_METHODS = (("anytime", "Anytime: a plan early, then better ones"), ("exact", "Exact: one model"))
_FIELDS = (
    Field(
        "time_limit_s",
        "Time limit",
        "s",
        "Planning ends sooner if it can do no better. Stop keeps the best plan at any time.",
        limits=(1.0, 86_400.0),
    ),
    Field(
        "method",
        "Method",
        "",
        "Exact hands the whole model to CBC and reports a bound. It suits small ships only.",
        "choice",
        options=_METHODS,
    ),
    Field("seed", "Seed", "", "Another seed gives another plan.", "whole", limits=(0, 10**9)),
    Field(
        "distance_cost",
        "Distance cost",
        "a metre",
        "Taken off the revenue for each metre that a unit is driven. At 0 it only breaks ties.",
        limits=_PRICE,
    ),
    Field(
        "ballast_cost",
        "Ballast cost",
        "a tonne a leg",
        "Cargo that earns less than its ballast costs is shut out. At 0 it only breaks ties.",
        limits=_PRICE,
    ),
    Field(
        "blocking_cost",
        "Price of blocking",
        "a unit",
        "With a price, units may be blocked in where that pays. Such a plan is not sound.",
        optional=True,
        blank="blocking is barred",
        limits=_PRICE,
    ),
)
_ADVANCED = [field.name for field in _FIELDS if field.name != "time_limit_s"]


def stored_options() -> Settings:
    with suppress(msgspec.MsgspecError):
        return msgspec.json.decode(str(settings().value("planning")), type=Settings)
    return Settings()


def store_options(options: Settings) -> None:
    settings().setValue("planning", msgspec.json.encode(options).decode())


class OptionsDialog(FormDialog):
    """The time limit, and under Advanced what an officer seldom needs."""

    def __init__(self, parent: QWidget, options: Settings) -> None:
        values: dict[str, Any] = {field.name: getattr(options, field.name) for field in _FIELDS}
        super().__init__(parent, "Planning options", _FIELDS, values, "OK")
        self.advanced = QPushButton("&Advanced", autoDefault=False)
        self.advanced.setCheckable(True)
        buttons = self.findChild(QDialogButtonBox)
        assert buttons
        buttons.addButton(self.advanced, QDialogButtonBox.ButtonRole.ResetRole)
        self.advanced.toggled.connect(self._show_advanced)
        # What was changed is never out of sight.
        changed = any(values[name] != getattr(Settings(), name) for name in _ADVANCED)
        self.advanced.setChecked(changed)
        self._show_advanced(changed)

    def _show_advanced(self, shown: bool) -> None:
        for name in _ADVANCED:
            self.form.set_field_visible(name, shown)


def ask_options(parent: QWidget, options: Settings) -> Settings | None:
    answers = OptionsDialog(parent, options).ask()
    return None if answers is None else Settings(**answers)
