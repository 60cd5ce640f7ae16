"""A shader that is left alone has the bytes that -fbandlimit=off gives."""
import pytest

SOURCES = {
    "vulkan.frag": "#version 450\nlayout(location = 0) in vec2 uv; layout(location = 0) out vec4 o;"
                   "void main() { o = vec4(1); o.xy = uv * uv.yx; }",
    "webgl1.frag": "precision mediump float; varying vec2 uv; uniform sampler2D image;\n"
                   "uniform vec4 tint; void main() { gl_FragColor = texture2D(image, uv) * tint; }",
    "opengl.frag": "#version 330\nin vec2 uv; out vec4 o; uniform bool flip;\n"
                   "void main() { o = vec4(flip ? uv.yx : uv, 0, 1); }",
    "toy.frag": "void mainImage(out vec4 o, vec2 p) { o = vec4(p / iResolution.xy, 0, 1); }",
    "webgl1.vert": "attribute vec4 p; uniform mat4 m; void main() { gl_Position = m * p; }"}


@pytest.mark.parametrize("flags", ["-O0", "-O", "-g", "--target-env=opengl", "--emit=essl",
                                   "--emit=hlsl -O"])
@pytest.mark.parametrize("name", SOURCES)
def test_the_bytes_are_equal(blslc, write, name, flags):
    words = [write(name, SOURCES[name]), *flags.split(), "-o", "-"]
    plain = blslc(*words, "-fbandlimit=off").stdout
    assert plain and blslc(*words).stdout == plain
