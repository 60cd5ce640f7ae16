#!/usr/bin/python3
"""Hunts for wrong pictures, crashes and hangs among generated shaders. See docs/testing.md."""
import argparse
import json
import os
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

from composer import compose
from functions import FunctionJudge, keep_as_function
from judge import DRAWN, TEXT, Judge, save
from shrinker import shrink
from units import UnitJudge

BATCH = 50


def seed_list(text):
    """Reads such as 0:100,250."""
    seeds = []
    for part in text.split(","):
        first, _, end = part.partition(":")
        seeds += range(int(first), int(end or int(first) + 1))
    return seeds


def verdicts_of(seeds, judge, pool):
    """Pairs of a seed and its verdict, in order."""
    batches = [seeds[at:at + BATCH] for at in range(0, len(seeds), BATCH)]
    results = pool.map(lambda batch: judge([compose(seed) for seed in batch]), batches)
    for batch, verdicts in zip(batches, results):
        yield from zip(batch, verdicts)


def keep(seed, shader, verdict, folder):
    """Saves a failure, with the command that shows it."""
    name = f"{verdict.fault}_{seed}"
    command = f"bandlimit compare {name}.frag" + " -O0" * (shader.optimise == "-O0")
    failed_to_run = verdict.fault in ("error", "crash", "hang")
    if shader.target in DRAWN or shader.target in TEXT and failed_to_run:
        command = f"blslc {shader.optimise} {' '.join(TEXT[shader.target])} {name}.frag"
    if shader.target in DRAWN:
        command += f" -o text.frag && bandlimit compare {name}.frag --against text.frag"
    folder.mkdir(parents=True, exist_ok=True)
    save(shader, folder / name, f"// Seed {seed}: {verdict.detail}\n// {command}\n")
    return folder / f"{name}.frag"


def summary(verdicts):
    faults = Counter(verdict.fault for verdict in verdicts if verdict.fault)
    kinds = ", ".join(f"{count} {fault}" for fault, count in faults.most_common())
    return (f"{len(verdicts)} shaders, {sum(verdict.changed for verdict in verdicts)} changed. "
            f"{sum(verdict.aliased for verdict in verdicts)} of those drawn are aliased, and "
            f"{sum(verdict.cured for verdict in verdicts)} are cured. Faults: {kinds or 'none'}.")


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("seeds", type=seed_list, help="such as 0:5000, which leaves out 5000, or 7,12")
    add("--build", type=Path, default=Path("build"), help="the build folder (build)")
    add("--compiler", type=Path, help="another blslc to test, such as a release's")
    add("--keep", type=Path, metavar="FOLDER", help="shrink each failure, and save it here")
    add("--no-shrink", action="store_true", help="save failures as they were generated")
    add("--all", action="store_true", help="draw unchanged shaders too, to count all that alias")
    add("--functions", action="store_true", help="filter each shader's code as a function")
    add("--units", action="store_true", help="check that no picture's share depends on its unit")
    add("--log", type=Path, metavar="FILE", help="write each seed's verdict here, as JSON")
    add("--jobs", type=int, default=os.cpu_count(), help="how many processes run at once")
    return parser.parse_args()


def main():
    options = parse_arguments()
    programs = options.build.resolve() / "bin"
    compiler = (options.compiler or programs / "blslc").resolve()
    for program in compiler, programs / "bandlimit":
        if not program.is_file():
            sys.exit(f"There is no {program}. Build it, or see --build and --compiler.")
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(options.jobs) as pool:
        kind = FunctionJudge if options.functions else UnitJudge if options.units else Judge
        judge = kind(compiler, programs / "bandlimit", Path(scratch), draws_unchanged=options.all)
        verdicts = {}
        for seed, verdict in verdicts_of(options.seeds, judge, pool):
            verdicts[seed] = verdict
            if verdict.fault:
                print(f"seed {seed}: {verdict.fault}: {verdict.detail}", flush=True)
        print(summary(verdicts.values()), flush=True)
        if options.log:
            options.log.write_text("".join(
                json.dumps({"seed": seed, **asdict(verdict), "cured": verdict.cured}) + "\n"
                for seed, verdict in verdicts.items()))

        def shrink_and_keep(seed):
            failure = compose(seed), verdicts[seed]
            path = keep(seed, *(failure if options.no_shrink else shrink(*failure, judge)),
                        options.keep)
            return keep_as_function(path) if options.functions else path

        failed = [seed for seed, verdict in verdicts.items() if verdict.fault]
        for path in pool.map(shrink_and_keep, failed if options.keep else []):
            print(f"saved {path}", flush=True)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
