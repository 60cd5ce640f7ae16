"""A slice of the hunt, and proof that the hunt can fail."""
import json
import sys
from pathlib import Path

import pytest

from composer import compose
from judge import Judge
from shader import write as write_shader

HUNT = Path(__file__).with_name("hunt.py")
SLICE = "0:200"

# A compiler with a fault: unless the pass is off, it runs FAULT on each source that has a `fract`.
FAULTY = """#!{python}
import os, signal, sys
from pathlib import Path
words = sys.argv[1:]
for at, word in enumerate(words):
    if word.endswith(".frag") and "-fbandlimit=off" not in words:
        source = Path(word).read_text()
        if "fract(" in source:
            {fault}
        words[at] = Path(word).name
        Path(words[at]).write_text(source)
os.execv("{blslc}", ["blslc", "-fbandlimit=off", *words])
"""


@pytest.fixture
def hunt(run, binaries, program):
    program("bandlimit")
    return lambda *words, **options: run(sys.executable, HUNT, "--build", binaries.parent,
                                         "--jobs", 1, *words, **options)


@pytest.fixture
def faulty(write, binaries):
    def write_compiler(fault):
        path = write("faulty", FAULTY.format(python=sys.executable, blslc=binaries / "blslc",
                                             fault=fault))
        path.chmod(0o755)
        return path
    return write_compiler


def has_fract(seed):
    return "fract(" in write_shader(compose(seed))[0]


def test_a_slice_finds_nothing_and_cures_as_many_as_the_release(hunt, tmp_path):
    done = hunt(SLICE, "--log", "log", status=None)
    assert done.returncode == 0, done.stdout.decode() + done.errors
    verdicts = [json.loads(line) for line in (tmp_path / "log").read_text().splitlines()]
    # Release 0.1.0 cures 71 of these on lavapipe.
    assert sum(verdict["cured"] for verdict in verdicts) >= 71


def test_a_seed_gives_one_shader_whatever_the_hash_seed(run):
    script = ("from composer import compose; from shader import write;"
              "print([write(compose(s)) for s in range(50)])")
    first, second = (run(sys.executable, "-c", script, cwd=HUNT.parent,
                         env={"PYTHONHASHSEED": seed}).stdout for seed in "12")
    assert first == second and first.count(b"void main") == 50


def test_a_wrong_picture_is_found_shrunk_and_shown_by_compare(hunt, faulty, run, binaries, driver,
                                                              tmp_path):
    compiler = faulty('source = source.replace("fract(", "0.3 * fract(")')
    hunt("0:12", "--compiler", compiler, "--log", "log", status=1)
    verdicts = [json.loads(line) for line in (tmp_path / "log").read_text().splitlines()]
    failed = [verdict["seed"] for verdict in verdicts if verdict["fault"] in ("stained", "shifted")]
    assert failed and all(map(has_fract, failed))

    seed = max(failed, key=lambda seed: len(write_shader(compose(seed))[0]))
    hunt(seed, "--compiler", compiler, "--keep", "kept", status=1)
    saved, = (tmp_path / "kept").glob("*.frag")
    body = saved.read_text().split("void main")[1]
    assert body.count("\n") <= 7
    assert len(body) < 0.7 * len(write_shader(compose(seed))[0].split("void main")[1])

    run(compiler, "-c", saved)
    shown = run(binaries / "bandlimit", "compare", saved, "--json", "--no-timing", "--against",
                f"{saved.name}.spv", env={**driver, "XDG_CACHE_HOME": str(tmp_path)})
    assert json.loads(shown.stdout)["others"][0]["wrong"]


@pytest.mark.parametrize("name, fault", [("crash", "os.kill(os.getpid(), signal.SIGSEGV)"),
                                         ("error", "sys.exit(1)"),
                                         ("hang", "while True: pass")])
def test_a_failing_compiler_is_blamed_on_the_right_shader(faulty, program, tmp_path, name, fault):
    usual = [seed for seed in range(50) if compose(seed).target == "spv"]
    seeds = [next(seed for seed in usual if has_fract(seed) == wanted) for wanted in (False, True)]
    judge = Judge(faulty(fault), program("bandlimit"), tmp_path, seconds=1)
    assert [verdict.fault for verdict in judge(list(map(compose, seeds)))] == ["", name]
