"""Fixtures for the tests of functions."""
import json

import pytest


@pytest.fixture
def filtered(blslc, write):
    def filter_text(source, names, *flags, name="in.glsl"):
        done = blslc(f"--function={names}", write(name, source).name, "-o", "-", *flags)
        done.text = done.stdout.decode()
        return done
    return filter_text


@pytest.fixture
def measure(run, program, driver):
    """The workbench's figures for a module, drawn in place of a source."""
    def measure_against(source, module, *flags):
        done = run(program("bandlimit"), "bench", source, "--against", module, "--errors-only",
                   "--json", "--size", "64x48", "--truth-samples", "64", *flags, env=driver)
        return json.loads(done.stdout)["cases"][0]["others"][0]
    return measure_against
