"""Aliasing that must be found whatever its unit, its spelling or its lighting."""
import numpy as np
import pytest

QUAD = ("--scene", "quad")
SMALL = "160x90"
DOTS = "step(length(fract(p) - 0.5), 0.3)"
PICTURES = {
    "dots": DOTS,
    "grid": "max(step(fract(p.x), 0.1), step(fract(p.y), 0.1))",
    "checker": "mod(floor(p.x) + floor(p.y), 2.0)",
    "waves": "0.5 + 0.5 * sin(6.0 * p.x + 4.0 * p.y)",
    "disc": "step(length(p - 20.0), 12.0)"}
NOISE = """
float hash(vec2 c) { return fract(sin(dot(c, vec2(41.3, 289.1))) * 21758.5); }
float noise(vec2 p) {
    vec2 c = floor(p), w = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(hash(c), hash(c + vec2(1, 0)), w.x),
               mix(hash(c + vec2(0, 1)), hash(c + 1.0), w.x), w.y);
}"""


def cost_of(found):
    return found["bandlimited"]["wave_cost"]


@pytest.mark.parametrize("count", [0.01, 100, 2000])
def test_dots_are_filtered_at_any_count(figures, case, count):
    found = figures(case("fine_dots"), f"-DCOUNT={float(count)}", "--uv-scale", 60 / count,
                    "--truth-samples", 512, size=SMALL)
    assert found["share"] <= 0.15


@pytest.mark.parametrize("picture", PICTURES)
def test_a_picture_keeps_one_share_in_any_unit(wb, write, shader, noise, picture):
    paths = []
    for count in 0.001, 256.0, 2000.0:
        for under in "1.0", "texture(image, p / 40.0).g":
            source = shader(f"vec2 p = uv * {count};"
                            f"colour = vec4(vec3({under} * ({PICTURES[picture]})), 1.0);")
            paths.append(write(f"s{len(paths)}.frag", source.read_text()))
            write(f"s{len(paths) - 1}.scene.json", f'{{"version": 1, "uv-scale": {40 / count}}}')
    found = wb.figures("bench", *paths, *noise, "--size", SMALL, "--truth-samples", 128,
                       "--errors-only")["cases"]
    for shares in ([case["share"] for case in found[first::2]] for first in (0, 1)):
        assert max(shares) - min(shares) <= 0.06 and max(shares) < 0.4


def test_bright_dots_are_filtered_at_every_count(blslc, case, write):
    for count in range(1, 21):
        path = write("dots.frag", case("bright_dots").read_text().replace("8.0", f"{count ** 2}.0"))
        assert "filtered" in blslc(path, "-fbandlimit-summary", "-o", "o.spv").errors, count


def test_scanlines_whose_count_is_a_uniform(figures, case):
    """A wave that modulates an image is averaged linearly, so it is held to the linear truth."""
    path = case("counted_scanlines")
    assert cost_of(figures(path)) <= 1.8
    assert figures(path, "-fbandlimit-output=hdr")["share"] <= 0.2


@pytest.mark.parametrize("value", [
    "sin(rate * p.x / (abs(p.y) + 0.1))", "sin(rate * log(length(p) + 0.01))"])
def test_a_uniform_rate_behind_a_curve_that_levels_off(figures, shader, value):
    path = shader(f"vec2 p = uv * 2.0 - 1.0; colour = vec4(vec3(0.5 + 0.5 * {value}), 1.0);",
                  "layout(binding = 1) uniform Values { float rate; };")
    assert figures(path, *QUAD, "--set", "rate=200", size="64x48")["share"] < 0.3


def test_a_fractal_whose_turns_are_a_uniform(figures, case):
    found = figures(case("escape_time"), *QUAD, "--set", "magnify=1", "--set", "limit=64",
                    "--set", "centre=-0.5,0", size=SMALL)
    assert found["share"] <= 0.45


@pytest.mark.parametrize("name, flags, most", [
    ("spelled_mod", [], 0.15), ("softened_blotches", [], 0.4),
    ("banded_alpha", [*QUAD, "-fbandlimit-alpha=opaque"], 0.3),
    ("two_colour_checker", [], 0.2), ("two_colour_checker", ["-fbandlimit-alpha=opaque"], 0.2)])
def test_share(figures, case, name, flags, most):
    assert figures(case(name), *flags, "--errors-only")["share"] <= most


def test_a_filtered_edge_on_noise_stays_as_it_is_nearby(wb, case):
    plain, ours = (wb.render(case("softened_blotches"), *QUAD, "--uv-scale", 8, *how, size=SMALL)
                   for how in (["--plain"], []))
    assert plain.std() > 0.1 and np.abs(ours - plain).max() < 1e-3


def test_a_ramp_of_branches_costs_little(figures, case):
    torches = "20,30,10,40,120,50,20,60,60,80,5,30,150,10,10,20"
    found = figures(case("soft_vignette"), *QUAD, "--set", f"torch={torches}", "--set", "split=80")
    assert cost_of(found) <= 1.5


def test_deep_loops_and_long_switches_compile(blslc, case, shader):
    cases = "".join(f"case {i}: c = vec3({i / 300}, fract(uv.y * {i}.5), 0); break;"
                    for i in range(300))
    for path in case("nested_loops"), shader(f"vec3 c = vec3(0); switch (int(uv.x * 300.0)) {{"
                                             f"{cases}}} colour = vec4(c, 1.0);"):
        assert not blslc(path, "-O", "-o", "o.spv").errors


LIT = """
    vec3 n = normalize(normal), h = normalize(normalize(toEye) + normalize(sun));
    vec3 albedo = tint * ({albedo}), f0 = mix(vec3(0.04), albedo, metal);
    vec3 fresnel = f0 + (1.0 - f0) * pow(1.0 - max(dot(n, normalize(toEye)), 0.0), 5.0);
    vec3 c = (albedo * (1.0 - metal) * (1.0 - fresnel) + fresnel * pow(max(dot(n, h), 0.0), 4.0))
             * (0.1 + max(dot(n, normalize(sun)), 0.0)) * texture(image, uv * 0.01).r;
    colour = vec4(pow(c / (1.0 + c), vec3(0.4545)), 1.0);"""
LIGHT = """layout(location = 1) in vec3 normal; layout(location = 2) in vec3 toEye;
layout(binding = 1) uniform Light { vec3 sun, tint; float metal; };"""


@pytest.mark.parametrize("albedo, most", [
    ("0.5 + 0.5 * sin(uv.x)", 0.25), ("0.05 + noise(uv)", 0.55),
    ("0.1 + 0.8 * mod(floor(uv.x * 0.2) + floor(uv.y * 0.2), 2.0)", 0.2),
    ("0.1 + 0.8 * float((int(floor(uv.x * 0.2)) + int(floor(uv.y * 0.2))) & 1)", 0.2)])
def test_a_lit_pattern_is_filtered_before_its_lighting(figures, shader, noise, albedo, most):
    found = figures(shader(LIT.format(albedo=albedo), LIGHT + NOISE), *noise[2:], "--set",
                    "sun=0.3,0.2,1", "--set", "tint=0.9,0.5,0.1", "--set", "metal=0.2")
    assert found["share"] <= most and cost_of(found) <= 2.5 and not found["bandlimited"]["wrong"]
