"""Metal's maths is fast by default, and so is the stand-in's. No test can tell a NaN there."""
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from workbench.conftest import wb  # noqa: F401

CASE = Path(__file__).resolve().parents[1] / "cases" / "wrong" / "fast_math_nan.frag"
OWN = "x>0.0 ? 0.2+sqrt(x) : 0.9"
STRIPES = "step(0.5, fract(uv.y * 5.3 + uv.x))"
# Each lies between 0.2 and 1 wherever the shader works it out.
VALUES = [
    OWN,
    "x > 0.0 ? 0.2 + 0.5 * pow(x, 1.5) : 0.9",
    "x > 0.0 ? 0.2 + 1.0 / (2.0 + log(x) * log(x)) : 0.9",
    "x > 0.0 ? clamp(0.2 + sqrt(x), 0.2, 0.7) : 0.9",
    "x > 0.0 ? 0.5 + 0.2 * normalize(max(vec2(x, x * uv.y), 0.0)).x : 0.9",
    "x > 0.0 ? 0.2 + 0.4 * acos(1.0 - x) : 0.9",
    "x > 0.0 ? 0.3 + 0.3 * step(0.5, fract(sqrt(x) * 5.0)) : 0.9",
    "x > 0.0 ? 0.3 + 0.3 * smoothstep(0.4, 0.41, sqrt(x)) : 0.9",
    "x > 0.0 && log(x) > -2.0 ? 0.3 : 0.9",
    "x > 0.0 ? 0.5 + 0.2 * sin(log(x) * 9.0) : 0.9",
    f"x > 0.0 ? 0.2 + 0.5 * sqrt(x) + 0.2 * {STRIPES} : 0.9",
    "x > 0.1 ? 0.2 + sqrt(x - 0.1) : x < -0.1 ? 0.2 + sqrt(-0.1 - x) : 0.9",
    "fract(x * 3.0) > 0.3 ? 0.2 + 0.8 * sqrt(fract(x * 3.0) - 0.3) : 0.9",
    "0.9; float h = 0.1 - dot(uv - 0.5, uv - 0.5); if (h > 0.0) c = 0.2 + 2.0 * sqrt(h)",
    "floor(x * 4.0) > 0.0 ? 0.2 + 0.5 * floor(x * 4.0) / (floor(x * 4.0) + abs(floor(x * 4.0)))"
    " : 0.9"]


@pytest.mark.parametrize("flag", ["-fbandlimit=auto",
                                  "-fbandlimit-max-cost=4", "-fbandlimit=sample"])
@pytest.mark.parametrize("value", VALUES)
def test_no_nan_of_ours_reaches_the_picture(wb, value, flag):  # noqa: F811
    path = wb.write("shader.frag", CASE.read_text().replace(OWN, value))
    scene = [path, "--scene", "quad", flag]
    wb.start("compare", "--apis", "--targets", "msl", "--size", "64x48",
             "--pictures", "out", *scene)
    metal = np.asarray(Image.open(wb.folder / "out" / "msl-own.png").convert("RGB")) / 255
    vulkan, plain = wb.render(*scene, size="64x48"), wb.plain(*scene, size="64x48")
    assert metal.min() > 0.18 and np.abs(metal - vulkan.clip(0, 1)).max() < 0.02
    assert "max-cost" in flag or np.abs(vulkan - plain).max() > 0.1, "it must be filtered"
