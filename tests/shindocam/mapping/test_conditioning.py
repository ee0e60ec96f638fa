import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from shindocam.mapping.conditioning import condition
from shindocam.mapping.observations import Bound
from shindocam.mapping.prior import expected_intensity
from shindocam.mapping.setting import Setting
from tests.support.maps import SOURCE, camera, network, table

HERE = (34.80, 135.56)
PRIOR_HERE = expected_intensity(SOURCE, *HERE)


def mapped(observed, source=SOURCE, at=HERE):
    found = condition(Setting(source), observed).at(*np.array([at]).T)
    return found.mean[0], found.variance[0] ** 0.5


def test_with_no_observation_the_map_is_the_prior():
    intensity, sigma = mapped(table([]))
    assert intensity == pytest.approx(PRIOR_HERE)
    assert 0.7 < sigma < 0.9


@pytest.mark.parametrize("source", [SOURCE, None])
@pytest.mark.parametrize("reading", [2.5, 4.5, 6.8])
def test_a_lone_camera_is_believed_even_against_the_prior(source, reading):
    assert mapped(table([camera(reading)]), source)[0] == pytest.approx(reading, abs=0.3)


def test_the_event_term_carries_far_from_the_stations():
    far = (35.9, 137.0)
    intensity, sigma = mapped(network(excess=1), at=far)
    assert intensity - expected_intensity(SOURCE, *far) > 0.5
    assert sigma > mapped(network(excess=1))[1] + 0.2


def test_a_reading_counts_by_its_variance():
    pulled = [mapped(network(extra=[camera(PRIOR_HERE + 0.7, sigma=s)]))[0] for s in (0.1, 0.4, 3)]
    assert pulled == sorted(pulled, reverse=True)
    assert pulled[2] == pytest.approx(mapped(network())[0], abs=0.01)


def test_cameras_in_one_building_count_about_as_one():
    one = mapped(network(extra=[camera(PRIOR_HERE + 0.7, sigma=0.1)]))[0]
    same = mapped(network(extra=[camera(PRIOR_HERE + 0.7, sigma=0.1)] * 20))[0]
    street = [camera(PRIOR_HERE + 0.7, lat=34.795 + n / 2000, sigma=0.1) for n in range(20)]
    # Only the cameras' own small errors average out.
    assert same == pytest.approx(one, abs=0.06)
    assert mapped(network(extra=street))[0] > same + 0.25


@pytest.mark.parametrize("side", [Bound.AT_MOST, Bound.AT_LEAST])
@pytest.mark.parametrize("limit", [-1.0, 0.0, 1.0])
def test_a_bound_gives_the_mean_of_the_truncated_normal(side, limit):
    prior, sigma = mapped(table([]))
    shared = sigma**2 - Setting(SOURCE).usual_covariance.private_variance
    spread = np.hypot(sigma, 0.2)
    edges = (limit / spread, np.inf) if side == Bound.AT_LEAST else (-np.inf, limit / spread)
    expected = prior + shared / spread * stats.truncnorm.mean(*edges)
    assert mapped(table([camera(prior + limit, bound=side)]))[0] == pytest.approx(
        expected, abs=0.01
    )


def test_many_loose_bounds_in_one_building_say_no_more_than_one():
    quiet = camera(PRIOR_HERE + 1, bound=Bound.AT_MOST)
    assert mapped(table([quiet] * 10))[0] == pytest.approx(mapped(table([quiet]))[0], abs=0.03)


def test_a_town_of_cameras_that_saw_nothing_brings_the_map_under_their_bound():
    town = [camera(3.5, lat=34.76 + n / 500, bound=Bound.AT_MOST) for n in range(40)]
    assert 2.2 < mapped(table(town))[0] < 3.5 < PRIOR_HERE - 1


@pytest.mark.parametrize(
    ("odd", "code"),
    [
        (camera(PRIOR_HERE + 2), "far_above_neighbours"),
        (camera(PRIOR_HERE - 2), "far_below_neighbours"),
        (camera(2.0, bound=Bound.AT_MOST), "still_among_shaken"),
        (camera(0.5, sigma=0, is_station=True), "far_below_neighbours"),
    ],
)
def test_a_wild_reading_is_set_aside_alone_and_with_a_reason(odd, code):
    field = condition(Setting(SOURCE), network(extra=[odd]))
    assert np.flatnonzero(field.set_aside).tolist() == [30]
    assert field.reason_set_aside(30).code == code
    assert mapped(field.observed)[0] == pytest.approx(mapped(network())[0], abs=0.01)


def test_a_building_cannot_vouch_for_itself():
    field = condition(Setting(SOURCE), network(extra=[camera(PRIOR_HERE + 2)] * 8))
    assert field.set_aside[30:].all()


def test_a_hard_hit_district_is_believed_when_several_buildings_agree():
    district = [camera(PRIOR_HERE + 1.5, lat=34.794 + n / 400) for n in range(6)]
    assert not condition(Setting(SOURCE), network(extra=district)).set_aside.any()
    assert mapped(network(extra=district))[0] > PRIOR_HERE + 1


@pytest.mark.parametrize(
    "odd",
    [camera(PRIOR_HERE + 2, vouched=True), camera(PRIOR_HERE + 1.3, sigma=0, is_station=True)],
)
def test_a_vouched_reading_and_a_merely_odd_station_stay(odd):
    assert not condition(Setting(SOURCE), network(extra=[odd])).set_aside.any()


def test_the_order_of_observations_does_not_matter():
    observed = network(extra=[camera(7), camera(4, lat=34.9, bound=Bound.AT_MOST)])
    shuffled = observed[np.random.default_rng(0).permutation(len(observed))]
    assert mapped(shuffled) == pytest.approx(mapped(observed), abs=1e-4)


_NEAR_OR_ANYWHERE = st.tuples(st.floats(34.8, 34.81), st.floats(135.5, 135.51)) | st.tuples(
    st.floats(-90, 90), st.floats(-180, 180)
)
_ROWS = st.builds(
    lambda place, **row: row | {"lat": place[0], "lon": place[1]},
    _NEAR_OR_ANYWHERE,
    intensity=st.floats(-8, 9),
    sigma=st.floats(0, 10),
    is_station=st.booleans(),
    bound=st.sampled_from(Bound),
    vouched=st.booleans(),
)


@given(st.lists(_ROWS, min_size=1, max_size=12), st.sampled_from([SOURCE, None]))
def test_any_observations_give_a_finite_map(rows, source):
    intensity, sigma = mapped(table(rows), source)
    assert -30 < intensity < 30
    assert 0 < sigma < 30
