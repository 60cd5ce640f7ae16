"""Checks the layout: includes point one way, folders stay small, and C leans on no one system.

In every folder of passes/ and plugin/, the subfolders must have an order in which each includes
only those before it. Each of the folder's own files has a place in that order too. Among the rules,
the same holds for all files. A header, its source and a folder of the same name count as one. No
order is written down here: a fault is a circle in the graph of includes.
"""
import re
import sys
from collections import Counter, defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Iterator

ROOTS = Path("passes"), Path("plugin")
RULES = Path("passes/rules")
SUFFIXES = ".c", ".h", ".cpp", ".hpp"
COMMANDS = Path("plugin/blslc"), Path("plugin/workbench")
# What a command may use of the library, apart from its public header.
SHARED = Path("plugin/lib/base")
EXTENSIONS = re.compile(r"\b(__attribute__|__builtin_\w+|__declspec|__typeof__|typeof|alloca)\s*\(")
SYSTEM_HEADERS = re.compile(r"#include <(windows|unistd|fcntl|dirent|strings|iconv|sys/\w+)\.h>")
SYSTEM_FREE = Path("passes"), Path("plugin/lib"), Path("plugin/blslc")
EVALUATORS = Path("passes/ir"), Path("passes/scene")
MOST_FILES = 20

Edge = tuple[Path, Path]


def sources() -> list[Path]:
    return sorted(path for root in ROOTS for path in root.rglob("*")
                  if path.suffix in SUFFIXES and not {"node_modules", "dist"} & set(path.parts))


def includes(path: Path) -> Iterator[Path]:
    """The project's own files that this one includes."""
    for name in re.findall(r'^#include "([^"]+)"', path.read_text(), re.M):
        folders = *path.parents, Path("passes"), Path("plugin/lib"), Path("plugin/include")
        found = next((folder / name for folder in folders if (folder / name).is_file()), None)
        if found:
            yield found.resolve().relative_to(Path.cwd())


def circle(edges: dict[Edge, Edge]) -> Iterator[str]:
    """`edges` gives, for each part that needs another, a pair of files that shows it."""
    order: TopologicalSorter[Path] = TopologicalSorter()
    for user, used in edges:
        order.add(user, used)
    try:
        order.prepare()
    except CycleError as error:
        parts = error.args[1][::-1]
        yield "a circle of includes:" + "".join(
            "\n  {} includes {}".format(*edges[pair]) for pair in zip(parts, parts[1:]))


def circles(edges: list[Edge]) -> Iterator[str]:
    by_folder: dict[Path, dict[Edge, Edge]] = defaultdict(dict)
    rules = {}
    for user, used in edges:
        depth = next((i for i, (a, b) in enumerate(zip(user.parts, used.parts)) if a != b), 0)
        first, second = (Path(*path.parts[:depth + 1]) for path in (user, used))
        parts = first.with_suffix(""), second.with_suffix("")
        if (first.is_dir() or second.is_dir()) and parts[0] != parts[1]:
            by_folder[first.parent][parts] = user, used
        pair = user.with_suffix(""), used.with_suffix("")
        if RULES in user.parents and RULES in used.parents and pair[0] != pair[1]:
            rules[pair] = user, used
    for graph in *by_folder.values(), rules:
        yield from circle(graph)


def is_in(path: Path, *folders: Path) -> bool:
    return any(folder in path.parents for folder in folders)


def faults() -> Iterator[str]:
    edges = [(path, used) for path in sources() for used in includes(path)]
    yield from circles(edges)
    for user, used in edges:
        if is_in(user, *COMMANDS) and is_in(used, SHARED.parent) and not is_in(used, SHARED):
            yield f"{user} includes {used}, and should use the public header"
    for path in sources():
        text = path.read_text()
        if "__GNUC__" not in text and (found := EXTENSIONS.search(text)):
            yield f"{path} uses {found[1]} with no guard: see passes/ir/portable.h"
        if is_in(path, *SYSTEM_FREE) and (found := SYSTEM_HEADERS.search(text)):
            yield f"{path} includes {found[1]}.h, which is for plugin/platform"
        if "bl_evaluator_create(" in text and not is_in(path, *EVALUATORS):
            yield f"{path} runs the graph on made-up inputs, which is for passes/scene"
    for folder, count in Counter(path.parent for path in sources() if path.suffix == ".c").items():
        if count > MOST_FILES:
            yield f"{folder} has {count} C files: split it, so that none has over {MOST_FILES}"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
