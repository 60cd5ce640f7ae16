"""Shaders for the planner's tests, written as the body of a function."""
import pytest

from workbench.conftest import wb  # noqa: F401

HEAD = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(push_constant) uniform Frame { vec2 resolution; float time; } frame;
"""


@pytest.fixture
def shader(write):
    """Writes a shader whose main starts on line 6 plus the newlines of `before`."""
    def write_shader(body, before="", name="shader.frag"):
        return write(name, f"{HEAD}{before}\nvoid main() {{\n{body}\n}}\n")
    return write_shader
