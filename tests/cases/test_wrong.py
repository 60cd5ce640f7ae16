"""Shaders that a filter can easily get wrong, each against its right value."""
import numpy as np
import pytest

QUAD = ("--scene", "quad")
RULES = ["auto", "sample", "gaussian", "dorn", "box", "tent"]


def error(picture, truth):
    return np.sqrt(np.mean((picture.clip(0, 1) - truth.clip(0, 1)) ** 2))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("name", ["rim_nan", "helper_nan"])
def test_dead_lanes_spoil_no_real_pixel(wb, case, name, rule):
    drawn = wb.render(case(name), *QUAD, "--plain", size="65x65") > 0.5
    ours = wb.render(case(name), *QUAD, f"-fbandlimit={rule}", size="65x65")[drawn]
    assert drawn.mean() > 0.5 and ours.min() > 0.55 and ours.max() < 1.05


@pytest.mark.parametrize("rule", RULES[1:])
def test_no_rule_gives_a_nan_on_a_highlight(wb, rule):
    path = wb.samples / "bench" / "everyday" / "hammered.frag"
    assert np.isfinite(wb.render(path, f"-fbandlimit={rule}", size="240x160")).all()


def test_a_conic_gradient_stays_in_range(pictures, case):
    plain, ours, truth = pictures(case("conic_wedge"))
    assert ours.min() > 0.09 and ours.max() < 1.01 and error(ours, truth) < error(plain, truth)


def test_a_floor_that_the_author_smoothed_gets_no_dots(pictures, case):
    plain, ours, truth = pictures(case("smooth_floor"))
    assert np.abs(ours - truth).max() <= np.abs(plain - truth).max()


def test_a_border_on_whole_pixels_stays_crisp_with_smooth_corners(pictures, case):
    plain, ours, truth = pictures(case("pixel_border"))
    assert np.abs(ours - plain)[:, 70:170].max() < 0.01
    assert np.abs(ours - plain)[60:100].max() < 0.01
    corner = np.s_[50:57, 60:67]
    assert error(ours[corner], truth[corner]) < 0.6 * error(plain[corner], truth[corner])


def test_small_stars_keep_their_light_and_a_black_sky(pictures, case):
    _, ours, truth = pictures(case("small_stars"))
    assert ours.sum() == pytest.approx(truth.sum(), rel=0.1)
    # The truth's 128 samples miss the filter's tail, which reaches a pixel further.
    beside_a_star = sum(np.roll(truth, (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1)) > 0
    assert ours[~beside_a_star].max() < 0.01 and np.median(ours) < 1e-4


def test_white_tiles_have_no_smudges(pictures, case):
    _, ours, truth = pictures(case("inlay_ghost"))
    white = ours[truth > 0.999]  # in a few of these, the truth's samples missed a line
    assert white.size > 1000 and (white < 0.97).mean() < 0.001


def test_a_clamped_rim_is_smoothed(figures, case):
    assert figures(case("clamped_rim"), "--errors-only")["share"] < 0.6


@pytest.mark.parametrize("flags", [(), ("-fbandlimit-alpha=straight",)])
def test_straight_alpha_leaves_no_ring(pictures, case, flags):
    """Border and white background both have a red of 1, and the fill is far from the rim."""
    plain, ours, truth = pictures(case("straight_alpha"), "--blend", "straight", "--background",
                                  "1,1,1", *flags)
    assert ours[..., 0][truth[..., 0] > 0.999].min() > 0.99
    assert not flags or error(ours, truth) < 0.3 * error(plain, truth)


def test_the_cost_is_not_understated_and_a_limit_holds(figures, case):
    path = case("estimate_too_low")
    found = figures(path, size="64x32")
    assert found["bandlimited"]["wave_cost"] < 1.6 * found["estimated_cost"][1]
    found = figures(path, "-fbandlimit-quality=best", "-fbandlimit-max-cost=2", size="64x32")
    assert found["bandlimited"]["wave_cost"] < 2.5


def test_a_sample_keeps_a_product_that_is_added_to_itself(figures, shader):
    path = shader("float p = fract(floor(uv.x * 40.0 + uv.y * 7.0) * 0.011);"
                  "p *= p + 7.5; p *= p + p; colour = vec4(vec3(fract(p)), 1.0);")
    assert figures(path, "--scene", "quad", "--errors-only", "-fbandlimit=sample")["share"] < 0.4


def test_a_loop_over_a_vector_with_an_unread_lane_is_filtered(blslc, shader):
    path = shader("vec3 p = vec3(uv, uv.x * uv.y); for (int i = 0; i < int(frame.time); i++) {"
                  "if (p.x > 0.9) break; p = fma(fract(p), vec3(1.7), p); }"
                  "colour = vec4(p.xxy, 1.0);")
    result = blslc(path, "-O", "-S", "-fbandlimit=sample", "-o", "-")
    assert not result.errors and b"BANDLIMIT_filtered" in result.stdout
