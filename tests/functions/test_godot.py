"""Godot's shading language, in and out. test_godot_draws.py runs the results."""
import re

import pytest
from sources import FILTERED

CHECKS = "mod(floor(UV.x * 90.0) + floor(UV.y * 90.0), 2.0)"
GODOT_4 = """// A floor.
shader_type spatial;
render_mode cull_disabled, unshaded;
#include "res://lib/shared.gdshaderinc"
group_uniforms look;
uniform vec3 ink : source_color = vec3(1.0); // The colour.
global uniform float wind;
instance uniform float input : hint_range(0.0, 1.0, 0.1) = 0.5;
uniform sampler2D maps[2] : filter_linear, repeat_enable;
group_uniforms;
varying flat int kind;
varying vec3 place;
struct Wave { float rate; };

void vertex() { place = (MODEL_MATRIX * vec4(VERTEX, 1.0)).xyz; kind = INSTANCE_ID; }

void fragment() {
\t// Rings.
\tWave wave = Wave(TAU * input + wind + float(kind));
\tALBEDO = ink * rings(place.xz * wave.rate) * texture(maps[1], UV).rgb;
\tNORMAL_MAP = vec3(step(0.5, fract(UV.x * 50.0)), 0.5, 1.0);
}

void light() { DIFFUSE_LIGHT += LIGHT_COLOR / PI; }
"""
RINGS = "float rings(vec2 p) {\n\treturn step(0.5, fract(length(p) + TIME));\n}\n"


@pytest.fixture
def project(write):
    write("project.godot", "")
    write("lib/shared.gdshaderinc", RINGS)
    return write("scenes/floor.gdshader", GODOT_4)


def test_every_line_stays_and_only_colours_are_replaced(blslc, project, tmp_path):
    blslc(project, "-MD")
    text = (tmp_path / "floor.filtered.gdshader").read_text()
    lines = iter(text.split("\n"))
    assert all(line in lines for line in GODOT_4.split("\n"))
    assert re.findall(r"(?m)^    ([A-Z_]+) = bl_", text) == ["ALBEDO"]
    assert "bl_id_" not in text and "#line" not in text and "float rings" not in text
    assert "shared.gdshaderinc" in (tmp_path / "floor.filtered.gdshader.d").read_text()


def test_an_include_is_filtered_in_its_own_file(blslc, project):
    done = blslc("--function=rings", project, "-o", "-")
    assert done.stdout.decode() == GODOT_4 and "filter that file" in done.errors
    text = blslc("--function=rings", "lib/shared.gdshaderinc", "-o", "-").stdout.decode()
    assert f"float rings(vec2 p) {{\n    {FILTERED}" in text and "TIME;\n" not in text


def test_errors_stand_at_the_users_lines(blslc, write, project):
    write("scenes/floor.gdshader", GODOT_4.replace("ink * rings", "inc * rings"))
    assert "floor.gdshader:20: error: 'inc'" in blslc(project, status=1).errors
    write("a.gdshader", "shader_type spatial;\nuniform float x : hint_range(0, 1)\n"
          "void fragment() { ALBEDO = vec3(x); }")
    assert "a.gdshader:2: error" in blslc("a.gdshader", status=1).errors


@pytest.mark.parametrize("modes, tests, stored", [
    ("", "", ["ALBEDO", "ALPHA"]), ("", "ALPHA_SCISSOR = 0.5;", ["ALBEDO"]),
    ("render_mode depth_prepass_alpha;", "", ["ALBEDO"])])
def test_alpha_is_filtered_only_if_it_blends(blslc, write, modes, tests, stored):
    write("a.shader", f"shader_type spatial; {modes}\nvoid fragment() {{ ALBEDO = vec3({CHECKS});"
          f"ALPHA = step(0.2, fract(UV.x * 30.0)); {tests} }}")
    assert re.findall(r"([A-Z]+) = bl_", blslc("a.shader", "-o", "-").stdout.decode()) == stored


@pytest.mark.parametrize("source, flags, reason", [
    ("shader_type canvas_item;\r\nvoid fragment() { COLOR = texture(TEXTURE, UV); }", [], "maths"),
    ("shader_type particles; void process() { VELOCITY = vec3(1.0); }", [], "no fragment()"),
    (f"shader_type spatial; void fragment() {{ METALLIC = {CHECKS}; }}", [], "sets none of"),
    ("shader_type canvas_item; void fragment() {\n#if CURRENT_RENDERER == RENDERER_MOBILE\n"
     f"COLOR = vec4({CHECKS});\n#endif\n}}", [], "CURRENT_RENDERER"),
    ("shader_type spatial; float f(float x) { return fract(x); }\n"
     "void vertex() { VERTEX.y = f(VERTEX.x); }", ["--function=f"], "vertex()"),
])
def test_with_nothing_to_filter_the_text_is_the_same(blslc, write, source, flags, reason):
    done = blslc(write("a.gdshader", source), *flags, "-fbandlimit-report", "-o", "-")
    assert done.stdout.decode() == source and reason in done.errors
