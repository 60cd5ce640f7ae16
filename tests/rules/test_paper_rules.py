"""The per-operation rules, end to end: each row of a picture draws one expression of the pixel's
position, and is compared with a brute-force convolution of the same expression."""
import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
WIDTH = 64
CENTRES = np.arange(WIDTH) + 0.5
SHADER = """#version 450
layout(location = 0) out vec4 colour;
{helpers}
void main() {{
    float x = gl_FragCoord.x, y = gl_FragCoord.y, t = 0.31 * x - 9.4, value = 0.0;
    int row = int(y);
{rows}
    colour = vec4(vec3(value), 1.0);
}}
"""
OFFSETS = (np.arange(4000) + 0.5) / 400 - 5  # in sigmas
KERNELS = {"gaussian": np.exp(-OFFSETS ** 2 / 2),
           "box": 1.0 * (np.abs(OFFSETS) < np.sqrt(3)),
           "tent": np.maximum(np.sqrt(6) - np.abs(OFFSETS), 0)}


def bandlimit(*arguments):
    command = [Path(os.environ["BANDLIMIT_BUILD"]) / "bin" / "bandlimit", *arguments]
    # Most of the time would go to lavapipe optimizing shaders that draw a few pixels.
    run = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False,
                         env={**os.environ, "GALLIVM_PERF": "nopt"})
    assert run.returncode == 0 and "warning" not in run.stderr, run.stderr
    return run.stdout


@pytest.fixture(name="draw")
def fixture_draw(tmp_path):
    def draw(expressions, *flags, helpers=""):
        rows = "\n".join(f"    if (row == {i}) value = {e};" for i, e in enumerate(expressions))
        shader, picture = tmp_path / "rows.frag", tmp_path / "rows.pfm"
        shader.write_text(SHADER.format(helpers=helpers, rows=rows))
        height = len(expressions)
        bandlimit("render", shader, "--scene", "quad", "--size", f"{WIDTH}x{height}", "-o", picture,
                  *flags)
        pixels = np.frombuffer(picture.read_bytes()[-12 * WIDTH * height:], "<f4")
        return dict(zip(expressions, pixels.reshape(height, WIDTH, 3)[::-1, :, 0]))
    return draw


def convolved(function, kernel="gaussian"):
    """Of a function of t."""
    t = 0.31 * (CENTRES[:, None] + 0.5 * OFFSETS) - 9.4
    return np.average(function(t), axis=1, weights=KERNELS[kernel])


def assert_rows(rows, expected, tolerance):
    errors = {e: float(np.abs(rows[e] - values).max()) for e, values in expected.items()}
    assert not {e: error for e, error in errors.items() if not error <= tolerance}


# A sum or separable product of closed forms of an affine map is exact, and so are the idioms that
# the rules look through.
EXACT = {
    "sin(7.0 * t)": lambda t: np.sin(7 * t),
    "0.1 * t * t - abs(t)": lambda t: 0.1 * t * t - np.abs(t),
    "fract(t)": lambda t: t % 1,
    "t - floor(t)": lambda t: t % 1,
    "ceil(t) + mod(t, 2.5)": lambda t: np.ceil(t) + t % 2.5,
    "t < 0.2 ? 0.3 : 0.9": lambda t: np.where(t < 0.2, 0.3, 0.9),
    "clamp(3.0 * t, -1.0, 0.5)": lambda t: np.clip(3 * t, -1, 0.5),
    "max(t, -0.5 * t)": lambda t: np.maximum(t, -0.5 * t),
    "step(0.3, fract(t))": lambda t: t % 1 >= 0.3,
    "float(1.0 - mod(t, 3.0) > -0.2)": lambda t: 1 - t % 3 > -0.2,
    "float(t > -0.1 && t < 0.1)": lambda t: np.abs(t) < 0.1,
    "t < 0.0 ? 0.2 : t < 0.15 ? 1.0 : t < 0.3 ? 0.0 : 0.6":
        lambda t: np.select([t < 0, t < 0.15, t < 0.3], [0.2, 1, 0], 0.6),
}


@pytest.mark.parametrize("kernel", KERNELS)
def test_closed_forms_match_the_convolution(draw, kernel):
    rows = draw(EXACT, f"-fbandlimit={kernel}")
    assert_rows(rows, {e: convolved(f, kernel) for e, f in EXACT.items()}, 4e-3)


def test_values_that_are_not_one_lump(draw):
    functions = {
        "mod(floor(0.3 * t), 2.0)": lambda t: np.floor(0.3 * t) % 2,
        "float(floor(0.3 * t) < 1.0)": lambda t: np.floor(0.3 * t) < 1,
        "float(floor(0.3 * t) == 1.0)": lambda t: np.floor(0.3 * t) == 1,
        "float(max(t, 0.0) > 0.0)": lambda t: t > 0,
        "float(abs(fract(0.2 * t) - 0.5) < 0.3)": lambda t: np.abs(0.2 * t % 1 - 0.5) < 0.3,
    }
    rows = draw(functions, "-fbandlimit=gaussian")
    assert_rows(rows, {e: convolved(f) for e, f in functions.items()}, 0.12)


def test_variance_adapts_where_dorns_does_not(draw):
    chirp, doubled = "sin(0.3 * t * t)", "sin(3.0 * t + 3.0 * (t + 1.0))"
    adaptive, dorn = (draw([chirp, doubled], f"-fbandlimit={r}") for r in ("gaussian", "dorn"))
    truth = {chirp: convolved(lambda t: np.sin(0.3 * t * t)),
             doubled: convolved(lambda t: np.sin(6 * t + 3))}
    assert_rows(adaptive, truth, 0.01)
    # Dorn's sigmas add as the values do, and multiply as they do, whatever the frequency.
    t, sigma = 0.31 * CENTRES - 9.4, 0.31 * 0.5
    assert_rows(dorn, {doubled: truth[doubled],
                       chirp: np.sin(0.3 * t * t) * np.exp(-(0.3 * sigma ** 2) ** 2 / 2)}, 1e-3)


@pytest.mark.parametrize("correlation, variance", [("zero", 1 + 4 + 4 + 4), ("sampled", 1),
                                                   ("affine", 1)])
def test_correlation(draw, correlation, variance):
    wave = "sin((2.0 * x + 2.0 * y) - (x + 2.0 * y))"
    rows = draw([wave], "-fbandlimit=gaussian", f"-fbandlimit-correlation={correlation}")
    assert_rows(rows, {wave: np.sin(CENTRES) * np.exp(-variance * 0.25 / 2)}, 0.02)


def test_dorn_gives_a_whole_number_no_width_from_the_other_side_of_a_choice(draw):
    value = "fract(x < 32.0 ? clamp(floor(0.02 * x), -9.1, 9.1) : 0.0917 * x)"
    assert np.abs(draw([value], "-fbandlimit=dorn")[value][2:28]).max() < 1e-3


@pytest.mark.parametrize("rule", ["gaussian", "dorn", "box", "tent"])
def test_results_stay_in_range_and_no_nan_leaks(draw, rule):
    unit = ["pow(max(sin(9.0 * t), 0.0), 50.0)", "exp(-40.0 * t * t)",
            "sin(5.0 * t) * sin(5.0 * t)", "t > 0.0 ? sqrt(0.09 * t) : 0.5",
            "t > 0.0 && log(t) < 1.0 ? 1.0 : 0.0", "min(1.0 / abs(t + 0.255), 1.0)",
            "abs(t) < 1.0 ? acos(t) / 3.2 : 0.0"]
    for expression, row in draw(unit, f"-fbandlimit={rule}").items():
        assert ((row >= -1e-6) & (row <= 1 + 1e-6)).all() and np.ptp(row) > 0.05, expression


def test_what_has_no_closed_form_is_evaluated_exactly(draw):
    helpers = """float walk(float t) {
        for (int i = 0; i < 40 && t > 0.4; i++) t = 0.7 * t - 0.2;
        return t;
    }"""
    expressions = ["walk(t)", "float((int(3.0 * abs(t)) * 5) & 7)"]
    plain = draw(expressions, "--plain", helpers=helpers)
    assert_rows(draw(expressions, "-fbandlimit=gaussian", helpers=helpers), plain, 1e-5)


def test_samples_are_drawn_from_an_operands_moments(draw):
    helpers = """#pragma bandlimit(sample)
    float cube(float a) { return a * a * a; }"""
    expression = "cube(sin(9.0 * t))"
    rows = draw([expression], "-fbandlimit=gaussian", "-fbandlimit-samples=256", helpers=helpers)
    mean = convolved(lambda t: np.sin(9 * t))
    variance = convolved(lambda t: np.sin(9 * t) ** 2) - mean ** 2
    assert_rows(rows, {expression: mean ** 3 + 3 * mean * variance}, 0.04)


def test_closed_forms_alone_reach_the_papers_figures():
    # A truth of fewer samples has noise of its own, which only raises the shares.
    report = json.loads(bandlimit("bench", "--json", "--errors-only",
                                  "--truth-samples", "128", "-fbandlimit=gaussian",
                                  "--only", "checkerboard,circles,fire,quadratic_sine,zigzag"))
    shares = [case["share"] for case in report["cases"]]
    assert len(shares) == 6
    assert max(shares) <= 0.75 and np.exp(np.mean(np.log(shares))) <= 0.42, shares
