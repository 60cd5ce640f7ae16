"""blslc --function on GLSL and HLSL: what comes out, and what is left alone."""
import re

import pytest
from sources import FILTERED, HOST, STRIPES


def test_all_but_the_named_body_stays_as_it_was_written(filtered):
    before = "// Mine.\nuniform float size; // Too.\nfloat other(vec2 p) { return floor(p.x); }\n\n"
    head = "// Stripes.\nfloat stripes(highp vec2 uv,\n              out vec3 tint) {"
    after = "\nfloat last(vec2 p) { vec3 t; return stripes(p, t); } // End."
    text = filtered(before + head + " tint = vec3(other(uv * size) * 0.1); "
                    "return step(0.5, fract(uv.x * size)); }" + after, "stripes").text
    assert text.startswith("// BANDLIMIT_filtered") and "uniform control flow" in text
    assert before in text and head + "\n    " + FILTERED in text and text.endswith("}" + after)
    assert not re.search(r"\bmain\b|gl_Frag|#extension|#version|dFd.Fine", text)
    assert text.count("uniform float") == 1


def test_two_files_in_one_shader_that_glslc_compiles(filtered, write, run, measure):
    """With one number, a struct, an array, booleans, `inout`, and a global that the host sets."""
    dots = """struct Tile { vec3 paint; bool is_odd; };
        float zoom;
        Tile dots(inout vec2 p, mat2 turn, float radii[2], bool inverts, out int count) {
            p = turn * p * zoom;
            count = 2;
            float inside = step(length(fract(p) - 0.5), radii[1]);
            return Tile(vec3(inverts ? 1.0 - inside : inside, 0.2, 0.4), inverts);
        }\n"""
    code = """vec2 p = uv; int count; zoom = 0.1;
        Tile t = dots(p, mat2(0.8, 0.6, -0.6, 0.8), float[](0.0, 0.4), true, count);
        colour = vec4(t.paint.r, stripes(uv), t.is_odd && p != uv ? 0.25 * count : 0.0, 1);"""
    write("plain.frag", HOST.format(STRIPES + dots, code))
    write("ours.frag", HOST.format(filtered(STRIPES, "stripes").text + filtered(dots, "dots").text,
                                   code))
    run("glslc", "ours.frag", "-o", "ours.spv")
    ours = measure("plain.frag", "ours.spv")
    assert not ours["wrong"] and ours["share"] < 0.3


def test_samplers_and_the_names_of_uniforms(filtered):
    text = filtered("float4 _Tint; void F(float2 uv, Texture2D map, SamplerState how, out half3 c)"
                    "{ c = _Tint.rgb * map.Sample(how, uv).rgb * step(0.5, frac(uv.x * 9)); }", "F",
                    name="in.hlsl").text
    body = text[text.index(FILTERED):]
    assert "map.Sample(how, uv)" in body and re.search(r"\b_Tint\.", body)
    text = filtered("uniform float sample; vec3 f(vec2 uv, sampler2D map) "
                    "{ return texture2D(map, uv).rgb * step(0.5, fract(uv.x * sample)); }", "f",
                    "--emit-version=100").text
    body = text[text.index(FILTERED):]
    assert "texture2D(map, uv)" in body and re.search(r"\bsample\b", body)
    assert "GL_OES_standard_derivatives" in text


@pytest.mark.parametrize("mark, flags", [
    ("/* uniform */ ", []), ("", ["--function-uniform=scale"]),
    ("", ["--function-uniform=f.scale"]), ("", None)])
def test_only_arguments_that_may_vary_get_derivatives(filtered, mark, flags):
    text = filtered(f"float f(float x, {mark}float scale) {{ return step(.5, fract(x * scale)); }}",
                    "f", *flags or []).text
    assert bool(re.search(r"(dFdx|fwidth)\([^;)]*scale|dFdx\(bl_", text)) == (flags is None)


def test_samples_need_no_position(filtered):
    text = filtered(STRIPES, "stripes", "-fbandlimit=sample", "-fbandlimit-pattern=random").text
    assert "samples" in text and "gl_FragCoord" not in text


@pytest.mark.parametrize("source, reason", [
    ("float f(vec2 p) { return p.x; }", "no edge, wave or pattern"),
    ("bool f(vec2 p) { return fract(p.x) < 0.5; }", "it gives no float"),
    ("float seed; float f(vec2 p) { seed += 1.0; return fract(p.x + seed); }", "global 'seed'"),
    ("vec2 last; void g(out vec2 x) { x = vec2(1.0); }\n"
     "float f(vec2 p) { g(last); return fract(p.x); }", "global 'last'"),
    ("uniform float k; float g(float x) { return fract(x * k); }\n"
     "float f(float x, float k) { return g(x) * k; }", "'k' hides a global"),
    ("float f(vec2 p) {\n#include <chunk>\nreturn fract(p.x); }", "#include that was not found"),
    ("#define F float f(vec2 p) { return fract(p.x); }\nF", "a macro"),
])
def test_what_cannot_be_filtered_comes_out_unchanged_with_the_reason(filtered, source, reason):
    done = filtered(source, "f")
    assert done.text == source
    assert re.search(rf"in.glsl:\d: warning: 'f' is unchanged: .*{reason}", done.errors)


def test_nothing_is_filtered_twice(filtered):
    once = filtered(STRIPES, "stripes").text
    again = filtered(once, "stripes")
    assert again.text == once and "filtered before" in again.errors


def test_errors(blslc, write):
    write("a.glsl", STRIPES + "\nfloat broken(vec2 p) { return missing; }")
    assert "did you mean 'stripes'?" in blslc("--function=strpes", "a.glsl", status=1).errors
    assert "it has stripes, broken" in blslc("--function=x", "a.glsl", status=1).errors
    assert "a.glsl:3: error: 'missing'" in blslc("--function=broken", "a.glsl", status=1).errors
    assert "needs a name" in blslc("--function", "a.glsl", status=1).errors


def test_includes_overloads_reports_and_depfiles(blslc, write, tmp_path):
    write("lib/part.glsl", f"#ifndef PART\n#define PART\n{STRIPES}#endif")
    write("a.glsl", '#include <common>\n#include "lib/part.glsl"\n#if 0\n' + STRIPES + "#endif\n"
          "float stripes(float x) { return step(0.3, fract(x)); }\n")
    done = blslc("--function=stripes", "a.glsl", "-MD", "-fbandlimit-report")
    text = (tmp_path / "a.filtered.glsl").read_text()
    assert text.count(FILTERED) == 2 and f"#if 0\n{STRIPES}#endif" in text
    assert re.findall(r"#include.*|#line", text) == ["#include <common>"]
    assert "lib/part.glsl:3: function stripes: filtered" in done.errors
    assert "a.glsl:6: function stripes: filtered" in done.errors
    assert (tmp_path / "a.filtered.glsl.d").read_text() == "a.filtered.glsl: a.glsl lib/part.glsl\n"


def test_a_macro_that_the_host_defines_brings_the_source_back(filtered, write, run):
    source = "#ifndef N\n#define N 3.0\n#endif\n" + STRIPES.replace("0.3", "N")
    write("host.frag", HOST.format(filtered(source, "stripes").text, "colour = vec4(stripes(uv));"))
    assert b"dFdx" in run("glslc", "-E", "host.frag").stdout
    own = run("glslc", "-E", "-DN=7.0", "host.frag").stdout
    assert b"dFdx" not in own and b"7.0" in own


def test_line_ends_and_marks_change_nothing_else(filtered):
    clean = filtered("// One.\n" + STRIPES, "stripes").text
    saved = ("\ufeff// One.\n" + STRIPES).replace("\n", "\r\n")
    assert filtered(saved, "stripes").text == clean.replace("\n", "\r\n")


def test_glsl_comes_out_as_hlsl_and_metal(filtered, write, run):
    source = ("uniform float size; float twice(float x) { x *= 2.0; return mod(x, 3.0); }\n"
              "vec3 {}(vec2 uv, sampler2D map, out float edge) "
              "{ edge = step(0.5, fract(uv.x * size)); return texture(map, uv).rgb; }\n")
    first = filtered(source.replace("{}", "first"), "first", "--emit=hlsl").text
    second = filtered(STRIPES + "float wrap(float x) { return mod(x, 2.0); }", "stripes",
                      "--emit=hlsl").text
    assert "ddx(" in first and "ddx(" in second
    assert not re.search(r"\bmain\b|static", first + second)
    write("host.hlsl", first + second + """Texture2D map; SamplerState how;
        float4 main(float2 uv : TEXCOORD0) : SV_Target { float edge;
            return float4(first(uv, map, how, edge), edge * twice(1.0) * wrap(stripes(uv))); }""")
    run("glslc", "-fshader-stage=frag", "-fauto-bind-uniforms", "host.hlsl")
    metal = filtered(source.replace("{}", "first"), "first", "--emit=msl").text
    assert "dfdx(" in metal and "main0" not in metal and re.search(r"twice\( *float +x\)", metal)


def test_hlsl_has_no_varyings_for_a_function_to_read(blslc, write):
    write("a.glsl", "in vec2 uv;\n" + STRIPES)
    assert b"static" not in blslc("--function=stripes", "--emit=hlsl", "a.glsl", "-o", "-").stdout
    write("a.glsl", "in vec2 uv;\n" + STRIPES.replace("vec2 uv", ""))
    done = blslc("--function=stripes", "--emit=hlsl", "a.glsl", status=1)
    assert "'stripes' uses 'uv'" in done.errors
