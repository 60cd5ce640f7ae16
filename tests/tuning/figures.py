#!/usr/bin/env python3
"""Tunes cases of the benchmark by wave cost, and prints the table of docs/tuning.md.

The search stops after a number of plans and nothing is timed, so a busy machine gives the same
figures. Each point is then measured by `bandlimit bench`, against the whole truth.
"""
import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path

BENCH = Path(__file__).resolve().parents[2] / "samples/bench"
# Yang and Barnes 2018, tuned for hours: the error as a share of plain, and the cost in time.
PAPER = {"checkerboard-ripples": (0.37, 1.8), "circles": (0.24, 3.6),
         "color_circles-bumps": (0.40, 4.0), "fire-bumps": (0.22, 18),
         "quadratic_sine-ripples": (0.24, 2.1), "zigzag-ripples": (0.32, 1.4)}


def output(*words):
    return subprocess.run(list(map(str, words)), stdout=subprocess.PIPE, check=True).stdout


def measure(bandlimit, case, candidates, plan):
    """The default plan's figures, then those of each point but the plain shader."""
    shader = [BENCH / case["shader"], *case.get("flags", [])]
    output(bandlimit, "tune", *shader, "--cost=wave", f"--candidates={candidates}",
           "--one-geometry", "--views=2", "--size=240x160", "-o", plan)
    choices = [[f"-fbandlimit-plan={plan}", f"-fbandlimit-max-cost={point['cost']}"]
               for point in json.loads(plan.read_text())["points"][1:]]
    return [json.loads(output(bandlimit, "bench", *shader, *flags, "--no-timing", "--no-radeon",
                              "--json"))["cases"][0] for flags in [[], *choices]]


def show(row):
    return f"{row['share']:.2f} at {row['bandlimited']['wave_cost']:.2f}×" if row else "–"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(PAPER), metavar="CASE")
    parser.add_argument("--build", type=Path, default="build", help="holds bin/bandlimit")
    parser.add_argument("--candidates", type=int, default=60)
    options = parser.parse_args()
    cases = {case.get("name", Path(case["shader"]).stem): case
             for case in json.loads((BENCH / "cases.json").read_text())["cases"]}
    print("| Case | The paper | Default | Tuned, within the paper's cost | Tuned, most gain |"
          " Gain: default, tuned |\n|---|---|---|---|---|---|")
    gains = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.names:
            usual, *points = measure(options.build / "bin/bandlimit", cases[name],
                                     options.candidates, Path(scratch) / "plan.json")
            share, limit = PAPER.get(name, (None, 0))
            within = [row for row in points if row["bandlimited"]["wave_cost"] <= limit]
            best = max(points, key=lambda row: row["wave_gain"])
            gains.append((usual["wave_gain"], best["wave_gain"]))
            print(f"| {name} | {f'{share:.2f} at {limit}×' if share else '–'} | {show(usual)} | "
                  f"{show(min(within, key=lambda row: row['share'], default=None))} | "
                  f"{show(best)} | {gains[-1][0]:.2f}, {gains[-1][1]:.2f} |", flush=True)
    means = ", ".join(f"{statistics.geometric_mean(column):.2f}" for column in zip(*gains))
    print(f"| Geometric mean | | | | | {means} |")


if __name__ == "__main__":
    main()
