"""Makes a failing shader as small and ordinary as it can be while it still fails.

A value is only ever replaced by another of its kind, so the shader stays defined.
"""
from dataclasses import replace

from composer import replaced
from idioms import KINDS, ORIGINS, ROLES
from judge import LINEAR, QUICK_TRUTH, WRONG_PICTURES
from shader import HOLE, Idiom, Shader, nodes_of, write

AT_ONCE = 4


def plainest(kind, colour=None):
    text = KINDS[kind].plainest
    return Idiom(kind, text, text, tuple((hole, colour) for hole in HOLE.findall(text)), True)


def grey(mask):
    return Idiom("colour", "vec3($mask)", "vec3($mask)", (("$mask", mask),), True)


def shown(node):
    """A colour that shows the node, if its kind has one."""
    if node.kind == "cond":
        return grey(Idiom("mask", "float($cond)", "float($cond)", (("$cond", node),), True))
    return {"colour": node, "mask": grey(node), "light": grey(node)}.get(node.kind)


def smaller_trees(output):
    idioms = [node for node in nodes_of(output) if isinstance(node, Idiom)]
    for node in idioms[1:]:
        if shown(node):
            yield plainest("output", shown(node))
    for node in idioms[1:]:
        below = [other for other in nodes_of(node)[1:] if getattr(other, "kind", "") == node.kind]
        for other in [plainest(node.kind), *below]:
            yield replaced(output, node, other)


def plainer_trees(output):
    for node in nodes_of(output):
        if isinstance(node, Idiom):
            yield replaced(output, node, replace(node, text=node.plain_text))
        elif node.value not in ROLES[node.role].ordinary:
            yield replaced(output, node, replace(node, value=ROLES[node.role].ordinary[0]))
        else:
            yield replaced(output, node, replace(node, storage="literal"))


def plainer_settings(shader):
    usual = Shader(shader.output)
    yield usual
    yield replace(shader, scene=usual.scene, origin=usual.origin, size=usual.size, unit=1)
    yield replace(shader, origin=ORIGINS[shader.scene][0])
    for name in "target", "optimise", "dialect", "unused", "unit", "blend":
        yield replace(shader, **{name: getattr(usual, name)})
    for line in shader.unused:
        yield replace(shader, unused=(line,))


def length(shader):
    return len(write(shader)[0])


def candidates(shader):
    """The smallest first, since each that still fails spares trying the rest."""
    smaller = [replace(shader, output=tree) for tree in smaller_trees(shader.output)]
    yield from plainer_settings(shader)
    yield from sorted((other for other in smaller if length(other) < length(shader)), key=length)
    yield from (replace(shader, output=tree) for tree in plainer_trees(shader.output))


def family(verdict):
    return "picture" if verdict.fault in (*WRONG_PICTURES, "brightness") else verdict.fault


def shrink(shader, verdict, judge, most_tries=70):
    """The smallest shader found that fails as this one does, and its verdict.

    Steps are judged roughly, and the last that a full judgement confirms is kept. A linear truth
    keeps any other wrong picture from turning into a fault of brightness, which is easy to make.
    """
    truth = QUICK_TRUTH + LINEAR * (verdict.fault in WRONG_PICTURES)
    steps, tried = [shader], {shader}
    while len(tried) < most_tries:
        batch = [other for other in dict.fromkeys(candidates(steps[-1])) if other not in tried]
        if not batch:
            break
        for other, result in zip(batch, judge(batch[:AT_ONCE], truth)):
            tried.add(other)
            if family(result) == family(verdict):
                steps.append(other)
                break
    for step in reversed(steps[1:]):
        result, = judge([step])
        if family(result) == family(verdict):
            return step, result
    return shader, verdict
