"""Small shaders that several test files use."""

HEAD = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;
"""
STRIPES = HEAD + "void main() { colour = vec4(step(0.5, fract(uv.x * 40.0))); }\n"
FLAT = HEAD + "void main() { colour = vec4(0.5); }\n"
BROKEN = HEAD + "void main() { colour = missing; }\n"
WITH_INCLUDE = HEAD + """#include "scale.glsl"
void main() { colour = vec4(step(0.5, fract(uv.x * SCALE))); }
"""
MARK = b"BANDLIMIT_filtered"
