"""The real GLSL, drawn on Vulkan, against the same optics as the probe."""
import shutil
import subprocess
import sys

import numpy as np
import pytest
from scipy.ndimage import binary_erosion
from scipy.special import jv

from optics import (BIN, FIXTURE, HERE, SAMPLES, gain, orders, peak_near, probe, render, run,
                    save_png, sine)

COLUMNS = 3600
ANGLES = (np.arange(COLUMNS) + 0.5) * 180 / COLUMNS - 90
ROWS = [(nm, incidence) for incidence in (0, 30) for nm in (450, 550, 650)]
PLAIN = "--plain"


def table_of(folder, greys, patch, height=0.15, coherence=65):
    run("diffraction", save_png(folder / "h.png", greys), "--patch", f"{patch}um", "--height",
        f"{height}um", "--coherence", f"{coherence}um", "-o", folder / "t.ktx2")
    return folder / "t.ktx2"


def cuts(folder, table):
    return render(HERE / "cut.frag", folder, PLAIN, "--scene", "quad", "--size", f"{COLUMNS}x6",
                  "--texture", f"table={table}")


def hemisphere(folder, table, material, size, reach, *options):
    return render(HERE / "hemisphere.frag", folder, f"-DMATERIAL={material}", "--scene", "quad",
                  "--size", f"{size}x{size}", "--set", f"reach={reach}", "--texture",
                  f"table={table}", *options)


def rms(a, b):
    return np.sqrt(np.mean((a - b) ** 2))


@pytest.mark.parametrize("period", [1.0, 1.6, 2.0])
def test_peaks_follow_the_grating_equation_and_bessel_functions(tmp_path, period):
    picture = cuts(tmp_path, table_of(tmp_path, sine(period, 8, 256), 8, coherence=32))
    for row, (nm, incidence) in zip(picture, ROWS):
        for m, expected in orders(period, nm, incidence).items():
            angle, value = peak_near(ANGLES, row[:, 0], expected)
            cosines = np.cos(np.radians([incidence, expected])).sum()
            bessel = jv(m, 2 * np.pi / (nm / 1000) * cosines * 0.075) ** 2
            assert abs(angle - expected) < 0.2
            assert value / gain(incidence, angle) == pytest.approx(bessel, rel=0.015)


def test_the_periodic_form_is_the_transform_of_five_patches(tmp_path):
    x = (np.arange(5 * 256) + 0.5) / 256 * 1.6 - 0.8
    heights = 0.075 * np.cos(2 * np.pi * x / 1.6)
    seen = abs(ANGLES) < 80
    for row, (nm, incidence) in zip(cuts(tmp_path, FIXTURE), ROWS):
        i, r, k = np.radians(incidence), np.radians(ANGLES[seen, None][::4]), 2000 * np.pi / nm
        wave = np.exp(-1j * k * ((np.sin(r) - np.sin(i)) * x + (np.cos(r) + np.cos(i)) * heights))
        assert row[seen, 2] == pytest.approx(gain(incidence, ANGLES[seen]), rel=2e-3)
        assert (row[:, 1] / row[:, 2])[seen][::4] == pytest.approx(abs(wave.mean(1)) ** 2, abs=5e-3)


def test_the_deepest_field_is_drawn_right(tmp_path):
    table = table_of(tmp_path, sine(4, 4, 256), 4, height=0.6, coherence=12)
    seen = abs(ANGLES) < 75
    drawn = cuts(tmp_path, table)[0, seen, 0]
    m = np.arange(-25, 26)[:, None]
    bessel = jv(m, 2 * np.pi / 0.45 * (1 + np.cos(np.radians(ANGLES))) * 0.3) ** 2
    window = np.exp(-(2 * np.pi * 3 / 0.55 * (np.sin(np.radians(ANGLES)) - m * 0.45 / 4)) ** 2)
    assert drawn == pytest.approx((gain(0, ANGLES) * (bessel * window).sum(0))[seen], abs=1e-3)
    assert drawn == pytest.approx(np.interp(ANGLES, *probe(table, nm=450))[seen], abs=1e-3)


@pytest.mark.parametrize("material", ["FAST", "FULL"])
def test_a_flat_field_is_a_colourless_mirror(tmp_path, material):
    table = table_of(tmp_path, np.zeros((4, 4)), 10, coherence=8)
    for reach in 0.1, 0.7:  # the highlight resolved, and smaller than a pixel
        picture = hemisphere(tmp_path, table, material, 17, reach)
        assert np.ptp(picture, axis=2).max() < 2e-3 * picture.max()
        assert picture[8, 8, 0] == picture[..., 0].max() and picture[0, 0].max() < 1e-3
        window = 0.55 / (2 * np.sqrt(2) * np.pi * 2)
        energy = picture[..., 1].sum() * (2 * reach / 17) ** 2
        assert energy == pytest.approx(2 * np.pi * window ** 2, rel=0.04)


@pytest.fixture(scope="module")
def rough(tmp_path_factory):
    """Lopsided along both axes, so that a mirrored or turned lookup shows."""
    y, x = np.mgrid[:48, :64]
    greys = 0.6 * ((x / 16 + y / 48) % 1) + 0.4 * np.random.default_rng(3).random((48, 64)) ** 4
    return table_of(tmp_path_factory.mktemp("rough"), greys, 4, height=0.3, coherence=20)


@pytest.mark.parametrize("size", [24, 48])
def test_the_fast_path_matches_the_full_evaluation(tmp_path, rough, size):
    full = hemisphere(tmp_path, rough, "FULL", size, 0.7)
    for options in [], ["-DBL_DIFFRACTION_ANISOTROPIC"]:
        fast = hemisphere(tmp_path, rough, "FAST", size, 0.7, *options)
        assert rms(fast, full) < 0.15 * rms(full, 0)
        assert fast.sum((0, 1)) == pytest.approx(full.sum((0, 1)), rel=0.05)


@pytest.mark.parametrize("material", ["FAST", "FULL", "PERIODIC"])
def test_a_spectrum_runs_from_blue_to_red(tmp_path, material):
    table = table_of(tmp_path, sine(1, 2, 32), 2, height=0.1, coherence=30)
    row = hemisphere(tmp_path, table, material, 71, 0.71)[35]
    assert [row[35 + step].argmax() for step in (23, 27, 31)] == [2, 1, 0]  # 460, 540 and 620 nm
    assert row[35 + 10].max() < 0.02 * row[35 + 27].max()


def test_every_form_compiles_to_every_target():
    fetches = {"glsl": "texelFetch", "essl": "texelFetch", "hlsl": ".Load", "msl": ".read"}
    for target, word in fetches.items():
        done = run(HERE / "hemisphere.frag", "-O", "-DMATERIAL=FAST+FULL+PERIODIC",
                   f"--emit={target}", "-o", "-", program="blslc")
        assert word in done.stdout and not done.stderr


def test_the_compiler_does_not_filter_the_material_again(tmp_path, rough):
    ours = hemisphere(tmp_path, rough, "FAST", 24, 0.7)
    assert ours == pytest.approx(hemisphere(tmp_path, rough, "FAST", 24, 0.7, PLAIN), abs=1e-5)
    for sample, lookups in ("disc", 5), ("scales", 13):  # the second has a pattern to filter
        code = run(SAMPLES / f"{sample}.frag", "-O", "-S", "-o", "-", program="blslc").stdout
        assert code.count("OpImageSample") == lookups


def test_filtering_at_least_halves_the_error_on_the_disc(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    samples = shutil.copytree(SAMPLES, tmp_path / "s", ignore=shutil.ignore_patterns("generated"))
    subprocess.run([sys.executable, samples / "generate.py", "--bandlimit", BIN / "bandlimit"],
                   check=True)
    disc = samples / "disc.frag", tmp_path, "--size", "150x100"
    truth = render(*disc, "-DUNFILTERED", "--truth", "--truth-samples", 64).clip(0, 1)
    plain, ours = render(*disc, "-DUNFILTERED", PLAIN).clip(0, 1), render(*disc).clip(0, 1)
    inside = binary_erosion(plain[..., 0] > 0, iterations=2)
    assert inside.mean() > 0.25
    assert rms(ours[inside], truth[inside]) <= 0.5 * rms(plain[inside], truth[inside])


def test_a_damaged_table_is_not_drawn(tmp_path):
    (tmp_path / "t.ktx2").write_bytes(FIXTURE.read_bytes()[:-1] + b"!")
    done = run("render", HERE / "cut.frag", PLAIN, "--texture", f"table={tmp_path / 't.ktx2'}",
               "-o", tmp_path / "p.png", ok=False)
    assert "damaged table" in done.stderr
