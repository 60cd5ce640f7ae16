"""Each guess at what an author means, in several spellings, beside pictures that it must not take.
"""
import re
from pathlib import Path

import numpy as np
import pytest

UNTOUCHED = sorted(Path(__file__).with_name("untouched").glob("*.frag"))
QUAD = ("--scene", "quad")
DECLARATIONS = """
layout(location = 1) in vec3 normal;
layout(location = 2) in float slot;
layout(location = 3) in vec3 worldPos;
layout(binding = 1) uniform sampler2D other;
layout(binding = 2) uniform sampler2D velocityMap;
layout(binding = 3) uniform U { vec4 a, b, size; vec3 objectID; float soft, level; int count; };
"""
FUNCTIONS = """
const float ORDER[16] = float[](0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5);
float bayer2(vec2 p) { p = floor(p); return fract(p.x / 2.0 + p.y * p.y * 0.75); }
float bayer8(vec2 p) { return bayer2(p / 4.0) / 16.0 + bayer2(p / 2.0) / 4.0 + bayer2(p); }
float order(vec2 p) { return ORDER[int(mod(p.x, 4.0)) + 4 * int(mod(p.y, 4.0))] / 16.0; }
float hash(vec2 p) { return fract(sin(dot(p, vec2(12.9898, 78.233))) * 43758.5); }
float noise(vec2 p) {
    vec2 c = floor(p), f = fract(p), w = f * f * (3.0 - 2.0 * f), e = vec2(1, 0);
    return mix(mix(hash(c), hash(c + e), w.x), mix(hash(c + e.yx), hash(c + 1.0), w.x), w.y);
}
"""
START = ("vec2 p = gl_FragCoord.xy; float r = length(uv - 0.5); vec4 t = texture(image, uv);"
         "float stripes = step(0.5, fract(uv.x * 23.3 + uv.y * 7.1));")
R2 = "fract(dot(p, vec2(0.7548777, 0.5698403)))"
IGN = "fract(52.9829189 * fract(dot(p, vec2(0.06711056, 0.00583715))))"

# By some words of the report, the shaders that a row leaves alone. An expression is a grey.
LEFT_ALONE = {
    "dither or grain": [f"step({IGN}, uv.x)", "step(order(p), uv.x)", "(int(p.x) ^ int(p.y)) & 1"],
    "pattern of single pixels": [
        f"{R2} < level", "fract(p.x * 0.618034 + frame.time)", "fract(p.y * 0.5) < 0.5",
        "mod(p.x + p.y, 2.0)", "mod(floor(p.x / 2.0) + floor(p.y / 2.0), 2.0)",
        "fract((p.x + 2.0 * p.y) / 5.0) < uv.x", "t.r * (0.5 + 0.5 * sin(p.y * 3.14159))",
        "step(bayer8(p), uv.y)", "p.x - 3.0 * floor(p.x / 3.0) < 1.0",
        "mod(floor(uv.y * frame.resolution.y), 2.0)", "step(order(uv * frame.resolution), r)",
        "fract(dot(uv * size.xy, vec2(0.75488, 0.56984))) < uv.x",
        "mod(p.y / frame.resolution.y * frame.resolution.y, 3.0) < 1.0"],
    "threshold with a dither": [
        f"floor(uv.x * 4.0 + {R2}) / 4.0", f"smoothstep(-0.01, 0.01, r - {IGN})",
        "round(r * 7.0 + hash(p) - 0.5) / 7.0", "uv.x + bayer8(p) > 1.0",
        "step(order(uv * size.xy), uv.x)", "step(bayer8(uv * size.xy), r)"],
    "block of whole pixels": [
        "mod(p.x, 16.0) / 15.0", "hash(floor(p / 32.0))", "step(order(floor(p / level)), uv.x)",
        "p.x - 12.0 * floor(p.x / 12.0) < 3.0", "mod(p.x, 10.0) < 1.0 || mod(p.y, 10.0) < 1.0"],
    "test of a pixel's number": [
        "mod(p.x + p.y, 10.0) < 0.5", "mod(p.x - p.y - level, 12.0) < 0.01",
        "fract((p.x + p.y) * 0.1) < 0.01", "step(abs(p.y - level), 0.25)",
        "distance(p, a.xy) < 0.1", "p.x > level - 0.1 && p.x < level + 0.1",
        "step(level + 0.4, p.x) * step(p.x, level + 0.6)", "abs(p.x - p.y) < 0.5",
        "dot(p - a.xy, p - a.xy) < 0.01", "sign(mod(p.x + p.y, 10.0))",
        "smoothstep(0.0, 0.1, abs(p.x - level))", "mod(p.x + 2.0 * p.y - 1.5, 12.0) < 0.5"],
    "equality": [
        "p.x - 0.5 == level", "mod(p.x + p.y, level) != 0.0", "fract(uv.x * 10.0) == 0.0",
        "float l = dot(t.rgb, vec3(0.3, 0.6, 0.1)), ink = 1.0;"
        "if (l < 0.9 && mod(p.x + p.y, 10.0) == 0.0) ink = 0.0;"
        "if (l < 0.7) { if (mod(p.x - p.y - level, 10.0) == 0.0) ink = 0.0; }"
        "colour = vec4(vec3(ink), 1);"],
    "soft edge: left alone, as the shader filters it": ["smoothstep(0.0, fwidth(r), r - 0.3)"],
    "distance in pixels": [
        "float d = (uv.x < 0.5 ? r : 2.0 * r) - 0.3; vec2 g = vec2(dFdx(d), dFdy(d));"
        "colour = vec4(clamp(d * inversesqrt(dot(g, g)), 0.0, 1.0));"],
    "the host's to set": [
        "smoothstep(level - soft, level + soft, r)", "smoothstep(0.0, slot, 0.3 - r)",
        "smoothstep(a.x, a.y, r)", "smoothstep(-1.0, 1.0, (r - 0.3) / soft)",
        "smoothstep(0.0, 1.5 / frame.resolution.y, length(p / frame.resolution.y - 0.5) - 0.3)",
        "clamp((0.3 - length(p / frame.resolution - 0.5)) * frame.resolution.y + 0.5, 0.0, 1.0)",
        "smoothstep(level + 0.75, level - 0.75, distance(p, a.xy))",
        "smoothstep(0.0, 1.0, length(uv - p))", "smoothstep(-0.9, 0.0, -abs(length(uv) - slot))"],
    "end of a filtered shape": [
        "clamp(0.5 - (uv.y - uv.x * uv.x) * soft, 0.0, 1.0) * step(0.0, uv.x)",
        "clamp(0.5 + uv.y / length(normal), 0.0, 1.0) * (1 - int(uv.x < 0.0) - int(uv.x > 1.0))",
        "uv.x >= 0.0 && uv.x <= 1.0 ? smoothstep(-soft, soft, uv.y - uv.x * uv.x) : 0.0"],
    "maths on a lookup": [
        "step(0.5, t.r + uv.x * t.g)", "step(order(uv * size.xy * 3.6), t.g)",
        "floor(t.r * 31.0 + order(uv * size.xy)) / 31.0"],
    "test of a lookup's coordinates": ["uv.x < level ? t.r : t.g"],
    "test of a coordinate's border": [
        "all(greaterThan(uv, vec2(0.0))) && all(lessThan(uv, vec2(1.0)))",
        "step(0.0, uv.x / normal.z) * step(uv.x / normal.z, 1.0)"],
    "only picks among lookups": [
        "colour = int(slot + 0.5) == 1 ? t : texture(other, uv);",
        "colour = mix(t, texture(other, uv), step(0.5, normal.z));",
        "colour = a * (abs(slot - 1.0) < 0.1 ? t : vec4(1));",
        "switch (int(round(slot))) { case 0: colour = t; break; default: colour = a; }"],
    "carrier wave": [
        "float w = uv.x * size.x * 1.57 + mod(floor(uv.y * size.y), 3.0) * 2.09;"
        "colour = vec4(vec3(t.x + 0.5 * t.y * cos(w) + 0.5 * t.z * sin(w)), 1);",
        "t.x + dot(t.yz, vec2(sin(uv.x * 900.0), cos(uv.x * 900.0)))",
        "t.x + 2.0 * t.y * sin(uv.x * 301.6) + 2.0 * t.z * sin(uv.x * 301.6 + 1.5708)"],
    "count of texels": [
        "vec2 texel = floor(uv * size.xy); vec4 c = texture(other, (texel + 0.5) / size.xy);"
        "colour = fract(0.5 * (texel.x + texel.y)) > 0.25 ? 1.0 - c : c;",
        "vec2 texel = floor(uv * size.xy); float f = 0.5 * (texel.x + texel.y); f -= floor(f);"
        "colour = texture(other, (texel + 0.5) / size.xy) * (f > 0.25 ? 0.5 : 1.0);"],
    "pixel of a bitmap": [
        "(0x9F96 >> int(floor(uv.x * 4.0) + 4.0 * floor(uv.y * 4.0))) & 1",
        "(count >> int(round(floor(uv.x * 5.0)) + 5.0 * round(floor(uv.y * 5.0)))) & 1",
        "floor(mod(480599.0 / exp2(floor(fract(uv.x) * 4.0) + floor(uv.y * 5.0) * 4.0), 2.0))"],
    "works on an image": ["t.r * stripes + texture(image, uv + 0.01).r"],
    "terminator": ["float l = dot(normal, a.xyz); colour = l * b + (l > 0.0 ? a * 0.1 : vec4(0));"],
    "discontinuity: left alone, as the shader filters it": [
        "float x = uv.x * 9.0, w = fwidth(x);"
        "colour = vec4(0.1 * (floor(x) + smoothstep(1.0 - w, 1.0, fract(x))));"],
    "loop that hashes its counter": [
        "colour = vec4(0); for (int i = 0; i < 100; i++)"
        "colour += step(distance(uv, vec2(hash(vec2(i, 1)), hash(vec2(i, 2)))), 0.02);"],
    "part of a discard": [
        "if (stripes < 0.5) discard; colour = vec4(a.rgb, stripes);",
        "if (r > 0.3) discard; colour = vec4(0, 1, 0, step(r - 0.3, 0.0));",
        "colour = a * smoothstep(0.1, 0.09, fract(uv.x * 40.0)); if (colour.a < 0.01) discard;"],
    "edge in alpha": [
        "colour = r < 0.4 ? t : vec4(0);",
        "colour = mix(vec4(1, 0, 0, 1), vec4(0, 0, 1, 0.5), smoothstep(0.3, 0.301, r));"],
    "digits packed": ["colour = fract(uv.x * vec4(1, 255, 65025, 16581375));",
                      "colour = vec4(fract(uv.x * 16.0), uv.y, floor(uv.x * 16.0) / 15.0, 1);"],
    "octahedral": ["vec3 n = normal / dot(abs(normal), vec3(1)); colour = vec4(n.xy, stripes, 1);"],
    "bits of an integer": ["colour = vec4(uintBitsToFloat(uint(uv.x * 1000.0)), 0, 0, 1);"],
    "number of a cell": ["colour = vec4(floor(uv.x * 8.0) + 8.0 * floor(uv.y * 8.0), 0, 0, 1);"],
    "shared scale": ["float m = ceil(uv.x * 40.0) / 200.0; colour = vec4(worldPos / m, m);"],
    "fewer than three": ["colour = vec4(stripes, r, 0, 0);"],
    "signed numbers": [
        "colour = vec4(level * cos(uv.x * 400.0), level * sin(uv.x * 400.0), fract(r * 9.0), 1);",
        "colour = vec4(sin(uv.x * 300.0), sin(uv.y * 200.0), 0, 1);",
        "colour = vec4(sin(uv.x * 300.0), 0, 0, 1);",
        "colour = vec4(r < 0.3 ? normalize(vec3(uv, 1)) : vec3(0), 1);",
        "colour = vec4(r < 0.3 ? vec3(0, -9.8, 0) : vec3(0), 1);",
        "vec2 c = floor(uv * 9.0); colour = vec4(2.0 * vec2(hash(c), hash(-c)) - 1.0, 0, 1);",
        "colour = t * 0.99; colour.y += soft * sin(uv.x * 500.0);",
        "colour = vec4(t.xy - soft * cos(uv.yx * 300.0), t.zw);"],
    "a direction": [
        "colour = vec4(normal * 0.5 + 0.5, stripes);",
        "colour = vec4(normalize(normal).xy * 0.5 + 0.5, 0.3 + 0.5 * stripes, 1);",
        "colour = vec4((normalize(normal + stripes) + 1.0) / 2.0, 1);"],
    "data: coordinates": [
        "colour = r < 0.3 ? vec4(p, 0, 1) : vec4(9999, 9999, 0, 1);",
        "colour = vec4(uv * step(r, 0.3), 0, 1);", "colour = vec4(stripes, floor(p), 1);"],
    "small whole numbers": [
        "colour = vec4(t.rgb, r < 0.3 ? 2.0 : 5.0);",
        "colour = vec4(r < 0.3 ? vec3(count & 255, count >> 8, 0) / 255.0 : vec3(0), 1);",
        "colour = vec4((r < 0.3 ? 3.0 : 1.0) / 255.0, 0, 0, 1);"],
    "to judge by a name": [
        "colour = vec4(objectID * stripes, 1);", "colour = vec4(worldPos, stripes);",
        "colour = texture(velocityMap, uv); if (r < 0.1) colour.xy += a.xy;"],
}
PICTURES = [
    "length(p / frame.resolution.y - 0.5) < 0.3", "length(p - a.xy) < 50.0",
    "length(fract(p / 16.0) - 0.5) < 0.3", "length(fract(p / 8.0) - 0.5) < 0.3",
    "hash(floor(uv * 30.0)) < uv.x", "ORDER[int(uv.x * 16.0)] < uv.y * 16.0",
    "fract(p.x / 7.3) < 0.1", "mod(p.x + 0.3 * p.y, 20.0) < 10.0", "mod(length(p), 4.0) < 2.0",
    "mod(p.x + p.y, 40.0) < 20.0", "mod(p.x - frame.time, 16.0) < 8.0",
    "abs(p.y - 0.3 * p.x - level) < 0.4", "fract(p.x / 32.0) < uv.y", "step(0.5, noise(p / 32.0))",
    "vec2 c = floor(p / size.xy * 9.0); colour = vec4(vec3(mod(c.x + c.y, 2.0)), 1);",
    "vec2 c = floor(uv * 256.0); colour = vec4(a.rgb * mod(c.x + c.y, 2.0), 1);",
    "0.5 + 0.5 * sin(dot(p, p) * 0.01)", f"stripes + {R2} / 255.0",
    f"smoothstep(0.0, 1.0, stripes * 0.8 + 0.05 * {IGN})",
    "smoothstep(level, level + 0.001, r)", "smoothstep(0.3, 0.301, r * level)",
    "smoothstep(0.3 - soft, 0.3 + soft, length(fract(uv * 20.0) - 0.5))",
    "smoothstep(level + soft, level, r) < 0.2",
    "fract(30.0 * smoothstep(0.0, level, r)) < 0.5", "stripes * smoothstep(level, soft, r)",
    "sin(uv.x * 300.0)", "colour = vec4(a.rgb * sin(uv.x * 300.0), 1);",
    "colour = vec4(0.5 + 0.5 * sin(uv.xyx * vec3(310, 470, 190)), 1);",
    "colour = vec4(sin(uv.x * 300.0), 0.5 + 0.5 * cos(uv.y * 200.0), 0.3, 1);",
    "colour = vec4(max(sin(uv.xyx * vec3(310, 470, 190)), 0.0), 1);",
    "colour = vec4(t.rgb - 0.2 * sin(uv.y * 500.0), 1);", "2.0 * stripes - 1.0",
    "colour = vec4(0.5 + 0.5 * normalize(vec3(fract(uv * 50.0) - 0.5, 0.3)), 1);",
    "colour = vec4(mix(vec3(-0.5, 0.5, 1), vec3(1, 0.8, 0), stripes), 1);",
    "colour = vec4(0, smoothstep(0.3, 0.301, r) - smoothstep(0.31, 0.311, r), 0, 1);",
    "colour = vec4(vec3(uv, 0.5) * stripes, 1);", "colour = vec4(uv, stripes, 1);",
    "colour = vec4(hash(objectID.xy) * stripes, 0.2, 0.4, 1);",
    "colour = vec4(fract(worldPos.x * 9.0) < 0.5 ? t.rgb : texture(other, uv).rgb, 1);",
    "colour = vec4(r < 0.3 ? t.rgb : texture(other, uv).rgb, 1);",
    "colour = vec4(texture(velocityMap, uv).rgb * stripes, 1);",
    "if (r > 0.4) discard; colour = vec4(vec3(stripes), 1);",
    "float k = floor(smoothstep(0.0, 0.6, r) * 8.0) / 8.0; colour = vec4(uv * k, k, k);",
]


@pytest.fixture
def spelled(shader):
    def write_shader(code):
        body = code if "colour" in code else f"colour = vec4(vec3(float({code})), 1);"
        return shader(f"{START}\n{body}", DECLARATIONS + FUNCTIONS)
    return write_shader


@pytest.fixture
def report(blslc):
    return lambda path, *flags: blslc("-O", path, *flags, "-fbandlimit-report", "-o", "o").errors


@pytest.mark.parametrize("path", UNTOUCHED, ids=lambda path: path.stem)
def test_a_case_gets_glslcs_bytes_or_its_own_picture(blslc, run, wb, path):
    words = "-O", path, "-o", "-"
    if path.read_text().startswith("#version 450"):
        assert blslc(*words).stdout == run("glslc", *words).stdout
    else:
        assert b"BANDLIMIT_filtered" not in blslc(*words).stdout
        scene = path, *QUAD, "--guess"
        assert np.array_equal(wb.render(*scene), wb.plain(*scene))


@pytest.mark.parametrize("words, code",
                         [(words, code) for words, codes in LEFT_ALONE.items() for code in codes])
def test_a_guess_leaves_it_alone_and_says_why(report, spelled, words, code):
    text = report(spelled(code))
    assert "\nunchanged: " in text and words in text


@pytest.mark.parametrize("code", PICTURES)
def test_no_guess_takes_a_picture(report, spelled, code):
    assert "estimated cost" in report(spelled(code))


@pytest.mark.parametrize("output", ["layout(location = 1) out vec4 extra;",
                                    "layout(location = 0) out vec4 gNormal;"])
def test_a_target_is_told_by_its_place_or_its_name(report, write, output):
    name = re.search(r"(\w+);", output)[1]
    text = report(write("a.frag", f"#version 450\nlayout(location = 0) in vec2 uv; {output}\n"
                                  f"void main() {{ {name} = vec4(fract(uv * 9.0), 0, 1); }}"))
    assert "\nunchanged: " in text and "data" in text


def test_a_shadertoy_source_draws_a_colour(report, write):
    assert "estimated cost" in report(write("toy.frag", (
        "void mainImage(out vec4 o, in vec2 p) {"
        "o = vec4(sin(dot(p, p) * vec3(0.01, 0.02, 0.03)), 1.0); }")))


@pytest.mark.parametrize("edge", [
    "smoothstep(0.5 - fwidth(t.r), 0.5 + fwidth(t.r), t.r)",
    "clamp((t.r - 0.5) / fwidth(t.r) + 0.5, 0.0, 1.0)", "smoothstep(0.5 - soft, 0.5 + soft, t.r)"])
def test_text_that_its_author_filtered_changes_only_at_best(report, spelled, edge):
    assert "unchanged: " in report(spelled(edge))
    assert "more lookups" in report(spelled(edge), "-fbandlimit-quality=best")


def test_a_dither_stays_whole_beside_an_edge(wb, case):
    plain, ours = (wb.render(case("dither_debanding"), *how, size="120x80")
                   for how in (["--plain"], []))
    y, x = np.mgrid[:80, :120] + 0.5
    is_away = abs(np.hypot(x / 120 - 0.5, y / 80 - 0.5) - 0.1) > 0.03
    assert abs(ours - plain)[is_away].max() < 0.02 / 255 and abs(ours - plain).max() > 0.05


@pytest.mark.parametrize("dither", [R2, IGN, "bayer8(p)", "float(mod(p.x + p.y, 10.0) == 0.0)"])
@pytest.mark.parametrize("use", ["0.7 * c + 0.1 * n", "sqrt(c + 0.1 + 0.1 * n)"])
def test_a_dither_stays_whole_among_samples(wb, report, shader, dither, use):
    """The left of the picture lies within the fractal, and is flat but for the dither."""
    path = shader("vec2 p = gl_FragCoord.xy, s = p / frame.resolution * vec2(1, 0.2) - 0.2;"
                  "vec2 z = s; int i = 0;"
                  "for (; i < 40 && dot(z, z) < 4.0; i++) z = mat2(z, -z.y, z.x) * z + s;"
                  f"float c = float(i) / 40.0, n = {dither}; colour = vec4(vec3({use}), 1);",
                  FUNCTIONS)
    assert "samples" in report(path)
    plain, ours = wb.plain(path, *QUAD), wb.render(path, *QUAD)
    assert plain[:, :10].std() > 0.01 and abs(ours - plain)[:, :10].max() < 1e-3
    assert abs(ours - plain).max() > 0.03


def test_opaque_dashes_stay_opaque(wb, case):
    """Over red, by straight alpha: a pixel is the dash's green or the page's red."""
    ours = wb.render(case("dash_alpha"), *QUAD, "--blend", "straight", "--background", "1,0,0")
    assert set(np.unique(ours)) == {0, 1} and 0.4 < ours[..., 1].mean() < 0.6


def test_a_bitmap_font_keeps_its_brightness(wb, case):
    plain, ours = (wb.render(case("bit_font"), *how, size="72x48") for how in (["--plain"], []))
    assert plain.mean() > 0.1 and ours.mean() == pytest.approx(plain.mean(), rel=0.03)
