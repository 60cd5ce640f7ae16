"""The default against the brute-force truth, on small pictures."""
import numpy as np
import pytest

QUICK = ("--truth-samples", 128, "--size", "120x80")
LINEAR = "-fbandlimit-output=hdr"


def cases(wb, source, *options, how=("--errors-only",)):
    found = wb.figures("bench", source, *QUICK, *how, *options)["cases"]
    return {case["name"]: case for case in found}


def mean_share(found):
    return np.exp(np.mean([np.log(case["share"]) for case in found.values() if case["aliased"]]))


@pytest.mark.parametrize("scene, time", [("plane", 0.4), ("sphere", 2.7)])
def test_benchmark_is_never_worse_and_beats_four_samples(wb, scene, time):
    """Highlights keep their energy, so they are held to the truth that does."""
    found = cases(wb, wb.samples / "bench", "--scene", scene, "--time", time, LINEAR)
    assert len(found) == 19
    for name, case in found.items():
        assert case["never_worse"] and case["bandlimited"]["nan_pixels"] == 0, name
        assert case["bandlimited"]["pattern"] < 0.004 + case["plain"]["pattern"], name
    assert mean_share(found) < 0.33  # the four-sample loop leaves 0.42


def test_the_benchmark_keeps_its_gain(wb):
    """By the published method. `badge` is left out, as its gain alone would hide a loss."""
    found = wb.figures("bench", wb.samples / "bench", "--no-timing", "--no-radeon")["cases"]
    gains = [case["wave_gain"] for case in found if case["aliased"] and case["name"] != "badge"]
    assert len(gains) == 16 and np.exp(np.mean(np.log(gains))) >= 4.1
    assert not any(case["bandlimited"]["wrong"] for case in found)


def test_more_idioms_are_never_worse(wb):
    found = cases(wb, wb.samples / "bench" / "idioms")
    for name, case in found.items():
        assert case["never_worse"] and case["bandlimited"]["nan_pixels"] == 0, name
    assert mean_share(found) < 0.25


def test_best_has_far_less_error_than_balanced_and_fast_has_more(wb):
    fast, balanced, best = (
        mean_share(cases(wb, wb.samples / "bench", "--only", "fire,marcher,parity,marble",
                         f"-fbandlimit-quality={quality}"))
        for quality in ("fast", "balanced", "best"))
    assert best < 0.6 * balanced and balanced < fast < 0.8


def test_another_style_gains_as_much(wb):
    how = "--no-timing", "--no-radeon"
    restyled = cases(wb, wb.samples / "bench" / "restyled", how=how)
    originals = cases(wb, wb.samples / "bench", "--only", ",".join(restyled), how=how)
    for name, case in restyled.items():
        assert case["wave_gain"] > 0.75 * originals[name]["wave_gain"], name


def test_idioms_from_the_wild_are_never_worse(wb, root):
    found = cases(wb, root / "tests" / "plan" / "shaders", "--scene", "quad")
    for name, case in found.items():
        assert case["never_worse"] and case["bandlimited"]["nan_pixels"] == 0, name
    assert mean_share(found) < 0.4


def test_a_highlight_on_bumps_stays_in_range(wb):
    found = wb.figures("bench", wb.samples / "bench", "--only", "color_circles", "--errors-only",
                       "--truth-samples", 64)["cases"][0]
    assert found["harmless"] and found["share"] < 0.42  # what the four-sample loop leaves
