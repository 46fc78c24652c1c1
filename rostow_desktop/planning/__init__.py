"""Making a plan: cells, the MILP, the search and its worker processes."""

WORKER_FLAG = "--planning-worker"
"""Makes the command a worker process; a frozen app has no other way to start one."""
