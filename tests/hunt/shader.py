"""A generated shader as a tree of idioms, and the GLSL and scene file that it stands for."""
import re
from dataclasses import dataclass

from idioms import KINDS, LIBRARY, ORIGINS, ROLES

PHASE_ROLES = {"frequency", "period", "angle", "clock", "pixels", "mode", "modulus", "sun"}
HOLE = re.compile(r"\$\$?[a-z]+\d?")


@dataclass(frozen=True)
class Number:
    role: str
    serial: int  # tells two uniforms of one value apart
    value: object
    storage: str  # literal, const, uniform, or input: a varying that is the same everywhere


@dataclass(frozen=True)
class Idiom:
    kind: str
    text: str
    plain_text: str  # the same in its plainest spelling
    parts: tuple  # pairs of a hole in the text and what fills it
    inline: bool = False


@dataclass(frozen=True)
class Shader:
    output: Idiom
    scene: str = "quad"
    origin: str = ORIGINS["quad"][0]
    unit: float = 1
    size: tuple = (64, 48)
    blend: str = "opaque"
    dialect: str = "450"
    unused: tuple = ()
    optimise: str = "-O"
    target: str = "spv"
    has_mips: bool = True


def walk(node):
    """The node and all below it, parents first."""
    yield node
    for _, part in getattr(node, "parts", ()):
        yield from walk(part)


def nodes_of(node):
    return list(dict.fromkeys(walk(node)))


def has_unknown_strength(shader):
    """Whether it has a light, or the host gives it a number that may scale a colour and lies
    outside 0 to 1. The compiler cannot know its strength, and averages what it scales linearly."""
    def is_beyond(node):
        values = node.value if isinstance(node.value, tuple) else [node.value]
        return (node.storage in ("uniform", "input") and node.role not in PHASE_ROLES and
                not all(0 <= value <= 1 for value in values))

    return any(is_beyond(node) if isinstance(node, Number) else node.kind == "light"
               for node in walk(shader.output))


def has_mips(shader):
    """Whether a lookup picks its own mip level."""
    return shader.has_mips and any("texture(" in getattr(node, "text", "")
                                   for node in walk(shader.output))


def is_closed(text):
    """Whether the expression binds as tightly as a name does."""
    depth, outside = 0, ""
    for letter in text:
        depth += (letter in "([") - (letter in ")]")
        outside += letter * (depth == 0)
    return re.fullmatch(r"[\w.$@)\]]+", outside) is not None


def bracketed(text):
    return text if is_closed(text) else f"({text})"


def literal(type_name, value):
    if type_name.startswith("vec"):
        return f"{type_name}({', '.join(literal('float', part) for part in value)})"
    if type_name == "bool":
        return "true" if value else "false"
    return str(int(value)) if type_name == "int" else repr(float(value))


def mentions(text, name):
    return re.search(rf"\b{name}\b", text) is not None


class Writer:
    def __init__(self):
        self.numbers, self.functions, self.function_names, self.count = {}, [], {}, 0

    def fresh(self, stem):
        self.count += 1
        return f"{stem}{self.count}"

    def number(self, node):
        if node.storage == "literal":
            return bracketed(literal(ROLES[node.role].type, node.value))
        if node not in self.numbers:
            self.numbers[node] = self.fresh(node.role)
        return self.numbers[node]

    def function(self, node):
        if node not in self.function_names:
            lines = []
            lines.append(f"return {self.value(node, lines, {})};")
            name = self.function_names[node] = self.fresh("pattern")
            self.functions.append(f"{KINDS[node.kind].type} {name}(vec2 p) {block(lines)}")
        return self.function_names[node]

    def filled(self, node, lines, known):
        names = {hole: self.function(part) if hole.startswith("$$") else
                 self.value(part, lines, known) for hole, part in node.parts}
        return HOLE.sub(lambda hole: names[hole[0]], node.text)

    def value(self, node, lines, known):
        """An expression for the node. The statements that it needs are added to `lines`."""
        if isinstance(node, Number):
            return self.number(node)
        if node not in known:
            known[node] = self.define(node, self.filled(node, lines, known), lines)
        return known[node]

    def define(self, node, text, lines):
        if "@" not in text and (re.fullmatch(r"\w+", text) or node.inline and len(text) < 40):
            return bracketed(text)
        name, type_name = self.fresh(node.kind[0]), KINDS[node.kind].type
        if "@" not in text:
            text = f"@ = {text};"
        text = f"{type_name} {text}" if text.startswith("@ =") else f"{type_name} @; {text}"
        lines.append(text.replace("@", name))
        return name


def block(lines):
    return "{\n" + "".join(f"    {line}\n" for line in lines) + "}"


def library_for(code):
    needed = []
    for name, definition in reversed(LIBRARY.items()):
        if mentions("\n".join([code, *needed]), name):
            needed.insert(0, definition)
    return needed


def interface(dialect, inputs, uniforms, has_image):
    """The lines that come before the shader's own code."""
    if dialect == "450":
        lines = ["#version 450"]
        lines += [f"layout(location = {i}) in {name};" for i, name in enumerate(inputs)]
        lines += ["layout(location = 0) out vec4 fragColor;"]
        if uniforms:
            lines += [f"layout(binding = 0) uniform Values {{ {'; '.join(uniforms)}; }};"]
        return lines + ["layout(binding = 1) uniform sampler2D image;"] * has_image
    if dialect == "shadertoy":
        return ["// For Shadertoy"] + [f"uniform {name};" for name in uniforms
                                       if name != "vec2 resolution"]
    lines = [f"#version {dialect}"] + ["precision highp float; precision highp int;"] * (
        dialect == "300 es")
    lines += [f"in {name};" for name in inputs] + ["out vec4 fragColor;"]
    return lines + [f"uniform {name};" for name in uniforms + ["sampler2D image"] * has_image]


def as_shadertoy(code):
    functions, main = re.sub(r"\bresolution\b", "iResolution", code).split("void main()")
    return (functions + "void mainImage(out vec4 fragColor, in vec2 fragCoord)" +
            main.replace("gl_FragCoord", "fragCoord"))


def write(shader):
    """The shader's source, and the contents of its scene file."""
    writer, lines = Writer(), []
    lines.append(writer.filled(shader.output, lines, {}))
    if mentions("\n".join(lines), "p"):
        unit = "" if shader.unit == 1 else f" * {literal('float', 1 / shader.unit)}"
        lines.insert(0, f"vec2 p = {shader.origin.replace(' * UNIT', unit)};")
    code = "\n".join([*writer.functions, f"void main() {block(lines)}"])

    if not shader.has_mips:
        code = ("vec4 top(sampler2D s, vec2 at) { return textureLod(s, at, 0.0); }\n" +
                code.replace("texture(", "top("))

    def declared(storage):
        return [(f"{ROLES[node.role].type} {name}", node) for node, name in writer.numbers.items()
                if node.storage == storage]

    inputs = [name for name in ("vec2 uv", "vec3 normal", "vec3 toEye")
              if mentions(code, name.split()[1])] + [name for name, _ in declared("input")]
    uniforms = ["vec2 resolution"] * mentions(code, "resolution")
    uniforms += [name for name, _ in declared("uniform")]
    constants = [f"const {name} = {literal(ROLES[node.role].type, node.value)};"
                 for name, node in declared("const")]
    has_image = mentions(code, "image")
    dialect = shader.dialect
    if dialect == "shadertoy" and (inputs or has_image or shader.blend != "opaque"):
        dialect = "300 es"  # Shadertoy has none of those
    source = [*interface(dialect, inputs, uniforms, has_image), *shader.unused, *constants,
              *library_for(code), as_shadertoy(code) if dialect == "shadertoy" else code]

    scene = {"version": 1, "scene": shader.scene, "size": shader.size}
    values = {name: node.value for node, name in writer.numbers.items()
              if node.storage in ("uniform", "input")}
    if values:
        scene["set"] = values
    if shader.unit != 1:
        scene["uv-scale"] = shader.unit
    if has_image:
        scene["texture"] = {"image": "stand-in:tiles"}
    if shader.blend != "opaque":
        scene.update({"blend": shader.blend, "background": (0.2, 0.4, 0.3)})
    return "\n".join(source) + "\n", scene
