"""Samples go where they show. Shares and costs are those of `bandlimit bench`."""
import numpy as np
import pytest

QUAD = ("--scene", "quad")
LARGE = {"size": "1280x720"}
STRIPS = (*QUAD, "--strips", 15)
HASH = "float hash(vec2 c) { return fract(sin(dot(c, vec2(41.3, 289.1))) * 21758.5); }"
TILES = """vec2 p = mat2(0.96, 0.28, -0.28, 0.96) * gl_FragCoord.xy / frame.resolution.y * 5.3;
vec2 cell = floor(p), q = fract(p) - 0.5;
float turn = 6.0 * hash(cell);
q = mat2(cos(turn), sin(turn), -sin(turn), cos(turn)) * q;
vec3 paint = q.x > 0.1 ? vec3(hash(cell + 3.0), 0.9, 0.2) : vec3(0.1, 0.0, hash(cell + 7.0));
"""
MARCH = """vec2 screen = (2.0 * gl_FragCoord.xy - frame.resolution) / frame.resolution.y;
vec3 eye = vec3(0.3, 2.0, 0.0), ray = normalize(vec3(screen.x, -screen.y - 1.3, 1.4));
float t = 0.0;
for (int i = 0; i < 60; i++) {
    vec3 at = eye + t * ray;
    float gap = min(at.y, length(at - vec3(0.0, RISE, 1.6)) - 0.6);
    if (gap < 0.0001 * t || t > 30.0) break;
    t += gap;
}
vec3 hit = eye + t * ray;
"""


def cost(found):
    return found["bandlimited"]["wave_cost"]


def test_a_lone_edge_takes_two_samples_whatever_follows_it(figures, shader):
    found = figures(shader(TILES + "colour = vec4(paint, 1.0);", HASH), *STRIPS, **LARGE)
    assert found["share"] < 0.12 and cost(found) < 3


@pytest.mark.parametrize("line", ["fract(p.x) < 0.012", "abs(q.y) < 0.005"],
                         ids=["beyond_a_border", "folded"])
def test_a_hairline_in_turned_tiles_is_unbroken(pictures, shader, line):
    path = shader(TILES + f"colour = vec4({line} ? vec3(1.0) : 0.2 * paint, 1.0);", HASH)
    plain, ours, truth = pictures(path, *QUAD, size="360x240")
    assert np.abs(plain - truth).max() > 0.4 and np.abs(ours - truth).max() < 0.25
    assert ours.sum() == pytest.approx(truth.sum(), rel=0.02)


def test_a_steep_slope_stops_after_the_first_round(figures, blslc, shader):
    path = shader("""vec2 z = gl_FragCoord.xy / frame.resolution.y;
        for (int i = 0; i < 24; i++) z = abs(mat2(0.8, 0.6, -0.6, 0.8) * z) - 0.3;
        float shade = 0.5 + 0.4 * sin(frame.time * gl_FragCoord.x + z.x);
        colour = vec4(vec3(gl_FragCoord.x > 0.31 * gl_FragCoord.y ? shade : z.y), 1.0);""")
    assert "12 samples where there is contrast" in blslc(path, "-fbandlimit-report", "-o",
                                                         "o.spv").errors
    calm, sloped, busy = (figures(path, *STRIPS, "--time", rate, **LARGE) for rate in (0, 0.12, 2))
    assert cost(calm) < 2.5 and cost(calm) + 1 < cost(sloped) < 7 and cost(busy) > 9
    assert busy["share"] < 0.3


def test_a_pattern_on_a_marched_floor_is_sampled_without_marching_again(figures, shader):
    path = shader(MARCH + "colour = vec4(vec3(mod(floor(hit.x * 9.0) + floor(hit.z * 9.0), 2.0)),"
                          "1.0);", "const float RISE = 0.0;")
    found = figures(path, *QUAD, size="480x320")
    assert found["share"] < 0.2 and cost(found) < 5


def test_a_shallow_outline_is_not_taken_for_a_smooth_hit(figures, shader):
    path = shader(MARCH + "colour = vec4(vec3(hit.y > 0.02 ? 0.9 : 0.1 * fract(hit.x)), 1.0);",
                  "const float RISE = 0.2;")
    assert figures(path, *QUAD, "--errors-only", size="480x320")["share"] < 0.3


def test_an_edge_between_pixels_that_cannot_move_gets_the_gaussian(pictures, shader):
    path = shader("colour = vec4(vec3(step(0.3013, gl_FragCoord.x / frame.resolution.x)), 1.0);")
    plain, ours, truth = pictures(path, *QUAD)
    assert np.abs(plain - truth).max() > 0.3 and np.abs(ours - truth).max() < 0.02
