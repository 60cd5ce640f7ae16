"""Small textured shaders, synthetic textures for them, and the figures to judge them by."""
import numpy as np
import pytest
from PIL import Image

from workbench.conftest import Workbench

HEAD = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform sampler2D map0;
layout(binding = 1) uniform sampler2D map1;
layout(binding = 2) uniform sampler2D map2;
layout(push_constant) uniform Frame { vec2 resolution; float time; } frame;
float median(vec3 c) { return max(min(c.r, c.g), min(max(c.r, c.g), c.b)); }
"""


def strokes(width=96, height=48):
    """The distance in texels to a ring, a stem and a slash, positive inside them."""
    y, x = np.mgrid[:height, :width] + 0.5
    ring = 2.5 - abs(np.hypot(x - 24, y - 24) - 13)
    stem = 1.5 - np.hypot(x - 52, np.maximum(abs(y - 24) - 14, 0))
    slash = 2 - np.hypot(0.9 * (x - 75) + 0.44 * (y - 24), np.maximum(abs(y - 24) - 13, 0))
    return np.maximum(ring, np.maximum(stem, slash))


def photograph(width=96, height=64):
    """Noise with a natural spectrum."""
    fy, fx = np.meshgrid(np.fft.fftfreq(height), np.fft.fftfreq(width), indexing="ij")
    white = np.fft.fft2(np.random.default_rng(1).normal(size=(height, width)))
    picture = np.fft.ifft2(white / (np.hypot(fx, fy) + 0.02)).real
    return 0.5 + 0.2 * picture / picture.std()


TEXTURES = {
    "field": lambda: 0.5 + strokes() / 10,
    "three_fields": lambda: np.dstack([0.5 + (strokes() + shift) / 6 for shift in (1.5, 0, -1)]),
    "mask": lambda: strokes(96, 64) > 0,
    "photograph": photograph,
    "art": lambda: np.random.default_rng(2).random((12, 20)),
    "sprite": lambda: np.dstack([np.random.default_rng(3).random((12, 20)) > 0.3] * 4)}


def source(body):
    return f"{HEAD}void main() {{\n{body.replace('map,', 'map0,')}\n}}\n"


class Bench(Workbench):
    def case(self, name):
        return self.samples / "bench" / "materials" / f"{name}.frag"

    def channels(self, *cases):
        """The arguments that draw up to three cases at once, one in each channel. A case is code
        that reads `map` and sets `ink`, and the name of its texture if it has one."""
        body, flags = "fragColor = vec4(0.0, 0.0, 0.0, 1.0);\n", []
        for i, (code, *texture) in enumerate(cases):
            body += f"{{ float ink; {code.replace('map', f'map{i}')} fragColor[{i}] = ink; }}\n"
            for name, comma, sampler in (text.partition(",") for text in texture):
                texels = np.clip(TEXTURES[name]().astype(float), 0, 1) * 255 + 0.5
                Image.fromarray(texels.astype(np.uint8)).save(self.folder / f"{name}.png")
                flags += ["--texture", f"map{i}={name}.png{comma}{sampler}"]
        return [self.write("shader.frag", f"{HEAD}void main() {{\n{body}}}\n"), *flags]

    def pictures(self, *arguments, size="96x64"):
        """Ours, the plain shader's and the truth."""
        return [self.render(*arguments, *more, size=size)
                for more in ([], ["--plain"], ["--truth", "--truth-samples", 64])]

    def compare(self, name, *arguments):
        """Our figures for a benchmark case, and those of its hand fix."""
        figures = self.figures("compare", self.case(name), "--size", "240x160", "--no-timing",
                               "--no-flicker", "--truth-samples", 48, *arguments,
                               "--against", self.case(f"{name}.hand"))
        return figures["bandlimited"], figures["others"][0]


def shares(ours, plain, truth):
    """Of the plain shader's error, in each channel."""
    def error(picture):
        return np.sqrt(np.mean((np.clip(picture, 0, 1) - np.clip(truth, 0, 1)) ** 2, axis=(0, 1)))
    return error(ours) / np.maximum(error(plain), 1e-9)


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


@pytest.fixture
def is_left_alone(blslc, write):
    """Whether a shader with this body compiles to the bytes that it has with filtering off."""
    def check(body, *flags):
        shader = write("shader.frag", source(body))
        ours = blslc("-O", shader, *flags, "-o", "-").stdout
        return ours == blslc("-O", shader, "-fbandlimit=off", "-o", "-").stdout
    return check
