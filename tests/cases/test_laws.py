"""The laws of rules/contract/rule.h on ties, ranges, baked means and brightness."""
import numpy as np
import pytest

QUAD = ("--scene", "quad")
UNIFORMS = "layout(binding = 1) uniform Values { float a, b; };"


@pytest.fixture
def judge(wb):
    """Fails on a wrong picture, and gives the figures."""
    def judge_picture(path, *options):
        found = wb.figures("bench", path, "--truth-samples", 128, "--errors-only", *options)
        found = found["cases"][0]
        assert not found["bandlimited"]["wrong"] and found["harmless"]
        return found
    return judge_picture


@pytest.fixture
def grey(shader):
    """A shader that draws this expression of `p`, which spans the picture from -1 to 1."""
    return lambda value: shader(f"vec2 p = uv * 2.0 - 1.0; colour = vec4(vec3({value}), 1.0);",
                                UNIFORMS)


@pytest.mark.parametrize("name, share", [
    ("tie_mask", 0.2), ("miss_sentinel", 0.5), ("int_negative", 0.4), ("far_flag_bit", 0.6),
    ("far_lost_disc", 0.6), ("clamp_grid", 0.2), ("phong_ghost", 0.9)])
def test_what_aliases_is_filtered_and_the_rest_stays(judge, case, name, share):
    assert judge(case(name))["share"] < share


# At their own size, the stripes of these lie on whole pixels and stay as they are.
@pytest.mark.parametrize("name", ["tie_vertex_alpha", "tie_sign0", "mod_negative"])
def test_stripes_beside_a_tie_or_of_a_negative_period(judge, case, name):
    assert judge(case(name))["bandlimited"]["largest_change"] < 0.01
    assert judge(case(name), "--size", "113x80")["share"] < 0.3


@pytest.mark.parametrize("name, setting", [
    ("tie_amplitude0", "amplitude=-0.5"), ("range_radius0", "radius2=0.05"),
    ("far_switched_off", "enabled=1")])
def test_an_effect_is_plain_at_rest_and_filtered_in_motion(judge, case, name, setting):
    assert judge(case(name))["bandlimited"]["largest_change"] < 0.002
    assert judge(case(name), "--set", setting)["share"] < 0.6


def test_a_dissolve_at_rest_burns_nothing(judge, case):
    assert judge(case("range_dissolve0"))["bandlimited"]["largest_change"] < 0.002


@pytest.mark.parametrize("value", [
    "float(sin(p.x * a) > 0.0)", "float(cos(p.x * a) >= 1.0)", "step(fract(p.x * a), 0.0)",
    "float(sin(p.x * a) * sin(p.y * a) > 0.0)", "0.5 + 0.5 * sign(sin(p.x * a))",
    "float(a * fract(p.x * 9.0) > 0.0)", "float(abs(a * p.x) <= b)",
    "float(exp(-40.0 * dot(p, p)) > b)", "float(0.3 * clamp(p.x * 4.0, 0.0, 1.0) > 0.3)",
    "step(length(fract(p * 11.0) - 0.5), a)", "smoothstep(0.2, 0.3, a * sin(p.x * 90.0))",
    "step(1.0, sin(p.x * 70.0) * sin(p.y * 70.0) + a)"])
def test_uniforms_of_zero_give_the_plain_picture(wb, grey, value):
    how = grey(value), *QUAD, "--set", "a=0", "--set", "b=0"
    plain, ours = wb.render(*how, "--plain", size="67x45"), wb.render(*how, size="67x45")
    assert np.abs(ours - plain).max() < 0.01


@pytest.mark.parametrize("test", [
    "smoothstep(0.5, 0.7, length(p)) < 1.0", "smoothstep(0.7, 0.5, length(p)) > 0.0",
    "1.0 - smoothstep(0.5, 0.7, length(p)) <= 0.0", "clamp(2.0 - 3.0 * length(p), 0.0, 1.0) > 0.0",
    "0.3 * min(length(p) * 1.5, 1.0) >= 0.3"])
def test_a_plateau_hands_its_edge_to_the_value_inside(judge, grey, test):
    assert judge(grey(f"float({test})"), *QUAD, "--size", "67x45")["share"] < 0.3


@pytest.mark.parametrize("value, a, b", [
    # A slope that would run past its range.
    ("step(fract(sin(p.x * a) * b), 0.02)", 4.5, 3),
    ("step(fract(abs(p.x) * a), 0.5)", 3, 0),
    ("smoothstep(-a, a, abs(fract(p.x * 3.0) - 0.5) - b)", 0.4, 0.02),
    ("step(p.y, a * fract(p.x * b))", 0.2, 900),
    ("0.5 + 0.5 * cos(a * length(fract(p * b) - 0.5))", 3, 200),
    # A curve of what has faded.
    ("float(int(sin(p.x * a) * b) == 0)", 900, 12),
    ("step(b, abs(sin(p.x * a)) * abs(sin(p.y * a)))", 900, 0.2),
    ("clamp(b * sin(p.x * a), 0.0, 1.0)", 900, 1000),
    ("max(0.01 * b * sin(p.x * a), 0.0)", 900, 100),
    # A mean that uniforms or position change.
    ("step(length(fract(p * 150.0) - 0.5), a)", 0.55, 0),
    ("step(length(fract(p * 150.0) - 0.5), 0.1 + 0.35 * step(0.97, fract(a)))", 0.98, 0),
    ("step(length(fract(p * 90.0) - 0.5), 0.25 + 0.24 * sin(floor(p.x * 90.0) * 0.05))", 0, 0),
    ("step(length(fract(p * vec2(a, b)) - 0.5), 0.4)", 900, 1.5),
    ("step(0.5, sin(p.x * a) * sin(p.x * b))", 500, 503),
    ("mod(floor(p.x * 9.0), 2.0) * float(floor(p.x * 9.0) != 1.0)", 0, 0)])
def test_no_value_of_a_uniform_draws_a_wrong_picture(judge, grey, value, a, b):
    judge(grey(value), *QUAD, "--size", "67x45", "--set", f"a={a}", "--set", f"b={b}")


def test_what_the_hunt_has_found_stays_mended(wb, root):
    paths = sorted((root / "tests" / "cases" / "hunted").glob("*.frag"))
    found = wb.figures("bench", *paths, "--errors-only", "--truth-samples", 256)["cases"]
    assert len(found) == len(paths) > 0
    assert [case["name"] for case in found if case["bandlimited"]["wrong"]
            or case["bandlimited"]["nan_pixels"] > case["plain"]["nan_pixels"]] == []


def test_two_cuts_at_one_level_cancel(wb, shader):
    path = shader("float f = 1.0 - length(fract(uv * 0.15) - 0.5) * 8.0;"
                  "colour = vec4(vec3(float(a < f) - float(b < f)), 1.0);", UNIFORMS)
    ours = wb.render(path, "-fbandlimit-output=hdr", "--set", "a=0.35", "--set", "b=0.35",
                     size="64x48")
    assert np.abs(ours).max() < 1e-3


def test_a_glow_at_its_pole_stays_thin_and_keeps_its_core(wb, judge, grey):
    path = grey("pow(a / abs(p.x - 0.7 * p.y), 3.0)")
    assert judge(path, *QUAD, "--size", "96x64", "--set", "a=0.014")["share"] < 0.5
    plain, ours = (wb.render(path, *QUAD, "--set", "a=20", *how, size="32x24")
                   for how in (["--plain"], []))
    np.testing.assert_allclose(ours, plain, rtol=1e-3)


def test_bright_lines_keep_the_brightness_that_they_show(wb, case):
    plain, ours = (wb.render(case("clamp_grid"), *how, size="120x80").clip(0, 1)
                   for how in (["--plain"], []))
    assert abs(ours.mean() - plain.mean()) < 0.03


@pytest.mark.parametrize("value, shown", [
    ("4.0 * step(fract(p.x * 900.0), 0.1)", 0.1), ("sin(p.x * 900.0)", 1 / np.pi),
    ("2.0 * fract(p.x * 900.3)", 0.75), ("1.0 - 3.0 * step(fract(p.x * 900.0), 0.25)", 0.75)])
def test_a_fine_pattern_shows_the_mean_of_what_a_display_shows(wb, grey, value, shown):
    ours = wb.render(grey(value), *QUAD, size="67x45")
    assert ours.clip(0, 1).mean() == pytest.approx(shown, abs=0.03) and ours.std() < 0.15


def test_a_float_target_keeps_what_is_flat_and_bright(wb, grey):
    how = grey("(4.0 + p.y) * step(length(p), 0.6) - 0.5"), *QUAD
    plain, ours = wb.render(*how, "--plain", size="67x45"), wb.render(*how, size="67x45")
    assert np.abs(ours - plain)[15:30, 25:42].max() < 0.002
    assert np.abs(ours - plain)[:4].max() < 0.002 and np.abs(ours - plain).max() > 0.3


def test_a_pattern_under_a_light_of_unknown_strength_is_averaged_linearly(wb, grey):
    lines = grey("a * step(fract(p.x * 900.0), 0.1)")
    ours = wb.render(lines, *QUAD, "--set", "a=50", size="67x45")
    assert ours.mean() == pytest.approx(5, rel=0.02)
