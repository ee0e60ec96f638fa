import re
from pathlib import Path

import pytest

from shindocam.errors import InputError
from shindocam_store.settings import Settings, settings
from tests.support.service import environment_of, using


def test_lists_are_separated_by_commas():
    with using(environment_of(rtsp_networks="127.0.0.0/8, ::1")):
        assert [str(network) for network in settings().rtsp_networks] == ["127.0.0.0/8", "::1/128"]


@pytest.mark.parametrize(
    ("name", "value"), [("secret_key", "too-short"), ("footage_days", "nan"), ("lease_s", "inf")]
)
def test_a_wrong_setting_is_named_and_its_value_is_not_repeated(name, value):
    with using(environment_of(**{name: value})), pytest.raises(InputError) as error:
        settings()
    assert f"SHINDOCAM_{name.upper()}" in str(error.value)
    assert value not in str(error.value).split()


def test_a_deep_data_folder_still_gets_a_socket_path_that_fits(tmp_path):
    with using(environment_of(data=tmp_path / ("deep" * 40))):
        assert len(str(settings().broker_socket)) < 104


def test_the_manual_lists_every_setting():
    manual = (Path(__file__).parents[2] / "docs" / "operations.md").read_text()
    listed = {name.lower() for name in re.findall(r"`SHINDOCAM_(\w+)`", manual)}
    assert Settings.model_fields.keys() <= listed
