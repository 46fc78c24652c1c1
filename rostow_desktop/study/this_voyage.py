"""Planning the project's own voyage with none, each and all of the fire measures."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from rostow_desktop.model import Plan
from rostow_desktop.planning.common.settings import Progress, Settings
from rostow_desktop.study.comparison import Comparison, compare
from rostow_desktop.study.measures import Measures, Variant


@dataclass(frozen=True)
class Step:
    """`fraction` is that of all the searches together."""

    variant: Variant
    fraction: float


@dataclass(frozen=True)
class Searched:
    """`trouble` is what the planner said of a search that failed, or whose plan breaks a rule."""

    variant: Variant
    comparison: Comparison
    trouble: tuple[str, ...]


def price_measures(
    measures: Measures,
    settings: Settings,
    tell: Callable[[Step | Searched], None],
    stop: threading.Event,
) -> None:
    """One search after another. One that is cut short is dropped: its measure would look dear."""
    # Imported here, so that the dialog opens without waiting for the planner.
    from rostow_desktop.planning.solve import solve

    # Only sound plans made for revenue alone can be compared.
    settings = replace(
        settings, method="anytime", distance_cost=0.0, blocking_cost=None, few_changes=False
    )
    plans: dict[Variant, Plan | None] = {}
    searches = measures.searches()

    def report(progress: Progress) -> None:
        tell(Step(variant, (done + progress.fraction) / len(searches)))

    for done, variant in enumerate(searches):
        tell(Step(variant, done / len(searches)))
        result = solve(measures.applied(variant), settings, report, stop)
        if result.ending == "stopped":
            return
        if result.ending != "failed":
            plans[variant] = result.plan
        good = result.ending != "failed" and result.verdict and not result.verdict.breaches
        tell(Searched(variant, compare(measures, plans), () if good else result.notes))
