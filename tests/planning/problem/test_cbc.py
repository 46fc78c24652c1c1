import subprocess
import sys

COLLECTING_UNDER_THE_LOCK = """
import gc
from rostow_desktop.planning.problem.cbc import load_mip

mip = load_mip()
gc.disable()
mip.Model(solver_name=mip.CBC)
with mip.cbc.ffi._lock:
    print(gc.collect() > 0)
"""


def test_a_model_may_be_collected_while_another_function_is_being_bound():
    """In a process of its own, since only the first model to be deleted could hang."""
    command = [sys.executable, "-c", COLLECTING_UNDER_THE_LOCK]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True)
    assert done.stdout.split()[-1] == "True"
