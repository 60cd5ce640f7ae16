"""Emitted text as Direct3D, Metal and OpenGL ES hosts need it."""
import json
import re
from pathlib import Path

import numpy as np
import pytest

FOLDER = Path(__file__).parent
SAMPLED = "-fbandlimit=sample"
HEAD = "#version 450\nlayout(location = 0) out vec4 colour;\n"


@pytest.fixture
def text(blslc):
    return lambda *words: blslc(*words, "-o", "-").stdout.decode()


def inputs(hlsl):
    return re.search(r"struct SPIRV_Cross_Input\n{(.*?)}", hlsl, re.S)[1]


@pytest.mark.parametrize("name, flags", [
    ("d3d_link", ""), ("d3d_depth", ""), ("d3d_link", SAMPLED),
    ("d3d_link", SAMPLED + " -fbandlimit-pattern=jittered --emit-version=4.0"),
])
def test_filtering_leaves_the_hlsl_signature_as_it_was(text, name, flags):
    words = FOLDER / f"{name}.frag", "--emit=hlsl"
    filtered = text(*words, *flags.split())
    assert "BANDLIMIT_filtered" in filtered
    assert inputs(filtered) == inputs(text(*words, "-fbandlimit=off"))


def test_the_derived_position_draws_what_sv_position_does(blslc, text, write, draw):
    blslc(FOLDER / "d3d_link.vert", "--emit=glsl", "-o", "vertex")
    flags = {"derived": SAMPLED, "input": SAMPLED + " --hlsl-position=input",
             "plain": "-fbandlimit=off"}
    for name, words in flags.items():
        hlsl = text(FOLDER / "d3d_link.frag", "--emit=hlsl", *words.split())
        assert ("SV_Position;" in hlsl) == (name == "input")
        blslc("-fshader-stage=frag", write("a.hlsl", hlsl), "-fbandlimit=off", "--emit=glsl",
              "-o", name)
    derived, given, plain = (picture for _, picture in
                             draw("gl", *(path for name in flags for path in ("vertex", name))))
    assert np.abs(derived - given).max() <= 1 < 50 < np.abs(derived - plain).max()


def test_inputs_of_every_shape_can_stand_in_for_the_position(run, text, write):
    write("a.frag", HEAD + """
        layout(location = 0) flat in int id; layout(location = 1) centroid in float x;
        layout(location = 2) in vec3 list[2]; layout(location = 4) in mat2 turn;
        layout(location = 6) in Block { vec2 uv; } block;
        void main() {
            colour = vec4(fract((turn * block.uv).x * x + list[1].z * float(id)));
        }""")
    hlsl = text("a.frag", "--emit=hlsl", SAMPLED)
    assert "SV_Position;" not in hlsl and "asuint(stage_input.id" not in hlsl
    assert "asuint(stage_input.list[1].z)" in hlsl
    run("glslc", "-fshader-stage=frag", write("a.hlsl", hlsl))


def test_a_shaders_own_position_stays_and_suits_conservative_depth(text, write):
    source = (FOLDER / "d3d_depth.frag").read_text().replace("uv.y;", "gl_FragCoord.z;")
    assert "noperspective centroid float4 gl_FragCoord : SV_Position" in inputs(
        text(write("a.frag", source), "--emit=hlsl"))


def slots(msl, table):
    return {name: int(slot) for name, slot in re.findall(rf"(\w+) \[\[{table}\((\d+)\)\]\]", msl)}


def test_metal_slots_follow_use_or_binding(blslc, text):
    words = FOLDER / "metal_slots.frag", "--emit=msl"
    assert slots(text(*words, "-fbandlimit=off"), "texture") == {
        "fourth": 0, "second": 1, "third": 2}
    msl = text(*words, "--msl-slots=binding")
    assert slots(msl, "texture") == {"second": 1, "third": 2, "fourth": 3}
    assert slots(msl, "sampler") == {"secondSmplr": 1, "thirdSmplr": 2, "fourthSmplr": 3}
    resources = json.loads(blslc(*words, "--msl-slots=binding", "--reflect").stdout)["resources"]
    assert {each["name"]: each["msl"] for each in resources}["fourth"] == {
        "texture": 3, "sampler": 3}


def test_push_constants_take_the_slot_after_the_last_buffer(text, write):
    write("a.frag", HEAD + """
        layout(set = 3, binding = 0) uniform A { vec4 x; } a;
        layout(set = 1, binding = 2) buffer Unused { vec4 x; } unused;
        layout(push_constant) uniform P { vec4 x; } push;
        void main() { colour = push.x + a.x; }""")
    assert slots(text("a.frag", "--emit=msl", "--msl-slots=binding"), "buffer") == {
        "a": 0, "push": 3}


@pytest.mark.parametrize("layout, cause", [
    ("set = 1, binding = 1", "'a' and 'b' would both be texture 1"),
    ("binding = 16", "'b' needs sampler 16, and Metal has only 16"),
])
def test_a_slot_that_metal_cannot_give_is_an_error(blslc, write, layout, cause):
    write("a.frag", HEAD + f"""
        layout(binding = 0) uniform sampler2D a[2]; layout({layout}) uniform sampler2D b;
        void main() {{ colour = texture(a[1], vec2(0)) + texture(b, vec2(0)); }}""")
    assert cause in blslc("a.frag", "--emit=msl", "--msl-slots=binding", status=1).errors


@pytest.mark.parametrize("api, flags", [
    ("gles", "--emit=essl"), ("gles", "--emit=essl --emit-version=100"),
    ("gl", "--emit=glsl --emit-version=330"),
])
def test_varyings_named_by_location_link(blslc, draw, tmp_path, api, flags):
    sources = FOLDER / "by_location.vert", FOLDER / "by_location.frag"
    blslc("-c", *sources, *flags.split())
    vertex, fragment = sorted(tmp_path.iterdir(), reverse=True)
    assert " outUv;" in vertex.read_text() and " inUv;" in fragment.read_text()
    assert "reserves" not in blslc("-c", *sources, *flags.split(), "--varyings=location").errors
    (_, picture), = draw(api, vertex, fragment)
    assert picture.std() > 20


def test_blocks_named_by_location_link(blslc, draw, write):
    write("a.vert", """#version 450
        layout(location = 0) in vec2 p; layout(location = 1) out Out { vec2 a; float b; } o;
        void main() { o.a = p; o.b = 1.0; gl_Position = vec4(p, 0.0, 1.0); }""")
    write("a.frag", HEAD + """layout(location = 1) in In { vec2 uv; float gain; };
        void main() { colour = vec4(uv.x * gain); }""")
    blslc("-c", "a.vert", "a.frag", "--emit=glsl", "--emit-version=330", "--varyings=location")
    (_, picture), = draw("gl", "a.vert.glsl", "a.frag.glsl")
    assert picture.std() > 20
