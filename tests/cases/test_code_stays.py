"""The shader's code stays: what it declares, leaves unset, masks, loops over and votes on."""
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from cases.control_flow import blocks_of, merge_of, reached
from ir.conftest import Module

QUAD = ("--scene", "quad")
SIZE = "96x64"
SWIFTSHADER = Path("/usr/lib/chromium/vk_swiftshader_icd.json")
ES = "#version 300 es\nprecision highp float;\nin vec2 uv; out vec4 o;\n"
STRIPES = "step(0.5, fract(uv.x * 20.0 + uv.y))"


def error(picture, truth):
    return np.sqrt(np.mean((picture.clip(0, 1) - truth.clip(0, 1)) ** 2))


@pytest.mark.parametrize("target", ["glsl", "essl", "hlsl", "msl"])
@pytest.mark.parametrize("unused", ["", "const vec3 TINT = vec3(0.1, 0.2, 0.7);",
                                    "const int LIST[2] = int[2](7, 9);", "uniform mat2 turn;",
                                    "struct Ray { vec3 from; }; const Ray UP = Ray(vec3(3));"])
def test_an_unused_declaration_changes_nothing(blslc, case, write, target, unused):
    path = write("unused.frag", case("unused_const").read_text() + unused)
    done = blslc(path, f"--emit={target}", "-o", "-")
    assert b"BANDLIMIT_filtered" in done.stdout and not done.errors


# ---- gl_FragCoord ----

VERTEX = "#version 450\nin vec2 position;\nvoid main() { gl_Position = vec4(position, 0, 1); }\n"


@pytest.mark.parametrize("flag", ["-fbandlimit=auto", "-fbandlimit=off"])
@pytest.mark.parametrize("layout", ["origin_upper_left", "pixel_center_integer",
                                    "origin_upper_left, pixel_center_integer"])
def test_glsl_keeps_the_layout_of_frag_coord(blslc, case, draw, write, layout, flag):
    source = re.sub(r"layout\(.*?\)", f"layout({layout})", case("coord_origin").read_text())
    source = source.replace("/res", "/32.0").replace("),1)", ").xy,gl_FragCoord.y/32.0,1)")
    blslc(write("source.frag", source), flag, "--emit=glsl", "-o", "ours.frag")
    (_, own), (_, ours) = draw("gl", write("v.vert", VERTEX), "source.frag", "v.vert", "ours.frag")
    assert np.array_equal(ours[..., 2], own[..., 2]) and own[..., 0].std() > 50
    assert np.abs(ours - own).max() < 160 and np.abs(ours - own).mean() < 3
    assert (len(np.unique(ours[..., 0])) > 2) == flag.endswith("auto")


def test_other_targets_get_integer_centres_by_arithmetic(wb, case):
    source = case("coord_origin").read_text().split("void main")[0]
    path = wb.write("whole.frag", source + "void main() { o = vec4(gl_FragCoord.xy, "
                                           "gl_FragCoord.y, 1) / 64.0; }")
    rows, columns = np.mgrid[:32, :32]
    assert np.array_equal(wb.render(path, *QUAD) * 64, np.dstack([columns, rows, rows]))


def test_essl_refuses_an_origin_that_it_lacks(blslc, case):
    assert "origin_upper_left" in blslc(case("coord_origin"), "--emit=essl", status=1).errors


# ---- What WebGL zeroes ----

UNSET = {
    "array": ("void main() { float a[2]@; if (uv.x > uv.y) a[1] = 0.7;"
              f" o = vec4(a[1] + 0.2 * {STRIPES}); }}", " = float[2](0.0, 0.0)"),
    "global": ("float g@; void set() { if (uv.x > uv.y) g = 0.7; }"
               f" void main() {{ set(); o = vec4(g + 0.2 * {STRIPES}); }}", " = 0.0"),
    "out": ("void hit(out float t) { @ if (uv.x > uv.y) t = 0.7; }"
            f" void main() {{ float t; hit(t); o = vec4(t + 0.2 * {STRIPES}); }}", "t = 0.0;"),
    "colour": (f"void main() {{ @ if (uv.x > uv.y) o = vec4({STRIPES}); }}", "o = vec4(0);"),
    "in_a_loop": ("void main() { o = vec4(0); for (int i = 0; i < 3; i++) { float k = 0.1, s@;"
                  f" s += k; o += s * {STRIPES}; }} }}", " = 0.0"),
    "counter": ("void main() { o = vec4(0); for (int i = 0; i < 2; i++) for (int k@; k < 2; k++)"
                f" o += 0.2 * {STRIPES}; }}", " = 0"),
    "struct": ("void main() { o = vec4(0); for (int i = 0; i < 3; i++) {"
               " struct Sum { float x, y; }; Sum s@;"
               f" s.y += 0.2; o += s.y * {STRIPES}; }} }}", " = Sum(0.0, 0.0)"),
    "lane": ("void main() { vec2 v@; v.x = 0.2; if (uv.x > uv.y) v.y = 0.7;"
             f" o = vec4(v.y + v.x * {STRIPES}); }}", " = vec2(0)")}


@pytest.mark.parametrize("name", ["case", *UNSET])
def test_what_is_unset_is_zero(wb, blslc, case, name):
    own = case("unset_is_zero").read_text().replace("vec3 col;", "vec3 col@;"), " = vec3(0)"
    source, zero = own if name == "case" else (ES + UNSET[name][0], UNSET[name][1])
    path, zeroed = (wb.write(f"{i}.frag", source.replace("@", text))
                    for i, text in enumerate(["", zero]))
    blslc(path, "--emit=essl", "-o", "text.frag")
    truth = wb.render(zeroed, *QUAD, "--truth", "--truth-samples", 64, size=SIZE)
    plain = wb.plain(zeroed, *QUAD, size=SIZE)
    for route in path, "text.frag":
        assert error(wb.render(route, *QUAD, size=SIZE), truth) < 0.5 * error(plain, truth), route


# ---- Masks ----

@pytest.mark.parametrize("level", ["-O", "-O0"])
def test_a_grid_walk_keeps_its_masks(pictures, case, level):
    plain, ours, truth = pictures(case("voxel_steps"), level, size=SIZE)
    assert error(ours, truth) < 0.6 * error(plain, truth)


@pytest.mark.parametrize("step", [
    "p += step(p, p.yx) * stride;", "p = fma(vec2(lessThan(p, p.yx)), stride, p);",
    "p += mat2(stride, stride.yx * 0.3) * step(p, p.yx);", "p = fma(-p, vec2(-1, -0.5), p) * 0.55;",
    "p += reflect(stride, step(p, p.yx)) * 0.3;", "p += stride * distance(p, floor(p));"])
@pytest.mark.parametrize("turns", ["3", "3 + int(frame.time)"])
def test_an_instruction_keeps_its_operands_in_a_sample(wb, shader, step, turns):
    path = shader(f"vec2 p = uv, stride = 0.1 + 0.1 * uv.yx;\nfor (int i = 0; i < {turns}; i++) "
                  f"{step}\ncolour = vec4(fract(p), 0.5, 1);")
    ours = wb.render(path, *QUAD, "-O", "-fbandlimit=sample", "-fbandlimit-sigma=0.001")
    assert (np.abs(ours - wb.plain(path, *QUAD)) > 0.01).mean() < 0.04


@pytest.mark.parametrize("level", ["-O", "-O0"])
def test_a_lane_that_is_left_over_brings_no_loop_along(pictures, shader, level):
    path = shader("vec2 p = uv * 2.0 - 1.0, z = vec2(0);\nint n = 0;\n"
                  "for (; n < 12; n++) { if (dot(z, z) > 4.0) break;\n"
                  "z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + p; }\n"
                  "colour = vec4(clamp(vec3(step(0.0, p.x), n & 1, uv.y), 0.0, 1.0), 1);")
    plain, ours, truth = pictures(path, *QUAD, level, size=SIZE)
    assert error(ours, truth) < 0.7 * error(plain, truth)


# ---- Loops ----

ENDLESS = {
    "plateau": "float r = max(length(uv - 0.5) - 0.2, 0.0); if (r == 0.0) r = 1.0;\n"
               "while (r < 0.5) r *= 2.0;",
    "nested": "float r = abs(uv.x - 0.5);\n"
              "for (int i = 0; i < 70; i++) { while (r < 0.5) r *= 2.0; r *= 0.99; }",
    "past_the_edge": "float r = uv.x;\ndo r *= 2.0; while (r < 0.5);",
    "huge_count": "float r = uv.y;\nfor (float i = 0.0; i < 1e9; i++) if ((r *= 2.0) > 0.5) break;"}


@pytest.fixture(params=["case", *ENDLESS])
def endless(request, case, shader):
    if request.param == "case":
        return case("endless_copy")
    return shader(ENDLESS[request.param] + "\ncolour = vec4(vec3(step(0.375, fract(r * 2.0))), 1);")


def test_each_copy_of_a_loop_counts_its_turns(blslc, endless):
    module = Module(blslc(endless, "-O", "-S", "-o", "-").stdout.decode())
    blocks = blocks_of(module)
    uncounted = 0
    for label in blocks:
        if merge := merge_of(blocks, label, "OpLoopMerge"):
            body = [line for at in reached(blocks, label, {merge}) | {label} for line in blocks[at]]
            steps = {result for result, words in body if words[0] in ("OpIAdd", "OpISub")}
            counters = {result for result, words in blocks[label] if steps.intersection(words)}
            uncounted += not any(words[0].startswith(("OpSLess", "OpSGreater")) and
                                 counters.intersection(words) for _, words in body)
    assert module.is_filtered and uncounted <= 1, "only the shader's own loop may lack a count"


@pytest.mark.skipif(not SWIFTSHADER.exists(), reason="lavapipe ends every loop by itself")
def test_each_copy_of_a_loop_ends(wb, binaries, endless):
    environment = {**os.environ, "VK_ICD_FILENAMES": str(SWIFTSHADER),
                   "VK_DRIVER_FILES": str(SWIFTSHADER), "ASAN_OPTIONS": "detect_leaks=0"}
    subprocess.run([binaries / "bandlimit", "render", endless, *QUAD, "--size", SIZE, "-o",
                    "ours.pfm"], cwd=wb.folder, env=environment, check=True, timeout=120)
    ours = wb.read("ours.pfm")
    assert 0 <= ours.min() + 0.01 and ours.max() < 1.01 and len(np.unique(ours.round(2))) > 8


def test_rings_from_a_loop_are_filtered(pictures, case):
    plain, ours, truth = pictures(case("endless_copy"), *QUAD, size=SIZE)
    assert error(ours, truth) < 0.5 * error(plain, truth)


def test_a_long_loop_is_not_cut_short(wb, shader):
    path = shader("float t = uv.x + uv.y;\nwhile (t < 3.0) t += 0.0003;\n"
                  "colour = vec4(vec3(step(2.9, t) * (0.5 + 0.2 * step(uv.x, 0.3 * uv.y))), 1);")
    ours = wb.render(path, *QUAD, "-fbandlimit=sample", "-fbandlimit-samples=2", size="16x16")
    assert ours.min() > 0.49 and ours.max() < 0.71


# ---- Votes ----

def test_votes_need_no_helper_lane(wb, blslc, case):
    """The emitted text is run as it is, and as if helper lanes took no part in any vote."""
    text = blslc(case("helper_votes"), "--target-env=vulkan1.1", "-fbandlimit-subgroups=on",
                 "--emit=glsl", "--emit-version=450vulkan", "-o", "-").stdout.decode()
    without = ("bool vote(bool yes) { bool any = subgroupAny(yes && !gl_HelperInvocation);\n"
               "return any && !gl_HelperInvocation; }\nvoid main")
    assert "subgroupAny" in text and not re.search(r"(\|\||&&|\?)[^;]*subgroupAny", text)
    scene = ["--scene", "sphere", "--target-env=vulkan1.1"]
    with_helpers, without_helpers = (
        wb.render(wb.write("text.frag", source), *scene, size="160x120") for source in
        (text, text.replace("subgroupAny", "vote").replace("void main", without)))
    source = [case("helper_votes"), *scene]
    plain = wb.plain(*source, size="160x120")
    truth = wb.render(*source, "--truth", "--truth-samples", 64, size="160x120")
    assert np.abs(with_helpers - without_helpers).max() < 0.1
    assert error(without_helpers, truth) < 0.8 * error(plain, truth)


# ---- Samples ----

@pytest.mark.parametrize("body", [
    "colour = vec4(length(uv - 0.5) <= zero);",
    "colour = vec4(-dot(uv - 0.5, uv - 0.5) >= zero);",
    "colour = vec4(length((uv - 0.5) / zero) > 1.0);",
    "float a = 0.3 + zero * uv.x * uv.y; colour = vec4(a >= 0.3);",
    "colour = vec4(exp(-length(uv - 0.5) * 9.0) >= 1.0 + zero);"])
def test_samples_of_a_flat_picture_are_that_picture(wb, shader, body):
    path = shader("float zero = frame.time;\n" + body)
    plain = wb.plain(path, *QUAD, "--time", 0)
    ours = wb.render(path, *QUAD, "--time", 0, "-fbandlimit=sample", "-fbandlimit-samples=16")
    assert plain.std() == 0 and np.abs(ours - plain).max() < 1e-5


# ---- Hashes of constants ----

COUNTER_HASHES = ["fract(pow(n + 2.3, 3.7) * exp(n * 0.1) * 917.3)",
                  "fract(cos(n * n * 3.3 + 1.7) * 415.9 * fract(sin(n * 12.9898) * 43758.5))"]


@pytest.mark.parametrize("level", ["-O", "-O0"])
@pytest.mark.parametrize("formula", COUNTER_HASHES)
def test_a_hash_of_a_counter_keeps_its_numbers(wb, shader, formula, level):
    path = shader("colour = vec4(0, 0, 0, 1);\nfor (int i = 0; i < 30; i++)\n"
                  "colour.rgb += hash(i * 1.37 + 0.3)"
                  " * step(length(uv * 6.0 - vec2(i % 6, i / 6) - 0.5), 0.48);",
                  f"float hash(float n) {{ return {formula}; }}")
    plain, ours = (wb.render(path, *QUAD, level, *how, size="96x96")[8::16, 8::16]
                   for how in (["-fbandlimit=off"], []))
    assert plain.std() > 0.1 and np.abs(ours - plain).max() < 1e-4


def test_an_edge_after_such_a_loop_is_filtered(pictures, shader):
    path = shader("float field = 0.0;\nfor (int i = 1; i < 9; i++) {\n"
                  "vec2 to = uv - fract(sin(vec2(i, i + 9) * 12.9) * 437.5);\n"
                  "field += exp(-40.0 * dot(to, to)); }\ncolour = vec4(vec3(step(0.6, field)), 1);")
    plain, ours, truth = pictures(path, *QUAD, size=SIZE)
    assert error(ours, truth) < 0.4 * error(plain, truth)


# ---- Branches ----

BATCH = "".join(f"if (slot < {k}.5) texel = texture(atlas[{k}], uv); else "
                for k in range(5)) + "texel = vec4(0.5);"


def test_branches_keep_guarding_their_lookups(wb, blslc, shader):
    path = shader(f"vec4 texel;\nfloat slot = float(int(gl_FragCoord.x) / 80);\n{BATCH}\n"
                  f"colour = vec4(texel.rgb * {STRIPES}, 1);",
                  "layout(binding = 1) uniform sampler2D atlas[5];")
    module = Module(blslc(path, "-O", "-S", "-o", "-").stdout.decode())
    lookups = [sum(words[0].startswith("OpImageSample") for _, words in code)
               for code in blocks_of(module).values()]
    assert module.is_filtered and max(lookups) == 1 and sum(lookups) == 5
    scene = [path, *QUAD, "--guess"]
    plain, ours = wb.plain(*scene, size="480x48"), wb.render(*scene, size="480x48")
    assert np.median(np.abs(ours - plain)[plain > 0]) < 0.001 < np.abs(ours - plain).mean()


def test_a_guarded_division_of_whole_numbers_is_never_by_zero(blslc, shader):
    path = shader("int n = int(frame.time);\n"
                  f"colour = vec4((n != 0 ? 12 / n : 1) * {STRIPES});")
    module = Module(blslc(path, "-O", "-S", "-o", "-").stdout.decode())
    (_, words), = module.all("OpSDiv")
    assert module.is_filtered and module.defined[words[3]][0] == "OpSelect"


@pytest.mark.parametrize("test", ["gl_FragCoord.x == 10.5", "mod(gl_FragCoord.x, 16.0) == 10.5",
                                  "gl_FragCoord.x * 2.0 - gl_FragCoord.y * 0.0 == 21.0"])
def test_samples_do_not_move_an_equality(wb, shader, test):
    path = shader(f"colour = {test} ? vec4(1) : vec4(0.3 * {STRIPES});")
    ours = wb.render(path, *QUAD, "-fbandlimit=sample")
    assert np.abs(ours[:, 10] - 1).max() < 1e-5 and ours[:, [9, 11]].max() < 0.31


def test_a_traced_floor_does_not_shadow_itself(pictures, case):
    plain, ours, truth = pictures(case("traced_shadow"), *QUAD, size="160x120")
    assert error(ours, truth) < 0.6 * error(plain, truth)


def test_text_calls_no_function_whose_inside_a_rule_changed(blslc, wb, write):
    """Each side of the edge has the arguments of the shader's own call, but not its value."""
    path = write("marker.frag", """#version 300 es
        precision highp float;
        in vec2 uv; uniform float none; out vec4 colour;
        vec4 shade(vec2 p, float none) {
            float level = none;
            if (mod(floor(p.x * 90.0), 2.0) == 0.0) level = 0.5 + 0.2 * float(length(p) >= 0.25);
            return vec4(level == none ? vec3(0.1, 0.2, 0.3) : vec3(1, 0.9, 0.8) * level, 1.0);
        }
        void main() { colour = shade(uv, none); }""")
    text = wb.write("text.frag", blslc("-O", "--emit=essl", path, "-o", "-").stdout)
    flags = "--scene", "quad", "--set", "none=-1"
    assert abs(wb.plain(text, *flags) - wb.render(path, *flags)).max() < 0.01


def test_a_clamp_that_a_flag_adds_is_reported_at_the_colours_line(blslc, shader):
    path = shader("colour = vec4(3.0 * sin(90.0 * uv.x) * fract(40.0 * uv.y));")
    report = blslc("-O", path, "-fbandlimit-output=unorm", "-fbandlimit-report", "-o", "o").errors
    assert "estimated cost" in report and ":0:" not in report and "line 0" not in report
