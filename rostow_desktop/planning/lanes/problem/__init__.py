"""The voyage as the lane planner sees it, and its solutions."""
