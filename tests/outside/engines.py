#!/usr/bin/env python3
"""Shows what swapping glslc for blslc does to folders of fragment shaders, as Markdown.

Each NAME.frag is compiled by `blslc -O -fbandlimit-summary`, with the flags in NAME.flags if that
lies beside it, and again with the pass off. Those that differ are listed with the summary's line
and with their Radeon cycles, lookups and spills. Nothing is drawn, so no shader needs a scene.
Other options go to blslc. The exit status is 1 if a shader fails only with the pass on, if one
gains spills, or if over 3% of those that read textures are dear: over 2x and 150 cycles more.
"""
import argparse
import json
import re
import shlex
import statistics
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from check import Row, print_table, run, show

DEAR_FACTOR, DEAR_CYCLES, MOST_DEAR_SHARE = 2, 150, 0.03
BATCH = 40


@dataclass
class Result:
    path: Path
    refused: bool = False  # by the plain compiler too
    changed: bool = False
    fault: str = ""
    summary: str = ""
    plain: Row = field(default_factory=dict)
    ours: Row = field(default_factory=dict)

    def factor(self) -> float:
        return float(self.ours["cycles"] / max(self.plain["cycles"], 1))

    def gains(self, key: str) -> bool:
        return bool(self.ours and self.plain and self.ours[key] > self.plain[key])

    def is_dear(self) -> bool:
        return (self.gains("cycles") and self.plain["lookups"] > 0 and self.factor() > DEAR_FACTOR
                and self.ours["cycles"] > self.plain["cycles"] + DEAR_CYCLES)


def code_of(path: Path, folder: Path) -> Path:
    return folder / f"{path.name}.spv"


def compile_all(blslc: list[str], paths: list[Path], folder: Path) -> dict[Path, str]:
    """What blslc says of each. They share one run, and those that it leaves out get their own."""
    folder.mkdir(exist_ok=True)
    result = run([*blslc, "-c", *paths], len(paths), folder)
    lines = (result.stdout + result.stderr).splitlines()
    said = {path: " ".join(line.replace(f"{path}:", "").strip() for line in lines
                           if f"{path}:" in line and "precision mediump" not in line)
            for path in paths}
    for path in paths:
        if len(paths) > 1 and not code_of(path, folder).exists():
            said.update(compile_all(blslc, [path], folder))
    return said


def radeon(bandlimit: Path, files: list[Path]) -> list[Row]:
    """An empty row for a shader that the driver fails or dies on."""
    result = run([bandlimit, "stats", "--json", *files], len(files))
    if result.stdout:
        return [row.get("plain", {}) for row in json.loads(result.stdout)["shaders"]]
    if "RADV" in result.stderr:
        sys.exit(result.stderr)
    return [row for file in files for row in radeon(bandlimit, [file])] if files[1:] else [{}]


def check_batch(blslc: list[str], more: list[str], bandlimit: Path,
                paths: list[Path]) -> list[Result]:
    with tempfile.TemporaryDirectory() as scratch:
        plain, ours = Path(scratch) / "plain", Path(scratch) / "ours"
        compile_all([*blslc, "-fbandlimit=off"], paths, plain)
        said = compile_all([*blslc, *more], paths, ours)
        results = [Result(path, refused=not code_of(path, plain).exists()) for path in paths]
        for r in (r for r in results if not r.refused):
            r.summary = said[r.path]
            if code_of(r.path, ours).exists():
                before, after = (code_of(r.path, folder).read_bytes() for folder in (plain, ours))
                r.changed = before != after
            else:
                r.fault = r.summary or "blslc wrote nothing"
        measured = [(r.plain, code_of(r.path, plain)) for r in results if not r.refused]
        measured += [(r.ours, code_of(r.path, ours)) for r in results if r.changed]
        for (row, _), figures in zip(measured, radeon(bandlimit, [file for _, file in measured])):
            row.update(figures)
        return results


def check_folder(options: argparse.Namespace, more: list[str], folder: Path) -> list[Result]:
    groups: dict[str, list[Path]] = {}
    for path in sorted(folder.resolve().glob("*.frag")):
        flags = path.with_suffix(".flags")
        if re.search(options.only, path.stem):
            groups.setdefault(flags.read_text() if flags.exists() else "", []).append(path)
    tools = options.build.resolve() / "bin"
    blslc = [str(options.blslc.resolve() if options.blslc else tools / "blslc"), "-O", "-w"]
    more = more if options.no_summary else ["-fbandlimit-summary", *more]
    return [result for flags, paths in groups.items() for start in range(0, len(paths), BATCH)
            for result in check_batch(blslc + shlex.split(flags), more, tools / "bandlimit",
                                      paths[start:start + BATCH])]


def count_textured(results: list[Result]) -> int:
    return sum(r.plain.get("lookups", 0) > 0 for r in results)


def summarise(name: str, results: list[Result]) -> list[object]:
    factors = [r.factor() for r in results if r.ours and r.plain]
    return [name, sum(not r.refused for r in results), sum(r.changed for r in results),
            show(statistics.median(factors) if factors else None), count_textured(results),
            sum(r.is_dear() for r in results), sum(r.gains("lookups") for r in results),
            sum(r.gains("spills") for r in results), sum(bool(r.fault) for r in results)]


def details(r: Result) -> list[object]:
    def pair(key: str) -> str:
        return f"{r.plain.get(key, '-')} / {r.ours.get(key, '-')}"
    factor = show(r.factor() if r.plain and r.ours else None) + (" dear" if r.is_dear() else "")
    return [f"{r.path.parent.name}/{r.path.stem}", pair("cycles"), factor, pair("lookups"),
            pair("lookups_in_loops"), pair("spills"), r.summary]


def report(sets: dict[str, list[Result]]) -> bool:
    results = [r for group in sets.values() for r in group]
    print_table(["Set", "Shaders", "Changed", "Their median cost", "Read textures", "Dear",
                 "Gain lookups", "Gain spills", "Faults"],
                [summarise(name, group) for name, group in {**sets, "all": results}.items()])
    print()
    print_table(["Changed", "Cycles, plain / ours", "Cost", "Lookups", "In loops", "Spills",
                 "Summary"], [details(r) for r in results if r.changed])
    for r in results:
        if r.refused or r.fault or not r.plain:
            why = "refused with the pass off too" if r.refused else r.fault or "no Radeon figures"
            print(f"\n{r.path.parent.name}/{r.path.stem}: {why[:300]}")
    return (bool(results) and not any(r.fault or r.gains("spills") for r in results)
            and sum(r.is_dear() for r in results) <= MOST_DEAR_SHARE * count_textured(results))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--build", type=Path, default="build", help="holds bin/bandlimit")
    parser.add_argument("--blslc", type=Path, help="another compiler than the build's")
    parser.add_argument("--no-summary", action="store_true", help="for a blslc without that flag")
    parser.add_argument("--only", default="", metavar="REGEX", help="only shaders with such a name")
    options, more = parser.parse_known_args()
    return 0 if report({folder.resolve().name: check_folder(options, more, folder)
                        for folder in options.folders}) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        sys.exit(f"engines.py: {error}")
