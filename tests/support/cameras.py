"""Cameras on loopback: a real RTSP server that plays clips, and a link that can be cut."""

import json
import subprocess
from pathlib import Path
from urllib.parse import quote

import av

from shindocam.streams.address import Address

USERNAME = "admin"
PASSWORD = "p#ss@w:rd/%41 s3cret"

_PAYLOADERS = {
    "h264": "h264parse ! rtph264pay pt=96",
    "hevc": "h265parse ! rtph265pay pt=96",
    "mjpeg": "jpegparse ! rtpjpegpay",
    "pcm_mulaw": "rtppcmupay",
    "pcm_alaw": "rtppcmapay",
    "aac": "aacparse ! rtpmp4gpay pt=97",
}


def _pipeline(clip):
    demuxer = "matroskademux" if clip.suffix == ".mkv" else "qtdemux"
    branches = [f'filesrc location="{clip}" ! {demuxer} name=clip']
    with av.open(clip) as container:
        for index, stream in enumerate([*container.streams.video, *container.streams.audio]):
            payloader = _PAYLOADERS[stream.codec_context.name]
            branches.append(f"clip.{stream.type}_0 ! queue ! {payloader} name=pay{index}")
    return " ".join(branches)


class CameraServer:
    """Plays each clip at its path, from the start for each viewer unless `shared`."""

    def __init__(self, clips, *, shared=False):
        self._pipelines = {path: _pipeline(Path(clip)) for path, clip in clips.items()}
        self._shared = shared
        self.port = 0

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        """After `kill`, it comes back on the same port."""
        self._process = subprocess.Popen(
            ["/usr/bin/python3", "-I", Path(__file__).with_name("rtsp_server.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        settings = {"port": self.port, "pipelines": self._pipelines, "shared": self._shared}
        settings |= {"username": USERNAME, "password": PASSWORD}
        print(json.dumps(settings), file=self._process.stdin, flush=True)
        self.port = int(self._process.stdout.readline())

    def kill(self):
        with self._process:
            self._process.kill()

    def address(self, path):
        return Address("127.0.0.1", self.port, path, USERNAME, PASSWORD)

    def url(self, path):
        """With the credentials, percent-encoded."""
        return f"rtsp://{USERNAME}:{quote(PASSWORD, safe='')}@127.0.0.1:{self.port}{path}"
