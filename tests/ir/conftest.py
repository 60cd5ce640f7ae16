"""Shaders for the tests of the lifter and the writer, and a reader of their disassembly."""
from pathlib import Path

import pytest

from workbench.conftest import wb  # noqa: F401

HEAD = """#version 460
#extension GL_EXT_nonuniform_qualifier : require
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 o;
float stripes() { return step(0.5, fract(uv.x * 9.3 + uv.y)); }
"""


class Module:
    """The instructions of a module, each as its result and its words."""

    def __init__(self, text):
        self.text = text
        lines = [line.split() for line in text.splitlines() if line.strip()[:1] not in ("", ";")]
        self.code = [(w[0], w[2:]) if w[1:2] == ["="] else (None, w) for w in lines]
        self.defined = {result: words for result, words in self.code if result}

    def all(self, prefix):
        return [(result, words) for result, words in self.code if words[0].startswith(prefix)]

    def decorated(self, decoration):
        return {words[1] for _, words in self.all("OpDecorate") if words[2] == decoration}

    @property
    def is_filtered(self):
        return "BANDLIMIT_filtered" in self.text


@pytest.fixture
def shaders():
    return Path(__file__).resolve().parent / "shaders"


@pytest.fixture
def shader(write):
    return lambda body, before="": write("shader.frag",
                                         f"{HEAD}{before}\nvoid main() {{\n{body}\n}}\n")


@pytest.fixture
def compiled(blslc, run):
    """Compiles to out.spv, which must be valid, and then lets spirv-opt work on it if asked."""
    def compile_module(*words, then=(), silent=True):
        done = blslc("-c", *words, "-o", "out.spv")
        assert not silent or not done.errors, done.errors
        run("spirv-val", "--target-env", "vulkan1.2", "out.spv")
        if then:
            run("spirv-opt", *then, "out.spv", "-o", "out.spv")
        module = Module(run("spirv-dis", "out.spv").stdout.decode())
        module.warnings = done.errors
        return module
    return compile_module
