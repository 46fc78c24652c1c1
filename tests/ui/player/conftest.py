from tests.ui.printing.conftest import window  # noqa: F401
