"""`python -m rostow_desktop`."""

import sys

from rostow_desktop.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
