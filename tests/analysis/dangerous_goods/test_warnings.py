from rostow_desktop.analysis.project_warnings import warnings
from rostow_desktop.model import Goods, Item, replace
from tests import builders as b
from tests.dangerous_cargo import carrier, dangerous, goods, voyage


def said(project):
    return [problem.message for problem in warnings(project)]


def test_goods_declared_in_full_raise_no_warning():
    exempt = dangerous("B", Goods(limited_quantity=True), closed=None)
    assert said(voyage(dangerous("A", "3", closed=False), exempt)) == []


def test_what_is_assumed_is_told_and_leads_to_the_goods():
    [problem] = warnings(voyage(b.booking("A", dg_class="3")))
    assert problem.item == Item("goods", "A")
    assert problem.message == (
        "A is not fully declared, so Rostow assumes stowage category D, "
        "a flashpoint below 23 °C and an open unit"
    )


def test_codes_that_are_not_applied_are_named():
    [words] = said(voyage(dangerous("A", goods("8", codes=("SGG1", "SG36", "SG72", "SW2")))))
    assert "SG72 and SW2, which Rostow does not apply" in words and "SG36" not in words


def test_goods_that_may_not_sail_are_reported_before_planning():
    petrol = dangerous("B", goods("3", category="E"))
    mixed, crowded = said(voyage(dangerous("A", "3", "5.1"), petrol, passengers=400))
    assert "A may not sail" in mixed and "may not share a unit" in mixed
    assert "B may not sail" in crowded and "there are 400" in crowded


def test_a_ship_without_its_certificate_or_weather_deck_is_pointed_out():
    classes, weather = said(voyage(dangerous("A", goods("8", category="C")), vessel=b.ship()))
    assert "No deck or zone permits class 8" in classes and "weather deck" in weather


def test_a_weather_deck_under_another_deck_is_queried():
    hold, main, top = carrier().decks
    vessel = replace(carrier(), decks=(hold, replace(main, weather_deck=True), top))
    [words] = said(voyage(dangerous("A", "3"), vessel=vessel))
    assert words == "Main is marked as weather deck where Top lies over it"


def test_the_rule_is_never_off_in_silence():
    booking = dangerous("A", "3")
    [problem] = warnings(voyage(booking, passengers=None))
    assert "not checked" in problem.message and problem.item == Item("rules")
    assert said(voyage(replace(booking, count=0), passengers=None)) == []
