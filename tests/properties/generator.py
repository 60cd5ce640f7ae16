"""Writes a random fragment shader from a seed: `python3 generator.py SEED`.

Every shader has defined behaviour, so that two correct compilers draw the same picture: variables
are initialised, indices and shifts stay in range, loops end, nothing divides by zero, and
derivatives are taken only before control flow diverges. NaN does arise, on purpose, on the side of
a condition that is not taken, and so do indices that only a guard keeps from being used.

The shader has three outputs, of which the seed picks the one that is drawn. SCENE gives its values.
"""
import random
import sys
from contextlib import contextmanager
from typing import NamedTuple

PROLOGUE = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 tangent;
layout(location = 3) in vec3 toEye;
layout(push_constant) uniform Frame { vec2 resolution; float time; } frame;
layout(set = 0, binding = 0) uniform sampler2D iChannel0;
layout(set = 0, binding = 1) uniform sampler2D maps[3];
layout(set = 0, binding = 2) uniform Material { vec4 tints[4]; int bound, unbound; } material;
struct Item { float weight; vec2 at; int id; };
const float TABLE[4] = float[](0.13, -0.71, 0.94, 0.42);
"""

OUTPUTS = ["fragColor", "second", "third"]
SCENE = {"version": 1,
         "set": {"bound": 1, "unbound": -1, "tints": [0.07 * i - 0.4 for i in range(16)]},
         "texture": {f"maps[{i}]": f"map{i}.ppm" for i in range(3)}}

# What makes a value of each type. A name in braces stands for any expression of that type, `k` for
# a constant, and A or I for one float or integer expression that is used more than once.
FORMS = {
    "float": [
        "({float} + {float})", "({float} - {float})", "({float} * {k})", "({float} * sin({float}))",
        "({float} / (1.1 + abs({float})))", "(-{float})", "sin({float})", "cos({float})",
        "fract({float})", "floor({float})", "ceil({float})", "trunc({float})", "roundEven({float})",
        "mod({float}, 1.7)", "abs({float})", "sign({float})", "step({k}, {float})",
        "min({float}, {float})", "max({float}, {float})", "clamp({float}, -0.61, 0.83)",
        "smoothstep(-0.37, 0.59, {float})", "mix({float}, {float}, fract({float}))",
        "sqrt(abs({float}))", "inversesqrt(0.3 + abs({float}))", "exp(-abs({float}))",
        "exp2(sin({float}))", "log(0.2 + abs({float}))", "pow(0.1 + fract({float}), 2.6)",
        "pow(max(sin({float}), 0.0), 20.0)", "tan(sin({float}))", "atan({float})",
        "atan({float}, 0.21 + abs({float}))", "asin(0.9 * sin({float}))",
        "tanh(clamp({float}, -4.0, 4.0))", "sinh(cos({float}))", "({A} * cos({A}))",
        "({A} > 0.01 ? sqrt({A}) : {float})", "({A} < 0.03 ? {float} : log({A}))",
        "({bool} ? {float} : {float})", "float({bool})", "float({int} % 5)", "length({vec2})",
        "distance({vec3}, {vec3})", "dot({vec2}, cos({vec2}))", "{vec2}.y", "{vec3}.z",
        "{vec3}[{int} % 3]", "{mat2}[{int} & 1].x", "determinant({mat2})", "{Item}.weight",
        "TABLE[{int} & 3]", "{array}[{int} & 3]", "{array}[2]",
    ],
    "vec2": [
        "vec2({float}, {float})", "({vec2} + {vec2})", "({vec2} * {k})", "fract({vec2})",
        "floor({vec2})", "mod({vec2}, vec2(1.3, 2.1))", "abs({vec2})", "sin({vec2})",
        "({mat2} * {vec2})", "({vec2} * {mat2})", "{vec3}.zx", "{Item}.at", "max({vec2}, {float})",
        "mix({vec2}, {vec2}, lessThan({vec2}, vec2({k})))", "({bool} ? {vec2} : {vec2})",
    ],
    "vec3": [
        "vec3({vec2}, {float})", "vec3({float})", "({vec3} - {vec3})", "cos({vec3})",
        "normalize(vec3({vec2}, 0.7))", "cross({vec3}, sin({vec3}))", "step({k}, {vec3})",
        "reflect({vec3}, vec3(0.6, 0.0, 0.8))", "mix({vec3}, {vec3}, fract({float}))",
        "textureLod(iChannel0, 0.1 * {vec2}, 1.0).rgb", "{vec3}.yzx", "({bool} ? {vec3} : {vec3})",
        "texelFetch(iChannel0, ivec2({int}, {int}) & 7, 0).rgb",
        "textureLod(maps[material.bound], 0.1 * {vec2}, 0.0).rgb",
        "(material.unbound >= 0 && {bool} ? textureLod(maps[material.unbound], p, 0.0).rgb"
        " : {vec3})",
        "({bool} || material.bound < 0 ? {vec3}"
        " : textureLod(maps[material.bound + 1], p, 0.0).rgb)",
        "material.tints[{int} & 3].rgb", "({I} < 4 ? material.tints[{I}].gbr : {vec3})",
    ],
    "mat2": [
        "mat2(cos({A}), sin({A}), -sin({A}), cos({A}))", "mat2(sin({vec2}), cos({vec2}))",
        "transpose({mat2})", "({mat2} * {mat2})", "inverse(mat2(2.0, sin({float}), 0.4, 1.5))",
    ],
    "int": [  # never negative, so that % is defined
        "int(min(abs({float}) * 2.9 + 0.013, 99.0))", "(({int} + {int}) & 255)", "({int} / 2)",
        "(({int} * 7) & 255)", "({int} ^ {int})", "({int} >> 1)", "min({int}, {int})",
        "abs({int} - {int})", "int((uint({int}) * 2654435761u) >> 26)", "int({bool})",
        "({bool} ? {int} : {int})", "{Item}.id", "bitCount({int})",
        "(material.unbound < 0 ? {int} : textureSize(maps[material.unbound], 0).x)",
    ],
    "bool": [
        "({float} < {k})", "({float} >= {k})", "({float} > {float} + 0.013)", "({int} < {int})",
        "(fract({float}) < 0.43)", "(({int} & 1) == 0)", "({bool} && {bool})", "({bool} || {bool})",
        "({bool} != {bool})", "(!{bool})", "any(greaterThan({vec2}, vec2({k})))",
        "(floor({float}) == 0.0)",
    ],
    "Item": ["Item({float}, {vec2}, {int})", "({bool} ? {Item} : {Item})"],
    "array": ["float[4]({float}, {k}, {float}, {k})"],
}
LEAVES = {
    "float": ["p.x", "p.y", "p.x", "p.y", "(gl_FragCoord.x * 0.0731)", "frame.time", "{k}"],
    "vec2": ["p", "p.yx", "(gl_FragCoord.xy * 0.0917)"],
    "vec3": ["normalize(toEye)", "vec3(p, {k})", "(0.83 * normal + tangent * p.x + 0.07)"],
    "mat2": ["mat2({k}, 0.3, -0.4, {k})"],
    "int": ["int(gl_FragCoord.y)", "int(abs(p.x) * 3.1)", "3"],
    "bool": ["(p.x < {k})", "(fract(p.y) < 0.47)", "(frame.time > {k})"],
    "Item": ["Item(p.y, p, 2)"],
    "array": ["TABLE"],
}
# Folds any value into a float, so that every variable can reach the picture.
AS_FLOAT = {"float": "{}", "vec2": "dot({}, vec2(0.7, 0.4))",
            "vec3": "dot({}, vec3(0.5, 0.3, 0.6))",
            "mat2": "{}[1].x", "int": "0.37 * float({})", "bool": "float({})",
            "Item": "({0}.weight + {0}.at.y)", "array": "({0}[1] + {0}[2])"}
# Keeps what a loop feeds back from growing.
BOUNDED = {"float": "clamp({}, -9.1, 9.1)", "vec2": "clamp({}, -9.1, 9.1)",
           "vec3": "clamp({}, -9.1, 9.1)"}
TYPES = ["float"] * 4 + ["vec2", "vec2", "vec3", "mat2", "int", "bool", "Item", "array"]


class Variable(NamedTuple):
    name: str
    type: str
    writable: bool = True


class Function(NamedTuple):
    name: str
    result: str
    out: str


def spelled(kind):
    return "float[4]" if kind == "array" else kind


class Operands(dict):
    """Fills in the braces of a form."""

    def __init__(self, writer, depth):
        super().__init__()
        self.writer, self.depth = writer, depth

    def __missing__(self, key):
        if key == "k":
            return self.writer.constant()
        if key in ("A", "I"):
            kind = "float" if key == "A" else "int"
            return self.setdefault(key, self.writer.expression(kind, self.depth))
        return self.writer.expression(key, self.depth)


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed).random  # the one method that Python keeps stable
        self.lines, self.variables, self.functions = [], [], []
        self.names = self.indent = self.loops = 0
        self.result = None  # of the function being written; None in main

    def pick(self, choices):
        return choices[int(self.random() * len(choices))]

    def constant(self):
        return f"({self.random() * 2.6 - 1.1:.3f}7)"

    def expression(self, kind, depth=2):
        if depth > 0 and self.random() < 0.85:
            return self.pick(FORMS[kind]).format_map(Operands(self, depth - 1))
        known = [v.name for v in self.variables if v.type == kind]
        if known and self.random() < 0.7:
            return self.pick(known)
        return self.pick(LEAVES[kind]).format_map(Operands(self, 0))

    def line(self, text):
        self.lines.append("    " * self.indent + text)

    def fresh(self, prefix):
        self.names += 1
        return f"{prefix}{self.names}"

    @contextmanager
    def scope(self, opening, closing="}"):
        self.line(f"{opening} {{".strip())
        self.indent += 1
        outer = len(self.variables)
        yield
        del self.variables[outer:]
        self.indent -= 1
        self.line(closing)

    def define(self, kind, value, writable=True):
        name = self.fresh("v")
        self.line(f"{spelled(kind)} {name} = {value};")
        self.variables.append(Variable(name, kind, writable))
        return name

    def declare(self):
        kind = self.pick(TYPES)
        self.define(kind, self.expression(kind))

    def assign(self):
        name, kind, _ = self.pick([v for v in self.variables if v.writable])
        parts = {"vec2": [(".y", "float")], "vec3": [(".zx", "vec2"), ("[{int} % 3]", "float")],
                 "mat2": [("[{int} & 1]", "vec2")], "array": [("[{int} & 3]", "float")],
                 "Item": [(".weight", "float"), (".at.x", "float"), (".id", "int")]}
        part, kind = self.pick(parts.get(kind, []) + [("", kind)])
        value = BOUNDED.get(kind, "{}").format(self.expression(kind))
        operator = self.pick(["=", "+="]) if kind in BOUNDED else "="
        self.line(f"{name}{part.format_map(Operands(self, 1))} {operator} {value};")

    def call(self):
        if not self.functions:
            return self.declare()
        function = self.pick(self.functions)
        arguments = f"{self.expression('vec2', 1)}, {self.expression('float', 1)}"
        total = self.define("float", self.expression("float", 0))
        out = self.fresh("v")
        self.line(f"{spelled(function.out)} {out};")
        self.define(function.result, f"{function.name}({arguments}, {total}, {out})")
        self.variables.append(Variable(out, function.out))

    def branch(self):
        with self.scope(f"if ({self.expression('bool')})"):
            self.block(2)
        if self.random() < 0.5:
            with self.scope("else"):
                self.block(2)

    def switch(self):
        with self.scope(f"switch ({self.expression('int')} % 5)"):
            for label in self.pick([["case 0:", "case 1: case 3:", "default:"],
                                    ["case 2:", "default:", "case 1:"], ["case 1:", "case 0:"]]):
                with self.scope(label):
                    self.block(1)
                if self.random() < 0.75:  # otherwise it falls through
                    self.line("break;")

    def loop(self):
        if self.loops == 2:
            return self.assign()
        i = self.fresh("i")
        bound = self.pick(["2", "3", "5", f"({self.expression('int', 1)} & 3)"])
        step = 23 if self.loops or self.result else 1  # 71 turns are too many to unroll
        opening, closing, counter = self.pick([
            (f"for (int {i} = 0; {i} < {bound}; {i}++)", "}", "int"),
            (f"for (int {i} = 0; {i} < {bound}; {i}++)", "}", "int"),
            (f"for (float {i} = 0.0; {i} < 1.0; {i} += 0.37)", "}", "float"),
            (f"for (int {i} = 70; {i} >= 0; {i} -= {step})", "}", "int"),
            (f"int {i} = 0; while ({i}++ < 4 && {self.expression('bool', 1)})", "}", "int"),
            (f"int {i} = 0; do", f"}} while (++{i} < {bound});", "int")])
        self.loops += 1
        with self.scope(opening, closing):
            self.variables.append(Variable(i, counter, False))
            self.block(2)
            self.assign()
        self.loops -= 1

    def output(self):
        if self.result:
            return self.assign()
        self.line(f"{self.pick(OUTPUTS[1:])}.{self.pick(['rgb', 'gbr'])} = "
                  f"0.5 + 0.5 * sin({self.expression('vec3')});")

    def leave(self):
        exits = [self.returning(), self.returning(), "discard;"]
        exits += ["break;", "continue;"] * 3 * bool(self.loops)
        rare = f"fract({self.expression('float', 1)} + p.x) < 0.23"
        condition = self.pick([rare, rare, f"{self.expression('bool', 1)} && p.y > p.x"])
        self.line(f"if ({condition}) {self.pick(exits)}")

    def returning(self):
        if self.result:
            return f"return {self.expression(self.result)};"
        return f"{{ fragColor = vec4(0.5 + 0.5 * sin({self.expression('vec3')}), 1.0); return; }}"

    def block(self, most):
        simple = [self.declare, self.assign, self.assign, self.assign, self.call, self.leave,
                  self.output]
        compound = [self.branch, self.branch, self.switch, self.loop, self.loop]
        for _ in range(1 + int(self.random() * most)):
            self.pick(simple + compound * (self.indent < 3))()

    def function(self):
        function = Function(self.fresh("f"), self.pick(TYPES), self.pick(TYPES))
        self.result = function.result
        parameters = f"vec2 p, float a, inout float total, out {spelled(function.out)} made"
        with self.scope(f"{spelled(function.result)} {function.name}({parameters})"):
            self.variables += [Variable("a", "float"), Variable("total", "float")]
            self.line(f"made = {self.expression(function.out)};")
            self.variables.append(Variable("made", function.out))
            self.block(3)
            self.line(self.returning())
        self.functions.append(function)

    def main(self):
        self.result = None
        with self.scope("void main()"):
            self.line("vec2 p = 0.021 * uv / (1.0 + 0.002 * length(uv)) + vec2(0.113, 0.271);")
            self.line("second = third = vec4(fract(p), 0.5, 1.0);")
            self.define("float", self.expression("float", 3))
            if self.random() < 0.3:
                self.define("vec3", "texture(iChannel0, 0.05 * p).rgb")
            if self.random() < 0.2:
                self.define("vec3", "texture(maps[material.bound], 0.07 * p, 0.5).rgb")
            if self.random() < 0.15:
                self.define("float", "3.0 * fwidth(p.x) + dFdy(p.y)")
            self.declare()
            self.block(4)
            self.block(3)
            terms = [AS_FLOAT[v.type].format(v.name) for v in self.variables]
            channels = ", ".join(" + ".join(terms[c::3]) or "p.x" for c in range(3))
            self.line(f"fragColor = vec4(0.5 + 0.5 * sin(vec3({channels})), 1.0);")


def generate(seed):
    writer = Writer(seed)
    for _ in range(writer.pick([0, 1, 1, 2])):
        writer.function()
    writer.main()
    drawn = writer.pick([0, 0, 0, 1, 2])
    outputs = "".join(f"layout(location = {(i - drawn) % 3}) out vec4 {name};\n"
                      for i, name in enumerate(OUTPUTS))
    return PROLOGUE + outputs + "\n".join(writer.lines) + "\n"


if __name__ == "__main__":
    print(generate(int(sys.argv[1])), end="")
