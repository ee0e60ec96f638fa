from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from shindocam.errors import InputError
from shindocam.streams.address import Address
from shindocam.streams.playback import playback_address, template_for

START = datetime(2024, 1, 1, 7, 10, 9, tzinfo=UTC)


@pytest.mark.parametrize(
    ("kind", "template", "path"),
    [
        (
            "hikvision",
            None,
            "/Streaming/tracks/301?starttime=20240101T161009Z&endtime=20240101T161109Z",
        ),
        (
            "dahua",
            None,
            "/cam/playback?channel=3&starttime=2024_01_01_16_10_09&endtime=2024_01_01_16_11_09",
        ),
        ("template", "/c{channel}/{start}?to={end:%H%M%S}", "/c3/1704093009?to=161109"),
    ],
)
def test_a_range_is_asked_for_in_the_recorders_own_time(kind, template, path):
    live, end = Address("nvr", 554, "/live", "me", "pw"), START + timedelta(minutes=1)
    asked = playback_address(
        live, template_for(kind, template), 3, START, end, ZoneInfo("Asia/Tokyo")
    )
    assert asked == Address("nvr", 554, path, "me", "pw")


@pytest.mark.parametrize(
    "template", [None, "/replay", "@other/{start}", "/{start.year}", "/{start:%n}", "/{start}\r\n"]
)
def test_a_template_is_a_path_with_known_fields(template):
    with pytest.raises(InputError, match="must be a path"):
        template_for("template", template)
