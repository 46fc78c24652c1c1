"""Where the built app starts."""

import sys

from rostow_desktop.cli.main import main

sys.exit(main())
