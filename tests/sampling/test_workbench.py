"""Spectra, reference renders, adaptive refinement, animation and flicker, against numpy."""

import xml.dom.minidom

import numpy as np
import pytest
from PIL import Image

from drawing import FILTERS, PATTERNS, SAMPLES, centres, response, rms

WAVE = "0.5 + 0.25 * cos(2.5 * p.x)"
EDGE = "p.x + 0.37 * p.y < 17.3 ? 0.9 : 0.1"


def radial(studio, *words):
    figures = studio.figures("spectrum", *words)
    return np.array(figures["frequency"]), np.array(figures["power"])


def test_poisson_has_a_hole_where_random_is_white(studio):
    frequency, power = radial(studio, "--pattern", "poisson", "-o", "poisson.png")
    assert power[frequency < 0.5].max() < 0.2 and power.max() > 1.3
    assert np.allclose(radial(studio, "--pattern", "random")[1][3:], 1, atol=0.25)
    assert np.asarray(Image.open(studio.folder / "poisson.png")).std() > 30


@pytest.mark.parametrize("name", ["gaussian", "bspline"])
def test_a_round_filters_spectrum_is_its_response(studio, name):
    frequency, power = radial(studio, "--filter", name, "-o", "filter.svg")
    assert np.allclose(power, response(name, frequency)**2, atol=0.02)
    assert xml.dom.minidom.parse(str(studio.folder / "filter.svg")).getElementsByTagName("path")


def test_a_pictures_spectrum_peaks_at_its_wave(studio):
    x, y = centres(94, 61)
    wave = 128 + 100 * np.cos(2 * np.pi * (0.15 * x + 0.2 * y))
    Image.fromarray(wave.astype(np.uint8)).save(studio.folder / "wave.png")
    frequency, power = radial(studio, "wave.png")
    assert frequency[power.argmax()] == pytest.approx(0.25, abs=0.01)
    frequency, power = radial(studio, studio.shader(WAVE), "--size", "64x64")
    assert frequency[power.argmax()] == pytest.approx(2.5 / (2 * np.pi), abs=0.01)


@pytest.mark.parametrize("name", FILTERS)
def test_the_truth_follows_the_filter(studio, name):
    picture = studio.render(studio.shader(WAVE), "--truth", f"-fbandlimit-filter={name}")
    expected = 0.5 + 0.25 * response(name, 2.5 / (2 * np.pi)) * np.cos(2.5 * centres()[0])
    assert rms(picture[..., 0] - expected) < 0.002


def test_the_truth_blurs_the_named_uniform_alone(studio):
    shader = studio.shader("cos(3.0 * wheel.angle) + cos(9.0 * frame.time)",
                           "layout(binding = 0) uniform Wheel { float angle; } wheel;")
    picture = studio.render(shader, "--truth", "--truth-samples", 64, "--set", "angle=0.1",
                            "-fbandlimit-time=wheel.angle:1/2")
    assert np.allclose(picture, np.cos(0.3) * np.sin(0.75) / 0.75 + np.cos(3.6), atol=1e-3)


def test_a_regular_reference_is_the_mean_of_its_grid(studio):
    picture = studio.render(studio.shader(EDGE), "--reference", "-fbandlimit-pattern=regular",
                            "-fbandlimit-filter=box", "-fbandlimit-samples=4")
    x, y = centres()
    looks = [x + dx + 0.37 * (y + dy) < 17.3 for dx in (-0.25, 0.25) for dy in (-0.25, 0.25)]
    assert np.allclose(picture[..., 0], 0.1 + 0.8 * np.mean(looks, axis=0), atol=1e-6)


def test_a_random_reference_differs_between_pixels(studio):
    picture = studio.render(studio.shader(WAVE), "--reference", "-fbandlimit-pattern=random")
    assert picture[:, 5, 0].std() > 0.01


def recurse(x, y, size, depth):
    """A square's value and its added samples, one point at a time."""
    def shade(x, y):
        return 0.9 if x + 0.37 * y < 17.3 else 0.1

    value, added = 0, 0
    for dx in (-size / 2, size / 2):
        for dy in (-size / 2, size / 2):
            corner, centre = shade(x + dx, y + dy), shade(x, y)
            if depth and abs(corner - centre) / (corner + centre) > 0.2:
                part, more = recurse(x + dx / 2, y + dy / 2, size / 2, depth - 1)
                value, added = value + part / 4, added + 3 + more
            else:
                value += (corner + centre) / 8
    return value, added


def test_adaptive_rendering_is_the_recursion(studio):
    picture = studio.render(studio.shader(EDGE), "--adaptive", 0.2, "--depth", 2,
                            "-fbandlimit-filter=box", "--sample-map", "map.pfm", size="32x8")
    values, added = np.vectorize(recurse)(*centres(32, 8), 1, 2)
    assert np.allclose(picture[..., 0], values, atol=1e-5)
    assert np.allclose(5 * 13**studio.read("map.pfm")[..., 0], 5 + added, atol=1e-3)
    assert added.max() > 9


def test_adaptive_rendering_nears_the_truth_with_depth(studio):
    shader = studio.shader(EDGE)
    truth = studio.render(shader, "--truth", "--truth-samples", 512)
    coarse, fine = (rms((studio.render(shader, "--adaptive", 0.2, "--depth", depth) - truth)[2:-2])
                    for depth in (0, 3))
    assert fine < 0.002 and fine < coarse / 3


def test_frames_advance_the_time(studio):
    words = ["render", studio.shader("frame.time"), "--size", "8x8", "--time", 0, "--frames", 3,
             "--fps", 5]
    studio.run(*words, "-o", "film.png")
    studio.run(*words, "-o", "still-##.pfm")
    with Image.open(studio.folder / "film.png") as film:
        assert film.n_frames == 3
        for frame in range(3):
            film.seek(frame)
            assert film.getpixel((4, 4))[0] == 51 * frame and film.info["duration"] == 200
            assert np.allclose(studio.read(f"still-0{frame}.pfm"), frame / 5)


def test_flicker_is_the_change_of_the_error(studio):
    shader = studio.shader("0.5 + 0.5 * cos(2.5 * p.x + 400.0 * frame.time)")
    method = ["--size", "32x16", "--time", 0, "--no-timing", "--truth-samples", 256]
    figures = studio.figures("compare", shader, *method)
    phase, lost = 2.5 * centres()[0], 0.5 * (1 - response("gaussian", 2.5 / (2 * np.pi)))
    expected = lost * rms(np.cos(phase + 0.4) - np.cos(phase))
    assert figures["plain"]["flicker"] == pytest.approx(expected, rel=0.02)
    row = studio.figures("bench", shader, "--flicker", "--no-radeon", *method)["cases"][0]
    assert row["plain"]["flicker"] == figures["plain"]["flicker"]
    assert studio.figures("compare", studio.shader(WAVE), *method)["plain"]["flicker"] is None


WHEEL = SAMPLES / "sampling/wheel.frag"


@pytest.mark.parametrize("words, named", [
    (["spectrum", "--pattern", "blue"], PATTERNS),
    (["spectrum", "--filter", "lanczos"], FILTERS),
    (["spectrum"], ["--pattern", "--filter"]),
    (["spectrum", "missing.png"], ["missing.png"]),
    (["spectrum", "--pattern", "halton", "--samples", "5000"], ["1 to 1024"]),
    (["render", WHEEL, "--adaptive", "2"], ["0 to 1"]),
    (["render", WHEEL, "--adaptive", "0.1", "--depth", "1.5"], ["0 to 5"]),
    (["render", WHEEL, "--sample-map", "map.png"], ["--adaptive"]),
    (["render", WHEEL, "--reference", "--truth"], ["only one"]),
    (["render", WHEEL, "--frames", "2", "--fps", "0"], ["--fps"]),
])
def test_mistakes_name_what_is_valid(studio, words, named):
    message = studio.refuse(*words)
    assert all(name in message for name in named)
