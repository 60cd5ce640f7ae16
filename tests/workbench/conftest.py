"""Runs the bandlimit command in a scratch folder, under Vulkan's validation layers."""
import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

BUILD = Path(os.environ["BANDLIMIT_BUILD"])


class Workbench:
    samples = Path(__file__).resolve().parents[2] / "samples"

    def __init__(self, folder):
        self.folder = folder
        self.environment = {
            **os.environ,
            "XDG_CACHE_HOME": str(folder / "cache"),
            "MESA_SHADER_CACHE_DIR": str(BUILD / "tests" / "mesa-cache"),
            "VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation"}

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return name

    def shader(self, declarations, colour, name="shader.frag"):
        return self.write(name, f"#version 450\n{declarations}\n"
                                "layout(location = 0) out vec4 fragColor;\n"
                                f"void main() {{ fragColor = vec4(vec3({colour}), 1.0); }}\n")

    def start(self, *arguments):
        result = subprocess.run([BUILD / "bin" / "bandlimit", *map(str, arguments)],
                                cwd=self.folder, env=self.environment, capture_output=True,
                                text=True, timeout=300)
        assert "Validation" not in result.stdout + result.stderr, result.stdout
        return result

    def run(self, *arguments):
        result = self.start(*arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def refuse(self, *arguments):
        result = self.start(*arguments)
        assert result.returncode == 1 and "bandlimit: error: " in result.stderr, result.stderr
        return result.stderr

    def figures(self, *arguments):
        return json.loads(self.run(*arguments, "--json"))

    def render(self, *arguments, size="32x32"):
        """Floats, indexed by row from the top, column and channel."""
        self.run("render", "--size", size, *arguments, "-o", "out.pfm")
        _, extent, scale, data = (self.folder / "out.pfm").read_bytes().split(b"\n", 3)
        width, height = map(int, extent.split())
        order = "<f4" if float(scale) < 0 else ">f4"
        return np.frombuffer(data, order).reshape(height, width, 3)[::-1]

    def plain(self, *arguments, **options):
        return self.render(*arguments, "-fbandlimit=off", **options)


@pytest.fixture
def wb(tmp_path):
    return Workbench(tmp_path)
