"""Puts a shader together from idioms.py. A seed gives the same shader on every machine."""
import random
import re
from dataclasses import replace

from idioms import KINDS, ORIGINS, ROLES, SPELLINGS, UNUSED
from shader import HOLE, Idiom, Number, Shader, bracketed, mentions, nodes_of, walk

RANKS = {kind: rank for rank, kind in enumerate(KINDS)}


def kind_of(hole):
    return hole.strip("$0123456789")


def can_recur(kind, template):
    return any(RANKS.get(kind_of(hole), -1) >= RANKS[kind] for hole in HOLE.findall(template))


def expand(text, names, choose):
    """Replaces each call of one of `names` by choose(name, arguments), innermost first."""
    call = re.search(rf"\b({'|'.join(names)})\(", text)
    if not call:
        return text
    arguments, depth, start = [], 1, call.end()
    for at in range(start, len(text)):
        depth += (text[at] == "(") - (text[at] == ")")
        if depth == 0 or depth == 1 and text[at] == ",":
            arguments.append(expand(text[start:at].strip(), names, choose))
            start = at + 1
        if depth == 0:
            break
    before, after, made = text[:call.start()], text[start:], choose(call[1], arguments)
    stands_alone = re.search(r"(^|[(,]|[^<>=!]=) ?$", before) and re.match(r"$|[),;]", after)
    if call[1] != "ANY" and not stands_alone:
        made = bracketed(made)
    return before + made + expand(after, names, choose)


def spell(template, pick):
    def choose(name, arguments):
        def argument(mark):
            return arguments[int(mark[1])] if mark[1] else bracketed(arguments[int(mark[2])])
        return re.sub(r"\{(\d)\}|\((\d)\)", argument, pick(SPELLINGS[name]))
    return expand(template, SPELLINGS, choose)


def replaced(node, old, new):
    """The tree with `new` wherever it had `old`."""
    if node == old:
        return new
    if isinstance(node, Number):
        return node
    return replace(node, parts=tuple((hole, replaced(part, old, new)) for hole, part in node.parts))


class Composer:
    def __init__(self, seed):
        self.random = random.Random(seed).random  # the one method that Python keeps stable
        self.made = []
        self.most_idioms = self.pick([8, 12, 16])
        self.recursions = self.pick([0, 1, 1, 2, 2, 3, 4])
        self.uniform_odds = self.pick([0.15, 0.4, 0.7, 0.9])

    def pick(self, choices):
        return choices[int(self.random() * len(choices))]

    def chance(self, odds):
        return self.random() < odds

    def number(self, role):
        storage = self.pick(["literal"] * 5 + ["const"])
        if role in ("clock", "toggle", "mode", "flag") or self.chance(self.uniform_odds):
            storage = "input" if ROLES[role].type == "float" and self.chance(0.08) else "uniform"
        return Number(role, len(self.made), self.pick(ROLES[role].ordinary), storage)

    def idiom(self, kind):
        recurs = self.recursions > 0 and self.chance(0.15 if RANKS[kind] < RANKS["mask"] else 0.5)
        templates = KINDS[kind].templates
        fitting = [text for text in templates if can_recur(kind, text) == recurs] or templates
        template = expand(self.pick(fitting), ["ANY"], lambda _, choices: self.pick(choices))
        self.recursions -= can_recur(kind, template)
        parts = []
        for hole in dict.fromkeys(HOLE.findall(template)):
            parts.append((hole, self.part(kind_of(hole), [part for _, part in parts])))
        return Idiom(kind, spell(template, self.pick), spell(template, lambda ways: ways[0]),
                     tuple(parts), self.chance(0.3))

    def part(self, kind, siblings):
        """A new value of that kind, or one that the shader already has."""
        known = [node for made_as, node in self.made if made_as == kind and node not in siblings]
        if known and kind != "tint" and self.chance(0.6 if kind in ("place", "sun") else 0.3):
            return self.pick(known)
        node = self.number(kind) if kind in ROLES else self.idiom(kind)
        if kind == "tint" and node.value in [getattr(other, "value", None) for other in siblings]:
            return self.part(kind, siblings)
        self.made.append((kind, node))
        return node

    def corner(self, number, output, may_be_huge):
        role = ROLES[number.role]
        met = [value for value in constants_beside(number, output)
               if abs(value) <= 100 and (role.allows is None or role.allows(value))]
        if may_be_huge and self.chance(0.15):
            return role.huge
        return self.pick(met if met and self.chance(0.3) else role.corners)

    def with_corners(self, output):
        """Two huge numbers could multiply into one that a float cannot repeat at, so one is."""
        odds, may_be_huge = self.pick([0, 0.2, 0.35, 0.5]), True
        for node in nodes_of(output):
            if isinstance(node, Number) and self.chance(
                    odds if node.storage in ("uniform", "input") else odds / 5):
                value = self.corner(node, output, may_be_huge)
                may_be_huge &= value != ROLES[node.role].huge
                output = replaced(output, node, replace(node, value=value))
        return output

    def shader(self):
        output = self.with_corners(self.idiom("output"))
        code = " ".join(node.text for node in walk(output) if isinstance(node, Idiom))
        scene = self.pick(["torus", "torus", "plane"] if mentions(code, "normal") else
                          ["quad"] * 5 + ["plane"] * 4 + ["torus"])
        is_opaque = output.text.endswith(("vec4($colour, 1.0);", "a = 1.0;"))
        origin = self.pick(ORIGINS[scene])
        return Shader(
            output, scene, origin,
            unit=self.pick([1, 1, 1, 1, 0.01, 100, 1000]) if "UNIT" in origin else 1,
            size=(96, 64) if scene == "torus" else self.pick([(64, 48), (70, 46)]),
            blend="opaque" if is_opaque else self.pick(["opaque", "straight", "premultiplied"]),
            dialect=self.pick(["450"] * 4 + ["300 es", "330"] +
                              ["shadertoy"] * 6 * ("gl_FragCoord" in origin)),
            unused=tuple(dict.fromkeys(self.pick(UNUSED) for _ in range(self.pick([0, 0, 1, 2])))),
            optimise=self.pick(["-O", "-O", "-O0"]),
            target=self.pick(["spv"] * 12 + ["glsl", "essl", "hlsl", "msl"]))


def constants_beside(number, output):
    """The other numbers of each idiom that reads this one, and of the idioms below those."""
    values = []
    for reader in nodes_of(output):
        if number in [part for _, part in getattr(reader, "parts", ())]:
            for node in nodes_of(reader):
                if isinstance(node, Idiom):
                    values += map(float, re.findall(r"\b\d+\.\d+", node.plain_text))
                elif node != number and ROLES[node.role].type == "float":
                    values.append(node.value)
    return values


def compose(seed):
    composer = Composer(seed)
    while True:
        shader = composer.shader()
        if sum(isinstance(node, Idiom) for node in nodes_of(shader.output)) <= composer.most_idioms:
            return shader
        composer.made.clear()
