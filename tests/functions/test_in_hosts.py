"""Filtered functions drawn or built, which is too slow for the default tests."""
import json
import re

import pytest
from sources import FILTERED, HOST, STRIPES


def test_a_signed_result_keeps_its_mean(filtered, write, run, measure):
    wave = "vec3 wave(vec2 uv) { return 3.0 * sign(sin(uv.xyx * vec3(1.0, 2.0, 3.0))); }\n"
    code = "colour = vec4(wave(uv) / 6.0 + 0.5, 1.0);"
    write("plain.frag", HOST.format(wave, code))
    write("ours.frag", HOST.format(filtered(wave, "wave").text, code))
    run("glslc", "ours.frag", "-o", "ours.spv")
    ours = measure("plain.frag", "ours.spv")
    assert not ours["wrong"] and ours["share"] < 0.4


def test_hlsl_keeps_its_names_and_the_sign_of_its_remainders(filtered, write, run, measure):
    source = """static const float3 _Ink = float3(1.0, 0.5, 0.2);
        void Ramp_float(float2 UV, out float3 Out) { Out = _Ink * (0.5 + fmod(UV.x, 8.0) / 16.0); }
        """
    text = filtered(source, "Ramp_float", name="in.hlsl").text
    assert FILTERED in text and not re.search(r"SV_|\bmain\b|static (?!const)|_fine", text)
    write("ours.hlsl", text + "float4 main(float2 uv : TEXCOORD0) : SV_Target "
          "{ float3 c; Ramp_float(uv, c); return float4(c, 1); }")
    write("plain.frag", HOST.format("", "float x = uv.x - 8.0 * trunc(uv.x / 8.0);"
                                    "colour = vec4(vec3(1.0, 0.5, 0.2) * (0.5 + x / 16.0), 1.0);"))
    run("glslc", "-fshader-stage=frag", "ours.hlsl", "-o", "ours.spv")
    ours = measure("plain.frag", "ours.spv")
    assert not ours["wrong"] and ours["share"] < 0.6


@pytest.mark.parametrize("radius", ["0.3", "0.3 + 0.15 * sin(0.05 * uv.x)"])
def test_an_argument_that_is_not_marked_may_vary_or_not(filtered, write, run, measure, radius):
    source = ("float grid(vec2 p, float scale, float r) { vec2 d = abs(fract(p * scale) - 0.5);"
              "return step(r, max(d.x, d.y)); }\n")
    code = f"colour = vec4(vec3(grid(uv, 0.02, {radius})), 1.0);"
    write("plain.frag", HOST.format(source, code))
    write("ours.frag", HOST.format(filtered(source, "grid").text, code))
    run("glslc", "ours.frag", "-o", "ours.spv")
    ours = measure("plain.frag", "ours.spv")
    assert not ours["wrong"] and ours["share"] < (0.2 if radius == "0.3" else 0.8)


def test_shadertoy_in_and_out(blslc, write, measure):
    source = """float zoom = 40.0;
        void mainImage(out vec4 fragColor, in vec2 fragCoord) {
            vec2 p = fragCoord / iResolution.y;
            zoom += iTime;
            fragColor = vec4(vec3(step(0.5, fract(zoom * p.x * p.y))), 1.0);
        }\n"""
    write("toy.glsl", source)
    text = blslc("--function", "toy.glsl", "-o", "-").stdout.decode()
    assert "void mainImage(out vec4 fragColor, in vec2 fragCoord) {\n    " + FILTERED in text
    assert not re.search(r"uniform \w+ \w+;|\bmain\b|#version|gl_Frag", text)
    blslc("-fbandlimit=off", write("pasted.glsl", text), "-o", "pasted.spv")
    ours = measure("toy.glsl", "pasted.spv")
    assert not ours["wrong"] and ours["share"] < 0.3


def test_compare_draws_a_function(run, program, driver, write):
    write("a.glsl", "float f(vec2 at, float scale) { return step(0.5, fract(at.x * scale)); }")
    done = run(program("bandlimit"), "bench", "a.glsl", "--function=f", "--set", "scale=0.3",
               "--errors-only", "--json", "--size", "64x48", "--truth-samples", "64", env=driver)
    row = json.loads(done.stdout)["cases"][0]
    assert row["aliased"] and row["share"] < 0.3


def test_cmake_follows_a_functions_includes(run, binaries, root, write, tmp_path):
    write("a.glsl", '#include "b.glsl"\n')
    write("b.glsl", STRIPES)
    write("CMakeLists.txt", f"""cmake_minimum_required(VERSION 3.21)
        project(functions NONE)
        include("{root.as_posix()}/plugin/cmake/AddShaders.cmake")
        set(BANDLIMIT_BLSLC "{binaries.as_posix()}/blslc")
        bandlimit_add_shaders(chunks SOURCES a.glsl FUNCTIONS stripes)
        bandlimit_add_shaders(floor SOURCES "{root.as_posix()}/samples/godot/floor.shader")""")
    run("cmake", "-G", "Ninja", "-B", "out")
    run("ninja", "-C", "out")
    assert all(FILTERED in (tmp_path / "out" / name).read_text()
               for name in ("a.glsl", "floor.shader"))
    assert "b.glsl" in (tmp_path / "out/a.glsl.d").read_text()
