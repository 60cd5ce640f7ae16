"""What surrounds the pass: the interface, the mark, SPIR-V and HLSL input, and the text targets."""
import json

import pytest
from shaders import FLAT, HEAD, MARK, STRIPES

RESOURCES = HEAD + """
layout(location = 1) in vec3 unused_input;
layout(location = 1) out vec4 unused_output;
layout(set = 0, binding = 1) uniform Material { vec4 tint; float scale; };
layout(set = 1, binding = 2) uniform sampler2D albedo;
layout(set = 0, binding = 3) uniform sampler2D unused_map;
layout(set = 0, binding = 4) readonly buffer Unused { float values[]; } unused_buffer;
layout(push_constant) uniform Push { float unused_time; } push;
layout(constant_id = 3) const float unused_constant = 1.0;
void main() {
    float own = scale;
    {
        float scale = step(0.5, fract(uv.x * own));
        colour = tint * texture(albedo, uv) * scale;
    }
}
"""


def interface(run, path):
    """What SPIRV-Cross finds in a module, without the ids, which may differ."""
    found = json.loads(run("spirv-cross", path, "--reflect").stdout)
    kinds = "inputs outputs ubos ssbos textures push_constants specialization_constants".split()
    keys = "name location set binding block_size id".split()
    return {kind: sorted(str([item.get(key) for key in keys
                              if not str(item.get(key)).startswith("_")])
                         for item in found.get(kind, [])) for kind in kinds}


@pytest.mark.parametrize("flags", ["", "-O", "-g -Os", "--target-env=vulkan1.3",
                                   "-O --target-env=vulkan1.2"])
def test_the_interface_is_glslcs(blslc, run, write, tmp_path, flags):
    write("a.frag", RESOURCES)
    run("glslc", "a.frag", *flags.split(), "-o", "stock.spv")
    assert not blslc("a.frag", *flags.split()).errors
    run("spirv-val", "--target-env", "vulkan1.3", "a.spv")
    module = (tmp_path / "a.spv").read_bytes()
    assert MARK in module and (b"a.frag" in module) == ("-g" in flags)
    assert interface(run, "a.spv") == interface(run, "stock.spv")


def test_running_twice_does_not_blur_twice(blslc, run, write):
    once = blslc(write("a.frag", STRIPES), "-O", "-o", "-").stdout
    assert MARK in once and blslc("-", "-o", "-", input=once).stdout == once

    write("b.frag", blslc("a.frag", "--emit=glsl", "-o", "-").stdout)
    stock, again = (program("b.frag", "-S", "-o", "-").stdout.splitlines()
                    for program in (lambda *words: run("glslc", *words), blslc))
    assert [line for line in again if MARK not in line] == stock != again


def test_hlsl_and_assembly_are_filtered(blslc, run, write, tmp_path):
    write("a.hlsl", "float4 main(float2 uv : TEXCOORD0) : SV_Target "
                    "{ return step(0.5, frac(uv.x * 40)); }")
    run("glslc", "-S", write("b.frag", STRIPES), "-o", "b.spvasm")
    assert not blslc("-c", "b.spvasm", "-fshader-stage=frag", "a.hlsl").errors
    for name in "a.spv", "b.spv":
        assert MARK in (tmp_path / name).read_bytes()


def test_a_loose_bool_is_filtered_for_opengl(blslc, run, write):
    write("a.frag", STRIPES.replace("void main() {", "uniform bool on;\nvoid main() { if (on)"))
    flags = "--target-env=opengl", "-fauto-map-locations", "-o", "-"
    assert MARK in blslc("a.frag", "-O", *flags).stdout
    assert MARK in blslc("-", "-o", "-", input=run("glslc", "a.frag", *flags).stdout).stdout


def test_pragmas_reach_the_pass(blslc, write):
    write("off.frag", STRIPES.replace("void", "#pragma bandlimit(off)\nvoid"))
    write("odd.frag", STRIPES.replace("void", "#pragma bandlimit(blur)\nvoid"))
    assert MARK not in blslc("off.frag", "-o", "-").stdout
    assert "odd.frag:4: error: '#pragma bandlimit' : unknown rule 'blur'" in blslc(
        "odd.frag", status=1).errors


def test_builtins_can_be_included(blslc, write, root):
    names = [path.name for path in (root / "builtins").glob("*.glsl")]
    assert names
    blslc("-c", *(write(f"{name}.frag", HEAD + f"#include <bandlimit/{name}>\nvoid main() {{}}")
                  for name in names))


@pytest.mark.parametrize("flags, check, expected", [
    ("--emit=glsl", "", "#version 450"),
    ("--emit=glsl --emit-version=source", "-V", "layout(push_constant"),
    ("--emit=essl", "", "#version 310 es"),
    ("--emit=hlsl", "-D -V -e main", "register(t2, space1)"),
])
def test_text_keeps_names_and_compiles_again(blslc, run, write, flags, check, expected):
    text = blslc(write("a.frag", RESOURCES), "-O", *flags.split(), "-o", "-").stdout.decode()
    run("glslangValidator", *check.split(), write("again.frag", text))
    for name in expected, " tint", " scale", " albedo", " unused_map", " unused_input":
        assert name in text


def test_reflection_agrees_with_each_target(blslc, write):
    write("a.frag", RESOURCES)
    found = json.loads(blslc("a.frag", "--reflect").stdout)
    resources = {resource["name"]: resource for resource in found["resources"]}
    albedo, material = resources["albedo"], resources["Material"]
    assert albedo["spv"] == {"set": 1, "binding": 2}
    assert material["members"][1] == {"name": "scale", "type": "float", "offset": 16}
    hlsl, msl = (blslc("a.frag", f"--emit={language}", "-o", "-").stdout.decode()
                 for language in ("hlsl", "msl"))
    for name in "albedo", "Material", "Unused":
        place = resources[name]["hlsl"]
        assert f"register({place['register']}, space{place['space']})" in hlsl
    assert f"albedo [[texture({albedo['msl']['texture']})]]" in msl
    assert resources["unused_map"]["msl"] is None and "unused_map" not in msl


def test_flip_y_and_depth_range(blslc, write):
    write("a.vert", "#version 450\nvoid main() { gl_Position = vec4(1.0); }\n")
    text = blslc("a.vert", "--emit=glsl", "--flip-y", "--fix-depth", "-o", "-").stdout
    assert b"gl_Position.y = -gl_Position.y" in text
    assert b"gl_Position.z = 2.0 * gl_Position.z - gl_Position.w" in text


@pytest.mark.parametrize("flags", ["-O", "-Os -fbandlimit=off", "-O --target-env=vulkan1.2",
                                   "-O -fbandlimit=off --target-env=vulkan1.2"])
def test_bindings_can_be_preserved(blslc, run, write, flags):
    def bindings(*more):
        blslc("a.frag", *flags.split(), *more)
        run("spirv-val", "--target-env", "vulkan1.2", "a.spv")
        return run("spirv-dis", "a.spv").stdout.count(b" Binding ")
    write("a.frag", RESOURCES)
    assert (bindings(), bindings("-fpreserve-bindings")) == (2, 4)


@pytest.mark.parametrize("words, why", [
    ("a.frag -fbandlimit=off", "-fbandlimit=off"),
    ("a.vert", "it is not a fragment shader"),
    ("once.spv", "it has been filtered before"),
])
def test_the_report_says_why_the_pass_did_not_run(blslc, write, words, why):
    write("a.vert", "#version 450\nvoid main() { gl_Position = vec4(1.0); }\n")
    blslc(write("a.frag", STRIPES), "-o", "once.spv")
    done = blslc(*words.split(), "-fbandlimit-report", "-fbandlimit-summary")
    assert done.errors == f"{words.split()[0]}: left alone: {why}\n"


def test_the_summary_has_a_line_for_each_changed_shader(blslc, write):
    write("flat.frag", FLAT)
    write("stripes.frag", STRIPES)
    line, = blslc("-c", "flat.frag", "stripes.frag", "-fbandlimit-summary").errors.splitlines()
    assert line.startswith("stripes.frag: ")


@pytest.mark.parametrize("flags, possible", [
    ("", False), ("--target-env=vulkan1.1", True), ("--emit=essl", False),
    ("--target-env=vulkan1.1 --target-spv=spv1.0", False), ("--emit=hlsl", False),
    ("--emit=hlsl --emit-version=6.0", True), ("--emit=glsl", True),
])
def test_subgroup_votes_need_a_target_that_has_them(blslc, write, flags, possible):
    done = blslc(write("a.frag", STRIPES), "-fbandlimit-subgroups=on", *flags.split(),
                 status=0 if possible else 1)
    assert ("needs a target with subgroup votes" in done.errors) != possible


def test_the_default_asks_for_no_subgroup_feature(blslc, write):
    text = blslc(write("a.frag", STRIPES), "--target-env=vulkan1.3", "-S", "-o", "-").stdout
    assert MARK in text and b"GroupNonUniform" not in text
