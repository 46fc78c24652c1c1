"""Cargo types to start from. Sizes are typical; the revenues are only placeholders."""

from rostow_desktop.model import ELECTRIC, REEFER, CargoType, Project

# The fixed axle's distance from the rear, and the least radius of its path. A tug or tractor
# can swing a trailer almost about its own wheels, so those turn far tighter than a rigid lorry.
_STEERING = {
    "motorbike": (0.3, 2.0),
    "supermini": (0.7, 3.6),
    "car": (1.0, 4.0),
    "ev": (1.0, 4.0),
    "van": (1.0, 4.3),
    "semi": (3.9, 3.0),
    "feu": (3.1, 3.0),
    "trailer": (3.9, 3.0),
    "reefer": (3.9, 3.0),
    "tank": (3.2, 3.0),
    "artic": (4.1, 3.0),
    "drawbar": (6.5, 5.0),
    "rigid": (2.5, 6.5),
    "roll20": (1.4, 2.5),
    "roll40": (2.6, 3.0),
    "cassette": (3.1, 3.0),
    "coach": (3.3, 6.5),
    "camper": (1.9, 5.3),
    "caravan": (3.2, 4.0),
    "excavator": (4.4, 1.0),
}


def _type(id: str, name: str, *figures: float, tag: str | None = None) -> CargoType:
    length, breadth, height, weight, lcg, vcg, revenue = map(float, figures)
    axle, radius = _STEERING[id]
    return CargoType(
        id=id,
        name=name,
        length_m=length,
        breadth_m=breadth,
        height_m=height,
        weight_t=weight,
        lcg_m=lcg,
        vcg_m=vcg,
        revenue_per_leg=revenue,
        nominal_revenue=revenue,
        tags=(tag,) if tag else (),
        axle_m=axle,
        turning_radius_m=radius,
    )


# Length, breadth, height, weight, LCG, VCG and revenue for each leg.
_PAPER = (
    _type("motorbike", "Motorbike", 2.0, 0.78, 1.08, 0.21, 1.0, 0.16, 50),
    _type("supermini", "Supermini", 3.98, 1.68, 1.45, 1.06, 1.19, 0.51, 150),
    _type("car", "Car", 4.85, 2.0, 2.0, 1.35, 2.43, 0.54, 290),
    _type("ev", "Electric car", 4.85, 2.0, 2.0, 1.35, 2.43, 0.54, 290, tag=ELECTRIC),
    _type("van", "Van", 4.96, 2.51, 2.25, 3.0, 1.49, 0.79, 290),
    _type("semi", "Semi-trailer", 13.57, 2.8, 4.5, 15, 6.79, 2.47, 388),
    _type("feu", "Reefer container (FEU)", 12.4, 2.8, 3.95, 23, 6.2, 1.38, 400, tag=REEFER),
)
_FREIGHT = (
    _type("trailer", "Trailer 13.6 m", 13.6, 2.55, 4.0, 26, 6.8, 2.0, 900),
    _type("reefer", "Reefer trailer", 13.6, 2.6, 4.0, 30, 6.8, 2.1, 1150, tag=REEFER),
    _type("tank", "Tank trailer", 12.0, 2.55, 3.7, 32, 6.0, 2.1, 950),
    _type("artic", "Accompanied lorry", 16.5, 2.55, 4.0, 36, 8.2, 1.9, 1200),
    _type("drawbar", "Lorry and drawbar trailer", 18.75, 2.55, 4.0, 38, 9.4, 1.9, 1350),
    _type("rigid", "Rigid lorry", 9.0, 2.5, 3.6, 14, 4.5, 1.6, 560),
    _type("roll20", "Roll trailer 20 ft", 6.2, 2.5, 3.4, 22, 3.1, 1.8, 480),
    _type("roll40", "Roll trailer 40 ft", 12.3, 2.5, 3.7, 34, 6.15, 1.9, 900),
    _type("cassette", "Double-stack cassette", 12.4, 2.6, 6.3, 58, 6.2, 2.9, 1500),
    _type("coach", "Coach", 12.2, 2.55, 3.6, 16, 6.5, 1.4, 800),
    _type("camper", "Campervan", 6.9, 2.3, 2.9, 3.4, 3.3, 1.1, 400),
    _type("caravan", "Car and caravan", 11.5, 2.3, 2.7, 3.3, 6.3, 0.8, 600),
    _type("excavator", "Excavator", 9.6, 3.0, 3.3, 22, 4.4, 1.3, 1500),
)
LIBRARY = {"Ferry traffic, as in the paper examples": _PAPER, "Freight and touring": _FREIGHT}


def starter_types() -> tuple[CargoType, ...]:
    return _PAPER + _FREIGHT


def missing_types(project: Project) -> list[CargoType]:
    """Those whose id and name the project does not use yet."""
    own = {word.casefold() for kind in project.cargo_types for word in (kind.id, kind.name)}
    return [kind for kind in starter_types() if own.isdisjoint((kind.id, kind.name.casefold()))]
