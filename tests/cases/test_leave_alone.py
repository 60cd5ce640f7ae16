"""Image passes, data and materials with nothing to filter come out as stock glslc gives them."""
from pathlib import Path

import pytest

CASES = sorted(Path(__file__).with_name("leave_alone").glob("*.frag"))
NORMAL = "layout(location = 1) in vec3 normal;"
OTHERS = {
    "bright_pass": "vec3 c = texture(image, uv).rgb; float l = dot(c, vec3(0.3, 0.6, 0.1));"
                   "colour = vec4(l > 0.8 ? c : vec3(0), 1);",
    "posterize": "colour = floor(texture(image, uv) * 5.0 + 0.5) / 5.0;",
    "hue_shift": "vec3 c = texture(image, uv).rgb; float h = atan(c.g - c.b, c.r - c.g) + uv.x;"
                 "colour = vec4(abs(fract(h + vec3(0, 0.33, 0.67)) * 6.0 - 3.0) - 1.0, 1);",
    "vignette": "colour = texture(image, uv) * smoothstep(0.8, 0.3, length(uv - 0.5));",
    "slow_tint": "colour = texture(image, uv) * (0.8 + 0.2 * sin(3.0 * uv.x + frame.time));",
    "lens": "vec2 p = uv - 0.5; p = p * (1.0 + 0.3 * dot(p, p)) + 0.5;"
            "bool is_out = p.x < 0.0 || p.x > 1.0 || p.y < 0.0 || p.y > 1.0;"
            "colour = is_out ? vec4(0, 0, 0, 1) : texture(image, p);",
    "split_screen": "vec4 c = texture(image, uv); colour = uv.x < frame.time ? c : 1.0 - c;",
    "faint_edge": "colour = texture(image, uv); colour.rgb += 0.004 * step(length(uv), 0.5);",
    "knee_on_a_gradient": "float c = uv.x * uv.y;"
                          "colour = vec4(c < 0.018 ? 4.5 * c : 1.099 * pow(c, 0.45) - 0.099);",
    "two_bytes": "colour = vec4(floor(uv.x * 255.0) / 255.0, fract(uv.x * 255.0), 0, 1);",
    "depth_by_mod": "colour = mod(uv.y * vec4(16777216, 65536, 256, 1), 1.0);",
    "rgbm": "vec3 c = vec3(uv, 0.3) * 4.0; float m = ceil(max(c.r, max(c.g, c.b)) * 40.0) / 200.0;"
            "colour = vec4(c / (5.0 * m), m);",
    "tile_ids": "colour = vec4(floor(uv * 16.0) / 255.0, 0, 1);",
    "cell_number": "colour = vec4(floor(uv.x * 8.0) + 8.0 * floor(uv.y * 8.0), 0, 0, 1);",
    "table_of_weights": "const float w[3] = float[](0.2, 0.9, 0.4);"
                        "colour = vec4(w[int(uv.x * 90.0) % 3], 0, 0, 0);",
    "phosphor_mask": "const float w[10] = float[](1, 0, 0, 1, 1, 0, 1, 0, 1, 1);"
                     "colour = texture(image, uv) * w[int(floor(mod(gl_FragCoord.x, 10.0)))];",
    "bits": "colour = vec4(uintBitsToFloat(uint(uv.x * 1000.0)), 0, 0, 1);",
    "octahedral_by_sign": "vec3 n = normal * (1.0 / dot(abs(normal), vec3(1)));"
                          "if (n.z < 0.0) n.xy = (1.0 - abs(n.yx)) * sign(n.xy);"
                          "colour = vec4(n.xy, 0, 1);",
}


@pytest.fixture
def is_stock(blslc, run):
    return lambda path: blslc("-O", path, "-o", "-").stdout == run("glslc", "-O", path, "-o",
                                                                   "-").stdout


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_case(is_stock, path):
    assert is_stock(path)


@pytest.mark.parametrize("name", OTHERS)
def test_other_spellings(is_stock, shader, name):
    assert is_stock(shader(OTHERS[name], NORMAL))


def test_the_report_says_why_and_what_would_filter_it(blslc, case):
    report = blslc(case("pack_depth"), "-fbandlimit-report", "-o", "o.spv").errors
    *_, why, flag, pragma = report.splitlines()
    assert "writes data" in why and "-fbandlimit=sample" in flag and "#pragma" in pragma


@pytest.mark.parametrize("name", ["pack_depth", "life_step"])
def test_a_rule_that_is_asked_for_applies_all_the_same(blslc, case, name):
    done = blslc(case(name), "-fbandlimit=sample", "-fbandlimit-summary", "-o", "o.spv")
    assert "filtered" in done.errors


def test_the_summary_has_one_line_for_each_shader_that_changed(blslc, case):
    done = blslc("-c", "-O", "-fbandlimit-summary", *CASES, case("hard_shapes"))
    lines = done.errors.splitlines()
    assert len(lines) == 1 and "hard_shapes.frag: filtered edge; costs " in lines[0]


def test_a_mip_blend_is_no_cause(blslc, case):
    text = blslc(case("pbr_mip_blend"), "--emit=glsl", "-fbandlimit-report", "-o", "-")
    assert "samples" not in text.errors and text.stdout.count(b"textureLod(") == 2
