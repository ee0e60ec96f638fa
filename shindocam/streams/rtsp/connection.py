"""One connection to a camera, as a series of compressed packets."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress

import av
from av.container import InputContainer

from shindocam.errors import InputError
from shindocam.streams.address import Address
from shindocam.streams.decoding import DECODER_OPTIONS
from shindocam.streams.packets import Encoding, Kind, Packet, Sound
from shindocam.streams.rtsp.dialogue import Redirected
from shindocam.streams.rtsp.messages import not_rtsp
from shindocam.streams.rtsp.relay import Guard, Relay, connection_lost

MAX_REDIRECTS = 3
VIDEO_CODECS = ("h264", "hevc", "mjpeg", "mpeg4")
SOUND_CODECS = ("pcm_mulaw", "pcm_alaw", "pcm_s16be", "aac")

_OPTIONS = {
    "rtsp_transport": "tcp",
    "protocol_whitelist": "tcp",
    "allowed_media_types": "video+audio",
    # Probing would hold the first packets back and spoil their arrival times.
    "probesize": "32",
    "fpsprobesize": "0",
    # The stamps are mended later, with the wall clock to go by.
    "correct_ts_overflow": "0",
}


class Connection:
    def __init__(self, container: InputContainer, relay: Relay) -> None:
        self._container = container
        self._relay = relay
        videos = [s for s in container.streams.video if _codec(s) in VIDEO_CODECS]
        sounds = [s for s in container.streams.audio if _codec(s) in SOUND_CODECS]
        if not videos:
            raise InputError(
                "stream_codec_unsupported",
                "The stream holds no video that can be read; set the camera to H.264 or H.265.",
            )
        self._video, self._sounds = videos[0], sounds[:1]
        self.encoding = Encoding(
            _codec(self._video),
            self._video.codec_context.extradata or b"",
            Sound(_codec(sounds[0]), sounds[0].sample_rate, sounds[0].channels) if sounds else None,
        )

    @property
    def clock_offset_s(self) -> float | None:
        return self._relay.dialogue.clock_offset_s

    def packets(self) -> Iterator[Packet]:
        """Ends when the camera says goodbye or the caller stops, and raises if it breaks."""
        with suppress(av.FFmpegError):
            for packet in self._container.demux([self._video, *self._sounds]):
                if not packet.size:
                    continue
                kind = Kind.SOUND
                if packet.stream_index == self._video.index:
                    kind = Kind.KEYFRAME if packet.is_keyframe else Kind.FRAME
                    self._relay.saw_picture()
                stamp_s = math.nan if packet.pts is None else packet.pts * float(packet.time_base)
                yield Packet(kind, time.time(), stamp_s, bytes(packet))
        if not self._relay.finished:
            failure = self._relay.failure
            raise failure if isinstance(failure, InputError) else connection_lost()


@contextmanager
def connect(
    address: Address, guard: Guard | None = None, stopped: Callable[[], bool] = lambda: False
) -> Iterator[Connection]:
    """Start a stream. `guard` is asked about the address, and again about each redirect."""
    for _ in range(MAX_REDIRECTS + 1):
        with closing(Relay(address, guard, stopped)) as relay:
            container = _open(relay.url)
            if container is not None:
                with container:
                    yield Connection(container, relay)
                return
        if not isinstance(relay.failure, Redirected):
            raise relay.failure or (connection_lost() if relay.finished else not_rtsp())
        address = relay.failure.address
    raise InputError(
        "stream_redirect_loop", "The camera redirects without end; enter the stream's own address."
    )


def _open(url: str) -> InputContainer | None:
    try:
        return av.open(url, "r", "rtsp", DECODER_OPTIONS, _OPTIONS, metadata_errors="ignore")
    except av.FFmpegError:
        return None  # The relay knows why.


def _codec(stream: av.stream.Stream) -> str:
    return stream.codec_context.name if stream.codec_context else ""
