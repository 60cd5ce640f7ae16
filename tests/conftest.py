"""Fixtures for every test that drives the built commands."""
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest


def pytest_configure(config):
    for system in "posix", "windows":
        config.addinivalue_line("markers", f"{system}: only for programs built for this system")


def pytest_runtest_setup(item):
    other = "posix" if os.environ.get("BANDLIMIT_SYSTEM") == "Windows" else "windows"
    if item.get_closest_marker(other):
        pytest.skip(f"it is about {other}")


@pytest.fixture(scope="session")
def root():
    """The project's folder."""
    return Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def binaries(root):
    """The folder of the built programs."""
    return Path(os.environ.get("BANDLIMIT_BUILD", root / "build")).resolve() / "bin"


@pytest.fixture(scope="session")
def program(binaries):
    """Finds a program that a build may leave out, and skips the test if this one did."""
    def find_program(name):
        if not (binaries / name).exists():
            pytest.skip(f"{name} was not built")
        return binaries / name
    return find_program


@pytest.fixture
def run(tmp_path):
    """Runs a program in the test's own folder, and checks that it exits with `status`."""
    def run_program(*words, status=0, **options):
        options.setdefault("cwd", tmp_path)
        done = subprocess.run([str(word) for word in words], capture_output=True, timeout=300,
                              **options)
        done.errors = done.stderr.decode(errors="replace")
        assert status in (None, done.returncode), done.errors
        return done
    return run_program


@pytest.fixture
def blslc(run, binaries):
    """Runs blslc as `run` would."""
    return lambda *words, **options: run(binaries / "blslc", *words, **options)


@pytest.fixture
def statements():
    """Emitted text with each statement on one line, and without the comments on the rules."""
    def join(emitted):
        code = re.sub(r"(?m)^// Source line.*\n(//  .*\n)*", "", emitted.decode())
        return re.sub(r"(?<=[-,+*/%?:&|^<>=])\n {8,}", " ", code)
    return join


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a file in the test's own folder, and returns its path."""
    def write_file(name, contents):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path
    return write_file


@pytest.fixture(scope="session")
def driver():
    """The environment for a program that draws. The driver keeps its memory to the end."""
    return {**os.environ, "ASAN_OPTIONS": "detect_leaks=0", "LP_NUM_THREADS": "1"}


@pytest.fixture
def draw(run, program, driver):
    """Draws pairs of shaders on OpenGL, and returns the uniforms' names and the picture of each."""
    draw_gl = program("draw_gl")

    def draw_pairs(api, *paths):
        done = run(draw_gl, api, *paths, env=driver)
        assert b"error" not in done.stdout, done.errors
        lines = [line.split("|") for line in done.stdout.decode().splitlines()]
        return [(set(names.split()), np.array(list(bytes.fromhex(pixels))).reshape(32, 32, 4))
                for names, pixels in lines]
    return draw_pairs
