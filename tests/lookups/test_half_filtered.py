"""Patterns whose author's fwidth smooths the near field only."""
import numpy as np
import pytest

from lookups.conftest import shares


def test_fwidth_far_field(bench):
    ours, plain, truth = bench.pictures(bench.case("fwidth_far_field"), size="240x160")
    assert shares(ours, plain, truth).max() <= 0.45
    np.testing.assert_allclose(ours[-40:], plain[-40:], atol=0.02)


def test_checker_weak_aa(bench):
    ours, hand = bench.compare("checker_weak_aa")
    assert ours["error"] <= 1.2 * hand["error"]


@pytest.mark.parametrize("patterns", [
    ["float r = length(fract(p) - 0.5), w = fwidth(r); ink = smoothstep(0.3 - w, 0.3 + w, r);",
     "float s = sin(6.0 * p.x); ink = 0.2 + 0.6 * clamp(s / fwidth(s) + 0.5, 0.0, 1.0);",
     "float r = length(mod(uv, 12.0) - 6.0) - 10.0 * frame.time;"
     "ink = smoothstep(0.0, fwidth(r), r);"],
    ["vec2 line = abs(fract(p - 0.5) - 0.5) / fwidth(p); ink = min(min(line.x, line.y), 1.0);",
     "float t = abs(p.y - floor(p.y + 0.5)) - 0.2, w = 0.05 * fwidth(p.y);"
     "ink = smoothstep(-w, w, t);"]])
def test_other_patterns(bench, patterns):
    arguments = bench.channels(*([f"vec2 p = uv / 14.0; {code}"] for code in patterns))
    assert shares(*bench.pictures(*arguments)).max() <= 0.45


@pytest.mark.parametrize("body", [
    "vec2 w = fwidth(p), side = 2.0 * (abs(fract((p - 0.5 * w) / 2.0) - 0.5) -\n"
    "    abs(fract((p + 0.5 * w) / 2.0) - 0.5)) / w; float ink = 0.5 - 0.5 * side.x * side.y;",
    "float w = fwidth(p.x), edge = smoothstep(-w, w, abs(fract(p.x) - 0.5) - 0.25);\n"
    "float ink = mix(edge, 0.5, smoothstep(0.2, 0.6, w));",
    "float r = length(p) - 3.0, ink = smoothstep(0.0, fwidth(r), r);",
    "float ink = 0.1 * (floor(p.x) + min(fract(p.x) / fwidth(p.x), 1.0));",
    "float t = min(fract(p.x) / fwidth(p.x), 1.0), cell = floor(p.x);\n"
    "float ink = mix(1.0 / (1.0 + (cell - 1.0) * (cell - 1.0)), 1.0 / (1.0 + cell * cell), t);"])
def test_whole_filters_are_left_alone(is_left_alone, body):
    assert is_left_alone(f"vec2 p = uv / 14.0;\n{body}\nfragColor = vec4(vec3(ink), 1.0);")
