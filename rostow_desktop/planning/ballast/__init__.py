"""The planner's view of stability: its limits as linear rows, and the ballast that meets them."""
