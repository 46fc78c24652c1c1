"""The numbers that tune the search. Fares are median fares, and odds run from 0 to 1."""

from dataclasses import dataclass


@dataclass(frozen=True)
class StageShares:
    """The stages of the search. The benchmark switches each off to see what it adds.

    `construction` is the share of the run spent on fresh starts. The next three share the steps
    after it, and `tidying` is the share at the end in which no revenue is given up.
    """

    construction: float = 0.18
    ruin_recreate: float = 0.7
    pricing: float = 0.18
    reconstruction: float = 0.12
    tidying: float = 0.05
    allocation: bool = True
    sliding: bool = True
    diving: bool = True
    recombination: bool = True
    exchanges: bool = True


@dataclass(frozen=True)
class AnnealingParameters:
    """When a worse solution is taken, and when the search gives up."""

    temperature_fares: float = 0.3
    """At the start, a step that loses this much is taken about one time in three."""
    construction_steps: int = 10
    """A construction from nothing counts as this many steps."""
    noise: float = 0.25
    """The most by which the allocation's figures are shaken."""
    must_load_odds: float = 0.85
    """Of a step for must-load cargo, while some is ashore."""
    one_trip_odds: float = 0.5
    """Of reconstructing only the legs of one trip, round the cargo that stays longer."""
    diving_share: float = 0.025
    """CBC is called in if leaving units ashore one by one loses this share of the revenue."""
    patience_steps: int = 300
    patience_steps_per_unit: int = 40
    tidying_steps: int = 60
    """The patience once everything is aboard."""
    filling_share: float = 0.05
    """Of the time limit, kept for the free places that the checker can name."""
    filling_passes: int = 12
    restow_odds: tuple[float, float, float] = (0.04, 0.5, 0.9)
    """Of a step with restows beside each other step: the least, the first and the most."""
    restow_decay: float = 0.95
    restow_groups: int = 2


@dataclass(frozen=True)
class AllocationParameters:
    """The LP that shares the cargo among the floors."""

    must_load_fares: float = 200.0
    tiers: int = 6
    """A group's units are sold at no more than this many prices."""
    sway: float = 0.15
    """The share of a floor's extent by which packing can shift the centre of its cargo."""
    fill: float = 0.92
    """The share of a floor that mixed cargo covers."""
    sampled_places: int = 24
    least_quota: float = 0.3
    trim_share: float = 0.6
    """Construction minds the trim if even loading would use this much of its limit."""
    heel_share: float = 0.2
    """It minds the heel if this share of the cargo, put to one side, would break its limit."""
    passing_share: float = 2e-3
    """Of its fare, for each floor and port that a stay stands in the way of."""
    most_passings: int = 10
    metre_share: float = 1e-7
    panel_share: float = 0.03


@dataclass(frozen=True)
class ConstructionParameters:
    """The order in which groups are put on an empty floor."""

    by_port_odds: float = 0.25
    trimming_odds: float = 0.65
    confined_share: float = 0.4
    """A group with less than this share of the others' room may go first."""
    little_must_load: float = 0.3
    """Must-load cargo that covers less of the floors than this goes in with the segregated."""
    confined_odds: float = 0.7
    load_bands: float = 1.5
    """Groups are sorted into this many bands for each e-fold of weight over area."""
    top_up_noise: float = 0.05
    tall_margin_m: float = 0.3
    """Cargo is tall if it needs this much more than half the deck's height."""
    tall_noise: float = 0.1
    panel_noise: float = 0.25
    tall_to_bow_odds: float = 0.3
    panel_sets: int = 24


@dataclass(frozen=True)
class RuinParameters:
    """The regions that a step clears."""

    units: tuple[float, float] = (1.5, 30.0)
    least_unit_m2: float = 10.0
    whole_floor_share: float = 0.7
    cell_share: float = 0.4
    """A unit goes if this much of its cell about its centre reaches the region."""
    band_odds: float = 0.35
    lanes_odds: float = 0.25
    lanes: tuple[float, float] = (1.0, 4.0)
    aspects: tuple[float, float] = (0.1, 1.0)
    short_stays_odds: float = 0.3
    """Of leaving the cargo that stays aboard beyond the region's ports."""
    slide_odds: tuple[float, float] = (0.55, 0.3)
    """Of closing up the cargo about the region: along the ship, and across."""
    slide_pairs: int = 500_000
    """A slide is left out if its units, times those on the floor, come to more than this."""
    hole_odds: float = 0.7
    """Of centring a region on unused floor, which is sought among `hole_samples` points."""
    hole_samples: int = 24
    idle_leg_odds: float = 0.25
    """Of a group on whose legs no cargo waits, beside any other."""
    all_legs_odds: float = 0.12
    second_region_odds: float = 0.15
    must_load_odds: float = 0.5
    floor_margin_m: float = 3.0
    panel_odds: float = 0.5
    swap_panels_odds: float = 0.08
    panel_margin_m: float = 2.0


@dataclass(frozen=True)
class RecreateParameters:
    """How a cleared region is filled. Its lead is the group that it was cleared for."""

    lead_first_odds: float = 0.5
    lead_capped_odds: float = 0.3
    lead_cap_units: float = 8.0
    elsewhere_odds: float = 0.3
    eviction_odds: float = 0.5
    """Of taking out the units that the lead has to be segregated from."""
    careless_odds: float = 0.3
    must_load_only_odds: float = 0.7
    rank_noise: float = 0.15
    long_stay_powers: tuple[float, ...] = (0.0, 0.0, 0.1, 0.5)
    margin_across_m: float = 2.5
    aisles: int = 10
    """The most that one movement is given."""
    swap_allowance: float = 0.5
    """Weighed units may overload a floor by this share of one, which swaps can mend."""


@dataclass(frozen=True)
class RecombinationParameters:
    """The column pool, and the MILP that picks from it."""

    layouts: int = 30
    exchanges: int = 50
    steps: int = 200
    """The most steps of a round that are searched for exchanges."""
    pairs: int = 200_000
    """A step with more pairs of new and old places than this is passed over."""
    solves: int = 4
    nodes: int = 60
    seconds: float = 2.0
    """Only a safeguard: the limit on nodes ends a solve long before, and does so repeatably."""
    tiers: int = 30
    smoothing: float = 0.7
    """The weight of the old duals beside the new."""


@dataclass(frozen=True)
class DiveParameters:
    """The LP dive for stability."""

    places: int = 2500
    solves: int = 60
    staying_fares: float = 0.01
    spare_places: int = 4
    weight_noise: float = 0.5


@dataclass(frozen=True)
class ReplanningParameters:
    """The effort spent on moving few units."""

    more_passes: int = 2
    few_moves: int = 15
    """A plan with no more moves than this is not worth another pass."""
    move_fares: float = 10.0
    """In the greatest fare."""
    ashore_moves: int = 3
    """Losing its place counts as this many moves, so a unit rather swaps with another."""
    efforts: tuple[tuple[float, int], ...] = ((1.0, 12), (3.0, 12), (8.0, 30), (60.0, 200))
    """Ever larger regions, in units, and how many of each size to try."""
    optional_efforts: int = 2
    least_region_units: float = 5.0
    neighbour_m: float = 1.5
    must_load_odds: float = 0.05
    """Of displacing a must-load unit, beside an optional one."""
    unlike_odds: float = 0.2
    like_area_share: float = 0.9


STAGES = StageShares()
ANNEALING = AnnealingParameters()
ALLOCATION = AllocationParameters()
CONSTRUCTION = ConstructionParameters()
RUIN = RuinParameters()
RECREATE = RecreateParameters()
RECOMBINATION = RecombinationParameters()
DIVE = DiveParameters()
REPLANNING = ReplanningParameters()
