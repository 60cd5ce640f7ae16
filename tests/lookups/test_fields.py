"""Edges on distance fields, and cut-outs."""
import numpy as np
import pytest

from lookups.conftest import shares


def text(edge, texels_per_pixel, is_median=False):
    field = "median(texture(map, at).rgb)" if is_median else "textureLod(map, at, 0.0).r"
    return ("vec2 at = mat2(1.0, 0.07, -0.07, 1.0) * (uv * frame.resolution);\n"
            f"at *= {texels_per_pixel} / vec2(textureSize(map, 0));\n"
            f"float d = {field}; ink = {edge};", "three_fields" if is_median else "field")


def test_sdf_text_fixed(bench):
    ours, hand = bench.compare("sdf_text_fixed")
    # The far field's four derivatives must be taken outside its branch.
    assert ours["error"] <= hand["error"] and ours["wave_cost"] <= 1.34 * hand["wave_cost"]


def test_sdf_text_small(bench):
    ours, hand = bench.compare("sdf_text_small", "-fbandlimit-quality=best")
    assert ours["error"] <= hand["error"]


@pytest.mark.parametrize("name", ["leaf_cutout", "dash_discard"])
def test_a_cut_out_beats_its_hand_fix(bench, name):
    ours, hand = bench.compare(name, "-fbandlimit-discard=alpha")
    assert ours["error"] < 0.8 * hand["error"]


@pytest.mark.parametrize("quality, cases", [
    ("balanced", [text("step(0.5, d)", 0.7), text("d < 0.45 ? 0.1 : 0.2 + 0.7 * uv.x", 1.5),
                  text("clamp((d - 0.5) * 20.0 + 0.5, 0.0, 1.0)", 0.9)]),
    ("balanced", [text("smoothstep(0.52, 0.48, d)", 2.6, is_median=True),
                  text("0.5 * smoothstep(0.33, 0.35, d) + 0.5 * smoothstep(0.49, 0.51, d)", 4.0)]),
    ("best", [text("smoothstep(0.5 - frame.time / 20.0, 0.5 + frame.time / 20.0, d)", 1.2),
              text("clamp(30.0 * frame.time * (d - 0.5) + 0.5, 0.0, 1.0)", 0.8, is_median=True)]),
    ("best", [text("clamp((d - 0.5) / max(fwidth(d), 1e-4) + 0.5, 0.0, 1.0)", 4.3),
              text("smoothstep(0.5 - fwidth(d), 0.5 + fwidth(d), d)", 1.8)])])
def test_other_spellings_and_sizes(bench, quality, cases):
    ours, plain, truth = bench.pictures(*bench.channels(*cases), "--scene", "quad",
                                        f"-fbandlimit-quality={quality}")
    assert shares(ours, plain, truth).max() <= 0.35
    np.testing.assert_allclose(ours.mean(axis=(0, 1)), truth.mean(axis=(0, 1)), rtol=0.1)


def test_on_a_floor(bench):
    arguments = bench.channels(
        ("ink = smoothstep(0.48, 0.52, textureLod(map, uv, 0.0).r);", "field"),
        ("ink = step(0.5, median(texture(map, uv.yx).rgb));", "three_fields"))
    assert shares(*bench.pictures(*arguments, "--uv-scale", 0.006)).max() <= 0.35


def test_masks_and_photographs_get_no_worse(bench):
    arguments = bench.channels(*((f"ink = step(0.5, texture(map, {at}).r);", texture)
                                 for at, texture in [("uv", "mask"), ("uv * 0.3", "mask"),
                                                     ("uv * 1.5", "photograph")]))
    ours, plain, truth = bench.pictures(*arguments, "--scene", "quad")
    assert shares(ours, plain, truth)[1:].max() <= 1
    np.testing.assert_allclose(ours[..., 0], plain[..., 0], atol=0.001)


@pytest.mark.parametrize("body", [
    "vec4 c = texture(map, uv); fragColor = c * step(0.5, c.r);",
    "fragColor = vec4(step(0.5, dot(texture(map, uv).rgb, vec3(0.3, 0.6, 0.1))));",
    "vec4 c = texture(map, uv); fragColor = vec4(step(0.5, max(c.r, max(c.g, c.b))));",
    "float c = uv.x * step(0.5, texture(map, uv).r) + 0.01; fragColor = vec4(c / (0.2 + c));",
    "fragColor = vec4(step(0.99, texture(map, uv).r));",
    "fragColor = vec4(step(frame.time, texture(map, uv).r));",
    "fragColor = vec4(step(uv.x, texture(map, uv).r));",
    "fragColor = vec4(smoothstep(0.2, 0.8, texture(map, uv).r));",
    "fragColor = vec4(clamp(texture(map, uv).r * frame.time, 0.0, 1.0));",
    "fragColor = vec4(step(0.5, texture(map, gl_FragCoord.xy / frame.resolution).r));",
    "fragColor = texture(map, uv); if (fragColor.a < 0.5) discard;",
    "if (texture(map, uv).a < 0.5) discard; fragColor = vec4(1.0);"])
def test_other_thresholds_are_left_alone(is_left_alone, body):
    assert is_left_alone(body)
