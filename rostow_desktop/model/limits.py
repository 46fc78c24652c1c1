"""Sizes past which input is refused. Each is well above any real ship or voyage."""

MAX_FILE_BYTES = 100_000_000
MAX_NESTING = 20
MAX_VERTICES = 5_000
MAX_SURFACES = 200
MAX_AREAS = 2_000
MAX_COORDINATE_M = 2_000.0
MAX_DECK_BREADTH_M = 200.0
MAX_HEIGHT_M = 200.0
MAX_PORTS = 30
MAX_BOOKINGS = 20_000
MAX_UNITS = 250_000
MIN_VEHICLE_M = 0.3
MAX_VEHICLE_M = 150.0
MAX_VEHICLE_T = 5_000.0
MAX_GAP_M = 20.0
MAX_CELLS = 400_000
"""Places for one cargo size on the whole ship, and columns of the exact model."""
MAX_FIGURE = 1e9
"""Any other number: revenue, tonnes, moments."""
