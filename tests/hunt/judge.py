"""Compiles shaders with a blslc, and has `bandlimit bench` say whether their pictures are wrong.

Starting either program costs more than a shader does, so each gets many at a time.
"""
import json
import os
import signal
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from shader import has_mips, has_unknown_strength, write

QUICK_TRUTH, FULL_TRUTH = ["--truth-samples", 64], ["--truth-samples", 1024]
LINEAR = ["-fbandlimit-output=hdr"]  # the truth then clamps only its average
CURED_SHARE = 0.6
WRONG_PICTURES = ("stained", "shifted")
NO_PASS = "-fbandlimit=off"

# What writes each text target. Vulkan's dialects keep the bindings, and so can be drawn.
TEXT = {"glsl": ["--emit=glsl", "--emit-version=450vulkan"],
        "essl": ["--emit=essl", "--emit-version=310vulkan"],
        "hlsl": ["--emit=hlsl"],
        "msl": ["--emit=msl"]}
READ_BACK, DRAWN = ("glsl", "essl", "hlsl"), ("glsl", "essl")


@dataclass
class Verdict:
    fault: str = ""  # see docs/testing.md
    detail: str = ""
    changed: bool = False
    aliased: bool = False
    share: float = None

    @property
    def cured(self):
        return self.aliased and not self.fault and self.share <= CURED_SHARE


def save(shader, path, heading=""):
    """Writes PATH.frag and its scene file."""
    source, scene = write(shader)
    version, rest = source.split("\n", 1)
    Path(f"{path}.frag").write_text(f"{version}\n{heading}{rest}")
    Path(f"{path}.scene.json").write_text(json.dumps(scene) + "\n")


def failure_of(done):
    """The verdict on a program that failed."""
    if done.returncode == -signal.SIGXCPU:
        return Verdict("hang", f"{Path(done.args[4]).name} ran out of time")
    last_line = (done.stderr.strip().splitlines() or [""])[-1]
    errors = [line for line in done.stderr.splitlines() if "error" in line] or [last_line]
    if done.returncode == 1:
        return Verdict("error", errors[0])
    return Verdict("crash", f"{Path(done.args[4]).name} ended with {done.returncode}: {last_line}")


@dataclass
class Judge:
    compiler: Path
    workbench: Path
    scratch: Path  # a folder for the caches, which are of no use after the run
    seconds: int = 20  # of CPU time for one shader, after which it counts as hung
    draws_unchanged: bool = False

    def run(self, folder, words, shaders):
        """The limit is on CPU time, so that a busy machine makes no hang. The pictures are too
        small to repay lavapipe's optimizer."""
        environment = {**os.environ, "XDG_CACHE_HOME": str(self.scratch), "LP_NUM_THREADS": "1",
                       "MESA_SHADER_CACHE_DIR": str(self.scratch), "ASAN_OPTIONS": "detect_leaks=0",
                       "GALLIVM_PERF": "nopt"}
        limited = f'ulimit -c 0; ulimit -St {self.seconds + shaders - 1}; exec "$@"'
        return subprocess.run(["sh", "-c", limited, "sh", *map(str, words)], cwd=folder,
                              env=environment, capture_output=True, text=True, errors="replace")

    def compile(self, folder, jobs, verdicts):
        """Runs each job of (name, flags, file), into `folder`. Faults go into `verdicts`."""
        folder.mkdir()
        groups = defaultdict(list)
        for name, flags, file in jobs:
            if not verdicts[name].fault:
                groups[tuple(flags)].append((name, file))
        pending = list(groups.items())
        while pending:
            flags, group = pending.pop()
            done = self.run(folder, [self.compiler, "-c", *flags, *(file for _, file in group)],
                            len(group))
            if done.returncode and len(group) == 1:
                verdicts[group[0][0]] = failure_of(done)
            elif done.returncode:
                pending += [(flags, half) for half in halves(group)]

    def build(self, folder, shaders, verdicts):
        """Leaves the module to draw for each shader in ours/NAME.frag.spv."""
        def jobs(flags, targets=None):
            return [(name, [shader.optimise, *flags(shader)], f"../{name}.frag")
                    for name, shader in shaders.items() if not targets or shader.target in targets]

        self.compile(folder / "plain", jobs(lambda _: [NO_PASS]), verdicts)
        for verdict in verdicts.values():
            if verdict.fault == "error":
                verdict.fault = "invalid"
        self.compile(folder / "ours", jobs(lambda _: [], {"spv", *TEXT} - {*DRAWN}), verdicts)
        self.compile(folder / "text", jobs(lambda shader: TEXT[shader.target], TEXT), verdicts)
        texts = [(name, [NO_PASS, "-fshader-stage=frag"], f"../text/{name}.frag.{shader.target}")
                 for name, shader in shaders.items() if shader.target in READ_BACK]
        self.compile(folder / "back", texts, verdicts)
        for name, shader in shaders.items():
            ours = folder / f"ours/{name}.frag.spv"
            if not verdicts[name].fault:
                if shader.target in DRAWN:
                    next((folder / "back").glob(f"{name}.*spv")).rename(ours)
                verdicts[name].changed = (
                    ours.read_bytes() != (folder / f"plain/{name}.frag.spv").read_bytes())

    def draw(self, folder, names, truth, verdicts):
        if not names:
            return
        done = self.run(folder, [self.workbench, "bench", "--errors-only", "--json", NO_PASS,
                                 *truth, "--against", "ours/%.frag.spv",
                                 *(f"{name}.frag" for name in names)], len(names))
        if done.returncode in (0, 1) and done.stdout:
            for row in json.loads(done.stdout)["cases"]:
                read_row(row, verdicts[row["name"]])
        elif done.returncode == 1:
            raise RuntimeError(done.stderr)  # such as there being no device
        elif len(names) == 1:
            verdicts[names[0]] = failure_of(done)
        else:
            for half in halves(names):
                self.draw(folder, half, truth, verdicts)

    def confirm(self, folder, shaders, verdicts):
        """A quick truth is noisy, so each wrong picture is judged again by a full one. Those that a
        truth of unclamped samples would pass have their own name, as they have their own cause.
        Under a light of unknown strength, that is the truth which counts."""
        def wrong():
            return [name for name, verdict in verdicts.items() if verdict.fault in WRONG_PICTURES]

        self.draw(folder, wrong(), FULL_TRUTH, verdicts)
        linear = {name: Verdict() for name in wrong()}
        self.draw(folder, list(linear), FULL_TRUTH + LINEAR, linear)
        for name, verdict in linear.items():
            if not verdict.fault and has_unknown_strength(shaders[name]):
                verdicts[name].fault = verdicts[name].detail = ""
            elif not verdict.fault:
                verdicts[name].fault = "brightness"

    def without_seams(self, shader, verdict):
        """The truth keeps the seam that a wrapped lookup has in every frame, and the compiler
        mends it. So a picture that may be wrong for that alone is judged with no mip levels."""
        again, = self([replace(shader, has_mips=False)])
        return verdict if again.fault else replace(verdict, fault="", detail="")

    def __call__(self, shaders, rough_truth=None):
        """A verdict for each shader. With the flags of a rough truth, none is confirmed."""
        named = {f"s{i}": shader for i, shader in enumerate(shaders)}
        verdicts = {name: Verdict() for name in named}
        with tempfile.TemporaryDirectory(dir=self.scratch) as name:
            folder = Path(name)
            for name, shader in named.items():
                save(shader, folder / name)
            self.build(folder, named, verdicts)
            drawn = [name for name, verdict in verdicts.items()
                     if not verdict.fault and (verdict.changed or self.draws_unchanged)]
            self.draw(folder, drawn, rough_truth or QUICK_TRUTH, verdicts)
            if not rough_truth:
                self.confirm(folder, named, verdicts)
        for name, shader in named.items():
            if verdicts[name].fault in WRONG_PICTURES and not rough_truth and has_mips(shader):
                verdicts[name] = self.without_seams(shader, verdicts[name])
        return list(verdicts.values())


def halves(items):
    return items[:len(items) // 2], items[len(items) // 2:]


def read_row(row, verdict):
    verdict.fault = verdict.detail = ""
    if "failure" in row:
        if "nothing to measure" not in row["failure"]:  # every pixel is near a discarded one
            verdict.fault, verdict.detail = "error", row["failure"]
        return
    ours = row["others"][0]
    verdict.aliased, verdict.share = row["aliased"], ours["share"]
    if ours["wrong"]:
        is_stained = ours["stained_pixels"] > row["measured_pixels"] / 100
        verdict.fault = "stained" if is_stained else "shifted"
        verdict.detail = (f"{ours['stained_pixels']} stained and {ours['shifted_pixels']} shifted"
                          f" of {row['measured_pixels']} pixels")
    if ours["nan_pixels"] > row["plain"]["nan_pixels"]:
        verdict.fault, verdict.detail = "nan", f"{ours['nan_pixels']} pixels are not a number"
