"""What the default must not touch, checked in the picture."""
import numpy as np
import pytest

STRIPES = "step(0.5, fract(uv.x * 7.3 + uv.y * 2.1))"
CIRCLE = "float d = length(uv - 0.5) - 0.3;"
QUAD = ("--scene", "quad")


def image(wb):
    noise = np.random.default_rng(1).integers(0, 256, (32, 32, 3), np.uint8)
    return "--texture", "source=" + wb.write("noise.ppm", b"P6 32 32 255\n" + noise.tobytes())


@pytest.mark.parametrize("rule", ["auto", "sample"])
@pytest.mark.parametrize("value", [
    "fract(sin(dot(gl_FragCoord.xy, vec2(12.9898, 78.233))) * 43758.5453)",
    "fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))))",
    "float((int(gl_FragCoord.x) ^ int(gl_FragCoord.y)) & 3) / 3.0",
    "mod(gl_FragCoord.y, 2.0) < 1.0 ? 0.2 : 0.8",
    "texelFetch(source, ivec2(gl_FragCoord.xy), 0).r",
    "texelFetch(source, ivec2(uv * vec2(textureSize(source, 0))), 0).r",
    "texture(source, uv).r",
    "smoothstep(-fwidth(d), fwidth(d), d)",
    "clamp(d / fwidth(d) + 0.5, 0.0, 1.0)",
    "clamp(d * (1.0 / length(vec2(dFdx(d), dFdy(d)))) + 0.5, 0.0, 1.0)",
])
def test_stays_exact_beside_what_is_filtered(wb, shader, rule, value):
    path = shader(f"{CIRCLE}\nfragColor = vec4({value}, {STRIPES}, texture(source, uv).b, 1.0);",
                  "layout(binding = 0) uniform sampler2D source;")
    plain = wb.plain(path, *QUAD, *image(wb))
    ours = wb.render(path, *QUAD, *image(wb), f"-fbandlimit={rule}")
    assert np.abs(ours - plain)[..., 0].max() < 1e-5
    assert np.abs(ours - plain)[..., 1].max() > 0.2


def test_grain_inside_a_sampled_region_is_not_shared(wb, shader):
    path = shader("float grain = fract(sin(dot(gl_FragCoord.xy, vec2(12.9, 78.2))) * 43758.5);\n"
                  "fragColor = vec4(sqrt(grain + 1e-4 * fract(uv.x * 9.0)));")
    plain, ours = wb.plain(path, *QUAD), wb.render(path, *QUAD, "-fbandlimit=sample")
    assert 0 < np.abs(ours - plain).max() < 0.01


@pytest.mark.parametrize("rule", ["auto", "sample"])
def test_discard_is_decided_at_the_centre(wb, shader, rule):
    path = shader(f"{CIRCLE}\nif (d > 0.0) discard;\nfragColor = vec4(1.0, {STRIPES}, 0.0, 1.0);")
    plain, ours = wb.plain(path, *QUAD), wb.render(path, *QUAD, f"-fbandlimit={rule}")
    assert 0.2 < (plain[..., 0] == 1).mean() < 0.4
    assert np.abs(ours - plain)[..., 0].max() < 1e-5


def test_discard_as_alpha_keeps_the_pixels_that_the_edge_crosses(wb, shader, blslc):
    path = shader(f"{CIRCLE}\nif (d > 0.0) discard;\nfragColor = vec4(1.0);")
    kept = wb.render(path, *QUAD, "-fbandlimit-discard=alpha", "--blend", "opaque")[..., 0] == 1
    y, x = (np.mgrid[:32, :32] + 0.5) / 32 - 0.5
    beyond = (np.hypot(x, y) - 0.3) * 32
    assert kept[beyond < 0.9].all() and not kept[beyond > 1.6].any()
    text = blslc(path, "-fbandlimit-discard=alpha", "--emit=glsl", "-o", "-").stdout.decode()
    assert "bl_step_coverage" in text and "vec4(1.0, 1.0, 1.0, " in text


@pytest.mark.parametrize("rule", ["auto", "sample"])
@pytest.mark.parametrize("side", ["sqrt(-d)", "log(-d) * 0.01", "pow(-d, 0.3)"])
def test_an_untaken_branch_leaks_no_nan(wb, shader, rule, side):
    path = shader(f"{CIRCLE}\nfragColor = vec4(d < 0.0 ? 0.5 + {side} : 0.1);")
    ours = wb.render(path, *QUAD, f"-fbandlimit={rule}")
    assert np.isfinite(ours).all() and np.abs(ours - wb.plain(path, *QUAD)).max() > 0.05


def test_a_value_that_rests_on_its_threshold_keeps_its_side(wb, shader):
    path = shader(f"{CIRCLE}\nfloat m = max(d, 0.0);\n"
                  "fragColor = vec4(m > 0.0 ? 1.0 : 0.0, step(m, 0.0), sign(m), 1.0);")
    assert wb.render(path, *QUAD)[16, 16].tolist() == [0, 1, 0]


def test_a_highlight_does_not_bleed_on_a_target_that_clamps(wb, shader):
    path = shader(f"{CIRCLE}\nfragColor = vec4(vec3(d < 0.0 ? 50.0 + uv.x : 0.0), 1.0);")
    area = np.pi * 0.3 ** 2
    clamped = wb.render(path, *QUAD, "-fbandlimit-output=unorm")
    assert clamped.mean() == pytest.approx(area, rel=0.02)
    linear = wb.render(path, *QUAD, "-fbandlimit-output=hdr")
    assert linear.mean() == pytest.approx(50.5 * area, rel=0.02)
    default = wb.render(path, *QUAD)
    assert np.clip(default, 0, 1).mean() == pytest.approx(area, rel=0.02)
    assert np.median(default[default > 1]) == pytest.approx(50.5, rel=0.02)


@pytest.mark.parametrize("samples", [2, 3, 4, 6, 8, 16, 32])
@pytest.mark.parametrize("size", ["32x32", "33x31"])
def test_shared_samples_reproduce_a_ramp(wb, shader, samples, size):
    path = shader("fragColor = vec4(fract(0.1 + uv * 0.8), 0.0, 1.0);")
    ours = wb.render(path, *QUAD, "-fbandlimit=sample", f"-fbandlimit-samples={samples}", size=size)
    assert np.abs(ours - wb.plain(path, *QUAD, size=size)).max() < 0.01 * 0.8 / 32
