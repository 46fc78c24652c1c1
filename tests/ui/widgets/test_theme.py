import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QWidget

from rostow_desktop.ui.widgets.theme import TickDelegate, apply_theme


def tick_list():
    made = QListWidget(frameShape=QListWidget.Shape.NoFrame)
    made.setItemDelegate(TickDelegate(made))
    QListWidgetItem("", made).setCheckState(Qt.CheckState.Unchecked)
    return made


@pytest.mark.parametrize("make", [QCheckBox, tick_list])
@pytest.mark.parametrize("themes", [("light", "dark"), ("dark", "light")])
def test_an_unticked_box_stands_out_after_a_change_of_theme(qtbot, make, themes):
    holder = QWidget()
    qtbot.addWidget(holder)
    apply_theme(themes[0])
    ticks = make()
    ticks.setParent(holder)
    ticks.resize(24, 20)
    holder.show()
    apply_theme(themes[1])
    qtbot.wait(1)
    picture = holder.grab().toImage()
    apply_theme("light")
    shades = [picture.pixelColor(x, y).lightness() for x in range(20) for y in range(20)]
    assert (shades[-1] < 128) == (themes[1] == "dark")
    assert max(shades) - min(shades) > 90
