"""Idioms that need more than a straight edge, against the brute-force truth."""
import numpy as np
import pytest

SIZE = "120x80"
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
    ("pow((abs(tile.x) > 0.4 ? 0.9 : 0.01) * (0.9 + 0.1 * frame.time), 0.45)", "sides", 0.15),
    ("step(length(tile), 0.08)", "spot", 0.2),
    ("step(length(tile), 0.4)", "harmonics", 0.2),
    ("step(length(tile), frame.time)", "faded", 0.3),
])
def test_gets_its_rule_and_beats_samples(shader, blslc, pictures, colour, rule, most):
    path = shader(f"{TILE}fragColor = vec4({colour});")
    report = blslc(path, "-fbandlimit-report", "-o", "o.spv").errors
    assert rule in report and "sample" not in report
    assert share(*pictures(path)) < most  # four samples leave 0.42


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
