"""What people write in shaders, as templates of GLSL. composer.py puts them together.

In a template,
  $mask    is any value of that kind, or a number of that role. $mask2 is another one.
  $$mask   is the name of a function from a vec2 to that kind.
  @        is the result of a template that is made of statements, and @a is a local of its own.
  ANY(a, b) is one of its arguments. The other capitals, and some of GLSL's own functions, are
           respelled by SPELLINGS.

A template must be defined GLSL for every value that its kinds and roles allow. The one exception is
smoothstep with its edges reversed, which people write and all drivers agree on. One that takes a
derivative, a lookup's included, or calls a $$function is a statement, which keeps it out of
branches.
"""
from typing import NamedTuple


class Role(NamedTuple):
    ordinary: tuple
    corners: tuple
    huge: float
    allows: object = None  # which of the shader's own constants it may equal; None for all
    type: str = "float"


def positive(value):
    return value > 0


def nonzero(value):
    return value != 0


def never(_):
    return False


# "Huge" stops where a float would lose the pattern's phase, or the gap between a ramp's edges.
ROLES = {
    "level": Role((0.5, 0.5, 0.1, 0.2, 0.3, 0.4, 0.7, 0.9, 0.95, 0, 0, 1), (0, 0, 1, 1, -0.5, -1),
                  1000),
    "rest": Role((0, 0, 0, 1, 0.5, 0.2), (0, 1, -1), 1000),
    "radius": Role((0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6), (0, 0, 0, 1, -0.2), 1000),
    "thickness": Role((0.01, 0.02, 0.03, 0.05, 0.08, 0.1, 0.2), (0, 0, 0, 1, 0.5, -0.05), 1000),
    "softness": Role((0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2), (1, 0.001), 100,
                     lambda value: value >= 0.001),
    "frequency": Role((1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 30, 50, 7.3), (0, 0, 1, -1, -6), 1000),
    "count": Role((2, 3, 4, 5, 6, 8, 10, 16, 20), (1, -1, -4), 1000, nonzero),
    "period": Role((0.05, 0.1, 0.125, 0.2, 0.25, 0.3, 0.5), (1, -1, -0.3, -0.1), 1000, nonzero),
    "zoom": Role((0.5, 0.8, 1.5, 2, 3), (0, 1, -1, -2), 30, lambda value: abs(value) < 5),
    "shift": Role((0.1, 0.2, 0.3, 0.5, -0.25, -0.4, 0.7), (0, 1, -1), 1000),
    "nudge": Role((0.1, 0.2, 0.3, -0.15, -0.4), (0, 1, -1), 10, never),
    "angle": Role((0.2, 0.5, 0.7854, 1, 2.1, -0.6), (0, 0, 1.5707964, 3.1415927, -1), 1000),
    "amount": Role((0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 1), (0, 0, 0, 1, -1, -0.5), 100),
    "gain": Role((1.5, 2, 3, 4, 8, 20), (0, 0, 1, -1, -3), 1000),
    "power": Role((0.45, 0.5, 2, 2.2, 3, 4, 8), (1,), 200, positive),
    "shininess": Role((8, 16, 32, 64, 100, 200, 500), (1, 0.5), 5000, positive),
    "toggle": Role((0, 1, 1), (0, 0, 1, -1, 0.5), 1000),
    "sentinel": Role((-1, 1e3, 1e6, 1e9), (0, -1), 1e20),
    "clock": Role((0.4, 1.3, 2.7, 12.5), (0, 0, 1, -1), 3600),
    "pixels": Role((2, 3, 4, 5, 8, 10, 16), (1, 2), 1000, lambda value: value >= 1),
    "mode": Role((0, 1, 2, 3), (0, 1, -1, 4, 7), 65536, never, "int"),
    "turns": Role((2, 3, 4, 5), (0, 1, -1), 12, never, "int"),
    "modulus": Role((2, 2, 3, 4, 5, 8), (1,), 1000, never, "int"),
    "flag": Role((0, 1), (0, 1), 1, never, "bool"),
    "tint": Role(((1, 0.3, 0.1), (0.1, 0.3, 0.9), (0.9, 0.9, 0.8), (0.1, 0.1, 0.15), (1, 1, 1),
                  (0.2, 0.8, 0.3), (0, 0, 0), (1, 0, 0), (0, 0, 1), (1, 0.8, 0), (0.5, 0.5, 0.5)),
                 ((0, 0, 0), (1, 1, 1), (-0.5, 0.5, 1), (4, 2, 0.5)), (50, 50, 50), never, "vec3"),
    "tiling": Role(((4, 4), (8, 3), (2, 10), (16, 16), (5.5, 7)),
                   ((0, 0), (0, 6), (6, 0), (1, 1), (-5, 5)), (1000, 3), never, "vec2"),
    "sun": Role(((0.5, 0.3, 0.8), (1, 0.2, 0.3), (-0.6, 0.7, 0.4), (0.3, 1, 0.5)),
                ((1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, -1), (-1, -1, -1)), (900, 300, 100), never,
                "vec3"),
}

# The first spelling is the plainest. {0} is an argument, and (0) is one that may need brackets.
SPELLINGS = {
    "ADD": ["(0) + (1)", "(1) + (0)"],
    "MUL": ["(0) * (1)", "(1) * (0)"],
    "LESS": ["(0) < (1)", "(1) > (0)", "(0) <= (1)", "(1) >= (0)", "!((0) >= (1))",
             "(0) - (1) < 0.0"],
    "STEP": ["step({0}, {1})", "step({0}, {1})", "(1) < (0) ? 0.0 : 1.0", "(1) > (0) ? 1.0 : 0.0",
             "float((1) >= (0))", "float((0) < (1))", "1.0 - step({1}, {0})"],
    "SATURATE": ["clamp({0}, 0.0, 1.0)", "clamp({0}, 0.0, 1.0)", "min(max({0}, 0.0), 1.0)",
                 "max(0.0, min(1.0, {0}))"],
    "FALL": ["1.0 - smoothstep({0}, {1}, {2})", "smoothstep({1}, {0}, {2})"],
    "min": ["min({0}, {1})", "min({1}, {0})"],
    "max": ["max({0}, {1})", "max({1}, {0})"],
    "dot": ["dot({0}, {1})", "dot({1}, {0})"],
    "fract": ["fract({0})"] * 4 + ["(0) - floor({0})", "mod({0}, 1.0)"],
    "mod": ["mod({0}, {1})"] * 4 + ["(0) - (1) * floor((0) / (1))", "fract((0) / (1)) * (1)"],
    "mix": ["mix({0}, {1}, {2})"] * 4 + ["(0) + ((1) - (0)) * (2)", "(0) * (1.0 - (2)) + (1) * (2)",
                                         "mix({1}, {0}, 1.0 - (2))"],
    "length": ["length({0})"] * 4 + ["sqrt(dot({0}, {0}))"],
    "distance": ["distance({0}, {1})", "length((0) - (1))", "length((1) - (0))"],
}

# Declared when a shader names them. Each may use those before it.
LIBRARY = {
    "PI": "const float PI = 3.14159265;",
    "rotate": "mat2 rotate(float a) { float c = cos(a), s = sin(a); return mat2(c, -s, s, c); }",
    "sineHash": "float sineHash(vec2 c) {"
                " return fract(sin(dot(c, vec2(12.9898, 78.233))) * 43758.5453); }",
    "fractHash": "float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031);"
                 " q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }",
    "bitHash": "float bitHash(vec2 c) { uvec2 q = uvec2(ivec2(c)) * uvec2(1597334673u,"
               " 3812015801u); return float(((q.x ^ q.y) * 1597334673u) >> 8) / 16777216.0; }",
    "valueNoise": """float valueNoise(vec2 q) {
    vec2 c = floor(q), f = fract(q);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(fractHash(c), fractHash(c + vec2(1, 0)), f.x),
               mix(fractHash(c + vec2(0, 1)), fractHash(c + 1.0), f.x), f.y);
}""",
    "slopeAt": "float slopeAt(vec2 c, vec2 f) { float a = 6.2831853 * bitHash(c);"
               " return dot(vec2(cos(a), sin(a)), f); }",
    "gradientNoise": """float gradientNoise(vec2 q) {
    vec2 c = floor(q), f = q - c, w = f * f * f * (f * (f * 6.0 - 15.0) + 10.0), e = vec2(1, 0);
    return mix(mix(slopeAt(c, f), slopeAt(c + e, f - e), w.x),
               mix(slopeAt(c + e.yx, f - e.yx), slopeAt(c + 1.0, f - 1.0), w.x), w.y);
}""",
    "box": "float box(vec2 q, vec2 b) { vec2 d = abs(q) - b;"
           " return length(max(d, 0.0)) + min(max(d.x, d.y), 0.0); }",
    "segment": "float segment(vec2 q, vec2 a, vec2 b) { q -= a; b -= a;"
               " return length(q - b * clamp(dot(q, b) / dot(b, b), 0.0, 1.0)); }",
    "smoothMin": "float smoothMin(float a, float b, float k) {"
                 " float h = clamp(0.5 + 0.5 * (b - a) / k, 0.0, 1.0);"
                 " return mix(b, a, h) - k * h * (1.0 - h); }",
    "hue": "vec3 hue(float h) {"
           " return clamp(abs(mod(h * 6.0 + vec3(0, 4, 2), 6.0) - 3.0) - 1.0, 0.0, 1.0); }",
    "hexagon": "vec2 hexagon(vec2 q) { vec2 s = vec2(1.0, 1.7320508), a = mod(q, s) - 0.5 * s,"
               " b = mod(q - 0.5 * s, s) - 0.5 * s; return dot(a, a) < dot(b, b) ? a : b; }",
    "ramp": "float ramp(float a, float b, float x) { if (x <= a) return 0.0;"
            " if (x >= b) return 1.0; return (x - a) / (b - a); }",
    "nearer": "vec2 nearer(vec2 a, vec2 b) { return a.x < b.x ? a : b; }",
    "PALETTE": "const vec3 PALETTE[4] = vec3[4](vec3(0.9, 0.2, 0.1), vec3(0.1, 0.6, 0.2),"
               " vec3(0.1, 0.2, 0.9), vec3(1.0, 0.9, 0.6));",
    "BAYER": "const int BAYER[16] ="
             " int[16](0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5);",
}

UNUSED = [
    "const float TAU = 6.2831853;", "const vec3 UP = vec3(0.0, 1.0, 0.0);", "const int STEPS = 64;",
    "const float WEIGHTS[3] = float[3](0.25, 0.5, 0.25);", "const bool DEBUG = false;",
    "const mat2 OCTAVE = mat2(1.6, 1.2, -1.2, 1.6);", "float scratch;", "vec2 cursor = vec2(0.5);",
    "struct Ray { vec3 from, along; };", "float square(float x) { return x * x; }",
    "struct Lamp { vec3 at; float power; };\nconst Lamp LAMP = Lamp(vec3(1.0), 2.0);",
    "float rim(float d) { return smoothstep(0.0, fwidth(d) + 1e-4, d); }",
    "void split(float x, out float whole, inout float rest) { whole = floor(x); rest += x; }",
]

HASH = "ANY(sineHash, fractHash, bitHash)"


class Kind(NamedTuple):
    type: str
    plainest: str
    templates: list


# Each kind is built from those before it, and now and then from itself or a later one.
KINDS = {
    # A place that is never the same all over the picture, so that it has an angle about the origin.
    "place": Kind("vec2", "p", ["p"] * 5 + [
        "p - vec2($nudge, $nudge2)",
        "ANY(rotate($angle) * p, p * rotate($angle))",
        "$place.yx",
    ]),
    # A place within a few units of the origin, but for the plane's horizon.
    "point": Kind("vec2", "p", ["$place"] * 5 + [
        "fract($place * $frequency) - 0.5",
        "fract($place * $frequency) - 0.5",
        "mod($place, $period) / $period - 0.5",
        "mod($place + 0.5 * $period, $period) - 0.5 * $period",
        "vec2 @q = $place * $frequency; @ = @q - ANY(round(@q), floor(@q + 0.5), trunc(@q));",
        "vec2 @q = $place * $frequency; @q.x += 0.5 * mod(floor(@q.y), 2.0); @ = fract(@q) - 0.5;",
        "MUL($place, $zoom)",
        "$place + vec2($clock * 0.1, 0.0)",
        "vec2(atan($place.y, $place.x) / PI, length($place))",
        "float @a = mod(atan($place.y, $place.x), 2.0 * PI / $count) - PI / $count;"
        " @ = length($place) * vec2(cos(@a), sin(@a)) - vec2(0.5, 0.0);",
        "vec2 @q = $place * $frequency; @ = fract(@q) - 0.5;"
        f" if ({HASH}(floor(@q)) < $level) @.x = -@.x;",
        "vec2 @q = $place * $frequency;"
        f" @ = fract(@q) - 0.5 + ({HASH}(floor(@q)) - 0.5) * $amount;",
        "vec2($place.x, 1.0) / (abs($place.y) + 0.1) * 0.3",
        "fract($place * $tiling) - 0.5", "hexagon($place * $frequency)",
        "abs(mod($place * $frequency, 2.0) - 1.0) - 0.5",
        "vec2 @c; @ = modf($place * $frequency, @c);",
        "vec2 @q = $place * $frequency; @ = @q - vec2(ivec2(@q)) - 0.5;",
        "vec2(log(length($place) + 0.01), atan($place.y, $place.x) / PI)",
        "$place / (dot($place, $place) + 0.1) * 0.4",
        "@ = $point; for (int i = 0; i < 3; i++) @ = abs(@) * 1.3 - 0.5;",
        "@ = $point; if (@.x < @.y) @ = @.yx;",
        "abs($point) - $radius",
        "$point + $amount * 0.2 * sin($point.yx * $frequency)",
        "floor($point * $count) / $count",
        "clamp($point, -0.5, 0.5)",
        "$point - 0.4 * clamp(round($point / 0.4), -1.0, 1.0)",
        "rotate($angle) * $point",
        "rotate($amount * length($point) * 3.0) * $point",
        "$cond ? $point : $point2",
    ]),
    # A signed number of about 1.
    "field": Kind("float", "p.x", [
        "$point.x", "$point.y", "$point.x", "ANY($point.x + $point.y, $point.x - $point.y)",
        "dot($point, vec2(0.8, 0.6))", "length($point)", "$point.x * $point.y",
        "dot($point, $point)", "ADD($point.x, $shift)", "$point.y - $clock * 0.2",
        "atan($place.y, $place.x) / PI",
        "ANY(sin, cos)(MUL($point.x, $frequency) * ANY(3.0, 2.0 * PI))",
        "MUL($amount, sin($point.y * $frequency + $clock))",
        "sin($point.x * $frequency) * ANY(sin, cos)($point.y * $frequency)",
        "0.5 * (sin($point.x * $frequency) + sin($point.y * $frequency2 + $angle))",
        "sin(length($point) * $frequency * 4.0 - $clock)",
        "gradientNoise($point * $frequency) * 1.5",
        "$point.y - $amount * sin($point.x * $frequency)",
        "sin(dot($point, $point) * $frequency * 3.0)", "cos($point.x * $frequency) - $level",
        "asin(0.99 * sin($point.x * $frequency)) * 0.6", "1.0 - length($point) / $period",
        "sin(atan($place.y, $place.x) * ANY(3.0, 8.0) + length($place) * $frequency)",
        "sin($point.x * $frequency + $amount * 6.0 * valueNoise($point * 2.0))",
        "sin($point.x * $frequency) * sin($point.x * $frequency2)",
        "$point.x * $point.x * $point.x", "sqrt(abs($point.x))", "0.1 / (abs($point.y) + 0.05)",
        "sign($field) * pow(abs($field), $power)", "min($field, $level)",
        "mix($field, $level, $toggle)", "$field - fract($field * $count) / $count",
        "MUL($field, $amount)", "MUL($field, $toggle)", "ADD($field, $field2)",
        "MUL($field, $field2)", "-$field", "abs($field)", "sign($field)",
        "ANY(min, max)($field, $field2)", "max($field, 0.0)", "clamp($field, -0.3, 0.3)",
        "ANY(floor, ceil, trunc, round)($field * $count) / $count",
        "float(int($field * $count)) / $count", "mod($field, $period)",
        "sin($field * $frequency)", "$distance", "$mask * 2.0 - 1.0", "$mask - $mask2",
        "$cond ? $field : ANY(0.0, -1.0, -$field, $field2)",
        "@ = 0.0; for (int i = 1; i <= $turns; i++)"
        " @ += sin($field * $frequency * float(i)) / float(i);",
    ]),
    # A signed distance to a shape.
    "distance": Kind("float", "length(p) - 0.5", [
        "length($point) - $radius", "length($point) - $radius",
        "distance($point, vec2($nudge, $nudge2)) - $radius",
        "dot($point, $point) - ANY($radius * $radius, $thickness)",
        "box($point, vec2($radius, $radius2))", "box($point, vec2($radius)) - $thickness",
        "max(abs($point.x), abs($point.y)) - $radius", "abs($point.x) + abs($point.y) - $radius",
        "abs(length($point) - $radius) - $thickness", "abs($field) - $thickness",
        "min(abs($point.x), abs($point.y)) - $thickness",
        "segment($point, vec2(-0.4, -0.2), vec2(0.3, $nudge)) - $thickness",
        "length($place) - $radius - 0.2 * $amount * cos(5.0 * atan($place.y, $place.x))",
        "max(abs($point.x) * 0.866 + $point.y * 0.5, -$point.y) - $radius * 0.5",
        "length(max(abs($point) - $radius, vec2(0.0)))",
        "@ = 1e3; for (int i = 0; i < $turns; i++)"
        " @ = min(@, distance($point, 0.5 * vec2(cos(float(i) * 2.0), sin(float(i) * 2.0)))"
        " - $radius);",
        "float @a = atan($place.y, $place.x), @n = 2.0 * PI / ANY(3.0, 5.0, 6.0);"
        " @ = cos(floor(0.5 + @a / @n) * @n - @a) * length($place) - $radius;",
        "length($point * vec2(1.0, $zoom)) - $radius", "$point.y - $shift",
        "abs(fract($field * $frequency) - 0.5) - $thickness",
        "vec2 @q = $place * $frequency;"
        f" @ = length(fract(@q) - 0.5) - $radius * {HASH}(floor(@q));",
        "length(fract($place * $frequency) - 0.5) - $radius * $mask",
        "min($distance, $distance2)", "max($distance, ANY($distance2, -$distance2))",
        "smoothMin($distance, $distance2, $softness)", "abs($distance) - $thickness",
        "max($distance, 0.0)", "mix($distance, $distance2, $amount)",
        "$distance + $amount * 0.2 * $field", "$cond ? $distance : ANY(1.0, 1e3)",
    ]),
    # A whole number of either sign.
    "index": Kind("int", "int(floor(p.x * 4.0))", [
        "int(floor($field * $frequency))", "int($field * $frequency)",
        "int(floor($point.x * $frequency) + floor($point.y * $frequency))",
        "ivec2 @c = ivec2(ANY($point * $frequency, floor($point * $frequency)));"
        " @ = ANY(@c.x + @c.y, @c.x ^ @c.y, @c.x & @c.y, @c.x * 3 - @c.y);",
        "int(ANY(round, ceil, sign)($field * $count))",
        "$index / $modulus", "$index >> 1", "$index + $mode", "abs($index) % $modulus",
        "clamp($index, 0, 3)", "int($mask * ANY(3.0, 3.99, 4.0))", "$cond ? $index : -1",
    ]),
    # From 0 to 1, while its numbers are ordinary.
    "mask": Kind("float", "step(0.0, p.x)", [
        "STEP($distance, 0.0)", "STEP(0.0, $distance)", "STEP($level, $field)",
        "FALL(0.0, $softness, $distance)", "smoothstep(-$softness, $softness, $distance)",
        "FALL($radius, $radius + $softness, length($point))",
        "smoothstep($level, $level + $softness, $field)",
        "SATURATE(0.5 - $distance / $softness)", "SATURATE(MUL($field, $gain))",
        "SATURATE(1.0 - length($point) * $gain)", "max(0.0, 1.0 - abs($field) / $softness)",
        "fract(MUL($field, $frequency))", "STEP($level, fract($field * $frequency))",
        "STEP(fract($field * $frequency), $thickness)",
        "STEP(mod($field, $period), $period * $level)", "STEP(mod($field, $period) / $period, 0.5)",
        "abs(fract($field * $frequency) * 2.0 - 1.0)",
        "FALL($thickness, $thickness + $softness, abs(fract($field * $frequency) - 0.5))",
        "0.5 + 0.5 * $field", "0.5 + 0.5 * sign($field)", "max(sign($field), 0.0)",
        "0.5 + $amount * 0.5 * sin($field * $frequency * 4.0)",
        "pow(abs(sin($field * $frequency)), $power)",
        "pow(max(cos($field * $frequency), 0.0), $shininess)",
        "vec2 @c = floor($point * $frequency); @ = mod(@c.x + @c.y, 2.0);",
        "vec2 @s = step(0.5, fract($point * $frequency));"
        " @ = ANY(abs(@s.x - @s.y), @s.x * @s.y, @s.x + @s.y - 2.0 * @s.x * @s.y);",
        "vec2 @g = step(fract($point * $frequency), vec2($thickness));"
        " @ = ANY(max(@g.x, @g.y), @g.x + @g.y, 1.0 - (1.0 - @g.x) * (1.0 - @g.y));",
        "STEP($radius, $field) - STEP($radius2, $field)",
        "STEP(-$radius, $point.x) * STEP($point.x, $radius) * STEP(abs($point.y), $radius2)",
        "float($index & 1)", "float($index & 3) / 3.0", "float(($mode >> ($index & 3)) & 1)",
        f"{HASH}(floor($point * $frequency))",
        f"STEP($level, {HASH}(floor($point * $frequency)))",
        "valueNoise($point * $frequency)", "STEP($level, valueNoise($point * $frequency))",
        "@ = 0.0; vec2 @q = $point * $count; float @a = 0.5; for (int i = 0; i < $turns; i++)"
        " { @ += @a * valueNoise(@q); @q = @q * ANY(2.0, 1.7) + 3.1; @a *= 0.5; }",
        "vec2 @q = $point * $count; @ = 8.0; for (int y = -1; y <= 1; y++)"
        " for (int x = -1; x <= 1; x++) { vec2 @c = floor(@q) + vec2(x, y);"
        " @ = min(@, distance(@q, @c + vec2(bitHash(@c), bitHash(@c + 17.0)))); }",
        "exp(-abs($distance) / $softness)", "$thickness / (abs($distance) + 0.01)",
        "exp(-dot($point, $point) / $softness)",
        "0.5 + 0.5 * tanh(clamp($field * $gain, -9.0, 9.0))",
        "float @t = SATURATE(($field - $level) / $softness);"
        " @ = ANY(@t * @t * (3.0 - 2.0 * @t), @t * @t * @t * (@t * (@t * 6.0 - 15.0) + 10.0));",
        "ramp($level, $level2, $field)",
        "STEP(atan($place.y, $place.x) / (2.0 * PI) + 0.5, $level)",
        "smoothstep($level - $softness, $level, $field)"
        " - smoothstep($level, $level + $softness, $field)",
        "vec2 @f = fract($point * $tiling), @s = smoothstep(0.0, $softness, @f)"
        " * smoothstep(0.0, $softness, 1.0 - @f); @ = @s.x * @s.y;",
        "STEP(0.0, sin($point.x * $frequency) * sin($point.y * $frequency))",
        "fract(0.5 * (floor($point.x * $frequency) + floor($point.y * $frequency2))) * 2.0",
        "mod(floor($field * $frequency), 3.0) / 2.0", "fract($field * $frequency) * $level",
        "ivec2 @c = ivec2(floor($point * $frequency)) & 3;"
        " @ = float((ANY(0x69F9, 0x1248, $mode) >> (@c.y * 4 + @c.x)) & 1);",
        "float @c = floor($point.x * $count);"
        f" @ = STEP($point.y, $amount * {HASH}(vec2(@c, 1.0)));",
        "1.0 / (1.0 + dot($point, $point) / $softness)", "pow(SATURATE(1.0 - abs($field)), $power)",
        "1.0 - $amount * (0.5 + 0.5 * sin(gl_FragCoord.y * ANY(PI, 1.0, 2.0 * PI / $pixels)))",
        "@ = texelFetch(image, ivec2(floor($point * $count)) & 63, 0).g;",
        # Edges that their author has filtered.
        "float @w = fwidth($distance) + 1e-5; @ = FALL(-@w, @w, $distance);",
        "@ = SATURATE(0.5 - $distance / max(fwidth($distance), 1e-4));",
        "FALL(0.0, ANY(2.0, 3.0) / resolution.y, $distance)",
        "vec2 @q = $point * $frequency;"
        " vec2 @g = abs(fract(@q - 0.5) - 0.5) / max(fwidth(@q), vec2(1e-4));"
        " @ = 1.0 - min(min(@g.x, @g.y), 1.0);",
        "@ = texture(image, $point * 0.5 + 0.5).ANY(r, g);",
        "@ = STEP($level, texture(image, $point * 0.3).r);",
        "vec2 @z = vec2(0.0); int @n = 0; for (; @n < 12; @n++) { if (dot(@z, @z) > 4.0) break;"
        " @z = vec2(@z.x * @z.x - @z.y * @z.y, 2.0 * @z.x * @z.y) + $point; }"
        " @ = float(@n) / 12.0;",
        # Masks from masks.
        "1.0 - $mask", "MUL($mask, $mask2)", "max($mask, $mask2)", "min($mask, $mask2)",
        "ADD($mask, $mask2)", "SATURATE($mask - $mask2)", "abs($mask - $mask2)",
        "MUL($mask, $amount)", "MUL($mask, $toggle)", "mix(1.0, $mask, $amount)",
        "mix($mask, $mask2, ANY($toggle, $mask3))", "STEP($level, $mask)", "STEP($mask, $level)",
        "smoothstep($level, $level + $softness, $mask)", "ANY(sign, ceil, floor, fract)($mask)",
        "floor($mask * $count) / $count", "pow(max($mask, 0.0), $power)", "sqrt(max($mask, 0.0))",
        "$mask * $mask", "SATURATE(($mask - 0.5) * $gain + 0.5)",
        "STEP(ANY(0.0, 1.0), $mask)", "STEP($mask, ANY(0.0, 1.0))", "clamp($mask, 0.2, 0.7)",
        "max($mask - $level, 0.0)", "FALL($level, $level + $softness, abs($mask - $mask2))",
        "@ = 0.0; for (int i = 0; i < 4; i++) if (LESS(float(i) * 0.25, $mask)) @ += 0.25;",
        "float($cond)", "$cond ? $mask : ANY(0.0, 1.0, $mask2)", "$flag ? $mask : $mask2",
        "@ = $$mask($place * ANY(0.5, 2.0, -1.5) + $nudge);",
        "@ = 0.0; for (int i = 0; i < $turns; i++)"
        " @ = ANY(@ + 0.3 * $$mask(rotate(float(i)) * $place),"
        " max(@, $$mask($place + 0.23 * float(i))));",
    ]),
    "cond": Kind("bool", "p.x > 0.0", [
        "LESS($distance, 0.0)", "LESS(length($point), $radius)", "LESS($field, $level)",
        "LESS(dot($point, $point), $thickness)", "LESS($level, $mask)", "LESS($mask, $level)",
        "ANY($mask > 0.0, $mask <= 0.0, $mask >= 1.0, $mask < 1.0)",
        "ANY($mask == 0.0, $mask != 0.0, $mask == 1.0, bool($mask))", "LESS($mask, $mask2)",
        "LESS(fract($field * $frequency), $level)", "LESS(mod($field, $period), $thickness)",
        "LESS(abs($field), $thickness)", "LESS($field, $field2)",
        "mod(floor($field * $frequency), 2.0) ANY(== 0.0, == 1.0, < 1.0, > 0.5)",
        "ANY(all, any)(ANY(lessThan, greaterThan)(abs($point), vec2($radius)))",
        "($index & 1) == ANY(0, 1)", "$index ANY(==, !=, <, >=) ANY(0, $mode)",
        "abs($index) % $modulus == 0",
        "LESS($level, $mask)", "LESS($mask, $level)", "LESS(ANY(0.0, 1.0), $mask)",
        "LESS($mask * $amount, $level)", "LESS($level, $light)",
        "$field > $level && $field < $level2", "LESS($distance, $distance2)",
        "floor($point * $count) == vec2(ANY(0.0, 1.0, -1.0))",
        "ANY(clamp($point, -0.3, 0.3) == $point, max($field, 0.0) == 0.0, sign($field) == 1.0)",
        "$cond && $cond2", "$cond || $cond2", "$cond != $cond2", "!$cond",
        "$cond ANY(&&, ||) ANY($flag, $toggle > 0.5, $toggle != 0.0, ($mode & 2) != 0)",
        "$pixel",
    ]),
    # Logic on whole pixel numbers.
    "pixel": Kind("bool", "(int(gl_FragCoord.x) & 1) == 0", [
        "int(gl_FragCoord.ANY(x, y)) % $modulus == 0",
        "((int(gl_FragCoord.x) ANY(+, ^) int(gl_FragCoord.y)) & ANY(1, 3)) == 0",
        "mod(floor(gl_FragCoord.ANY(x, y)), $pixels) ANY(== 0.0, < 1.0)",
        "mod(gl_FragCoord.x ANY(+, -) gl_FragCoord.y, ANY(4.0, 8.0)) == 0.0",
        "LESS(mod(gl_FragCoord.y, $pixels), 1.0)",
        "ANY(floor(gl_FragCoord.x) == $pixels, int(gl_FragCoord.y) == $modulus)",
        "ivec2 @c = ivec2(gl_FragCoord.xy) & 3;"
        " @ = LESS((float(BAYER[@c.y * 4 + @c.x]) + 0.5) / 16.0, $mask);",
        f"LESS({HASH}(floor(gl_FragCoord.xy)), $mask)",
        "LESS(fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715)))),"
        " $mask)",
    ]),
    # A value that can rest on one number over whole areas, which is where a test of it ties.
    "plateau": Kind("float", "clamp(p.x, 0.0, 1.0)", [
        "FALL($radius, $radius + $softness, length($point))",
        "smoothstep(0.0, $radius + 1.5, $field)",
        "smoothstep(-$softness, $softness, $distance)", "SATURATE(MUL($field, $gain))",
        "max($field, 0.0)", "min($field, ANY(0.0, $level))", "max(-$distance, 0.0)",
        "MUL($field, $toggle)", "MUL($mask, $amount)", "MUL($field, $mask)", "$mask",
        "sign($field)",
        "sin($point.x * $frequency) * sin($point.y * $frequency) * ANY($toggle, float($flag))",
        "mix($mask, $mask2, $toggle)", "$cond ? $field : ANY(0.0, 1.0, -1.0)",
        "1.0 - $plateau", "MUL($plateau, $plateau2)", "ADD($plateau, $plateau2)", "abs($plateau)",
    ]),
    # Of length 1.
    "facing": Kind("vec3", "normalize(normal)", ["normalize(normal)"] * 3 + [
        "normalize(normalize(normal) + 0.3 * clamp($amount, -1.0, 1.0)"
        " * vec3(sin($point * $frequency), 0.0))",
        "normalize(vec3($point, sqrt(max(0.01, 1.0 - dot($point, $point)))))",
        "normalize(vec3($amount * cos($point * $frequency * 2.0), 1.0))",
        "normalize(normalize(normal) + 0.4 * ($field / (1.0 + abs($field))) * vec3(1, 1, 0))",
    ]),
    "light": Kind("float", "max(normalize(normal).z, 0.0)", [
        "max(dot($facing, normalize($sun)), 0.0)",
        "dot($facing, normalize($sun)) * ANY(1.0, 0.5 + 0.5)",
        "pow(max(dot(reflect(-normalize($sun), $facing), normalize(toEye)), 0.0), $shininess)",
        "pow(SATURATE(dot(reflect(-normalize(toEye), $facing), normalize($sun))), $shininess)",
        "pow(max(dot($facing, normalize(normalize($sun) + normalize(toEye))), 0.0), $shininess)",
        "vec3 @l = normalize($sun); @ = 0.0; if (dot($facing, @l) > 0.0)"
        " @ = pow(max(dot($facing, normalize(@l + normalize(toEye))), 0.0), $shininess);",
        "float @c = SATURATE(dot($facing, normalize(normalize($sun) + normalize(toEye))));"
        " float @a = $softness * $softness + 1e-3, @d = @c * @c * (@a - 1.0) + 1.0;"
        " @ = 0.1 * @a / (PI * @d * @d) * max(dot($facing, normalize($sun)), 0.0);",
        "pow(1.0 - SATURATE(dot($facing, normalize(toEye))), $power)",
        "@ = 0.0; for (int i = 0; i < $turns; i++) {"
        " vec3 @l = normalize(vec3(cos(float(i) * 2.0), sin(float(i) * 2.0), 0.6));"
        " @ += 0.5 * pow(max(dot(reflect(-@l, $facing), normalize(toEye)), 0.0), $shininess); }",
        "vec3 @l = vec3(vec2($nudge, $nudge2) - $point, 0.5);"
        " @ = max(dot($facing, normalize(@l)), 0.0)"
        " * FALL(0.1, 0.1 + $softness, 1.0 - normalize(@l).z) / dot(@l, @l) * 0.25;",
        "pow(abs(dot($facing, normalize($sun))), $shininess)",
        "exp($shininess * (dot($facing, normalize($sun)) - 1.0))",
        "STEP($level, $light)", "floor($light * $count) / $count",
        "smoothstep($level, $level + $softness, $light)", "MUL($light, $mask)",
        "0.5 * $light + MUL($light2, $amount)",
    ]),
    "colour": Kind("vec3", "vec3(0.1, 0.3, 0.9)", [
        "vec3($mask)", "vec3($mask)", "mix($tint, $tint2, $mask)", "mix($tint, $tint2, $mask)",
        "MUL($tint, $mask)", "$cond ? $tint : $tint2", "$cond ? $tint : $tint2",
        *["LESS($rest, $plateau) ? $tint : $tint2", "LESS($plateau, $rest) ? $tint : $tint2",
          "mix($tint, $tint2, ANY(STEP($rest, $plateau), STEP($plateau, $rest)))",
          "mix($tint, $tint2, smoothstep($level, $level + $softness, $plateau))"] * 3,
        "vec3(0.5 + 0.5 * sign($plateau))", "vec3(ANY(fract, floor, ceil)($plateau * $count))",
        "@ = $tint; if ($cond) @ = $tint2;", "vec3($mask, $mask2, $level)", "vec3($field)",
        "$tint * $mask * $gain", "$tint + $tint2 * $field", "$tint - $mask * $gain",
        "0.5 + 0.5 * cos(2.0 * PI * (ANY($mask, $field) + vec3(0.0, 0.33, 0.67)))",
        "hue(ANY($mask, $field))", "PALETTE[ANY($index & 3, clamp($index, 0, 3))]",
        "switch ($index) { case 0: @ = $tint; break; case 1: case -1: @ = $tint2; break;"
        " default: @ = $tint3; }",
        "if (LESS($mask, $level)) @ = $tint; else if (LESS($mask, $level2)) @ = $tint2;"
        " else @ = $tint3;",
        "float @t = $cond ? abs($field) : -1.0;"
        " @ = LESS(@t, 0.0) ? $tint : $tint2 * exp(-abs(@t));",
        "float @t = $sentinel; if ($cond) @t = 0.5 + 0.2 * $mask;"
        " @ = ANY(@t == $sentinel, @t >= $sentinel) ? $tint : $tint2 * @t;",
        "vec3 @d = normalize(vec3($point, 1.5)); float @t = 0.0, @h = -1.0;"
        " for (int i = 0; i < 20; i++) {"
        " float @s = length(@d * @t - vec3(0, 0, 2)) - 2.0 * $radius;"
        " if (@s < 0.01) { @h = @t; break; } @t += @s; if (@t > 6.0) break; }"
        " @ = @h ANY(< 0.0, == -1.0) ? $tint : $tint2 * (2.2 - @h);",
        "vec3 @d = normalize(vec3($point, 1.5)); float @b = 2.0 * @d.z;"
        " float @h = @b * @b - 4.0 + 4.0 * $radius, @t = @h < 0.0 ? -1.0 : @b - sqrt(@h);"
        " @ = @t > 0.0 ? 0.5 + 0.5 * (@d * @t - vec3(0, 0, 2)) : $tint;",
        "$tint * (0.1 + 0.5 * $light) + $light2", "$tint * $light", "0.1 + $light * $tint * $gain",
        "@ = texture(image, ANY($point, fract($point * $count), $point * 0.5 + 0.5)).rgb;",
        "@ = textureLod(image, $point * 0.4, 0.0).rgb * $mask;",
        "vec2 @n = nearer(nearer(vec2($distance, 1.0), vec2($distance2, 2.0)), vec2(0.0));"
        " @ = @n.y == 1.0 ? $tint : @n.y > 1.5 ? $tint2 : $tint3;",
        "mix(mix($tint, $tint2, FALL(0.0, $softness, $distance)), $tint3,"
        " STEP(abs($distance), $thickness))",
        "vec3(fract($point * $frequency), $level)", "step(vec3($level, 0.5, 0.0), vec3($mask))",
        "vec2 @c = floor($point * $frequency);"
        f" @ = vec3({HASH}(@c), {HASH}(@c + 7.0), 0.5) * $mask;",
        "0.5 + 0.5 * $facing", "mix($tint, $tint2, $field)",
        # Colours from colours.
        "mix($colour, $tint, $mask)", "mix($colour, $tint, $mask)", "mix($colour, $colour2, $mask)",
        "mix($colour, $tint, MUL($mask, $amount))", "mix($colour, $colour2, $toggle)",
        "$cond ? $colour : $tint", "@ = $colour; if ($cond) @ ANY(=, *=, +=) $tint;",
        "@ = $colour; if (ANY($flag, $toggle > 0.0, $mode == 1)) @ = mix(@, $tint, $mask);",
        "switch ($mode) { case 0: @ = $colour; break; case 1: @ = $colour2; break;"
        " default: @ = $tint; }",
        "MUL($colour, $mask)", "MUL($colour, $light)", "$colour + $tint * $mask * ANY(1.0, $gain)",
        "$colour - ANY($tint * $mask, vec3($level))", "MUL($colour, ANY($gain, $amount, $tint))",
        "1.0 - $colour", "1.0 - (1.0 - $colour) * (1.0 - $colour2)", "abs($colour - $colour2)",
        "ANY(min, max)($colour, $colour2)", "clamp($colour, 0.0, 1.0)",
        "pow(max($colour, vec3(0.0)), vec3(ANY(1.0 / 2.2, $power)))", "sqrt(abs($colour))",
        "$colour / (1.0 + abs($colour))", "1.0 - exp(-abs($colour) * 2.0)",
        "floor($colour * $count + 0.5) / $count", "($colour - 0.5) * $gain + 0.5",
        "mix(vec3(dot($colour, vec3(0.299, 0.587, 0.114))), $colour, $amount)",
        "mix($colour, $tint, 1.0 - exp(-dot(p, p) * abs($amount)))",
        "vec3 @c = max($colour, vec3(0.0)); @ = mix(12.92 * @c,"
        " 1.055 * pow(@c, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, @c));",
        "mix(2.0 * $colour * $tint, 1.0 - 2.0 * (1.0 - $colour) * (1.0 - $tint),"
        " step(0.5, $colour))",
        "vec3 @c = abs($colour) * abs($gain);"
        " @ = @c * (2.51 * @c + 0.03) / (@c * (2.43 * @c + 0.59) + 0.14);",
        "LESS($level, dot($colour, vec3(0.3, 0.6, 0.1))) ? $colour : $tint",
        "smoothstep(0.0, 1.0, $colour)", "$colour.ANY(bgr, ggg, gbr)",
        "$pixel ? $colour : ANY($tint, $colour * 0.5)",
        f"$colour + ({HASH}(floor(gl_FragCoord.xy)) - 0.5) * ANY(0.1, 1.0 / 255.0)",
        "@ = $$colour(ANY($place, abs($place), $place * 2.0));",
        "@ = vec3(0.0); for (int i = 0; i < 4; i++)"
        " @ += 0.25 * $$colour($place + (vec2(i & 1, i >> 1) - 0.5) / resolution.y);",
        "@ = $tint; for (int i = 0; i < $turns; i++)"
        " @ = mix(@, PALETTE[i & 3], $$mask($place - 0.2 * float(i)));",
    ]),
    # The end of main. A shader with a varying alpha is also drawn blended.
    "output": Kind("", "fragColor = vec4($colour, 1.0);", [
        *["fragColor = vec4($colour, 1.0);"] * 14,
        "fragColor.rgb = $colour; fragColor.a = 1.0;",
        "if ($cond) discard; fragColor = vec4($colour, 1.0);",
        "if (LESS($mask, $level)) discard; fragColor = vec4($colour, ANY(1.0, $mask));",
        "if ($cond) { fragColor = vec4($tint, 1.0); return; } fragColor = vec4($colour, 1.0);",
        "fragColor = $cond ? vec4($colour, 1.0) : vec4($tint, ANY(1.0, 0.5, 0.0));",
        "fragColor = vec4(ANY($colour, $tint), SATURATE($mask));",
        "fragColor = vec4($colour, 1.0) * SATURATE($mask);",
    ]),
}

# Where `p` comes from, by scene: it spans about -1 to 1. UNIT undoes the scene's "uv-scale".
ORIGINS = {
    "quad": ["uv * UNIT * 2.0 - 1.0", "uv * UNIT - 0.5", "uv * UNIT",
             "(uv * UNIT - 0.5) * vec2(resolution.x / resolution.y, 1.0) * 2.0",
             "(2.0 * gl_FragCoord.xy - resolution.xy) / resolution.y",
             "gl_FragCoord.xy / resolution.xy"],
    "plane": ["uv * UNIT * 0.02", "uv * UNIT / 40.0 + 0.5"],
    "torus": ["uv * UNIT * 2.0 - 1.0", "uv * UNIT * vec2(3.0, 1.0)"],
}
