"""The default's quick forms, against sums over a fine grid of a Gaussian footprint."""
from itertools import product

import numpy as np
import pytest
from scipy.stats import norm

from device import evaluate

Z = norm.ppf((np.arange(4000) + 0.5) / 4000)
Z1, Z2 = np.meshgrid(Z[10::20], Z[10::20])
LINE = list(product(np.linspace(-1.13, 1.21, 41), [0.004, 0.03, 0.07, 0.11, 0.16, 0.25, 0.5, 30]))


def fract(x):
    return x - np.floor(x)


def from_whole(x):
    return np.abs(x - np.round(x))


def ramp(x):
    t = np.clip(0.5 + x / 0.4, 0, 1)
    return t * t * (3 - 2 * t)


def run(form, rows):
    return evaluate("footprint", [form], rows)[form][:, 0]


def footprint(a, b, deviation_a, deviation_b, correlation):
    across = correlation * Z1 + np.sqrt(1 - correlation ** 2) * Z2
    return a + deviation_a * Z1, b + deviation_b * across


@pytest.mark.parametrize("form, function, tolerance", [
    ("bl_edge_coverage(x.x, x.y)", lambda x: x > 0, 0.02),
    ("bl_ramp_coverage(x.x, x.y, 0.04)", ramp, 0.03),
    ("bl_linear_ramp(x.x, x.y)", lambda x: np.clip(x, 0, 1), 0.07),
    ("bl_sawtooth(x.x, x.y, 0.0)", lambda x: fract(x) - 0.5, 0.02),
    ("bl_square_wave(x.x, x.y).x", lambda x: fract(x) < 0.5, 0.025),
    ("bl_thin_lines(x.x, x.y, 0.02, 0.0, 1.0)", lambda x: from_whole(x) < 0.02, 0.025),
    ("bl_thin_lines(x.x, x.y, 0.13, 0.0, 1.0)", lambda x: from_whole(x) < 0.13, 0.04),
    ("bl_thin_lines(x.x, x.y, 0.1, 0.01, 1.0)", lambda x: ramp(0.2 - 2 * from_whole(x)), 0.05),
    ("bl_harmonic(x.x, x.y).x * bl_harmonic(x.x, x.y).y", lambda x: np.cos(2 * np.pi * x), 0.015),
    ("sin(6.0 * x.x) * bl_wave_fade(36.0 * x.y).x", lambda x: np.sin(6 * x), 0.05),
])
def test_means_along_a_line(form, function, tolerance):
    expected = [np.mean(function(x + deviation * Z)) for x, deviation in LINE]
    actual = run(form, [(x, deviation ** 2) for x, deviation in LINE])
    np.testing.assert_allclose(actual, expected, atol=tolerance)


def test_a_square_wave_with_no_footprint_keeps_the_side_of_its_jumps():
    xs = np.array([0, 0.5, -3, 2.5, 0.1, 0.6, 1e6])
    assert list(run("bl_square_wave(x.x, 0.0).x", xs[:, None])) == list(fract(xs) < 0.5)


def test_thin_lines_with_no_footprint_keep_the_side_of_their_jumps():
    xs = np.array([-0.125, 0.125, 2.875, -3.875, 0, 0.5, 1e6])
    actual = run("bl_thin_lines(x.x, 0.0, 0.125, 0.0, 1.0)", xs[:, None])
    np.testing.assert_allclose(actual, fract(xs + 0.125) < 0.25, atol=1e-6)


def test_the_beat_of_two_cosines():
    cases = list(product([0.02, 0.3], [-0.1, 0.45], [0.05, 0.2, 0.5], [0.1, 0.4], [-0.9, 0, 0.98]))
    expected = []
    for case in cases:
        u, v = (np.cos(2 * np.pi * x) for x in footprint(*case))
        expected.append(np.mean(u * v) - u.mean() * v.mean())
    actual = run("bl_beat(x.x, x.y, y.x, y.y)",
                 [(a, b, s * s + t * t, c * s * t) for a, b, s, t, c in cases])
    np.testing.assert_allclose(actual, expected, atol=0.015)


def test_the_covariance_of_square_waves_explains_most_of_what_independence_misses():
    cases = list(product([0.02, 0.2, 0.47], [-0.03, 0.3], [0.04, 0.1, 0.25], [-0.9, 0.6, 0.98]))
    expected = []
    for a, b, deviation, correlation in cases:
        u, v = (fract(x) < 0.5 for x in footprint(a, b, deviation, deviation, correlation))
        expected.append(np.mean(u & v) - u.mean() * v.mean())
    actual = run("bl_square_wave_covariance(x.x, x.y, y.xx, y.y)",
                 [(a, b, s * s, c * s * s) for a, b, s, c in cases])
    assert np.linalg.norm(actual - expected) < 0.15 * np.linalg.norm(expected)


def test_a_disc_no_larger_than_the_footprint():
    cases = list(product([0, 0.7, 2], [0, -1], [0.7, 4], [0.7, 1.5], [0, 0.6]))
    expected = [np.mean(np.hypot(*footprint(*case)) < 1) for case in cases]
    actual = run("bl_spot(x, y, z.x, 1.0).x",
                 [(a, b, s * s, t * t, c * s * t) for a, b, s, t, c in cases])
    np.testing.assert_allclose(actual, expected, atol=0.07)
