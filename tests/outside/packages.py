"""Turns the shader packages of other projects into complete shaders with scenes.

Each function takes the folder where its package is installed or unpacked. The shaders' own code
stays as it is: they only gain what their host program would add.
"""
import json
import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Iterator, Optional, Union

Value = Union[str, float, list[float]]

COLOURS = [[0.9, 0.25, 0.1, 1], [0.05, 0.1, 0.3, 1], [0.95, 0.9, 0.6, 1], [0.1, 0.6, 0.5, 1]]
WRAPPERS = Path(__file__).with_name("wrappers")


@dataclass
class Shader:
    name: str
    source: str
    values: dict[str, Value] = field(default_factory=dict)
    scene: dict[str, Value] = field(default_factory=lambda: {"scene": "quad"})
    vertex: Optional[str] = None
    samplers: list[str] = field(default_factory=list)


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def wrap(wrapper: str, code: str) -> str:
    return read(WRAPPERS / wrapper).replace("// CODE", code)


def declared(source: str, storage: str) -> list[tuple[str, str, str]]:
    """The type, name and array size of each variable with this storage qualifier."""
    pattern = rf"^\s*{storage}\s+(?:\w+p\s+|\w+_OR_DEFAULT\s+)?(\w+)\s+(\w+)\s*(?:\[(.*?)\])?\s*;"
    return re.findall(pattern, source, re.M)


def samplers(source: str) -> list[str]:
    return [name for kind, name, _ in declared(source, "uniform") if kind == "sampler2D"]


def kodi(folder: Path) -> Iterator[Shader]:
    """Shadertoy shaders, which need no wrapping."""
    for path in sorted(folder.rglob("*.glsl")):
        source = read(path)
        if "mainImage" in source:
            channels = sorted(set(re.findall(r"iChannel\d", source)))
            yield Shader(path.name.split(".")[0], source, samplers=channels)


def transitions(folder: Path) -> Iterator[Shader]:
    """Each transition part of the way between two pictures, with its default parameters."""
    for entry in json.loads(read(folder / "gl-transitions.json")):
        source = wrap("transition.glsl", entry["glsl"])
        images = samplers(source)
        names = re.findall(r"^uniform (?:float|vec\d) (\w+)", entry["glsl"], re.M)
        given = {**dict.fromkeys(names, 0.5), **entry["defaultParams"]}  # a few have no default
        values: dict[str, Value] = {name: given[name] for name in given if name not in images}
        values.update(progress=0.4, ratio=1.6)
        yield Shader(entry["name"], source, values, samplers=images)


def noise(folder: Path) -> Iterator[Shader]:
    """Each noise function on the receding plane, where it aliases."""
    for path in sorted(folder.glob("*/[234]d.glsl")):
        point = f"vec{path.stem[0]}(p)"
        call = {"classic": f"cnoise({point})", "simplex": f"snoise({point})",
                "periodic": f"pnoise({point}, vec{path.stem[0]}(16.0))"}[path.parent.name]
        source = wrap("noise.glsl", f"{read(path)}\n#define NOISE {call}")
        yield Shader(f"{path.parent.name}-{path.stem}", source, scene={"scene": "plane"})


# Convex, since an edge where a mesh hides itself would count as the shader's aliasing.
UNIT_BALL: dict[str, Value] = {
    "scene": "sphere", "scale": [1 / 175] * 3, "eye": [0, 0, 2.4], "uv-scale": 0.002}
GLMARK_SLOTS = {
    "$CONVOLUTION$": "result = BLUR(Texture0);",
    "$DO_LIGHTS$": "gl_FragColor = compute_color(vec4(0.0, 2.0, 2.0, 1.0), vec4(0.8));",
    "$NLOOPS$": "FragmentLoops",
    "varying mat4 TangentToEyeMatrix;": "const mat4 TangentToEyeMatrix = mat4(1.0);",
}
GLMARK_STEPS = {
    "conditionals": {"$MAIN$": "conditionals-step-conditional.all"},
    "function": {"$MAIN$": "function-call.all", "$PROCESS$": "function-step-medium.all"},
    "loop": {"$MAIN$": "loop-step-loop.all"},
}
GLMARK_INPUTS = [("bitangent|binormal", "bitangent"), ("tangent", "tangent"), ("normal", "normal"),
                 ("eye|view", "toEye"), ("position|world|dist", "position"), ("coord|uv", "uv")]
GLMARK_UNIFORMS: list[tuple[str, Value]] = [
    ("shininess", 30), ("loops", 5), ("repeat|uvscale", 3), ("distance", 0), ("color2", 0.1),
    ("position", 2), ("opacity|scale", 1), ("", 0.6)]


def glmark_values(source: str) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for _, name, _ in declared(source, "varying"):
        values[name] = next((role for words, role in GLMARK_INPUTS if re.search(words, name, re.I)),
                            "normal")
    for kind, name, _ in declared(source, "uniform"):
        if kind in ("sampler2D", "mat4") or name in ("time", "resolution") or "fog" in name:
            continue  # the workbench knows them, or they are compiled out
        values[name] = next(v for words, v in GLMARK_UNIFORMS if re.search(words, name, re.I))
    return values


def glmark(folder: Path) -> Iterator[Shader]:
    """Templates, completed with constants and with the package's own steps, on a ball."""
    for path in sorted(folder.rglob("*.frag")):
        code = read(path)
        steps = {slot: read(path.with_name(name))
                 for slot, name in GLMARK_STEPS.get(path.stem, {}).items()}
        for slot, text in {**steps, **GLMARK_SLOTS}.items():
            code = code.replace(slot, text)
        coordinate = "vUv" if "vUv" in code else "TextureCoord"
        source = wrap("glmark.glsl", f"#define COORDINATE {coordinate}\n{code}")
        yield Shader(path.stem, source, glmark_values(code), UNIT_BALL, samplers=samplers(code))


PAPER_LAYOUT: dict[str, Value] = {
    "u_pixelRatio": 1, "u_imageAspectRatio": 1, "u_originX": 0.5, "u_originY": 0.5, "u_fit": 2,
    "u_worldWidth": 0, "u_worldHeight": 0, "u_scale": 1, "u_rotation": 0, "u_offsetX": 0,
    "u_offsetY": 0, "u_colorsCount": len(COLOURS), "u_marginLeft": 0.05, "u_marginRight": 0.05,
    "u_marginTop": 0.05, "u_marginBottom": 0.05}


def templates(script: str) -> dict[str, str]:
    return dict(re.findall(r"const (\w+) =[\s(]*(?:/\*.*?\*/)?\s*`([^`]*)`", script))


def expand(template: str, script: str, shared: dict[str, str]) -> str:
    """Fills in ${snippet}, ${meta.count} and ${meta.count + 1}, without running the script."""
    def fill(match: re.Match[str]) -> str:
        if not match[2]:
            return shared[match[1]]
        return str(int(re.findall(rf"\b{match[2]}: (\d+)", script)[0]) + int(match[3] or 0))
    return re.sub(r"\$\{(\w+)(?:\.(\w+))?(?: \+ (\d+))?\}", fill, template)


def documented_value(name: str, manual: str) -> float:
    """The first of a uniform's documented choices, or a value well inside its range."""
    line = "".join(re.findall(rf"- {name} \(.*", manual)[:1])
    ranges = re.findall(r"(-?[\d.]+) to (-?[\d.]*\d)", line)
    if not ranges:
        return float((re.findall(r"\((\d) = ", line) or ["0.4"])[0])
    low, high = map(float, ranges[-1])
    value = math.sqrt(low * high) if low > 0 else 0.2 * high if low < 0 else 0.4 * high
    return round(value) if high >= 5 else round(value, 3)


def paper_values(source: str, manual: str) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for index, (kind, name, size) in enumerate(declared(source, "uniform")):
        if name in PAPER_LAYOUT:
            values[name] = PAPER_LAYOUT[name]
        elif kind == "vec4":
            first = 1 if name == "u_colorBack" else 2 * index
            values[name] = [part for i in range(int(size or 1))
                            for part in COLOURS[(first + i) % len(COLOURS)]]
        elif kind == "bool":
            values[name] = 0
        elif kind == "float" and name != "u_time":
            values[name] = documented_value(name, manual)
    return values


def paper(folder: Path) -> Iterator[Shader]:
    """WebGL 2 shaders inside JavaScript, drawn with the package's own vertex shader."""
    dist = folder / "dist"
    shared = templates(read(dist / "shader-utils.js"))
    vertex = templates(read(dist / "vertex-shader.js"))["vertexShaderSource"]
    for path in sorted(dist.glob("shaders/*.js")):
        script, manual = read(path), read(path.with_suffix(".d.ts"))
        for name, template in templates(script).items():
            if name.endswith("FragmentShader"):
                source = expand(template, script, shared)
                values = {**paper_values(source, manual), **paper_values(vertex, manual)}
                yield Shader(path.stem, source, values, vertex=vertex, samplers=samplers(source))


PACKAGES: dict[str, Callable[[Path], Iterator[Shader]]] = {
    "kodi": kodi, "glmark2": glmark, "gl-transitions": transitions, "paper-design": paper,
    "glsl-noise": noise}
