"""The table and the probe against the grating equation, Bessel functions and direct transforms."""
import math
import re

import numpy as np
import pytest
from PIL import Image
from scipy.special import jv

from optics import FIXTURE, gain, orders, peak_near, probe, read_table, run, save_png, sine

SIZES = "--patch", "40um", "--height", "0.15um"


@pytest.mark.parametrize("period", [1.0, 1.6, 2.5, 1.5])  # the last does not divide the patch
def test_peaks_follow_the_grating_equation_and_bessel_functions(tmp_path, period):
    field = save_png(tmp_path / "sine.png", sine(period, 40, 1024))
    for nm in 450, 550, 650:
        for incidence in 0, 30:
            angles, values = probe(field, *SIZES, nm=nm, incidence=incidence)
            for m, expected in orders(period, nm, incidence).items():
                angle, value = peak_near(angles, values, expected)
                cosines = np.cos(np.radians([incidence, expected])).sum()
                bessel = jv(m, 2 * np.pi / (nm / 1000) * cosines * 0.075) ** 2
                assert abs(angle - expected) < 0.2
                assert value / gain(incidence, angle) == pytest.approx(bessel, rel=0.01)


def test_the_probe_covers_the_half_circle_in_fine_steps():
    angles, values = probe(FIXTURE, incidence=-60)
    assert (angles[0], angles[-1]) == (-90, 90) and np.diff(angles).max() <= 0.25
    assert np.isfinite(values).all() and values.min() >= 0


def test_trimming_is_reported_and_can_be_declined(tmp_path):
    field = save_png(tmp_path / "sine.png", sine(1.5, 40, 1024))
    assert "trimmed to whole periods" in run("diffraction", field, *SIZES).stdout
    assert "trimmed" not in run("diffraction", field, *SIZES, "--no-trim").stdout
    noise = np.random.default_rng(1).random((64, 256))
    lone_bump = 0.01 * noise + 0.9 * (abs(np.arange(256) - 128) < 20)
    for greys in sine(1.6, 40, 1024), sine(40, 40, 256), noise, lone_bump:
        assert "trimmed" not in run("diffraction", save_png(field, greys), *SIZES).stdout


def test_a_flat_field_is_a_mirror_at_every_wavelength(tmp_path):
    field = save_png(tmp_path / "flat.png", np.full((8, 8), 0.3))
    for nm in 400, 550, 700:
        angles, values = probe(field, *SIZES, nm=nm, incidence=40)
        assert values[angles == 40] == pytest.approx(gain(40, 40))
        assert values[abs(angles - 40) > 2].max() < 1e-9


def test_a_blaze_sends_light_where_its_facets_mirror_it(tmp_path):
    rising = save_png(tmp_path / "blazed.png", np.tile(np.arange(128) / 127, (2, 1)))
    angles, values = probe(rising, "--patch", "2um", "--height", "0.275um")
    assert angles[np.argmax(values)] == pytest.approx(orders(2, 550, 0)[-1], abs=0.05)
    assert values.max() > 0.95


def test_the_bound_gives_the_papers_figure(tmp_path):
    notes = run("diffraction", save_png(tmp_path / "sine.png", sine(1.6, 40, 400)), *SIZES).stdout
    assert "25 terms, error bound 8.8e-08" in notes


@pytest.mark.parametrize("shape, depth", [((48, 64), 0.15), ((53, 67), 0.15), ((45, 31), 0.6)])
def test_the_stored_series_matches_a_direct_transform(tmp_path, shape, depth):
    greys = np.random.default_rng(2).integers(0, 65536, shape) / 65535
    greys[0, :2] = 0, 1
    notes = run("diffraction", save_png(tmp_path / "rough.png", greys), "--patch", "2um",
                "--height", f"{depth}um", "--coherence", "2um", "-o", tmp_path / "t.ktx2").stdout
    bound, rounding = map(float, re.findall(r"\d\.\de-\d\d", notes))
    _, amplitude, terms = read_table(tmp_path / "t.ktx2")
    rows, reach = terms.shape[0], terms.shape[1] // 2
    assert amplitude == pytest.approx(depth / 2) and reach >= 10
    for kw in np.linspace(0, 4 * np.pi / 0.4, 7):
        direct = np.fft.fft2(np.exp(-1j * kw * depth * (greys - 0.5))) / greys.size
        series = terms @ [(-0.5j * kw * depth) ** n / math.factorial(n)
                          for n in range(1, terms.shape[2] + 1)]
        series[0, reach] += 1
        error = abs(series - direct[:rows, np.arange(-reach, reach + 1)]).max()
        assert error <= (bound if depth == 0.15 else bound + rounding)


def test_a_field_too_deep_is_refused_with_the_reason(tmp_path):
    field = save_png(tmp_path / "sine.png", sine(1.6, 40, 400))
    message = run("diffraction", field, "--patch", "40um", "--height", "2um", "-o",
                  tmp_path / "t.ktx2", ok=False).stderr
    assert "too deep" in message and "float32" in message and not (tmp_path / "t.ktx2").exists()


def test_the_plot_puts_each_colour_at_its_angle(tmp_path):
    field = save_png(tmp_path / "sine.png", sine(1.0, 4, 64))
    run("diffraction", field, "--patch", "4um", "--height", "0.1um", "--plot", tmp_path / "p.png")
    picture = np.array(Image.open(tmp_path / "p.png"))
    middle = len(picture) // 2
    for wavelength, channel in (0.45, 2), (0.53, 1), (0.62, 0):
        for side in -1, 1:
            assert picture[middle, middle + round(side * 256 * wavelength)].argmax() == channel
    assert picture[middle + 50, middle + 50].max() == 0


def test_version_1_still_reads():
    """Made from sine.txt with --patch 1.6um --height 0.15um --coherence 2um."""
    angles, values = probe(FIXTURE)
    seen, m = abs(angles) < 80, np.arange(-5, 6)[:, None]
    bessel = jv(m, 2 * np.pi / 0.55 * (1 + np.cos(np.radians(angles))) * 0.075) ** 2
    frequency = np.sin(np.radians(angles)) / 0.55 - m / 1.6
    window = np.exp(-2 * (np.pi * 2 / 4 * frequency) ** 2) ** 2
    expected = gain(0, angles) * (bessel * window).sum(axis=0)
    assert values[seen] == pytest.approx(expected[seen], rel=0.005)
