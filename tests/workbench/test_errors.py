"""Every mistake gets a message that names its cause, and leaves an existing output alone."""
import io
import struct
import zlib

import pytest
from PIL import Image

SAMPLER = "layout(binding = 0) uniform sampler2D paint;", "texture(paint, vec2(0)).rgb"
CUBE = "layout(binding = 0) uniform samplerCube sky;", "texture(sky, vec3(1)).rgb"
UNIFORM = "layout(binding = 0) uniform U { vec3 tint; };", "tint"
GREY = "", "0.5"


def png(width, height, claimed=None):
    file = io.BytesIO()
    Image.effect_noise((width, height), 50).save(file, "PNG")
    data = bytearray(file.getvalue())
    if claimed:
        data[16:24] = struct.pack(">II", *claimed)
        data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    return bytes(data)


FILES = {
    "cut.png": png(64, 64)[:900], "text.png": "not a picture", "wide.png": png(4, 2),
    "huge.png": png(1, 1, (20000, 20000)), "index.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n",
    "points.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\np 1 2 3\n", "cut.gltf": '{"asset": {"version": "2.0"',
    "new.json": '{"version": 2}', "bare.json": "{}", "cut.json": '{\n"version": 1,\n',
    "open.json": '{"version": 1,\n/* "size": [4, 4]}', "comma.json": '{"version": 1, "set": {,}}',
    "typo.json": '{"version": 1, "targte": 1}', "empty.vert": "#version 450\nvoid main() {}"}

MISTAKES = [
    (("", "oops"), [], ["shader.frag:4", "oops"]),
    (GREY, ["--sise", "4x4"], ["did you mean '--size'"]),
    (GREY, ["-fbandlimit-quality=great"], ["balanced"]),
    (GREY, ["--size"], ["--size needs a value"]),
    (GREY, ["--size", "0x10"], ["0x10", "out of range"]),
    (GREY, ["--size", "100000x99999999999999999999999"], ["out of range"]),
    (GREY, ["--size", "-4x4"], ["such as 640x480"]),
    (GREY, ["--time", "nan"], ["--time", "not a number"]),
    (GREY, ["--scene", "cone"], ["hyperboloid"]),
    (GREY, ["--scene", "torus", "--eye", "0,5,0"], ["--up"]),
    (GREY, ["--scene", "index.obj"], ["mesh 'index.obj'"]),
    (GREY, ["--scene", "points.obj"], ["no triangles"]),
    (GREY, ["--scene", "cut.gltf"], ["mesh 'cut.gltf'"]),
    (GREY, ["--scene", "new.json"], ["new.json", "version 2"]),
    (GREY, ["--scene", "bare.json"], ['"version": 1']),
    (GREY, ["--scene", "cut.json"], ["cut.json:3"]),
    (GREY, ["--scene", "typo.json"], ["typo.json", "'targte'; did you mean 'target'"]),
    (UNIFORM, [], ["--set tint=", "vec3"]),
    (UNIFORM, ["--set", "tint=1,2"], ["takes 3 numbers"]),
    (UNIFORM, ["--set", "tnit=1"], ["'tnit'", "it has tint"]),
    (SAMPLER, [], ["--texture paint=FILE"]),
    (SAMPLER, ["--texture", "paint=absent.png"], ["absent.png", "No such file"]),
    (SAMPLER, ["--texture", "paint=cut.png"], ["cut.png", "damaged"]),
    (SAMPLER, ["--texture", "paint=text.png"], ["text.png", "not a PNG"]),
    (SAMPLER, ["--texture", "paint=huge.png"], ["20000x20000"]),
    (CUBE, ["--texture", "sky=wide.png"], ["six square faces"]),
    (("layout(location = 1) in vec3 glow;", "glow"), [], ["--set glow=", "--vertex"]),
    (("layout(location = 1) in vec3 glow;", "glow"), ["--vertex", "empty.vert"],
     ["'glow'", "empty.vert does not write"]),
    (("layout(binding = 0, r8) uniform image2D a, b;", "imageLoad(a, ivec2(0)).r + "
      "imageLoad(b, ivec2(0)).r"), ["--guess"], ["storage image 'a'", "storage image 'b'"]),
    (SAMPLER, ["--texture", "paint=stand-in:moss"], ["no stand-in 'moss'"]),
    (GREY, ["--blend", "add"], ["premultiplied or coverage"]),
    (GREY, ["--scene", "open.json"], ["open.json:2"]),
    (GREY, ["--scene", "comma.json"], ["comma.json:1"]),
    (GREY, ["--scene", "absent.json"], ["absent.json"]),
]


@pytest.mark.parametrize("shader, options, words", MISTAKES, ids=[m[2][-1] for m in MISTAKES])
def test_a_mistake_is_named(wb, shader, options, words):
    for name, contents in FILES.items():
        wb.write(name, contents)
    wb.write("out.png", "precious")
    message = wb.refuse("render", wb.shader(*shader), "-o", "out.png", *options)
    assert all(word in message for word in words), message
    assert (wb.folder / "out.png").read_text() == "precious"


def test_missing_things_are_named(wb):
    assert "unknown command 'paint'" in wb.refuse("paint")
    assert "did you mean 'compare'" in wb.refuse("comapre")
    assert "no shader" in wb.refuse("compare")
    assert "'absent.frag'" in wb.refuse("compare", "absent.frag")
    assert "'zebra'" in wb.refuse("bench", wb.samples / "bench", "--only", "zebra")
    assert "--flicker" in wb.refuse("bench", wb.samples / "bench", "--errors-only", "--flicker")
    assert "'no/out.png'" in wb.refuse("render", wb.shader(*GREY), "-o", "no/out.png", "--size=2x2")


def test_with_no_driver_it_points_to_lavapipe(wb):
    wb.environment.update(VK_ICD_FILENAMES="absent.json", VK_DRIVER_FILES="absent.json")
    assert "mesa-vulkan-drivers" in wb.refuse("render", wb.shader(*GREY))


@pytest.mark.parametrize("command", ["render", "compare", "bench"])
def test_help_lists_the_options(wb, command):
    assert command in wb.run("--help") and "--texture NAME=FILE" in wb.run(command, "--help")
