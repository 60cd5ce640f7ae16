"""Wave cost against sums worked out by hand, and what else tells blur or a fault from a gain."""
import json
from pathlib import Path

import numpy as np
import pytest

QUICK = ["--size=32x8", "--truth-samples=4", "--no-timing", "--no-radeon"]
OVERHEAD = 8


def shader(wb, body, declarations="", name="s.frag", output="vec4"):
    return wb.write(name, f"""#version 450
        {declarations}
        layout(location = 0) out {output} colour;
        void main() {{ float x = gl_FragCoord.x, y = gl_FragCoord.y; {body} }}""")


def measure(wb, path, *more):
    return wb.figures("bench", path, *QUICK, *more)["cases"][0]


def operations(wb, *arguments, flags=(), **options):
    figures = measure(wb, shader(wb, *arguments, **options), "-fbandlimit=off", *flags)
    return figures["plain"]["wave_operations"]


def test_each_operation_has_its_weight(wb):
    body = "colour = vec4(sin(vec2(x, y)), pow(x, y), atan(x, y)) + texture(iChannel0, vec2(x));"
    count = operations(wb, body, "layout(binding = 0) uniform sampler2D iChannel0;")
    assert count == 2 * 3 + 7 + 38 + 16 + 4 + OVERHEAD


@pytest.mark.parametrize("target", ["vulkan1.0", "vulkan1.3"])
def test_a_wave_runs_a_loop_as_often_as_its_dearest_pixel(wb, target):
    # The four waves across end at x = 7.5, 15.5, 23.5 and 31.5, so they turn 20 times on average.
    # A turn has a sine, a sum, a test and a branch, and the last two run once more.
    body = "for (float i = 0.0; i < x; i++) y = sin(y); colour = y;"
    count = operations(wb, body, output="float", flags=[f"--target-env={target}"])
    assert count == 20 * (3 + 1 + 1 + 1) + 2 + OVERHEAD


@pytest.mark.parametrize("leave, target", [("discard", "vulkan1.0"), ("discard", "vulkan1.3"),
                                           ("demote", "vulkan1.3")])
def test_a_discarded_pixel_costs_what_it_ran(wb, leave, target):
    body = f"if (x > 8.0) {leave}; colour = vec4(atan(x, y)); second = colour;"
    count = operations(wb, body, "#extension GL_EXT_demote_to_helper_invocation : enable\n"
                       "layout(location = 1) out vec4 second;", flags=[f"--target-env={target}"])
    assert count == 2 + 38 / 4 + OVERHEAD


@pytest.mark.parametrize("edge, both", [(8.0, 0), (12.0, 1)])
def test_a_wave_pays_for_each_side_that_any_of_its_pixels_takes(wb, edge, both):
    # The first of the four waves across has an atan, and the others a pow. One may have both.
    body = f"if (x < {edge}) x = atan(x, y); else x = pow(x, y); colour = vec4(x);"
    assert operations(wb, body) == 2 + 38 * (1 + both) / 4 + 7 * 3 / 4 + OVERHEAD


@pytest.mark.parametrize("target, output", [("vulkan1.0", "float"), ("vulkan1.3", "vec4")])
def test_so_it_does_in_loops_and_among_many_branches(wb, target, output):
    # Each of 30 columns has a sine of its own. In the loop, two rows take each side.
    body = "float s = y;" + "".join(f"if (x == {n}.5) s = sin(s);" for n in range(30)) + f"""
        for (float i = 0.0; i < 5.0; i++)
            if (fract(y * 0.25) < 0.5) s = atan(s, i); else s = pow(s, i);
        colour = {output}(s);"""
    count = operations(wb, body, output=output, flags=[f"--target-env={target}"])
    turn = 2 + 4 + 38 + 7 + 1
    assert count == 30 * 2 + 30 * 3 / 4 + 5 * turn + 2 + OVERHEAD


def test_a_vote_takes_the_wave_into_the_branch(wb):
    body = "if (subgroupAny(x == 3.5)) x = atan(x, y); colour = vec4(x);"
    count = operations(wb, body, "#extension GL_KHR_shader_subgroup_vote : require",
                       flags=["--target-env=vulkan1.1"])
    assert count == 3 + 38 / 4 + OVERHEAD


def test_another_shader_meets_the_same_truth_and_plain_cost(wb):
    plain = shader(wb, "colour = vec4(fract(0.3 * x));")
    shader(wb, "colour = vec4(pow(x, y) > 0.0 ? 2.0 : 0.0);", name="fix.frag")
    wb.write("cases.json", json.dumps(
        {"version": 1, "cases": [{"shader": plain, "hand_fix": "fix.frag"}]}))
    figures = measure(wb, "cases.json", "--against", "%.frag")
    fix, same = figures["others"]
    assert fix["wave_cost"] == pytest.approx((7 + 1 + 1 + OVERHEAD) / (2 + OVERHEAD))
    assert fix["out_of_range_pixels"] == 32 * 8
    assert fix["out_of_range_by"] == pytest.approx(2 - 0.95, abs=1e-4)
    assert fix["largest_change"] == pytest.approx(1 - 0.05, abs=1e-4)
    assert (same["share"], same["wave_cost"], same["wave_gain"]) == (1, 1, 1)
    assert (same["largest_change"], same["out_of_range_pixels"]) == (0, 0)


def test_another_shader_must_fit_the_scene(wb):
    other = shader(wb, "colour = texture(map, vec2(x));",
                   "layout(binding = 0) uniform sampler2D map;", "other.frag")
    message = wb.refuse("bench", shader(wb, "colour = vec4(x);"), *QUICK, "--against", other)
    assert "other.frag cannot be drawn in place of s.frag: the texture 'map'" in message


def test_the_gain_and_the_lead_in_wave_cost_follow_from_the_figures(wb):
    figures = wb.figures("compare", wb.samples / "bench/everyday/grid.frag", "--size=48x32",
                         "--truth-samples=64", "--no-timing", "--no-flicker")
    ours, ladder = figures["bandlimited"], [figures["plain"], *figures["rivals"]]
    costs, errors = np.log([[score["wave_cost"], score["error"]] for score in ladder]).T
    rival = np.exp(np.interp(np.log(ours["wave_cost"]), costs, errors))
    assert figures["wave_gain"] == pytest.approx(rival / ours["error"], 1e-4)
    samples, errors = np.log([[each["samples"], each["error"]] for each in figures["resolved"]]).T
    resolved = np.exp(np.interp(np.log(ours["wave_cost"]), samples, errors))
    assert len(samples) == 5 and resolved < rival
    assert figures["wave_lead"] == pytest.approx(resolved / ours["error"], 1e-4)
    assert 1 <= figures["estimated_cost"][0] <= figures["estimated_cost"][1]


def test_strips_measure_their_own_rows(wb):
    # Rows 16 to 31 and 64 to 71 are drawn, and only the last eight take the branch.
    path = shader(wb, "if (y > 48.0) x = atan(x, y); colour = vec4(x);")
    figures = measure(wb, path, "--size=8x72", "--strips=3", "-fbandlimit=off")
    assert figures["measured_pixels"] == 8 * 24
    assert figures["plain"]["wave_operations"] == pytest.approx(2 + 38 / 3 + OVERHEAD, 1e-5)


@pytest.mark.skipif(not any(Path("/usr/share/vulkan/icd.d").glob("radeon*")), reason="needs RADV")
def test_a_shader_with_no_scene_has_radeon_figures(wb):
    wb.environment.pop("VK_INSTANCE_LAYERS", None)  # the pipeline is only compiled, and incomplete
    path = wb.write("s.frag", """#version 450
        #extension GL_EXT_nonuniform_qualifier : require
        layout(location = 0) in Block { mat2 m; flat int id; } b;
        layout(set = 3, binding = 1) uniform sampler2DShadow maps[];
        layout(binding = 2) buffer Data { float data[]; };
        layout(binding = 3) uniform usamplerBuffer table;
        layout(input_attachment_index = 0, binding = 4) uniform subpassInput last;
        layout(location = 2) out uvec4 id;
        layout(location = 1) out vec4 colour;
        void main() {
            colour = subpassLoad(last);
            for (int i = 0; i < b.id; i++) colour += texture(maps[i], vec3(b.m[1], data[i]));
            id = texelFetch(table, b.id);
        }""")
    light = shader(wb, "colour = vec4(x * y);", name="light.frag")
    heavy = shader(wb, "colour = vec4(atan(x, y));", name="heavy.frag")
    rows = wb.figures("stats", path, light, heavy, "-fbandlimit=off")["shaders"]
    assert all(row["unchanged"] and row["plain"] == row["bandlimited"] for row in rows)
    awkward, light, heavy = (row["plain"] for row in rows)
    assert (awkward["lookups"], awkward["lookups_in_loops"]) == (3, 1) and awkward["cycles"] > 0
    assert 60 < heavy["cycles"] - light["cycles"] < 100  # 38 operations, of 2 cycles each
    assert "1 of 2 shaders" in wb.refuse("stats", path, "absent.frag")
