import pytest

from rostow_desktop.analysis.port_codes import port_codes
from rostow_desktop.model import Port, replace
from tests import builders as make


@pytest.mark.parametrize(
    ("ports", "codes"),
    [
        ([Port(name="Rotterdam", locode="NL RTM"), Port(name="St. Malo")], ["RTM", "STM"]),
        ([Port(name=name) for name in ("Kiel", "Oslo", "Kiel")], ["KIE1", "OSL", "KIE3"]),
        ([Port(name=name) for name in ("Port 1", "Port 12", "", "?")], ["P1", "P12", "3", "4"]),
    ],
)
def test_each_call_has_a_code_of_its_own(ports, codes):
    project = make.project()
    assert port_codes(replace(project, voyage=replace(project.voyage, ports=tuple(ports)))) == codes
