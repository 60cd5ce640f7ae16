"""Text that the tests of functions share."""
FILTERED = "// Band-limited by blslc."
STRIPES = "float stripes(vec2 uv) { return step(0.5, fract(uv.x * 0.3)); }\n"
HOST = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;
{}
void main() {{ {} }}
"""
