"""The address at which a video recorder plays a past time range."""

import re
from dataclasses import replace
from datetime import datetime, tzinfo
from typing import Literal

from shindocam.errors import InputError
from shindocam.streams.address import PASSWORD_PLACEHOLDER, Address

PlaybackKind = Literal["hikvision", "dahua", "template"]

# Both makers read these as the recorder's local time, in spite of Hikvision's "Z".
_TEMPLATES = {
    "hikvision": "/Streaming/tracks/{channel}01"
    "?starttime={start:%Y%m%dT%H%M%SZ}&endtime={end:%Y%m%dT%H%M%SZ}",
    "dahua": "/cam/playback?channel={channel}"
    "&starttime={start:%Y_%m_%d_%H_%M_%S}&endtime={end:%Y_%m_%d_%H_%M_%S}",
}
_FIELD = re.compile(r"\{channel\}|\{(start|end)(?::((?:%[YymdHMS]|[^%{}])+))?\}")


def template_for(kind: PlaybackKind, template: str | None) -> str:
    """A path with `{channel}`, and `{start}` and `{end}` as Unix time or as `{start:%Y%m%d…}`."""
    if kind != "template":
        return _TEMPLATES[kind]
    text = template or ""
    rest = _FIELD.sub("", text).replace(PASSWORD_PLACEHOLDER, "")
    if not (text.startswith("/") and "{start" in text and text.isprintable()) or set("{}") & set(
        rest
    ):
        raise InputError(
            "playback_template_invalid",
            "The playback template must be a path such as "
            "/replay?from={start:%Y%m%d%H%M%S}&to={end:%Y%m%d%H%M%S}.",
        )
    return text


def playback_address(
    live: Address, template: str, channel: int, start: datetime, end: datetime, zone: tzinfo
) -> Address:
    def fill(field: re.Match[str]) -> str:
        name, layout = field.groups()
        if name is None:
            return str(channel)
        moment = (start if name == "start" else end).astimezone(zone)
        return moment.strftime(layout) if layout else str(int(moment.timestamp()))

    return replace(live, path=_FIELD.sub(fill, template))
