"""The Voyage page: ports, cargo types, bookings, rules and cargo lists."""
