"""What is true of a plan. Nothing here knows how the plan was made."""
