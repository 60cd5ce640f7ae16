"""Small shaders that each stand for a kind of fault, and ways to draw them."""
from pathlib import Path

import numpy as np
import pytest

from workbench.conftest import wb  # noqa: F401

HERE = Path(__file__).parent
SIZE = "240x160"
TRUTH = ("--truth-samples", 128)
HEAD = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;
layout(binding = 0) uniform sampler2D image;
layout(push_constant) uniform Frame { vec2 resolution; float time; } frame;
"""


@pytest.fixture
def case():
    return lambda name: next(HERE.glob(f"*/{name}.frag"))


@pytest.fixture
def shader(write):
    return lambda body, before="": write("shader.frag",
                                         f"{HEAD}{before}\nvoid main() {{\n{body}\n}}\n")


@pytest.fixture
def pictures(wb):  # noqa: F811
    """Plain, band-limited and true."""
    return lambda path, *flags, size=SIZE: [wb.render(path, *flags, *how, size=size)
                                            for how in (["--plain"], [], ["--truth", *TRUTH])]


@pytest.fixture
def figures(wb):  # noqa: F811
    def measure(path, *flags, size=SIZE):
        return wb.figures("bench", path, "--size", size, *TRUTH, "--no-timing", "--no-radeon",
                          *flags)["cases"][0]
    return measure


@pytest.fixture
def noise(wb):  # noqa: F811
    """The options that put random texels in `image`, on a quad."""
    texels = np.random.default_rng(1).integers(64, 256, (16, 16, 3), np.uint8)
    return ("--scene", "quad", "--texture",
            "image=" + wb.write("noise.ppm", b"P6 16 16 255\n" + texels.tobytes()))
