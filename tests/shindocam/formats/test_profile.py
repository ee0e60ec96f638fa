import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shindocam.errors import InputError
from shindocam.formats.profile import as_profile, check_profile, parse_profile, profile_toml
from shindocam.profile import Profile

TEXT = """\
# レジの上のカメラ
[camera]
hfov_deg =　80
masks_px = [[0, 0, 200, 30]]

[mount]
kind = "ceiling"
arm_m = 0.25

[[pendulum]]
color = "#d22828"
pivot_px = [194, 91]

[[pendulum]]
length_cm = 6.2

[floor]
corners_px = [[354, 229], [605, 229], [663, 410], [296, 410]]
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_a_profile_is_read_as_windows_saves_it(encoding):
    profile = parse_profile(TEXT.replace("\n", "\r\n").encode(encoding))
    assert (profile.camera.hfov_deg, profile.mount.arm_m) == (80, 0.25)
    assert profile.pendulum[0].pivot_px == (194, 91)


@pytest.mark.parametrize("text", [TEXT, "", "[[audio]]\n[[audio]]"])
def test_a_written_profile_reads_back_the_same(text):
    profile = parse_profile(text.encode())
    assert parse_profile(profile_toml(profile).encode()) == profile


def test_a_path_tables_and_nothing_all_give_a_profile(tmp_path):
    (tmp_path / "camera.toml").write_text("[mount]\narm_m = 0.3")
    assert as_profile(str(tmp_path / "camera.toml")) == as_profile({"mount": {"arm_m": 0.3}})
    assert as_profile(None) == Profile()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[mount]\nnatural_hertz = 7", '"natural_hertz" under mount; did you mean natural_hz?'),
        ("[target]\ncolour = '#28d228'", "did you mean color?"),
        ("[Camera]\nfps = 15", "did you mean camera?"),
        ("[camera]\narm_m = 0.2", "it belongs under mount"),
        ("fps = 15", "it belongs under camera"),
        ("[mount]\nxyz = 1", "the choices are kind, arm_m"),
        ("[mount]\narm_m = 25", "mount.arm_m is wrong: it should be less than or equal to 20"),
        ("[mount]\narm_m = nan", "mount.arm_m is wrong: it should be a finite number"),
        ("[camera]\nfps = inf", "camera.fps is wrong: it should be a finite number"),
        ("[camera]\nfps = true", "camera.fps is wrong: give a value"),
        ("[mount]\nkind = 'pole'", "'ceiling', 'wall' or 'rigid'"),
        ("[mount]\narm_m = 0,25", "line 2"),
        ("[pendulum]\nlength_cm = 9", "write [[pendulum]]"),
        ("mount = 3", "a table of keys"),
        ("[[pendulum]]\n[[pendulum]]\ncolor = 'red'", "pendulum[2].color is wrong: write a colour"),
        ("[camera]\ncrop_px = [960, 0, 960, 540]", "not a width and a height"),
        ("[camera]\ncrop_px = [0, 0, 960]", "the list is too short"),
        ("[floor]\ncorners_px = [[0, 0], [9, 0], [0, 9], [9, 9]]", "far left, far right, near"),
        ("[sliding]\nkinetic_friction = 0.4\nstatic_friction = 0.3", "below kinetic_friction"),
        ("[[audio]]\nhz_per_gal = 0", "audio[1].hz_per_gal"),
        ("[[audio]]\naxis = 'x'\n[[audio]]\naxis = 'x'", "two tones have the axis x"),
        ("[[audio]]\ncarrier_hz = 1000\n[[audio]]\ncarrier_hz = 1020", "carrier_hz must differ"),
        pytest.param("a = " + "[" * 5000, "not valid TOML", id="deep nesting"),
    ],
)
def test_a_mistake_is_named_with_its_remedy(text, said):
    with pytest.raises(InputError) as raised:
        parse_profile(text.encode())
    assert said in raised.value.message


def test_pixels_follow_a_crop():
    moved = parse_profile(TEXT.encode()).counted_from((100, 50))
    assert [weight.pivot_px for weight in moved.pendulum] == [(94, 41), None]
    assert moved.floor.corners_px[0] == (254, 179)


def survives(read, value):
    try:
        profile = read(value)
    except InputError as error:
        assert "\n" not in error.message
        assert len(error.message) < 400
    else:
        assert parse_profile(profile_toml(profile).encode()) == profile


@settings(max_examples=200)
@given(st.integers(0, len(TEXT)), st.integers(0, 9), st.binary(max_size=6))
def test_any_edit_gives_a_profile_or_one_line(at, removed, inserted):
    survives(parse_profile, TEXT.encode()[:at] + inserted + TEXT.encode()[at + removed :])


KEYS = st.sampled_from(["fps", "kind", "crop_px", "corners_px", "color", "axis"]) | st.text()
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(KEYS, inner, max_size=2),
    max_leaves=8,
)


@settings(max_examples=200)
@given(st.dictionaries(st.sampled_from(list(Profile.model_fields)), VALUES, max_size=2))
def test_any_tables_give_a_profile_or_one_line(tables):
    survives(check_profile, tables)
