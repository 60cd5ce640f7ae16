"""Patterns, filters, the contrast test and the shutter, as compiled into shaders."""

import re

import numpy as np
import pytest

from drawing import FILTERS, PATTERNS, SAMPLES, centres, response, rms

WAVE = "0.5 + 0.25 * cos(2.5 * p.x)"
CIRCLES = SAMPLES / "bench/paper/circles.frag"
BADGE = SAMPLES / "bench/everyday/badge.frag"
WHEEL = SAMPLES / "sampling/wheel.frag"
SHUTTER = "-fbandlimit-time=frame.time:1/60"


def sampled(count, **flags):
    return ["-fbandlimit=sample", f"-fbandlimit-samples={count}",
            *(f"-fbandlimit-{name}={value}" for name, value in flags.items())]


@pytest.fixture(scope="module")
def circles_error(studio):
    size = "96x64"
    truth = studio.render(CIRCLES, "--truth", "--truth-samples", 512, size=size)
    known = {}

    def error(pattern, count):
        if (pattern, count) not in known:
            picture = studio.render(CIRCLES, *sampled(count, pattern=pattern), size=size)
            known[pattern, count] = rms(picture - truth)
        return known[pattern, count]
    return error


@pytest.mark.parametrize("pattern", PATTERNS)
def test_error_falls_with_the_count(circles_error, pattern):
    assert circles_error(pattern, 4) > circles_error(pattern, 16) > circles_error(pattern, 64)


@pytest.mark.parametrize("pattern", ["stratified", "poisson", "halton"])
def test_even_patterns_beat_random(circles_error, pattern):
    assert circles_error(pattern, 16) < circles_error("random", 16)


@pytest.mark.parametrize("count, pattern, name", [(7, "regular", "sinc"), (37, "rotated", "tent")])
def test_a_fixed_pattern_is_that_of_the_reference(studio, count, pattern, name):
    shader = studio.shader("0.5 + 0.25 * cos(4.0 * p.x + 3.0 * p.y + 200.0 * frame.time)")
    words = [*sampled(count, pattern=pattern, filter=name, sigma=0.7), SHUTTER]
    apart = studio.render(shader, *words) - studio.render(shader, "--reference", *words)
    assert rms(apart[2:, 2:]) < 1e-4  # in the shader, a coordinate is never moved below zero


@pytest.mark.parametrize("pattern", ["stratified", "halton"])
def test_every_pixel_keeps_the_strata(studio, pattern):
    shader = studio.shader("step(fract(p.x), 0.25)")
    picture = studio.render(shader, *sampled(16, pattern=pattern, filter="box"))
    assert np.mean(np.abs(picture - 0.25) < 1e-5) > 0.99


@pytest.mark.parametrize("name, pattern", zip(FILTERS, ["weighted", "poisson", "jittered",
                                                        "stratified", "random", "halton"]))
def test_samples_have_the_filters_response(studio, name, pattern):
    picture = studio.render(studio.shader(WAVE), *sampled(50, pattern=pattern, filter=name),
                            size="32x128")
    expected = 0.5 + 0.25 * response(name, 2.5 / (2 * np.pi)) * np.cos(2.5 * centres(32, 128)[0])
    assert rms((picture[..., 0] - expected).mean(axis=0)) < 0.01


def test_uneven_weights_leave_flat_areas_flat(studio):
    shader = studio.shader("p.x < 100.0 ? 0.3 : 0.9")
    assert np.allclose(studio.render(shader, *sampled(2, pattern="random", filter="sinc")), 0.3)


def test_randomness_follows_the_pixel_and_the_seed_alone(studio):
    shader = studio.shader(WAVE.replace("p.x", "p.x * frame.resolution.x / 32.0"))
    words = sampled(4, pattern="stratified")
    still = [studio.render(shader, *words, "--time", time) for time in (1, 2)]
    seeded = [studio.render(shader, *words, "-fbandlimit-seed=frame.time", "--time", time)
              for time in (1, 1, 2)]
    assert np.array_equal(*still) and still[0][:, 5, 0].std() > 0.01
    assert np.array_equal(*seeded[:2]) and rms(seeded[1] - seeded[2]) > 0.01


@pytest.mark.parametrize("pattern", ["quad", "stratified"])
def test_adaptive_sampling_has_the_error_of_fixed(studio, pattern):
    size = "480x320"
    truth = studio.render(BADGE, "--truth", "--truth-samples", 256, size=size)
    fixed, adaptive = (rms(studio.render(BADGE, *sampled(16, pattern=pattern, adaptive=threshold),
                                         size=size) - truth) for threshold in (0, 0.05))
    assert adaptive < 1.2 * fixed


def test_only_contrast_over_the_threshold_is_sampled(studio):
    shader = studio.shader("p.x < 8.3 ? 0.5 : p.x < 24.3 ? 0.55 : 0.9")
    row = studio.render(shader, *sampled(16, adaptive=0.1))[5, :, 0]
    assert row[8] == pytest.approx(0.55) and 0.7 < row[24] < 0.85


@pytest.mark.parametrize("target", ["hlsl", "essl"])
@pytest.mark.parametrize("grey, branches", [("", True), ("fwidth(sin(p.x)) + ", False)])
def test_no_derivative_is_under_the_adaptive_test(studio, target, grey, branches):
    """A few samples are unrolled, and more stay in a loop."""
    for count in 16, 64:
        text = studio.run(studio.shader(f"{grey}step(0.5, fract(0.1 * p.x))"),
                          *sampled(count, adaptive=0.1), f"--emit={target}", "-o", "-",
                          program="blslc")
        bodies = [found.group().partition("{")[2]
                  for found in re.finditer(r"^( +)(for|if) \(.*?^\1}", text, re.M | re.S)]
        assert bodies or not branches
        assert not any(re.search("dd[xy]|dFd[xy]|fwidth", body) for body in bodies)
    assert "for (" in text or not branches


@pytest.mark.parametrize("rule", ["auto", "gaussian", "sample"])
def test_a_slow_wave_keeps_its_amplitude_and_a_fast_one_is_grey(studio, rule):
    shader = studio.shader("0.5 + 0.5 * sin(wave.w * frame.time)",
                           "layout(binding = 0) uniform Wave { float w; } wave;")
    for w, time, expected in [(2, np.pi / 4, 1), (1200 * np.pi, 0.4004, 0.5)]:
        picture = studio.render(shader, SHUTTER, f"-fbandlimit={rule}", "--set", f"w={w}",
                                "--time", time)
        assert np.allclose(picture, expected, atol=0.02)


def test_the_wheel_is_the_average_over_the_shutter(studio):
    truth = studio.render(WHEEL, SHUTTER, "--truth", "--truth-samples", 256, size="480x320")
    assert rms(studio.render(WHEEL, SHUTTER, size="480x320") - truth) < 0.02


@pytest.mark.parametrize("flag, named", [
    ("pattern=blue", PATTERNS), ("filter=lanczos", FILTERS), ("samples=0", ["256"]),
    ("adaptive=2", ["0", "1"]), ("time=frame.time", ["UNIFORM:SHUTTER"]),
    ("time=clock:1/60", ["'clock'", "frame.time"]), ("seed=index", ["'index'", "frame.time"])])
def test_a_bad_value_names_the_valid_ones(studio, flag, named):
    message = studio.refuse(WHEEL, f"-fbandlimit-{flag}", "-o", "out.spv", program="blslc")
    assert all(name in message for name in named)
