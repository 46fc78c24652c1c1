"""The figures of one leg, as the lines of a list."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rostow_desktop.analysis.figures import surface_figures
from rostow_desktop.analysis.stability.gauge import Gauge
from rostow_desktop.analysis.stability.weight_margin import weight_margin
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Deck, Project
from rostow_desktop.ui.stability.watch import ShownCondition

_TIGHT = 0.05


@dataclass(frozen=True)
class FigureLine:
    """`bar` is the stretch of a meter that is filled, from 0 to 1. `about` is an id.

    `remark` follows the name where there is room, and `detail` is for the tooltip alone.
    """

    kind: Literal["heading", "sketch", "note", "gauge", "deck", "panel"]
    name: str
    figure: str = ""
    remark: str = ""
    bar: tuple[float, float] | None = None
    tone: str = ""
    about: str = ""
    detail: str = ""


def condition_lines(shown: ShownCondition) -> list[FigureLine]:
    """The lines that follow a drag and the work in port."""
    now = shown.condition
    lines = [FigureLine("heading", shown.title, f"{now.displacement_t:,.0f} t")]
    lines.append(FigureLine("sketch", "Heel", now.heel_words, detail=_afloat(shown)))
    if shown.stowage.project.plan is None:
        return [*lines, FigureLine("note", "Press Plan to see how she floats.", tone="note")]
    if now.doubt:
        rough = ". Heel is from its nearest row" * (now.draughts is not None)
        tone = "" if shown.alongside else "bad"
        lines.append(FigureLine("note", f"{now.doubt}{rough}.", tone=tone))
    if shown.warning:
        lines.append(FigureLine("note", shown.warning, tone="warning"))
    # The cargo's weight seldom binds, so it comes last.
    gauges = sorted(now.chief_gauges, key=lambda gauge: gauge is now.cargo)
    lines += (_gauge(gauge, shown.alongside) for gauge in gauges)
    if any(state.tank.ballast for state in shown.ship.tanks) and not shown.alongside:
        lines.append(FigureLine("gauge", "Ballast", f"{shown.ship.ballast_t:,.0f} t"))
    return lines


def leg_lines(project: Project, stowage: Stowage | None, leg: int) -> list[FigureLine]:
    """The lines that change only with the plan."""
    lines: list[FigureLine] = []
    if stowage and leg < len(stowage.legs):
        lines += _weight_margin(stowage, leg)
        lines.append(FigureLine("heading", "Decks", "area used"))
        decks = sorted(project.ship.decks, key=lambda deck: -deck.floor_m)
        lines += (_deck(stowage, leg, deck) for deck in decks)
        lines += _panels(stowage, leg)
    return lines


def _afloat(shown: ShownCondition) -> str:
    now = shown.condition
    if now.doubt or not now.draughts:
        return f"KG {now.kg_m:.2f} m. No tank is counted without a booklet."
    draughts = f"Draught aft {now.draughts.aft.reading}, forward {now.draughts.fore_m:.2f} m."
    return f"{draughts} KG {now.kg_m:.2f} m, free surface {now.free_surface_m:.2f} m."


def _gauge(gauge: Gauge, alongside: bool) -> FigureLine:
    """The limits are for sea, so they colour nothing alongside."""
    least = gauge.least if math.isfinite(gauge.least) else min(0.0, gauge.value)
    most = gauge.most if math.isfinite(gauge.most) else max(1.2 * least, gauge.value)
    span = most - least or 1.0
    share = min(max((gauge.value - least) / span, 0.0), 1.0)
    tight = gauge.margin < _TIGHT * (1.0 if gauge.unit == "m" else span)
    tone = "" if alongside else "bad" if not gauge.holds else "warning" if tight else "good"
    bar = (min(share, 0.5), max(share, 0.5)) if least == -most else (0.0, share)
    spare = f"{gauge.spare} {'to spare' if gauge.holds else 'outside'}" if gauge.spare else ""
    return FigureLine("gauge", gauge.name, gauge.reading, gauge.limits, bar, tone, detail=spare)


def _weight_margin(stowage: Stowage, leg: int) -> Iterator[FigureLine]:
    margin = weight_margin(stowage, leg)
    if margin and margin.unweighed_t:
        yield FigureLine("heading", "If the weights are wrong")
        words = str(margin)
        thin = margin.gm_t is not None and margin.gm_t < _TIGHT * margin.unweighed_t
        words += " A margin on GM, under Tanks, buys more." * thin
        yield FigureLine("note", words, detail="Bookings marked as weighed are left out.")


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
