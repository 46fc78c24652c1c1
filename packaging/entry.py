"""Where the built app starts."""

import os
import sys

from rostow_desktop.cli.main import main

# A windowed program on Windows has no standard streams.
for stream in ("stdout", "stderr"):
    if getattr(sys, stream) is None:
        setattr(sys, stream, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115

sys.exit(main())
