"""What happens to a plan before the ramp closes."""

from random import Random

from rostow_desktop.model import replace
from tests.planning.planners import placements


def with_late_changes(project, plan, seed, no_shows=5, late=5):
    """Some weighed units aboard do not come, and as many must-load trailers turn up."""
    random = Random(seed)
    gone = {booking for booking, _ in random.sample(sorted(placements(plan)), no_shows)}
    trailers = [booking for booking in project.voyage.bookings if booking.type == "trailer"]
    extra = [
        replace(
            random.choice(trailers),
            id=f"LATE-{n}",
            optional=False,
            weight_t=round(random.uniform(10, 34), 1),
        )
        for n in range(late)
    ]
    bookings = (*(b for b in project.voyage.bookings if b.id not in gone), *extra)
    return replace(project, voyage=replace(project.voyage, bookings=bookings), plan=plan)


def moved(project, plan):
    """The units still booked that had a place, and now have another or none."""
    before, after, booked = placements(project.plan), placements(plan), project.cargo()
    kept = (key for key in before if key[0] in booked)
    return [key for key in kept if key not in after or after[key].pose != before[key].pose]
