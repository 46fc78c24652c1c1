"""The figures of one leg, as the lines of a list."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rostow_desktop.analysis.figures import Gauge, stability, surface_figures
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
        lines += map(_gauge, stability(stowage, leg).gauges)
        lines.append(FigureLine("heading", "Decks", "area used"))
        decks = sorted(project.ship.decks, key=lambda deck: -deck.floor_m)
        lines += (_deck(stowage, leg, deck) for deck in decks)
        lines += _panels(stowage, leg)
    return lines


def _gauge(gauge: Gauge) -> FigureLine:
    digits = 2 if gauge.unit == "m" else 0
    value, least, most, margin = (
        f"{number:z,.{digits}f}"
        for number in (gauge.value, gauge.least, gauge.most, abs(gauge.margin))
    )
    span = gauge.most - gauge.least or 1.0
    share = min(max((gauge.value - gauge.least) / span, 0.0), 1.0)
    two_sided = gauge.least < 0
    limit = f"±{most}" if two_sided else f"{least} to {most}" if gauge.least else most
    spare = f"{margin} to spare" if gauge.holds else f"{margin} outside"
    tone = "bad" if not gauge.holds else "warning" if gauge.margin < _TIGHT * span else "good"
    bar = (min(share, 0.5), max(share, 0.5)) if two_sided else (0.0, share)
    return FigureLine(
        "gauge", gauge.name, f"{value} {gauge.unit}", f"limit {limit} · {spare}", bar, tone
    )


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
