"""The test for a wrong picture, and what the truth leaves on whole pixels."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from scipy.ndimage import maximum_filter, minimum_filter, uniform_filter
from scipy.stats import norm

Y, X = np.mgrid[:32, :32] + 0.5
P = "gl_FragCoord"
QUICK = ["--scene=quad", "--size=48x32", "--truth-samples=64", "-fbandlimit=off"]
UNIFORMS = "layout(binding = 0) uniform U { vec2 resolution; float three; };"
HATCHING = f"mod({P}.x + {P}.y, 8.0) == 0.0 ? 0.0 : 1.0"
EDGE = f"step({P}.x, 20.3)"
BRIGHT_LINES = f"4.0 * step(fract({P}.x * 0.37 + {P}.y * 0.11), 0.1)"


def judge(wb, plain, other, *options):
    report = wb.figures("bench", wb.shader("", plain), *QUICK, "--errors-only", *options,
                        "--against", wb.shader("", other, "other.frag"))
    return report["cases"][0]["others"][0]


@pytest.mark.parametrize("plain, other, stained, shifted", [
    ("0.5", "0.54", 0, 0),
    ("0.5", "0.56", 48 * 32, 0),
    ("0.5", "0.5, 0.5, 0.59", 48 * 32, 48 * 32),
    ("2.0", "7.0", 0, 0),
    (EDGE, f"smoothstep(-1.5, 1.5, 20.3 - {P}.x)", 0, 0)])
def test_the_thresholds(wb, plain, other, stained, shifted):
    found = judge(wb, plain, other)
    assert (found["stained_pixels"], found["shifted_pixels"]) == (stained, shifted)
    assert found["wrong"] == bool(stained)


@pytest.mark.parametrize("pixels, wrong", [(15, False), (16, True)])
def test_a_picture_is_wrong_from_one_pixel_in_a_hundred(wb, pixels, wrong):
    found = judge(wb, f"0.5 + 1e-9 * {P}.x", f"{P}.y < 1.0 && {P}.x < {pixels}.0 ? 0.6 : 0.5")
    assert found["stained_pixels"] == pixels and found["wrong"] == wrong


def test_the_counts_follow_the_definition(wb):
    plain = f"{P}.x < 20.3 ? 0.2 : step(fract({P}.x * 0.31 + {P}.y * 0.23), 0.4)"
    found = judge(wb, plain, f"0.1 + 0.013 * {P}.y, 0.2, 0.3")
    options = {"size": "48x32"}
    ours, drawn = (wb.render(name, *QUICK, **options) for name in ("other.frag", "shader.frag"))
    truth = wb.render("shader.frag", *QUICK, "--truth", **options)

    def drift(picture):
        sums = uniform_filter(picture - truth, (9, 9, 1), mode="constant")
        return abs(sums / uniform_filter(np.ones_like(truth), (9, 9, 1), mode="constant")).max(2)

    both = np.dstack([drawn, truth])
    flat = (maximum_filter(both.max(2), 5) - minimum_filter(both.min(2), 5)) < 1 / 255
    stained = (flat & (abs(ours - drawn).max(2) > 0.05)).sum()
    shifted = (drift(ours) - maximum_filter(drift(drawn), 9) > 0.08).sum()
    assert 0 < stained < shifted < 48 * 32
    assert (found["stained_pixels"], found["shifted_pixels"]) == (stained, shifted)


def test_hatching_that_vanishes_is_wrong(wb):
    assert judge(wb, HATCHING, "1.0")["wrong"]


@pytest.mark.parametrize("blend", ["--blend=opaque", "--blend=straight"])
def test_brightness_is_that_of_the_display_unless_the_target_holds_floats(wb, blend):
    assert judge(wb, BRIGHT_LINES, "0.4", blend)["wrong"]
    assert not judge(wb, BRIGHT_LINES, "0.1", blend)["wrong"]
    assert not judge(wb, BRIGHT_LINES, "0.4", blend, "-fbandlimit-output=hdr")["wrong"]


@pytest.mark.parametrize("colour", [HATCHING, BRIGHT_LINES])
def test_a_loop_of_16_samples_passes(wb, colour):
    figures = wb.figures("compare", wb.shader("", colour), *QUICK, "--no-timing", "--no-flicker")
    assert figures["rivals"][-1]["samples"] == 16 and not figures["rivals"][-1]["wrong"]
    assert figures["rivals"][-1]["error"] <= 0.3 * figures["plain"]["error"]


def test_clamping_costs_the_rival_nothing(wb):
    costs = [wb.figures("bench", wb.shader("", BRIGHT_LINES), *QUICK, "--no-timing", "--no-radeon",
                        f"-fbandlimit-output={output}")["cases"][0]["rivals"][0]["wave_cost"]
             for output in ("hdr", "unorm")]
    assert costs[0] == costs[1]


def test_the_reports_say_so_and_the_map_marks_the_pixels(wb):
    other = wb.shader("", f"{P}.x < 20.0 ? 0.8 : 0.9", "other.frag")
    arguments = [wb.shader("", f"{P}.x < 20.0 ? 1.0 : fract(0.3 * {P}.x)"), *QUICK, "--no-timing",
                 "--against", other]
    assert "WRONG" not in wb.run("compare", *arguments[:-2], "--no-flicker")
    assert "WRONG: " in wb.run("compare", *arguments, "--no-flicker", "-o", "sheet.png")
    assert "| wrong |" in wb.run("bench", *arguments, "--errors-only").replace("  ", " ")
    colours = {colour for _, colour in Image.open(wb.folder / "sheet.png").getcolors(1 << 16)}
    assert {(255, 0, 255), (0, 204, 0)} <= colours


def test_bench_can_fail_on_a_picture_that_is_worse(wb):
    wave = wb.shader("", f"0.5 + 0.5 * sin({P}.x)")
    arguments = ["bench", wave, *QUICK, "--errors-only", "--check"]
    assert "Never worse: 1 of 1" in wb.run(*arguments)
    worse = wb.refuse(*arguments, "-fbandlimit=sample", "-fbandlimit-samples=1",
                      "-fbandlimit-pattern=random")
    assert "1 of 1 pictures are wrong, or worse than plain" in worse


@pytest.mark.parametrize("colour", [
    HATCHING,
    f"{P}.x / resolution.x != 16.5 / 32.0",
    f"abs({P}.x - 0.5 - three) < 0.1",
    f"(int({P}.x) ^ int({P}.y)) & 1",
    f"ivec2({P}.xy).y % 3 == int(three) - 2",
    f"mod(floor({P}.x + three) + floor({P}.y), 2.0)",
    f"{P}.x - 2.0 * floor({P}.x / 2.0) < 1.0",
    f"step(mod(resolution.y - {P}.y, 3.0), 1.0)",
    f"floor(({P}.xy - 0.5) / 16.0), 0.0",
    f"step(fract(dot({P}.xy, vec2(0.75488, 0.56984))), 0.3)",
    f"fract(52.9829189 * fract(dot({P}.xy, vec2(0.06711056, 0.00583715))))",
    f"fract(sin(dot({P}.xy, vec2(12.9898, 78.233))) * 43.7585)",
    f"mod(abs(sin({P}.x * 4.1) * cos({P}.y * 7.3)) * 43.7585, 1.0)",
    f"cos(({P}.x + {P}.y) * 3.14159265)",
    f"sin({P}.y * 3.14159265)"])
def test_the_truth_keeps_what_is_computed_from_whole_pixels(wb, colour):
    arguments = [wb.shader(UNIFORMS, colour), "--scene=quad", "--set=three=3"]
    plain = wb.plain(*arguments)
    assert plain.std() > 0.1
    assert_allclose(wb.render(*arguments, "--truth", "--truth-samples=16"), plain, atol=0.002)


@pytest.mark.parametrize("across, down", [(4.0, 3.0), (3.5, 0.0), (0.0, 10.0)])
def test_the_truth_filters_a_sine_that_is_finer_than_the_pixels(wb, across, down):
    shader = wb.shader("", f"0.5 + 0.5 * sin({across} * {P}.x + {down} * {P}.y)")
    response = np.exp(-0.5 * 0.5**2 * (across**2 + down**2))
    assert_allclose(wb.render(shader, "--scene=quad", "--truth")[3:-3, 3:-3, 0],
                    (0.5 + 0.5 * response * np.sin(across * X + down * Y))[3:-3, 3:-3], atol=0.005)


@pytest.mark.parametrize("flags", [[], ["-O0"], ["--target-env=vulkan1.3"]])
def test_geometry_beside_whole_pixels_still_moves(wb, flags):
    shader = wb.shader("", f"floor(vec2({P}.x, {P}.x / 16.3)), mod({P}.x, 16.0) > 7.3")
    for how, tolerance in (["--truth"], 0.002), (["--rival=16"], 0.04):
        picture = wb.render(shader, "--scene=quad", *how, *flags)[:, 3:-3]
        wanted = np.dstack([X - 0.5, norm.cdf(X - 16.3, scale=0.5),
                            norm.cdf(X % 16 - 7.3, scale=0.5)])
        assert_allclose(picture, wanted[:, 3:-3], atol=tolerance)


def test_a_wrap_on_whole_pixels_stays_in_its_range(wb):
    shader = wb.shader("", f"floor(fract({P}.xy / 15.0) * 4.0), 0.0")
    truth = wb.render(shader, "--scene=quad", "--truth", "--truth-samples=64")
    assert_allclose(truth[15, 15, :2], 0)
    assert_allclose(truth[14, 14, :2], 3)


@pytest.mark.parametrize("colour, edge", [
    (f"{P}.x > 16.0", 16),
    (f"floor({P}.x / resolution.x * 2.0)", 16),
    (f"floor({P}.x / 32.0 + three / 8.0)", 20),
    (f"floor({P}.x / 16.3) == 1.0", 16.3),
    (f"abs({P}.x - 40.0) < 20.0", 20),
    (f"mod({P}.x + 8.0, 64.0) > 24.3", 16.3)])
def test_the_truth_moves_geometry(wb, colour, edge):
    truth = wb.render(wb.shader(UNIFORMS, colour), "--scene=quad", "--set=three=3", "--truth")
    assert_allclose(truth[:, 3:-3, 0], norm.cdf(X - edge, scale=0.5)[:, 3:-3], atol=0.002)


def test_a_value_that_a_loop_moves_is_no_pixel_number(wb):
    shader = wb.shader(UNIFORMS + f"""
        float cell() {{
            float drift = 0.0;
            for (int i = 0; i < int(three) - 2; i++) drift -= 0.9375 * {P}.x;
            return floor({P}.x + drift);
        }}""", "cell()")
    truth = wb.render(shader, "--scene=quad", "--set=three=3", "--truth")
    assert_allclose(truth[:, 3:-3, 0], norm.cdf(X - 16, scale=0.5)[:, 3:-3], atol=0.002)
