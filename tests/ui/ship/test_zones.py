from rostow_desktop.drawing.signs import area_caption
from rostow_desktop.model import Item


def tick(officer, form, field, option=None):
    editor = officer.page.properties.forms[form].editors[field]
    (editor.boxes[option] if option else editor).click()


def test_a_deck_is_marked_for_dangerous_goods_in_its_form(officer):
    officer.click("upper", (40, 4))
    for field, option in (("weather_deck", None), ("fire_tight", None), ("dg_classes", "1.4S")):
        tick(officer, "deck", field, option)
    deck = officer.part(Item("deck", "upper"))
    assert (deck.weather_deck, deck.fire_tight, deck.dg_classes) == (True, True, ("1.4S",))


def test_a_weather_deck_is_drawn_as_a_zone_that_confines_nothing(officer):
    officer.key("w")
    officer.page.canvas.tool.form.editors["dg_classes"].boxes["3"].click()
    officer.drag("upper", (2, -8), (30, 8))
    assert (
        area_caption(officer.part(officer.editor.only)) == "weather-deck-1: weather deck; class 3"
    )
    assert officer.editor.project.rules.confine_tags == ()


def test_a_zones_name_follows_what_it_accepts_until_the_officer_names_it(officer):
    officer.key("z")
    officer.drag("upper", (2, -6), (14, 0))
    names = [officer.editor.only.id]
    for tag in ("reefer", "ev"):
        tick(officer, "area", "accepts", tag)
        names.append(officer.editor.only.id)
    assert names == ["ev-zone-1", "ev-reefer-zone-1", "reefer-zone-1"]
    officer.fill("area", id="plugs-1")
    tick(officer, "area", "accepts", "ev")
    assert officer.editor.only.id == "plugs-1"
