"""Every number of a study, as tables."""

from collections.abc import Iterator
from statistics import fmean

from rostow_desktop.files.spreadsheet import Cell, Sheet
from rostow_desktop.study.measures import NAMES, Variant
from rostow_desktop.study.payloads import FACTORS
from rostow_desktop.study.run import PRICED, PricedVoyage, StudyResults

_SUMMARY = (
    "Figure", "Of", "Samples", "Least", "Lower whisker", "Lower quartile", "Median",
    "Upper quartile", "Upper whisker", "Most", "Mean",
)  # fmt: skip
_REVENUE = (
    "Voyage", "Variant", "Units booked", "Units aboard", "Must-load units ashore", "Revenue",
    "Plan found under", "Revenue lost", "Revenue lost (%)", "Own search's revenue", "Search (s)",
    "Verdict", "Remark",
)  # fmt: skip
_BOOKINGS = (
    "Voyage", "Booking", "Cargo type", "Units", "Load port", "Discharge port", "Must load",
)  # fmt: skip
_PAYLOADS = (
    "Payload", *FACTORS, "Units booked", "Binaries", "First plan (s)", "Within 1% (s)",
    "Search (s)", "Revenue",
)  # fmt: skip


def sheets(results: StudyResults) -> list[Sheet]:
    """Each is named as its file is."""
    numbered = list(enumerate(results.voyages, 1))
    revenue = [[n, *_priced(voyage, variant)] for n, voyage in numbered for variant in NAMES]
    bookings = [[n, *row] for n, voyage in numbered for row in _bookings(voyage)]
    fits = [[name, *f.effects, f.intercept, f.r_squared] for name, f in results.fits().items()]
    return [
        Sheet("summary", _SUMMARY, list(_summary(results))),
        Sheet("revenue", _REVENUE, revenue),
        Sheet("bookings", _BOOKINGS, bookings),
        Sheet("payloads", _PAYLOADS, list(_payloads(results))),
        Sheet("regression", ("Fit", *FACTORS, "Intercept", "R squared"), fits),
    ]


def _summary(results: StudyResults) -> Iterator[list[Cell]]:
    rows = [("Revenue lost (%)", NAMES[variant], results.losses(variant)) for variant in PRICED]
    rows.append(("Shortfall of a variant's own search (%)", "Every search", results.luck()))
    rows += [("Time (s)", name, times) for name, times in results.times().items()]
    for figure, name, box in rows:
        if box is None:
            yield [figure, name, 0, *[None] * (len(_SUMMARY) - 3)]
            continue
        values, (low, high) = box.values, box.whiskers
        shape = min(values), low, *box.quartiles, high, max(values), fmean(values)
        yield [figure, name, len(values), *shape]


def _priced(voyage: PricedVoyage, variant: Variant) -> Iterator[Cell]:
    comparison, trial = voyage.comparison, voyage.trials.get(variant)
    kept, measure = comparison.outcomes[variant], comparison.measures.each.get(variant)
    yield NAMES[variant]
    yield sum(booking.count for booking in comparison.measures.project.voyage.bookings)
    if kept:
        yield from (kept.unit_count, kept.must_load_ashore, kept.revenue, NAMES[kept.found_by])
    else:
        yield from [None] * 4
    yield from (comparison.cost(variant), comparison.percent(variant))
    yield trial.plan.revenue if trial and trial.plan else None
    yield trial.elapsed_s if trial else None
    yield str(kept.verdict) if kept else None
    if kept is None:
        yield "No sound plan was found"
    elif comparison.cost(variant) is None:
        yield "Not comparable: it leaves more must-load cargo ashore"
    elif measure and measure.idle:
        yield f"Does not apply: {measure.idle}"
    else:
        yield f"Note: {measure.caveat}" if measure and measure.caveat else None


def _bookings(voyage: PricedVoyage) -> Iterator[list[Cell]]:
    project = voyage.comparison.measures.project
    for name, cargo in project.cargo().items():
        booking = cargo.booking
        ports = (project.voyage.ports[port].name for port in booking.trip)
        yield [name, cargo.type.name, booking.count, *ports, None if booking.optional else "yes"]


def _payloads(results: StudyResults) -> Iterator[list[Cell]]:
    for number, sized in enumerate(results.payloads, 1):
        units = sum(booking.count for booking in sized.payload.project.voyage.bookings)
        timing: list[Cell] = [None] * 4
        if trial := sized.trial:
            revenue = trial.plan.revenue if trial.plan else None
            timing = [trial.first_s, trial.near_s, trial.elapsed_s, revenue]
        yield [number, *sized.payload.factors, units, sized.binaries, *timing]
