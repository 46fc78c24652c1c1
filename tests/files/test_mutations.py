from tests.mutations import try_every_rule, try_plan, try_project


def test_a_project_with_slips_is_refused_or_is_printed_and_soundly_planned(qapp, tmp_path):
    assert {try_project(seed, tmp_path) for seed in range(30)} >= {"refused", "planned"}


def test_a_plan_with_slips_is_refused_or_is_checked_and_printed(qapp, tmp_path):
    assert {try_plan(seed, tmp_path) for seed in range(20)} == {"refused", "checked"}


def test_slips_in_a_booklet_in_goods_or_in_routes_are_refused_or_reported(qapp, tmp_path):
    assert {try_every_rule(seed, tmp_path) for seed in range(25)} >= {"refused", "printed"}
