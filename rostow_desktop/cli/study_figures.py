"""A study's results as the paper's Figures 16 to 18."""

from rostow_desktop.analysis.wording import counted
from rostow_desktop.drawing import charts
from rostow_desktop.drawing.charts import BarChart, Bars, Box, BoxPlot, Captions, Chart
from rostow_desktop.files.disk import write_bytes
from rostow_desktop.study.folder import Folder
from rostow_desktop.study.measures import NAMES, Variant
from rostow_desktop.study.payloads import FACTORS
from rostow_desktop.study.run import PRICED, StudyResults
from rostow_desktop.study.statistics import Spread

_READING = "A box spans the middle half of the dots, and its heavy line is the median."
_STEPS = (
    "one more type on one trip",
    "units larger by one car equivalent",
    "one more port of call",
)


def save_figures(results: StudyResults, folder: Folder) -> None:
    for name, chart in (
        ("figure-16-revenue", _revenue(results)),
        ("figure-17-time", _time(results)),
        ("figure-18-model-size", _model_size(results)),
    ):
        write_bytes(folder.path / f"{name}.png", charts.png(chart))
        write_bytes(folder.path / f"{name}.pdf", charts.pdf(chart))


def _box(label: str, detail: str, spread: Spread | None, stressed: bool = False) -> Box:
    if spread is None:
        return Box(label, detail)
    return Box(label, detail, spread.values, spread.quartiles, spread.whiskers, stressed)


def _revenue(results: StudyResults) -> Chart:
    method, count = results.method, len(results.voyages)
    limit = (
        counted(method.iterations, "step") if method.iterations else f"{method.time_limit_s:g} s"
    )
    note = (
        f"Each dot is a voyage. {_READING} Each variant keeps the best plan that obeys its rules."
    )
    if (luck := results.luck()) and max(luck.values):
        note += (
            f" A variant's own search fell up to {max(luck.values):.1f}% short of that plan, "
            "so a loss of that size can be the search's luck."
        )
    if any(results.left_out(variant) for variant in PRICED):
        note += (
            " A voyage is left out of a row where the measure leaves more must-load cargo ashore, "
            "or where there is no plan or no revenue."
        )
    captions = Captions(
        "Revenue lost to the fire measures",
        f"{counted(count, 'random voyage')} · seed {method.seed} · {limit} a search · "
        f"{results.project.ship.name}",
        "Revenue lost, as % of the revenue with no measures",
        note,
    )
    boxes = [
        _box(NAMES[key], _detail(results, key), results.losses(key), key == "all") for key in PRICED
    ]
    return BoxPlot(captions, boxes, "{:.1f}%".format)


def _detail(results: StudyResults, variant: Variant) -> str:
    count, idle = len(results.voyages), results.idle(variant)
    left_out = results.left_out(variant)
    said = f"applies to {count - idle} of {count}" if idle else counted(count, "voyage")
    return f"{said}, {left_out} left out" if left_out else said


def _time(results: StudyResults) -> Chart:
    count, method = len(results.timed), results.method
    captions = Captions(
        "Time to plan",
        f"{counted(count, 'random payload')} · seed {method.seed} · one core, "
        f"at most {method.time_limit_s:g} s a search · {results.project.ship.name}",
        "Seconds, the solver's start included",
        f"Each dot is a payload of 2 to 15 cargo categories on 1 to 5 legs. {_READING} "
        "The final plan is the best found within the limit, and is not a proven optimum.",
    )
    boxes = []
    for name, times in results.times().items():
        planless = count - (len(times.values) if times else 0)
        detail = counted(count, "payload") + f", {planless} with no plan" * bool(planless)
        boxes.append(_box(name, detail, times))
    return BoxPlot(captions, boxes, "{:.1f} s".format)


def _model_size(results: StudyResults) -> Chart:
    fits, sizes = results.fits(), [sized.binaries for sized in results.payloads]
    captions = Captions(
        "What drives the size of the paper's model",
        f"{counted(len(sizes), 'random payload')} with {min(sizes):,} to {max(sizes):,} binaries · "
        f"seed {results.method.seed} · {results.project.ship.name}",
        "Change in the number of binary variables",
        "Partial regression coefficients, main effects only. With no intercept, R² is measured "
        "from zero and not from the mean, so the two values of R² cannot be compared.",
    )
    rows = [
        Bars(factor, step, [fit.effects[index] for fit in fits.values()])
        for index, (factor, step) in enumerate(zip(FACTORS, _STEPS, strict=True))
    ]
    series = [
        name if fit.r_squared is None else f"{name} (R² {fit.r_squared:.2f})"
        for name, fit in fits.items()
    ]
    return BarChart(captions, rows, series)
