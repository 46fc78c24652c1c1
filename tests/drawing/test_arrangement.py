from itertools import combinations
from random import Random

import pytest
from PySide6.QtCore import QRectF, QSizeF

from rostow_desktop.drawing.arrangement import arrange
from rostow_desktop.drawing.view import extent


@pytest.mark.parametrize("seed", range(40))
def test_decks_fit_the_room_in_order_without_touching(seed):
    random = Random(seed)
    decks = [
        QRectF(random.uniform(0, 40), -10, random.uniform(20, 200), random.uniform(8, 32))
        for _ in range(random.randint(1, 14))
    ]
    room = QSizeF(random.uniform(500, 1800), random.uniform(350, 900))
    scale, places = arrange(decks, room, 20)
    laid = [deck.translated(place.origin) for deck, place in zip(decks, places, strict=True)]
    whole = extent(laid)
    assert whole.right() * scale <= room.width() + 1e-6
    assert -whole.top() * scale <= room.height() + 1e-6
    assert not any(one.intersects(other) for one, other in combinations(laid, 2))
    order = [(place.box.left(), -place.box.top()) for place in places]
    assert order == sorted(order)


def test_short_decks_go_beside_long_ones_when_that_shows_them_larger():
    decks = [QRectF(0, -10, 110, 20)] * 3 + [QRectF(45, -6, 40, 12)] * 2
    assert len({p.box.left() for p in arrange(decks, QSizeF(1000, 500), 29)[1]}) == 2
    assert len({p.box.left() for p in arrange(decks, QSizeF(1000, 1000), 29)[1]}) == 1
