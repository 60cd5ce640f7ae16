"""Caution is no excuse: what does alias beside textures, data and whole pixels is filtered."""
import numpy as np
import pytest

QUAD = ("--scene", "quad")
STRIPES = "step(0.5, fract(uv.x * 23.3 + uv.y * 7.1))"


@pytest.mark.parametrize("body", [
    "vec2 d = abs(fract(uv * 17.3) - 0.5);"
    "colour = mix(texture(image, uv), vec4(0, 0, 0, 1), step(0.45, max(d.x, d.y)));",
    "colour = texture(image, uv) * step(0.4, fract(uv.y * 37.7));",
    "colour = texture(image, uv); colour.rgb *= 0.6 + 0.4 * sin(uv.y * 420.0);",
    f"vec3 c = texture(image, uv).rgb * {STRIPES};"
    "colour.rgb = mix(12.92 * c, 1.055 * pow(c, vec3(0.41667)) - 0.055, step(0.0031308, c));",
], ids=["grid", "blinds", "scanlines", "before_a_tone_curve"])
def test_a_pattern_over_a_texture_is_filtered_with_one_lookup(figures, blslc, shader, noise, body):
    path = shader(body)
    assert figures(path, *noise, "--errors-only")["share"] < 0.45
    assert blslc(path, "-O", "-S", "-o", "-").stdout.count(b"OpImageSample") == 1


@pytest.mark.parametrize("value", [
    "mod(p.x, 10.0) < 1.0 || mod(p.y, 10.0) < 1.0",
    "mod(floor(p.x / 4.0) + floor(p.y / 4.0), 2.0)",
    "step(3.0, p.x) * step(p.x, 29.0) * step(abs(p.y - 16.0), 5.0)",
    "smoothstep(7.5, 8.5, p.x)",
])
@pytest.mark.parametrize("place", ["gl_FragCoord.xy", "uv * 32.0",
                                   "gl_FragCoord.xy / frame.resolution * 32.0"])
def test_what_lies_on_whole_pixels_stays_as_it_is(wb, shader, place, value):
    path = shader(f"vec2 p = {place}; colour = vec4(vec3({value}), 1.0);")
    plain = wb.plain(path, *QUAD)
    assert plain.std() > 0.2 and np.abs(wb.render(path, *QUAD) - plain).max() < 0.01


@pytest.mark.parametrize("rule", ["abs(x - 10.5) < 0.5", "mod(x + 6.0, 16.0) < 1.0"])
def test_a_rule_of_one_pixel_slides_smoothly(wb, shader, rule):
    path = shader(f"float x = gl_FragCoord.x - frame.time; colour = vec4(vec3({rule}), 1.0);")
    rows = np.array([wb.render(path, *QUAD, "--time", time)[0, :16, 0]
                     for time in (0, 0.25, 0.5, 0.75, 1)])
    np.testing.assert_allclose(rows.sum(axis=1), 1, atol=0.01)
    np.testing.assert_allclose(rows @ np.arange(16), [10, 10.25, 10.5, 10.75, 11], atol=0.1)


def test_a_colour_is_filtered_beside_a_second_target_that_is_not(blslc, shader):
    path = shader(f"colour = vec4({STRIPES}); extra = vec4(fract(uv * 9.0), 0, 1);",
                  "layout(location = 1) out vec4 extra;")
    report = blslc(path, "-fbandlimit-report", "-o", "o.spv").errors
    assert "edge: filtered" in report and "sawtooth: left alone" in report


def test_the_report_names_the_flags_for_cut_outs_and_alpha(blslc, shader, case):
    cut_out = shader("colour = texture(image, uv); if (colour.a < 0.5) discard;")
    for path, flag in (cut_out, "-fbandlimit-discard=alpha"), (case("straight_alpha"),
                                                               "-fbandlimit-alpha=straight"):
        assert flag in blslc(path, "-fbandlimit-report", "-o", "o.spv").errors


def test_votes_are_used_only_when_allowed(blslc, wb):
    path = wb.samples / "bench" / "everyday" / "marcher.frag"
    plain, voting = (blslc(path, "--target-env=vulkan1.1", "-S", *flags, "-o", "-").stdout
                     for flags in ([], ["-fbandlimit-subgroups=on"]))
    assert b"GroupNonUniform" not in plain and b"OpGroupNonUniformAny" in voting
