"""Scenes, uniforms, textures and meshes, against values worked out here."""
import base64
import json
import os

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

UV = "layout(location = 0) in vec2 uv;"
Y, X = np.mgrid[:32, :32] + 0.5


def save(wb, name, texels):
    Image.fromarray(np.array(texels, np.uint8)).save(wb.folder / name)


@pytest.mark.skipif("BANDLIMIT_NO_VALIDATION" in os.environ, reason="they are turned off")
def test_the_validation_layers_really_load(wb):
    wb.environment["VK_LOADER_DEBUG"] = "layer"
    log = wb.start("render", wb.shader("", "1.0"), "--size", "2x2").stderr
    assert "libVkLayer_khronos_validation" in log


def test_a_png_is_clamped_upright_and_named_after_the_shader(wb):
    wb.run("render", wb.shader(UV, "uv, 7.0"), "--scene=quad", "--size=32x32", "--plain")
    picture = np.array(Image.open(wb.folder / "shader.png")) / 255
    assert_allclose(picture, np.dstack([X / 32, Y / 32, np.ones_like(X)]), atol=0.51 / 255)


@pytest.mark.parametrize("scene", ["plane", "sphere"])
def test_built_in_scenes_are_the_benchmarks(wb, scene):
    shader = wb.write("all.frag", f"""#version 450
        #include "{wb.samples}/bench/surface.glsl"
        void main() {{
            fragColor = vec4(vec3(3.0 * uv, 0) + 9.0 * normal + 5.0 * tangent + toEye, 1);
        }}""")
    ours = wb.plain(shader, "--scene", scene, size="48x32")
    vertex = wb.samples / f"bench/scenes/{scene}.vert"
    theirs = wb.plain(shader, "--scene", scene, "--vertex", vertex, size="48x32")
    assert np.abs(ours).max() > 100
    assert_allclose(ours, theirs, rtol=1e-4, atol=1e-2)


def test_the_hyperboloid_has_its_equation_and_normal(wb):
    shader = wb.shader("layout(location = 0) in vec3 p; layout(location = 1) in vec3 normal;",
                       "sqrt(dot(p, p * vec3(1, -1, 1))), "
                       "dot(normalize(normal), normalize(p * vec3(1, -1, 1))), 1")
    picture = wb.plain(shader, "--scene", "hyperboloid", "--set", "p=position")
    seen = picture[picture[..., 2] > 0]
    assert len(seen) > 400
    assert_allclose(seen[:, :2], np.tile([110, 1], (len(seen), 1)), rtol=0.01)


def test_uniforms_of_every_layout_come_from_the_scene_file_and_then_the_options(wb):
    shader = wb.shader("""
        struct Light { vec3 tint; float power; };
        layout(set = 2, binding = 3) uniform A {
            float weights[3]; Light lights[2]; mat2 columns; layout(row_major) mat2x3 rows;
            int steps; bool on; float unused; } a;
        layout(push_constant) uniform B { vec2 u_resolution; float uTime; };
        layout(binding = 0) uniform Unread { float idle; };
        layout(location = 5) in vec2 constant;""", """
        float[](a.weights[2], a.lights[1].power, a.columns[1][0], a.rows[0][2], a.steps,
                float(a.on), u_resolution.x + uTime, constant.y)[int(gl_FragCoord.x)]""")
    wb.write("shader.scene.json", json.dumps({"version": 1, "time": 0.25, "set": {
        "weights": [1, 2, 3], "columns": [[1, 2], [5, 6]], "rows": [1, 2, 7, 4, 5, 6], "on": True,
        "steps": 1, "lights[0].tint": 0, "lights[0].power": 0, "lights[1].tint": 0,
        "lights[1].power": 4, "idle": 1}}))
    picture = wb.plain(shader, "--set", "a.steps=-9", "--set", "constant=0.5,1.5", size="8x1")
    assert_allclose(picture[0, :, 0], [3, 4, 5, 7, -9, 1, 8.25, 1.5], rtol=1e-6)


def test_textures_have_mipmaps_and_every_shape(wb):
    save(wb, "checks.png", np.indices((8, 8)).sum(0) % 2 * 254)
    save(wb, "strip.png", [[10, 20, 30, 40, 50, 60]])
    Image.fromarray(np.array([[1000, 3000]], np.uint16)).save(wb.folder / "deep.png")
    shader = wb.shader("""
        layout(binding = 0) uniform sampler2D maps[2];
        layout(binding = 1) uniform samplerCube sky;
        layout(binding = 2) uniform sampler3D volume;
        layout(binding = 3) uniform texture2DArray layers;
        layout(binding = 4) uniform sampler linear;""", """255.0 * float[](
        textureLod(maps[0], vec2(0.2, 0.05), 0.0).r, textureLod(maps[0], vec2(0.2, 0.05), 2.0).r,
        textureLod(maps[1], vec2(1.25, 0.5), 0.0).r * 257.0,
        textureLod(sky, vec3(0, 1, 0), 0.0).r, textureLod(sky, vec3(0, 0, -1), 0.0).r,
        textureLod(volume, vec3(0.5), 0.0).r,
        textureLod(sampler2DArray(layers, linear), vec3(0.5, 0.5, 4), 0.0).r
        )[int(gl_FragCoord.x)]""")
    textures = ["maps[0]=checks.png,nearest", "maps[1]=deep.png,clamp", "sky=strip.png",
                "volume=strip.png", "layers=strip.png"]
    options = [f"--texture={texture}" for texture in textures]
    nearest = wb.plain(shader, *options, size="7x1")[0, :, 0]
    assert_allclose(nearest, [254, 254, 3000, 30, 60, 35, 50], atol=1.01)
    smooth = wb.plain(shader, *options, "--texture=maps[0]=checks.png", size="7x1")[0, :, 0]
    assert smooth[1] == pytest.approx(127, abs=1.01)


def test_shadertoy_runs_as_it_is(wb):
    shader = wb.write("toy.glsl", """void mainImage(out vec4 c, in vec2 p) {
        float grain = texture(iChannel0, p / iChannelResolution[0].xy).r;
        c = vec4(p.y / iResolution.y + iMouse.x, iTime + float(iFrame), grain, 1); }""")
    picture = wb.plain(shader, "--time", "2")
    assert_allclose(picture[..., 0], 1 - Y / 32, atol=1e-6)
    assert_allclose(picture[..., 1], 122)
    assert picture[..., 2].std() == pytest.approx(12 ** -0.5, rel=0.1)


def test_an_older_vertex_shader_links_by_name_and_keeps_its_own_uniforms(wb):
    vertex = wb.write("old.vert", """attribute vec2 a_texcoord; attribute vec4 a_position;
        uniform float depth; varying float first; varying vec2 second;
        void main() { first = depth; second = a_texcoord; gl_Position = a_position; }""")
    shader = wb.write("old.frag", """varying vec2 second; varying float first; uniform float gain;
        void main() { gl_FragColor = vec4(second.x, first, gain, 1.0); }""")
    picture = wb.plain(shader, "--vertex", vertex, "--set", "depth=3", "--set", "gain=5")
    assert_allclose(picture, np.dstack([X / 32, 0 * X + 3, 0 * X + 5]), atol=1e-5)


POSITION = "layout(location = 0) in vec3 position;"
CAMERA = ["--eye", "0,0,4", "--target", "0,0,0", "--fov", "90"]


def square(z, reach, turned=False):
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)][::-1 if turned else 1]
    return "".join(f"v {x * reach} {y * reach} {z}\n" for x, y in corners) + "f -4 -3 -2 -1\n"


def test_the_camera_tests_depth_and_culls(wb):
    wb.write("squares.obj", square(2, 1) + square(0, 9) + square(3, 9, turned=True))
    shader = wb.shader(POSITION, "position")
    z = np.where((abs(X - 16) < 8) & (abs(Y - 16) < 8), 2, 0)
    wanted = np.dstack([(X / 16 - 1) * (4 - z), (1 - Y / 16) * (4 - z), z])
    assert_allclose(wb.plain(shader, "--scene", "squares.obj", *CAMERA), wanted, atol=1e-2)
    both_sides = wb.plain(shader, "--scene", "squares.obj", *CAMERA, "--cull", "none")
    assert_allclose(both_sides[..., 2], 3, atol=1e-5)


def test_normals_stay_perpendicular_under_uneven_scale(wb):
    wb.write("slope.obj", "v 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\n")
    shader = wb.shader("layout(location = 0) in vec3 vNormal;", "vNormal")
    picture = wb.plain(shader, "--scene", "slope.obj", "--scale", "4,1,2", "--rotate", "0,0,90")
    wanted = np.array([-1, 1 / 4, 1 / 2])
    assert_allclose(picture[16, 16], wanted / np.linalg.norm(wanted), atol=1e-5)


def test_a_gltf_mesh_is_placed_by_its_node_and_keeps_its_uv(wb):
    data = np.array([-9, -9, 0, 9, -9, 0, 0, 9, 0] + [0.25, 0.125] * 3, "<f4").tobytes()
    wb.write("models/triangle.gltf", json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "translation": [0, 0, 1.5]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": kind,
                       "byteOffset": at} for kind, at in [("VEC3", 0), ("VEC2", 36)]],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "buffers": [{"byteLength": len(data), "uri": "data:application/octet-stream;base64,"
                     + base64.b64encode(data).decode()}]}))
    scene = wb.write("models/scene.json", '{"version": 1, "scene": "triangle.gltf"}')
    shader = wb.shader(POSITION + "layout(location = 1) in vec2 uv;", "uv, position.z")
    assert_allclose(wb.plain(shader, "--scene", scene, *CAMERA)[16, 16], [0.25, 0.125, 1.5], 1e-5)
