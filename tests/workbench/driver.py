"""Runs the bandlimit command in a scratch folder, under Vulkan's validation layers."""
import json
import os
import subprocess
from pathlib import Path

import numpy as np

BUILD = Path(os.environ["BANDLIMIT_BUILD"])
SAMPLES = Path(__file__).resolve().parents[2] / "samples"


def environment_for(folder, validate=True):
    """The cache of truths is the folder's own, and the driver's cache is the build's."""
    validate = validate and "BANDLIMIT_NO_VALIDATION" not in os.environ
    layers = {"VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation"} if validate else {}
    return {**os.environ, **layers, "XDG_CACHE_HOME": str(folder / "cache"),
            "MESA_SHADER_CACHE_DIR": str(BUILD / "tests" / "mesa-cache")}


class Workbench:
    samples = SAMPLES
    size = "32x32"

    def __init__(self, folder, validate=True):
        self.folder = folder
        self.environment = environment_for(folder, validate)

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return name

    def shader(self, declarations, colour, name="shader.frag"):
        return self.write(name, f"#version 450\n{declarations}\n"
                                "layout(location = 0) out vec4 fragColor;\n"
                                f"void main() {{ fragColor = vec4(vec3({colour}), 1.0); }}\n")

    def start(self, *arguments, program="bandlimit"):
        result = subprocess.run([BUILD / "bin" / program, *map(str, arguments)],
                                cwd=self.folder, env=self.environment, capture_output=True,
                                text=True, timeout=300)
        assert "Validation" not in result.stdout + result.stderr, result.stdout
        return result

    def run(self, *arguments, **how):
        result = self.start(*arguments, **how)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def refuse(self, *arguments, program="bandlimit"):
        result = self.start(*arguments, program=program)
        assert result.returncode == 1 and "error: " in result.stderr, result.stderr
        return result.stderr

    def figures(self, *arguments):
        return json.loads(self.run(*arguments, "--json"))

    def read(self, name):
        """A PFM file's floats, indexed by row from the top, column and channel."""
        _, extent, scale, data = (self.folder / name).read_bytes().split(b"\n", 3)
        width, height = map(int, extent.split())
        order = "<f4" if float(scale) < 0 else ">f4"
        return np.frombuffer(data, order).reshape(height, width, 3)[::-1].astype(float)

    def render(self, *arguments, size=None):
        self.run("render", "--size", size or self.size, *arguments, "-o", "out.pfm")
        return self.read("out.pfm")

    def plain(self, *arguments, **options):
        return self.render(*arguments, "-fbandlimit=off", **options)
