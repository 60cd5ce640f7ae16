"""Small grey shaders for the tests of sampling, and the filters' textbook responses."""
import numpy as np

from workbench.driver import SAMPLES, Workbench  # noqa: F401

PATTERNS = ["quad", "regular", "rotated", "jittered", "stratified", "random", "poisson", "halton",
            "weighted"]
FILTERS = ["gaussian", "box", "tent", "bspline", "hexagonal", "sinc"]
PRELUDE = """#version 450
layout(push_constant) uniform Frame { vec2 resolution; float time; } frame;
layout(location = 0) out vec4 fragColor;
"""


class Studio(Workbench):
    size = "32x16"
    written = 0

    def shader(self, grey, declarations=""):
        """A shader whose grey level is this expression of the pixel's position p."""
        self.written += 1
        path = self.folder / f"shader{self.written}.frag"
        path.write_text(f"{PRELUDE}{declarations}\nvoid main() {{\n    vec2 p = gl_FragCoord.xy;\n"
                        f"    fragColor = vec4(vec3({grey}), 1.0);\n}}\n")
        return path


def centres(width=32, height=16):
    return np.meshgrid(np.arange(width) + 0.5, np.arange(height) + 0.5)


def rms(difference):
    return float(np.sqrt(np.mean(np.square(difference))))


def response(name, frequency):
    """A filter's response along x, by quadrature of its textbook profile."""
    x = np.abs(np.linspace(-3, 3, 6000))
    side = np.sqrt(2 / np.sqrt(27))
    profile = {"gaussian": np.exp(-2 * x**2), "box": x < 0.5, "tent": np.maximum(1 - x, 0),
               "bspline": np.where(x < 1, 4 - 6 * x**2 + 3 * x**3, np.maximum(2 - x, 0)**3),
               "hexagonal": np.clip(2 - 2 * x / side, 0, 1),
               "sinc": np.sinc(x) * np.sinc(x / 2) * (x < 2)}[name]
    return np.cos(2 * np.pi * np.multiply.outer(frequency, x)) @ profile / profile.sum()
