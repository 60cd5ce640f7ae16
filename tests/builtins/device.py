"""Evaluates GLSL expressions from the library on a Vulkan device, compiled by stock glslc."""
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

BUILTINS = Path(__file__).resolve().parents[2] / "builtins"
GROUP = 64
SHADER = """#version 450
#include <{family}.glsl>
layout(local_size_x = {group}) in;
layout(binding = 0) buffer Rows {{ vec2 cells[]; }};
void main() {{
    uint row = gl_GlobalInvocationID.x * {width}u;
    vec2 x = cells[row], y = cells[row + 1u], z = cells[row + 2u];
{stores}
}}
"""


def compile_glsl(source, stage, *flags):
    command = ["glslc", f"-fshader-stage={stage}", "-Werror", f"-I{BUILTINS}", *flags, "-o-", "-"]
    return subprocess.run(command, input=source.encode(), stdout=subprocess.PIPE, check=True).stdout


def evaluate(family, expressions, inputs):
    """Maps each expression to its values, as pairs. A row of inputs fills vec2 x, y and z."""
    inputs = np.asarray(inputs, np.float32)
    width = 3 + len(expressions)
    groups = -(-len(inputs) // GROUP)
    rows = np.zeros((groups * GROUP, 2 * width), np.float32)
    rows[:len(inputs), :inputs.shape[1]] = inputs
    stores = "\n".join(f"cells[row + {3 + i}u] = vec2({e});" for i, e in enumerate(expressions))
    source = SHADER.format(family=family, group=GROUP, width=width, stores=stores)
    runner = Path(os.environ["BANDLIMIT_BUILD"]) / "bin" / "run_compute"
    # The driver keeps its compiler's memory until exit, which a sanitized runner would report.
    environment = dict(os.environ, ASAN_OPTIONS="detect_leaks=0")
    with tempfile.NamedTemporaryFile(suffix=".spv") as spirv:
        spirv.write(compile_glsl(source, "comp"))
        spirv.flush()
        after = subprocess.run([runner, spirv.name, str(groups)], input=rows.tobytes(),
                               stdout=subprocess.PIPE, check=True, env=environment).stdout
    cells = np.frombuffer(after, np.float32).reshape(-1, width, 2)[:len(inputs)].astype(float)
    return {e: cells[:, 3 + i] for i, e in enumerate(expressions)}
