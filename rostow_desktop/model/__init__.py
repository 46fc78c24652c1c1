"""Frozen values: ship, cargo, voyage, rules and plan. Change one with `replace`."""

from msgspec.structs import replace

from rostow_desktop.model.booklet import Booklet, Frame, GmLimit, HullRow, HydrostaticRow, Tank
from rostow_desktop.model.plan import Leg, Placement, Plan, Pose, UnitKey
from rostow_desktop.model.problems import InputError, Item, Problem
from rostow_desktop.model.project import FORMAT_VERSION, Cargo, Project
from rostow_desktop.model.routes import Move, PortRoutes, Stage, Step
from rostow_desktop.model.ship import (
    SHORE,
    Area,
    AreaKind,
    Background,
    Deck,
    Lane,
    Panel,
    Ramp,
    RampEnd,
    Ship,
    Surface,
)
from rostow_desktop.model.value import Outline, Point, Value
from rostow_desktop.model.voyage import (
    DANGEROUS,
    DEFAULT_RULES,
    ELECTRIC,
    REEFER,
    Booking,
    CargoType,
    Goods,
    Imdg,
    PatrolGaps,
    Port,
    Rules,
    Voyage,
)

__all__ = [
    "DANGEROUS",
    "DEFAULT_RULES",
    "ELECTRIC",
    "FORMAT_VERSION",
    "REEFER",
    "SHORE",
    "Area",
    "AreaKind",
    "Background",
    "Booking",
    "Booklet",
    "Cargo",
    "CargoType",
    "Deck",
    "Frame",
    "GmLimit",
    "Goods",
    "HullRow",
    "HydrostaticRow",
    "Imdg",
    "InputError",
    "Item",
    "Lane",
    "Leg",
    "Move",
    "Outline",
    "Panel",
    "PatrolGaps",
    "Placement",
    "Plan",
    "Point",
    "Port",
    "PortRoutes",
    "Pose",
    "Problem",
    "Project",
    "Ramp",
    "RampEnd",
    "Rules",
    "Ship",
    "Stage",
    "Step",
    "Surface",
    "Tank",
    "UnitKey",
    "Value",
    "Voyage",
    "replace",
]
