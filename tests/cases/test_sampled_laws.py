"""Samples keep an area's mean: they neither beat with a pattern, nor miss it, nor outshine it."""
import numpy as np
import pytest

QUAD = ("--scene", "quad", "--size", "64x48")
PLANE = ("--scene", "plane", "--size", "70x46")
UNIFORMS = "layout(binding = 1) uniform Values { float a, b; };"
RINGS = "step(mod(length(fract(p * a) - 0.5), b) / b, 0.5)"


@pytest.fixture
def share(wb, shader):
    """Fails on a wrong picture of this value, and gives the share of the error that is left."""
    def share_of(value, *options, before=""):
        path = shader(f"vec2 p = uv * 2.0 - 1.0; {before} colour = vec4(vec3({value}), 1.0);",
                      UNIFORMS)
        found = wb.figures("bench", path, "--truth-samples", 256, "--errors-only", *options)
        assert not found["cases"][0]["bandlimited"]["wrong"]
        return found["cases"][0]["share"]
    return share_of


@pytest.mark.parametrize("frequency", [8, 24, 40, 1000])
def test_samples_do_not_beat_with_a_finer_pattern(share, frequency):
    assert share(RINGS, *QUAD, "--set", f"a={frequency}", "--set", "b=-0.1") < 0.45


def test_samples_of_a_coarse_pattern_lie_alike_in_every_quad(wb, shader):
    path = shader(f"vec2 p = uv * 2.0 - 1.0; colour = vec4(vec3({RINGS}), 1.0);", UNIFORMS)
    picture = wb.render(path, "--scene", "quad", "--set", "a=1", "--set", "b=0.17", size="64x64")
    assert np.abs(picture[:, :32] - picture[:, 32:]).max() < 0.01


def test_random_dots_do_not_slip_between_the_probes(wb, root):
    path = root / "tests" / "cases" / "hunted" / "dots_between_probes.frag"
    found = wb.figures("bench", path, "--truth-samples", 256, "--errors-only")["cases"][0]
    assert not found["bandlimited"]["wrong"] and found["share"] < 0.4


@pytest.mark.parametrize("value", [
    "f.x - f.y", "0.7 + f.x * f.y * 1.5", "0.8 + 0.9 * (q.x - floor(q.x))", "f.x"])
def test_a_sawtooth_of_a_slow_coordinate_keeps_its_brightness(share, value):
    before = "vec2 q = uv * 0.1, whole, f = modf(q, whole);"
    assert share(value, *PLANE, before=before) < 0.5


def test_a_colour_that_passes_one_end_is_squeezed_at_both(share):
    assert share("ceil(sin(dot(p, p) * 21.9) * a)", *QUAD, "--set", "a=2") < 0.4
