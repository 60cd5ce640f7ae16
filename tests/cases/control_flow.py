"""Which blocks of a module only some pixels of a draw reach, as Vulkan and WGSL reckon it."""
from ir.conftest import Module

FLATTEN = ["--merge-return", "--inline-entry-points-exhaustive", "--eliminate-dead-functions",
           "--private-to-local", "--scalar-replacement=0", "--ssa-rewrite"]


def needs_its_neighbours(opcode):
    return opcode.startswith(("OpDPd", "OpFwidth", "OpGroupNonUniform")) or "Implicit" in opcode


def blocks_of(module):
    """By label, the instructions of each block."""
    blocks, label = {}, None
    for result, words in module.code:
        if words[0] == "OpLabel":
            blocks[label := result] = []
        elif label and words[0] not in ("OpFunctionEnd", "OpLine", "OpNoLine"):
            blocks[label].append((result, words))
    return blocks


def successors(blocks, label):
    return [word for word in blocks[label][-1][1][1:] if word in blocks]


def merge_of(blocks, label, kind):
    return next((words[1] for _, words in blocks[label] if words[0] == kind), None)


def reached(blocks, label, stops):
    seen, waiting = set(), successors(blocks, label)
    while waiting:
        if (at := waiting.pop()) not in seen and at not in stops:
            seen.add(at)
            waiting += successors(blocks, at)
    return seen


def split_by(blocks, loops, label):
    """The blocks that part of the pixels skip, if they part at the end of this one."""
    around = [merge for merge, body in loops.items() if label in body]
    own = merge_of(blocks, label, "OpSelectionMerge")
    inside = reached(blocks, label, {own, *around})
    leaves = {to for at in inside | {label} for to in successors(blocks, at)} & set(around)
    return inside.union(*(loops[merge] for merge in leaves))


def in_divergent_flow(text):
    """The opcodes of the derivatives and votes that stand in such blocks of a flattened module."""
    module = Module(text)
    blocks = blocks_of(module)
    loops = {merge: reached(blocks, label, {merge}) | {label} for label in blocks
             if (merge := merge_of(blocks, label, "OpLoopMerge"))}
    varying = {result for result, words in module.all("OpVariable")
               if words[2] in ("Input", "Function", "Private", "Output")}
    divergent, parting, known = set(), set(), None
    while known != (known := len(varying) + len(parting)):
        for label, code in blocks.items():
            for result, words in code:
                if varying.intersection(words) or (
                        words[0] == "OpPhi" and (divergent | parting).intersection(words)):
                    varying.add(result)
            last = code[-1][1]
            if last[0] in ("OpBranchConditional", "OpSwitch") and last[1] in varying \
                    and label not in parting:
                parting.add(label)
                divergent |= split_by(blocks, loops, label)
    return [words[0] for label in divergent for _, words in blocks[label]
            if needs_its_neighbours(words[0])]
