import pytest

from rostow_desktop.model import replace
from tests.example_plans import planned
from tests.ui.driving import settle


@pytest.fixture
def window(make_window, qtbot):
    """The real window on island-hops, with a plan."""
    stowage = planned("island-hops")
    made = make_window(replace(stowage.project, plan=stowage.plan))
    made.show_page(made.plan_page)
    settle(qtbot, made.document)
    return made
