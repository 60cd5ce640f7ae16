#!/usr/bin/env python3
"""Runs `bandlimit compare --apis` on many shaders, and prints the worst pairs as Markdown.

With no shader named, it takes every sample. Other options go to `bandlimit compare --apis`. The
exit status is 1 unless every shader agrees.
"""
import argparse
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SAMPLES = Path(__file__).resolve().parents[2] / "samples"


def sample_cases():
    """The cases of each list, and then the shaders that are in none."""
    cases = []
    for listing in sorted(SAMPLES.glob("*/cases.json")):
        for case in json.loads(listing.read_text())["cases"]:
            cases.append((listing.parent / case["shader"], case.get("flags", [])))
    listed = {path for path, _ in cases}
    return cases + [(path, []) for path in sorted(SAMPLES.glob("*/*.frag")) if path not in listed]


def worst(pairs):
    if not pairs:
        return "-"
    pair = max(pairs, key=lambda pair: (not pair["agrees"], pair["difference"]))
    plain = "" if pair["plain"] is None else f" (plain {pair['plain']:.5f})"
    return f"{pair['difference']:.5f}{plain}"


def check(command, path, flags):
    """Prints the shader's row, and returns whether it agrees."""
    done = subprocess.run([*command, path, *flags], capture_output=True, text=True, check=False)
    report = json.loads(done.stdout or '{"pairs": [], "columns": []}')
    on_metal = [pair for pair in report["pairs"] if pair["second"] == "msl"]
    others = [pair for pair in report["pairs"] if pair["second"] != "msl"]
    faults = [f"{c['name']}: {c['failure']}" for c in report["columns"] if c["failure"]]
    why = " ".join(" ".join(faults or [done.stderr]).split())[:400]
    print(f"| {' '.join([path.stem, *flags])} | {worst(others)} | {worst(on_metal)} | "
          f"{'NO: ' + why if done.returncode else 'yes'} |\n", end="", flush=True)
    return done.returncode == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--build", type=Path, default="build", help="holds bin/bandlimit")
    parser.add_argument("--shaders", type=Path, nargs="+", default=[])
    parser.add_argument("--jobs", type=int, default=2)
    options, more = parser.parse_known_args()
    command = [options.build / "bin" / "bandlimit", "compare", "--apis", "--json", *more]
    print("| Shader | Worst pair without MSL | Worst with MSL | Agrees |\n|---|---|---|---|")
    cases = [(path, []) for path in options.shaders] or sample_cases()
    with ThreadPoolExecutor(options.jobs) as pool:
        agreeing = sum(pool.map(lambda case: check(command, *case), cases))
    print(f"\n{agreeing} of {len(cases)} agree.")
    return 0 if agreeing == len(cases) else 1


if __name__ == "__main__":
    sys.exit(main())
