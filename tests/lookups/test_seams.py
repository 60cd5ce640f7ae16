"""Lookups at wrapped coordinates take the mip level of the unwrapped ones."""
import numpy as np
import pytest

from lookups.conftest import source

# Each coordinate, and one with the same slopes that does not jump in the picture.
WRAPS = [
    ("mod(p, 0.37) + 0.2", "p"),
    ("(2.6 * p - floor(2.6 * p)) * vec2(0.25, 0.5)", "p * vec2(0.65, 1.3)"),
    ("vec2(atan(p.y - 0.6, p.x - 3.0) / 6.2831853, p.x)",
     "vec2(atan(0.6 - p.y, 3.0 - p.x) / 6.2831853, p.x)")]


def test_atlas_seam_is_the_hand_fix(bench):
    ours, hand = bench.compare("atlas_seam")
    assert hand["difference"] < 0.005 and ours["wave_cost"] <= 1.3 * hand["wave_cost"]


def test_other_wraps(bench):
    def draw(lookup, *flags):
        cases = [(f"vec2 p = uv * 1.31, at = {at}, q = {q}; ink = {lookup}.r;", "photograph")
                 for at, q in WRAPS]
        return bench.render(*bench.channels(*cases), "--scene", "quad", *flags)
    right = draw("textureGrad(map, at, dFdxFine(q), dFdyFine(q))", "--plain")
    assert abs(draw("texture(map, at)", "--plain") - right).max(axis=(0, 1)).min() > 0.1
    np.testing.assert_allclose(draw("texture(map, at)"), right, atol=0.02)


def test_an_alpha_test_shares_the_one_lookup(write, blslc):
    shader = write("shader.frag", source("fragColor = texture(map, fract(uv) * 0.5);\n"
                                         "if (fragColor.a < 0.5) discard;"))
    code = blslc("-O", "-S", shader, "-o", "-").stdout.decode()
    assert code.count("OpImageSample") == code.count(" Grad ") == 1


@pytest.mark.parametrize("body", [
    "fragColor = textureLod(map, fract(uv), 0.0);",
    "fragColor = texture(map, uv + floor(3.0 * fract(uv * 64.0)) / 64.0);",
    "fragColor = textureGrad(map, fract(uv), dFdx(uv), dFdy(uv));",
    "fragColor = texture(map, fract(gl_FragCoord.xy / 64.0));",
    "float a = abs(mod(atan(uv.y, uv.x), frame.time) - 0.5 * frame.time);\n"
    "fragColor = texture(map, length(uv) * vec2(cos(a), sin(a)));",
    "vec2 p = uv * 32.0, f = fract(p);\n"
    "fragColor = texture(map, (floor(p) + f * f * (3.0 - 2.0 * f) - 0.5) / 32.0);"])
def test_what_has_no_seam_is_left_alone(is_left_alone, body):
    assert is_left_alone(body)
