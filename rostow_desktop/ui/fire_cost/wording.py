"""What is said about the cost of the fire measures."""

import re
from collections.abc import Iterator

from rostow_desktop.analysis.wording import counted
from rostow_desktop.study.comparison import Comparison
from rostow_desktop.study.measures import NAMES, Measures, Variant

FAIR_PLAY = (
    "Each column keeps the best of all the plans found that obey its rules, so a measure never "
    "shows a gain. None is a proven optimum: a small cost can be the search's luck, and more "
    "seconds make the figures firmer."
)


def summary(measures: Measures, variant: Variant) -> str:
    if variant in measures.each:
        return re.sub(r"(?<=\d) m\b", "\N{NO-BREAK SPACE}m", measures.each[variant].summary)
    if variant == "none":
        return "Your other rules only"
    return "The three together" if len(measures.live("all")) == 3 else "Those that apply, together"


def headline(comparison: Comparison) -> str:
    outcomes = comparison.outcomes
    if not comparison.measures.live("all"):
        return "None of the three measures applies to this voyage"
    if "none" not in outcomes or "all" not in outcomes:
        return "Plan this voyage with none, each and all of the measures"
    free, bound = outcomes["none"], outcomes["all"]
    if free is None or bound is None:
        return f"No sound plan was found {'with all the measures' if free else 'for this voyage'}"
    if more := bound.must_load_ashore - free.must_load_ashore:
        return f"Together the measures shut out {counted(more, 'must-load unit')}"
    if not (cost := comparison.cost("all")):
        return "Together the measures cost no revenue on this voyage"
    return f"Together the measures cost {cost:,.0f}, or {percent(comparison, 'all')} of the revenue"


def percent(comparison: Comparison, variant: Variant) -> str:
    share = comparison.percent(variant) or 0.0
    return "under 0.1%" if 0 < share < 0.05 else f"{share:.1f}%"


def cost_words(comparison: Comparison, variant: Variant) -> str:
    cost = comparison.cost(variant)
    if variant == "none" or not comparison.outcomes.get("none"):
        return "–"
    if cost is None:
        return "Not comparable"
    return f"{cost:,.0f}  ({percent(comparison, variant)})" if cost else "Nothing"


def remarks(comparison: Comparison) -> Iterator[tuple[str, str]]:
    """Each with its tone."""
    measures = comparison.measures
    for key, measure in measures.each.items():
        if measure.idle:
            yield "note", f"{NAMES[key]}: does not apply, since {measure.idle}."
        elif measure.caveat:
            yield "warning", f"{NAMES[key]}: {measure.caveat}."
    shown = {k: o for k, o in comparison.outcomes.items() if o and is_shown(measures, k)}
    if short := [NAMES[key] for key, outcome in shown.items() if outcome.must_load_ashore]:
        words = f"Must-load cargo is shut out under: {', '.join(short)}."
        if any(comparison.cost(key) is None for key in shown):
            words += " Other cargo can take its room, so the revenues cannot be compared."
        yield "warning", words


def is_shown(measures: Measures, variant: Variant) -> bool:
    """An idle measure's column would only repeat the first."""
    return variant == "none" or bool(measures.live(variant))
