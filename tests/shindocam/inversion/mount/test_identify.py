from benchmarks.accuracy import cases, trials


def test_noisy_sweeps_do_not_turn_slow_shaking_into_a_ringing_at_the_frame_rate(tmp_path):
    # An 8.2 Hz mount of unknown frequency, under heavy compression at 25 frames a second.
    case = next(case for case in cases.earthquakes(2) if case.name == "ceiling-tape-14")
    assert abs(trials.run(case, tmp_path).error) < 0.3
