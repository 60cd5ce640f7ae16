"""GLSL that glslc refuses. The reference is the original shader on Mesa's OpenGL and OpenGL ES."""
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from shaders import HEAD, MARK

FOLDER = Path(__file__).parent / "dialects"


@pytest.mark.parametrize("name, api, language, version", [
    ("webgl1", "gl", "glsl", "120"), ("webgl1", "gles", "essl", "100"),
    ("fixed", "gl", "glsl", "120"), ("webgl2", "gles", "essl", "300 es"),
    ("desktop", "gl", "glsl", "330"),
])
def test_text_goes_back_to_its_dialect(blslc, draw, tmp_path, name, api, language, version):
    vertex, fragment = FOLDER / f"{name}.vert", FOLDER / f"{name}.frag"
    blslc(fragment, f"--emit={language}", "-fbandlimit-sigma=0", "-o", "sharp")
    assert not blslc("-c", vertex, fragment, f"--emit={language}").errors
    our_vertex, filtered = f"{name}.vert.{language}", f"{name}.frag.{language}"
    text = (tmp_path / filtered).read_bytes()
    assert text.startswith(f"#version {version}\n".encode()) and MARK in text

    plain, sharp, smooth = draw(api, vertex, fragment, our_vertex, "sharp", vertex, filtered)
    assert plain[0] == sharp[0] == smooth[0]
    assert np.abs(sharp[1] - plain[1]).max() <= 1
    assert 0 < np.abs(np.diff(smooth[1], axis=1)).sum() < np.abs(np.diff(plain[1], axis=1)).sum()


@pytest.mark.parametrize("flags", ["", "-O --target-spv=spv1.5", "-fbandlimit=off -O"])
def test_every_dialect_gives_spirv_for_vulkan(blslc, run, tmp_path, flags):
    sources = sorted(FOLDER.iterdir())
    blslc("-c", *flags.split(), *sources)
    modules = list(tmp_path.glob("*.spv"))
    assert len(modules) == len(sources)
    for module in modules:
        run("spirv-val", "--target-env", "vulkan1.2", module)


@pytest.mark.parametrize("language", ["hlsl", "msl"])
def test_every_dialect_gives_hlsl_and_msl(blslc, tmp_path, language):
    blslc("-c", f"--emit={language}", *FOLDER.iterdir())
    assert " frequency" in next(tmp_path.glob("desktop.frag.*")).read_text()


def test_loose_uniforms_get_the_layout_of_a_std140_block(blslc, write):
    members = ["float a", "vec3 b", "bool c", "vec2 d[3]", "mat3 e", "S f[2]", "bvec2 g", "int h"]
    rest = "out vec4 colour; void main() { colour = vec4(b, d[h].x) * f[1].m[0][0]; }\n"
    struct = "struct S { bool x; mat2 m; vec3 v; };\n"
    uniforms = "".join(f"uniform {member};" for member in members)
    write("loose.frag", "#version 330\n" + struct + uniforms + rest)
    write("block.frag", "#version 450\n" + struct + "layout(binding = 0) uniform LooseUniforms {"
          + ";".join(members) + ";}; layout(location = 0) " + rest)
    loose, block = (json.loads(blslc(name, "--reflect").stdout)["resources"]
                    for name in ("loose.frag", "block.frag"))
    assert loose == block


def test_shadertoy_has_its_origin_at_the_bottom_left(blslc, draw, run, program, driver, tmp_path):
    blslc(FOLDER / "toy.glsl", "--emit=essl", "-o", "toy")
    (_, bottom_row_first), = draw("gles", FOLDER / "webgl2.vert", "toy")
    assert bottom_row_first[0, 0, 1] < 10 < 245 < bottom_row_first[-1, 0, 1]

    run(program("bandlimit"), "render", FOLDER / "toy.glsl", "--scene", "quad", "--size", "32x32",
        "--set", "iResolution=32,32,1", "-o", "toy.png", env=driver)
    top_row_first = np.array(Image.open(tmp_path / "toy.png"))
    assert top_row_first[-1, 0, 1] < 60 < 245 < top_row_first[0, 0, 1]


def test_errors_keep_their_file_line_and_names(blslc, write):
    write("inner.glsl", "\nfloat sample = 1.0;\nfloat sample = 2.0;\n")
    write("a.frag", '#version 100\n#include "inner.glsl"\nvoid main() {}\n')
    write("b.glsl", "\n\nvoid mainImage(out vec4 o, vec2 p) { o = nothing; }\n")
    errors = blslc("-c", "a.frag", "b.glsl", status=1).errors
    assert "inner.glsl:3: error: 'sample' : redefinition" in errors
    assert "b.glsl:3: error: 'nothing'" in errors
    assert blslc("-M", "a.frag").stdout == b"a.frag.spv: a.frag inner.glsl\n"


def test_slips_in_vulkan_glsl_stay_errors(blslc, run, write):
    sources = [write("a.frag", HEAD.replace("#version 450", "") + "void main() {}"),
               write("b.frag", HEAD + "in vec2 no_location; void main() {}"),
               write("c.frag", HEAD + "layout(set = 1, binding = 0) uniform sampler2D s;\n"
                                      "uniform float loose; void main() {}")]
    assert blslc("-c", *sources, status=1).errors == run("glslc", "-c", *sources, status=1).errors
    blslc("-fdialect=glslc", FOLDER / "desktop.frag", status=1)
