"""Sizes past which input is refused. Each is well above any real ship or voyage.

docs/limits.md lists them, and a test keeps that list true.
"""

MAX_FILE_BYTES = 100_000_000
MAX_JSON_VALUES = 6_000_000
MAX_NESTING = 20
MAX_VERTICES = 5_000
MAX_SHIP_VERTICES = 100_000
MAX_SURFACES = 200
MAX_AREAS = 2_000
MAX_SHIP_AREAS = 10_000
MAX_RAMPS = 500
MAX_COORDINATE_M = 2_000.0
MAX_DRAFT_COORDINATE_M = 1_000_000.0
"""A ship typed in millimetres still opens. Further out, the screen's coordinates overflow."""
MAX_DECK_LENGTH_M = 1_000.0
MAX_DECK_BREADTH_M = 200.0
MAX_FLOOR_M2 = 1_000_000
"""Length times breadth, over all surfaces: the planner's lattices cover those rectangles."""
MAX_HEIGHT_M = 200.0
MAX_BOOKLET_ROWS = 2_000
"""In one table of the stability booklet."""
MAX_TANKS = 300
MAX_FRAMES = 200
MAX_PORTS = 30
MAX_CARGO_TYPES = 1_000
MAX_BOOKINGS = 20_000
MAX_UNITS = 250_000
MAX_PLACEMENTS = 500_000
"""A unit counts once for each leg. A plan of this size still fits in a file."""
MAX_SURFACE_UNITS = 30_000
"""That could stand on one surface at a time. Their driving order is found all at once."""
MAX_STAGE_M = 5_000.0
MAX_STAGE_TURNS = 20
"""The length of a route on one surface, and the full circles that its bends add up to."""
MAX_ENTRIES = 100
"""In one list of tags, or of a panel's levels."""
MAX_TEXT = 5_000
"""Characters in one name or remark."""
MIN_VEHICLE_M = 0.3
MAX_VEHICLE_M = 150.0
MAX_VEHICLE_T = 5_000.0
MAX_GAP_M = 20.0
MAX_CELLS = 400_000
"""Places for one cargo size on the whole ship, and columns of the exact model."""
MAX_FIGURE = 1e9
"""Any other number: revenue, tonnes, moments."""

MAX_IMAGE_BYTES = 10_000_000
MAX_IMAGE_PIXELS = 40_000_000
MAX_IMAGE_SIDE = 30_000
MAX_SHIP_IMAGE_BYTES = 50_000_000
"""All decks together. In the file they grow by a third, and it still has to open."""
MAX_SHIP_IMAGE_PIXELS = 200_000_000
"""All decks together. A pixel takes four bytes of memory, however well it packs."""
TURNED_IMAGE_GROWTH = 1.5
"""Straightening a picture adds corners, so a stored one may be this much over the limits."""
