import pytest
from PySide6.QtCore import Qt

from rostow_desktop.ui.ship.new_ship import NewShipDialog


@pytest.fixture
def dialog(window):
    made = NewShipDialog(window)
    made.show()
    return made


def test_a_type_brings_its_usual_size_but_keeps_what_was_typed(dialog, officer, qtbot):
    officer.fill(dialog.form, breadth_m="24")
    for _ in range(2):
        qtbot.keyClick(dialog.form.editors["ship_type"], Qt.Key.Key_Down)
    values = dialog.form.values()
    assert (values["ship_type"], values["length_m"], values["breadth_m"]) == ("ferry", 90, 24)
    assert [ramp.id for ramp in dialog.project.ship.ramps] == ["stern-ramp", "bow-ramp"]


def test_a_size_that_the_type_cannot_take_keeps_the_dialog_open(dialog, officer):
    officer.fill(dialog.form, length_m="50")
    dialog.accept()
    assert dialog.isVisible()
    assert "120 to 260 m" in dialog.form.errors["length_m"].text()
