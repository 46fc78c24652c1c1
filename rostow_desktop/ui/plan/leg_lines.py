"""The figures of one leg, as the lines of a list."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rostow_desktop.analysis.figures import surface_figures
from rostow_desktop.analysis.stability.condition import leg_condition
from rostow_desktop.analysis.stability.gauge import Gauge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Deck, Project

_TIGHT = 0.05


@dataclass(frozen=True)
class FigureLine:
    """`bar` is the stretch of a meter that is filled, from 0 to 1. `about` is an id."""

    kind: Literal["heading", "gauge", "deck", "panel"]
    name: str
    figure: str = ""
    remark: str = ""
    bar: tuple[float, float] | None = None
    tone: str = ""
    about: str = ""


def leg_lines(project: Project, stowage: Stowage | None, leg: int) -> list[FigureLine]:
    lines = []
    if stowage and leg < len(stowage.legs):
        lines.append(FigureLine("heading", "Limits"))
        lines += map(_gauge, leg_condition(stowage, leg).chief_gauges)
        lines.append(FigureLine("heading", "Decks", "area used"))
        decks = sorted(project.ship.decks, key=lambda deck: -deck.floor_m)
        lines += (_deck(stowage, leg, deck) for deck in decks)
        lines += _panels(stowage, leg)
    return lines


def _gauge(gauge: Gauge) -> FigureLine:
    least = gauge.least if math.isfinite(gauge.least) else min(0.0, gauge.value)
    most = gauge.most if math.isfinite(gauge.most) else max(2 * least, gauge.value)
    span = most - least or 1.0
    share = min(max((gauge.value - least) / span, 0.0), 1.0)
    spare = f"{gauge.spare} to spare" if gauge.holds else f"{gauge.spare} outside"
    tone = "bad" if not gauge.holds else "warning" if gauge.margin < _TIGHT * span else "good"
    bar = (min(share, 0.5), max(share, 0.5)) if least == -most else (0.0, share)
    return FigureLine("gauge", gauge.name, gauge.reading, f"{gauge.limits} · {spare}", bar, tone)


def _deck(stowage: Stowage, leg: int, deck: Deck) -> FigureLine:
    figures = surface_figures(stowage, leg, deck.id)
    most = figures.max_load_t
    load = f"{figures.weight_t:,.0f}" + ("" if most is None else f" of {most:,.0f}")
    tone = "bad" if most is not None and figures.weight_t > most + 1e-6 else ""
    figure, bar = f"{load} t · {figures.use:.0%}", (0.0, min(figures.use, 1.0))
    return FigureLine("deck", deck.name, figure, "", bar, tone, deck.id)


def _panels(stowage: Stowage, leg: int) -> Iterator[FigureLine]:
    if stowage.panels:
        yield FigureLine("heading", "Panels", "tick to pin")
    pinned = stowage.plan.legs[leg].pinned_panels if leg < len(stowage.plan.legs) else ()
    for panel in stowage.panels.values():
        height = stowage.panel_height_m(leg, panel.id)
        units = len(stowage.units_on(leg, panel.id))
        state = "stowed" if height == panel.stowed_height_m and not units else f"{units} on it"
        tone = "pinned" if panel.id in pinned else ""
        yield FigureLine(
            "panel", panel.name, f"{state} · {height:.2f} m", tone=tone, about=panel.id
        )
