"""Runs the bandlimit command on small pictures, and reads them back as arrays."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np

BUILD = Path(os.environ["BANDLIMIT_BUILD"])
SAMPLES = Path(__file__).resolve().parents[2] / "samples"
PATTERNS = ["quad", "regular", "rotated", "jittered", "stratified", "random", "poisson", "halton",
            "weighted"]
FILTERS = ["gaussian", "box", "tent", "bspline", "hexagonal", "sinc"]
PRELUDE = """#version 450
layout(push_constant) uniform Frame { vec2 resolution; float time; } frame;
layout(location = 0) out vec4 fragColor;
"""


class Studio:
    def __init__(self, folder):
        self.folder = folder
        self.written = 0
        self.environment = {**os.environ, "XDG_CACHE_HOME": str(folder),
                            "MESA_SHADER_CACHE_DIR": str(BUILD / "tests" / "mesa-cache")}

    def run(self, *words, program="bandlimit"):
        return subprocess.run([BUILD / "bin" / program, *map(str, words)], cwd=self.folder,
                              capture_output=True, text=True,
                              env=self.environment, check=False)

    def succeed(self, *words, **how):
        done = self.run(*words, **how)
        assert done.returncode == 0, done.stderr
        return done

    def refuse(self, *words, **how):
        done = self.run(*words, **how)
        assert done.returncode == 1, done.stderr
        return done.stderr

    def figures(self, *words):
        return json.loads(self.succeed(*words, "--json").stdout)

    def shader(self, grey, declarations=""):
        """A shader whose grey level is this expression of the pixel's position p."""
        self.written += 1
        path = self.folder / f"shader{self.written}.frag"
        path.write_text(f"{PRELUDE}{declarations}\nvoid main() {{\n    vec2 p = gl_FragCoord.xy;\n"
                        f"    fragColor = vec4(vec3({grey}), 1.0);\n}}\n")
        return path

    def read(self, name):
        _, size, _, data = (self.folder / name).read_bytes().split(b"\n", 3)
        width, height = map(int, size.split())
        return np.frombuffer(data, "<f4").reshape(height, width, 3)[::-1].astype(float)

    def render(self, shader, *words, size="32x16"):
        self.succeed("render", shader, "--size", size, "-o", "out.pfm", *words)
        return self.read("out.pfm")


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
