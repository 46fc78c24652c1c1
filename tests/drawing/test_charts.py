import pytest
from PySide6.QtGui import QImage

from rostow_desktop.drawing.charts import BLUE, Box, BoxPlot, Captions, png, ticks


@pytest.mark.parametrize(
    ("low", "high", "marks"),
    [
        (3, 22, [0, 5, 10, 15, 20, 25]),
        (-2900, 1800, [-3000, -2000, -1000, 0, 1000, 2000]),
        (0, 0, [0, 0.2, 0.4, 0.6, 0.8, 1]),
    ],
)
def test_a_scale_has_round_numbers_and_zero(low, high, marks):
    assert ticks(low, high) == pytest.approx(marks)


def test_the_median_is_drawn_in_proportion(qapp):
    def median_x(median):
        box = Box("Row", "", (0, 10), (median, median, median), (0, 10))
        image = QImage.fromData(png(BoxPlot(Captions("", "", "", ""), [box], str)))
        y = 2 * 140  # Near the foot of the box, below the whiskers' ends.
        return min(x for x in range(image.width()) if image.pixelColor(x, y) == BLUE)

    low, middle, high = map(median_x, (0, 2.5, 10))
    assert (middle - low) / (high - low) == pytest.approx(0.25, abs=0.01)
