"""Idioms that need more than a straight edge, against the brute-force truth."""
import numpy as np
import pytest

SIZE = "120x80"
NEAR = np.s_[20:]  # the rows in which a large cell spans several pixels
TILE = "vec2 tile = fract(uv * 0.05) - 0.5;\n"


@pytest.fixture
def pictures(wb):
    """Plain, band-limited and true."""
    return lambda path: [wb.render(path, *how, size=SIZE)
                         for how in (["--plain"], [], ["--truth", "--truth-samples", 256])]


def share(plain, ours, truth):
    inside = np.s_[2:-2, 2:-2]
    return np.linalg.norm((ours - truth)[inside]) / np.linalg.norm((plain - truth)[inside])


@pytest.mark.parametrize("colour, rule, most", [
    ("pow((abs(tile.x) > 0.4 ? 0.9 : 0.01) * (0.9 + 0.1 * frame.time), 0.45)",
     "on each side", 0.15),
    ("step(length(tile), 0.08)", "small disc", 0.2),
    ("step(sqrt(tile.x * tile.x + tile.y * tile.y), 0.08)", "small disc", 0.2),
    ("0.0064 > dot(tile, tile)", "small disc", 0.2),
    ("tile.y * tile.y + tile.x * tile.x < 0.0064", "small disc", 0.2),
    ("step(length(tile), 0.4)", "harmonic", 0.2),
    ("step(length(tile), frame.time)", "faded", 0.3),
])
def test_gets_its_rule_and_beats_samples(shader, blslc, pictures, colour, rule, most):
    path = shader(f"{TILE}fragColor = vec4({colour});")
    report = blslc(path, "-fbandlimit-report", "-o", "o.spv").errors
    assert rule in report and "sample" not in report
    assert share(*pictures(path)) < most  # four samples leave 0.42


CELLS = """vec2 p = uv * 0.02, home = floor(p), found = vec2(0.0);
    float nearest = 8.0, second = 8.0;
    for (int y = -1; y <= 1; y++) for (int x = -1; x <= 1; x++) {{
        vec2 cell = home + vec2(x, y), to = cell + hash(cell) - p;
        float d = {distance};
        {step}
    }}
    fragColor = vec4({colour});"""
HASH = "vec2 hash(vec2 c) { return fract(sin(c * mat2(27.1, 61.7, 69.5, 83.3)) * 437.5); }"
NOISE = HASH + """
float noise(vec2 p) {
    vec2 c = floor(p), f = smoothstep(0.0, 1.0, fract(p)), e = vec2(1.0, 0.0);
    return mix(mix(hash(c), hash(c + e), f.x), mix(hash(c + e.yx), hash(c + 1.0), f.x), f.y).x;
}"""


@pytest.mark.parametrize("colour, most", [
    ("abs(fract(uv.x * 0.05) - 0.5) < 0.02", 0.055),
    ("mod(floor(uv.x * 0.06) + floor(uv.y * 0.06), 2.0)", 0.07),
    ("smoothstep(0.2, 0.5, sin(0.3 * uv.x + 0.1 * uv.y))", 0.07),
    ("smoothstep(0.0, 0.5, abs(cos(0.2 * uv.x)))", 0.08),
    ("step(length(fract(uv * 0.05) - 0.5), 0.4)", 0.12),
])
def test_a_tiling_is_right_at_every_distance(shader, pictures, colour, most):
    assert share(*pictures(shader(f"fragColor = vec4({colour});"))) < most


@pytest.mark.parametrize("colour", [
    "step(0.4, fract(0.1 * uv.x)) * step(0.5, fract(0.11 * uv.x + 0.01 * uv.y))",
    "sin(0.6 * uv.x) > 0.2 ? 0.5 + 0.5 * cos(0.65 * uv.x + 0.05 * uv.y) : 0.0",
    "mix(step(0.0, sin(0.6 * uv.x)), 0.1, 0.5 + 0.5 * sin(0.55 * uv.x + 0.05 * uv.y))",
    "(0.5 - 0.5 * sign(mod(uv.x, 9.0) - 3.0)) * (1.0 - cos(0.66 * uv.x)) / 2.0",
])
def test_two_patterns_keep_the_beat_between_them(shader, blslc, pictures, colour):
    path = shader(f"fragColor = vec4({colour});")
    assert "beat" in blslc(path, "-fbandlimit-report", "-o", "o.spv").errors
    assert share(*pictures(path)) < 0.12


@pytest.mark.parametrize("distance, step, colour", [
    ("dot(to, to)", "if (d < nearest) nearest = d, found = hash(cell);", "found, 0.5, 1.0"),
    ("length(to)", "found = nearest > d ? cell : found; nearest = min(nearest, d);",
     "hash(found + 7.0), 0.5, 1.0"),
])
def test_voronoi_cells_blend_with_their_neighbours(shader, blslc, pictures, distance, step, colour):
    path = shader(CELLS.format(distance=distance, step=step, colour=colour), HASH)
    report = blslc(path, "-fbandlimit-report", "-o", "o.spv").errors
    assert "runner-up" in report and "sample" not in report
    assert share(*(picture[NEAR] for picture in pictures(path))) < 0.18


def test_the_joints_of_voronoi_cells_keep_their_weight(shader, pictures):
    step = "second = min(second, max(nearest, d)); nearest = min(nearest, d);"
    path = shader(CELLS.format(distance="length(to)", step=step,
                               colour="step(0.05, second - nearest)"), HASH)
    plain, ours, truth = (picture[NEAR] for picture in pictures(path))
    assert share(plain, ours, truth) < 0.265
    assert abs((ours - truth).mean()) < 0.003


def test_veins_that_turned_octaves_bend(shader, pictures):
    path = shader("""vec2 p = uv * 0.02;
        float sum = 0.0;
        for (float weight = 4.0; weight > 0.4; weight *= 0.5) {
            sum += weight * noise(p);
            p = mat2(1.6, 1.2, -1.2, 1.6) * p;
        }
        fragColor = vec4(smoothstep(0.0, 0.5, abs(sin(0.05 * uv.y + sum))));""", NOISE)
    assert share(*pictures(path)) < 0.44


def test_an_if_chain_keeps_its_hue_far_away(wb, shader):
    path = shader(f"""{TILE}float d = length(tile);
        vec3 colour = vec3(0.0);
        if (d < 0.45) colour = vec3(1.0, 0.0, 0.0);
        if (d < 0.35) colour = vec3(0.0, 1.0, 0.0);
        if (d < 0.25) colour = vec3(0.0, 0.0, 1.0);
        fragColor = vec4(colour, 1.0);""")
    rings = -np.diff(np.pi * np.array([0.45, 0.35, 0.25, 0]) ** 2)
    np.testing.assert_allclose(wb.render(path, size=SIZE)[1].mean(axis=0), rings, atol=0.03)


def test_every_spelling_of_a_checkerboard_gives_one_picture(wb, shader):
    spellings = ["mod(floor(p.x) + floor(p.y), 2.0)",
                 "float((int(floor(p.x)) ^ int(floor(p.y))) & 1)",
                 "abs(step(0.5, fract(0.5 * p.x)) - step(0.5, fract(0.5 * p.y)))",
                 "float((mod(p.x, 2.0) < 1.0) != (mod(p.y, 2.0) < 1.0))",
                 "step(sin(3.14159265 * p.x) * cos(3.14159265 * (p.y - 0.5)), 0.0)"]
    first, *others = (wb.render(shader(f"vec2 p = uv * 0.1;\nfragColor = vec4({spelling});"),
                                size=SIZE) for spelling in spellings)
    assert first.std() > 0.2
    for spelling, other in zip(spellings[1:], others):
        assert np.abs(other - first).max() < 0.01, spelling


def test_simplex_noise_is_faded_and_not_sampled(blslc, wb):
    path = wb.samples / "bench" / "idioms" / "simplex.frag"
    report = blslc(path, "-fbandlimit-report", "-o", "o.spv").errors
    assert "noise: kept as it is nearby, and faded" in report and " samples" not in report


def test_a_mean_that_follows_the_clock_is_not_frozen(wb, shader):
    path = shader(f"{TILE}fragColor = vec4(step(length(tile) + 0.004 * frame.time, 0.45));")
    far = wb.render(path, "--time", 60, size=SIZE)[1]
    assert far.mean() == pytest.approx(np.pi * (0.45 - 0.24) ** 2, abs=0.05)


def test_the_poles_of_a_division_by_a_sine_are_sampled(wb, shader):
    path = shader("fragColor = vec4(0.02 / length(vec2(1.0 / sin(gl_FragCoord.x * 0.1), 9.0)) +\n"
                  "    min(abs(0.03 / sin(0.05 * gl_FragCoord.y + 0.02 * gl_FragCoord.x)), 1.0));")
    figures = wb.figures("compare", path, "--size", SIZE, "--truth-samples", 256, "--no-timing")
    assert figures["share"] < 0.5
