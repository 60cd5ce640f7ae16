"""Idioms that defeat the simple closed forms. Shares are of the plain shader's error."""
import numpy as np
import pytest

NOISE = """
float hash(vec2 c) { return fract(sin(dot(c, vec2(41.3, 289.1))) * 21758.5); }
float noise(vec2 p) {
    vec2 c = floor(p), w = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(hash(c), hash(c + vec2(1, 0)), w.x),
               mix(hash(c + vec2(0, 1)), hash(c + 1.0), w.x), w.y);
}"""


# The paper of dashed_hairlines is up to 9 times white, so a display takes samples to get it right.
@pytest.mark.parametrize("name, output, share, cost", [
    ("hard_shapes", "auto", 0.15, 2.2), ("dashed_hairlines", "hdr", 0.15, 2.2),
    ("dashed_hairlines", "auto", 0.15, 4.5), ("folded_solid", "auto", 0.45, 6),
    ("tile_gaps", "auto", 0.2, 6)])
def test_share_and_cost(figures, case, name, output, share, cost):
    found = figures(case(name), f"-fbandlimit-output={output}")
    assert found["share"] <= share and found["bandlimited"]["wave_cost"] <= cost


def test_one_outline_costs_little_on_a_large_picture(figures, case):
    found = figures(case("one_ball"), "--strips", 9, size="1280x720")
    assert not found["unchanged"] and found["bandlimited"]["wave_cost"] <= 1.6


@pytest.mark.parametrize("flags", [(), ("-fbandlimit=sample",)])
def test_a_picture_of_x_alone_has_equal_rows(wb, case, flags):
    plain, ours = (wb.render(case("zipper_clamped"), *how, size="240x160")
                   for how in (["--plain"], flags))
    assert np.abs(ours - plain).max() > 0.1 and np.abs(ours - ours[0]).max() < 0.02


def test_a_picture_of_y_alone_has_equal_columns(wb, shader):
    ours = wb.render(shader("colour = vec4(step(0.3, fract(gl_FragCoord.y / 4.7)));"),
                     "-fbandlimit=sample")
    assert ours.std() > 0.2 and np.abs(ours - ours[:, :1]).max() < 1e-4


def test_the_borders_of_turned_tiles_are_smooth_too(pictures, case):
    plain, ours, truth = (picture[80:] for picture in pictures(case("turned_tile_borders")))
    jagged = np.abs(plain - truth) > 0.3
    assert jagged.sum() > 1000 and (np.abs(ours - truth)[jagged] > 0.25).mean() < 0.01


@pytest.mark.parametrize("unrolled", [False, True])
def test_cost_does_not_jump_with_size(blslc, shader, unrolled):
    def cost(layers):
        term = "sum += noise(p * (1.0 + 0.01 * {0}) + {0});"
        body = ("".join(term.format(f"{i}.0") for i in range(layers)) if unrolled else
                f"for (int i = 0; i < {layers}; i++) {term.format('float(i)')}")
        path = shader(f"vec2 p = gl_FragCoord.xy / frame.resolution.y * 4.0; float sum = 0.0;{body}"
                      f"colour = vec4(vec3(step(0.5 * {layers}.0, sum)), 1.0);", NOISE)
        summary = blslc(path, "-fbandlimit-summary", "-o", "o.spv").errors
        return float(summary.split("x the plain")[0].split()[-1])
    assert cost(100) <= 1.25 * cost(10)


def test_a_hundred_layers_are_still_filtered(blslc, case):
    layers = " ".join(f"LAYER({i}.0)" for i in range(1, 101))
    source = case("one_ball").parents[2] / "blslc" / "layers.frag"
    assert "filtered" in blslc(source, f"-DLAYERS={layers}", "-fbandlimit-summary", "-o",
                               "o.spv").errors
