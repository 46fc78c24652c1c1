"""The tools of the Ship page. Each is a small state machine; one gesture is one edit."""
