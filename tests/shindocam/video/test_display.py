from fractions import Fraction

import av
import cv2
import numpy as np
import pytest

from shindocam.errors import InputError
from shindocam.profile import Camera
from shindocam.video.clip import Clip
from tests.support.exports import HEIGHT, WIDTH, codes, panning, play, scene, write


def looks_like(image, truth):
    return image.shape == truth.shape and np.corrcoef(image.ravel(), truth.ravel())[0, 1] > 0.97


@pytest.mark.parametrize(("turns", "readout"), [(1, (1, 0)), (2, (0, -1)), (3, (-1, 0))])
def test_a_picture_stored_turned_is_shown_upright(tmp_path, turns, readout):
    path = write(
        tmp_path / "a.mov",
        [np.rot90(scene(), -turns)] * 3,
        prepare=lambda stream: stream.set_display_rotation(90 * turns),
    )
    with Clip(path) as clip:
        frame = next(clip.frames())
    assert looks_like(frame.luma, scene())
    assert looks_like(frame.bgr[..., 1], scene())
    assert clip.picture.readout == readout


def test_a_mirrored_picture_is_not_turned_upside_down(tmp_path):
    path = write(
        tmp_path / "a.mov",
        [scene()[:, ::-1]] * 3,
        prepare=lambda stream: stream.set_display_rotation(0, hflip=True),
    )
    assert looks_like(play(path)[0][0].luma, scene())


def test_wide_pixels_are_made_square(tmp_path):
    def widen(stream):
        stream.codec_context.sample_aspect_ratio = Fraction(2)

    squeezed = cv2.resize(scene(), (WIDTH // 2, HEIGHT), interpolation=cv2.INTER_AREA)
    frames, _ = play(write(tmp_path / "a.mp4", [squeezed] * 3, prepare=widen))
    assert looks_like(frames[0].luma, scene())


@pytest.mark.parametrize(("codec", "pixels"), [("libx265", "yuv420p10le"), ("png", "rgb24")])
def test_other_pixel_formats_give_eight_bit_luma(tmp_path, codec, pixels):
    def choose(stream):
        stream.pix_fmt = pixels

    frames, _ = play(write(tmp_path / "a.mov", [scene()] * 3, codec=codec, prepare=choose))
    assert frames[0].luma.dtype == np.uint8
    assert looks_like(frames[0].luma, scene())


def test_a_change_of_resolution_keeps_the_first_size(tmp_path):
    larger = cv2.resize(scene(), (2 * WIDTH, 2 * HEIGHT))
    parts = [write(tmp_path / "a.h264", [image] * 10).read_bytes() for image in (scene(), larger)]
    (tmp_path / "joined.h264").write_bytes(b"".join(parts))
    frames, timeline = play(tmp_path / "joined.h264")
    assert len(frames) == 20
    assert looks_like(frames[-1].luma, scene())
    assert codes(timeline) == ["resolution_changed"]


@pytest.mark.parametrize("suffix", [".mp4", ".ts", ".mkv", ".h264"])
@pytest.mark.parametrize("first_row", [0, 1])
def test_interlaced_fields_are_frames_in_the_order_of_exposure(tmp_path, first_row, suffix):
    exposures = panning(40)
    woven = [later.copy() for later in exposures[1::2]]
    for picture, earlier in zip(woven, exposures[::2], strict=True):
        picture[first_row::2] = earlier[first_row::2]
    path = tmp_path / f"a{suffix}"
    with av.open(str(path), "w") as output:
        stream = output.add_stream("libx264", 25, {"flags": "+ildct"}, width=WIDTH, height=HEIGHT)
        stream.codec_context.field_order = (2, 3)[first_row]
        graph = av.filter.Graph()
        source = graph.add_buffer(
            width=WIDTH, height=HEIGHT, format="gray", time_base=Fraction(1, 25)
        )
        order = graph.add("setfield", ("tff", "bff")[first_row])
        graph.link_nodes(source, order, graph.add("buffersink")).configure()
        for index, picture in enumerate(woven):
            frame = av.VideoFrame.from_ndarray(picture, "gray")
            frame.pts = index
            graph.push(frame)
            output.mux(stream.encode(graph.pull()))
        output.mux(stream.encode())

    frames, timeline = play(path)

    assert all(map(looks_like, (frame.luma for frame in frames), exposures))
    assert [frame.index for frame in frames] == timeline.kept.tolist() == list(range(40))
    np.testing.assert_allclose(timeline.times_s, np.arange(40) / 50, atol=1e-6)


def test_a_crop_and_masks_count_in_the_whole_picture(tmp_path):
    camera = Camera(crop_px=(48, 16, 200, 64), masks_px=[(0, 0, 58, 20)])
    with Clip(write(tmp_path / "a.mp4", [scene()] * 3), camera) as clip:
        frame = next(clip.frames())
    assert looks_like(frame.luma, scene()[16:, 48:])
    assert frame.bgr.shape == (48, 48, 3)
    assert clip.corner_px == (48, 16)
    assert np.argwhere(clip.picture.usable == 0).max(axis=0).tolist() == [3, 9]
    assert looks_like(cv2.imdecode(np.frombuffer(clip.still_jpeg(), np.uint8), 0), scene())


def test_a_crop_outside_the_picture_names_the_field(tmp_path):
    with pytest.raises(InputError, match=r"camera\.crop_px .* 96 by 64"):
        Clip(write(tmp_path / "a.mp4", [scene()] * 3), Camera(crop_px=(960, 0, 1920, 540)))
