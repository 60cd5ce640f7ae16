"""Filtered ESSL 1.00 keeps to Appendix A, as stock glslangValidator judges it."""
import json
import re
from pathlib import Path

import pytest

SHADERS = Path(__file__).parent / "shaders"
BENCH = Path(__file__).parents[2] / "samples/bench"
CASES = json.loads((BENCH / "cases.json").read_text())["cases"]
STRIPES = SHADERS / "webgl1_extension.frag"
MARK = "BANDLIMIT_filtered"
REFUSED = "warning: left unfiltered: WebGL 1 would refuse the filtered code"
# Its hash needs integer arithmetic, which ESSL 1.00 lacks.
RANDOM_SAMPLES = ["-fbandlimit=sample", "-fbandlimit-pattern=random"]


@pytest.fixture
def webgl1_errors(run, write):
    """What glslangValidator says against a text, with every liberty of Appendix A turned off."""
    defaults = run("glslangValidator", "-c").stdout.decode()
    strict = re.sub(r"(?m)^(\w+Loops|general\w+Indexing) 1", r"\1 0", defaults)
    limits = write("webgl1.conf", strict)

    def errors(text):
        done = run("glslangValidator", limits, write("checked.frag", text), status=None)
        return done.stdout.decode() if done.returncode else ""
    return errors


@pytest.fixture
def essl(blslc):
    def compile_to_essl(shader, *flags, status=0):
        done = blslc("-O", shader, "--emit=essl", "--emit-version=100", "-o", "-", *flags,
                     status=status)
        return done.stdout.decode(), done.errors
    return compile_to_essl


def test_the_judge_refuses_a_while_loop(webgl1_errors):
    assert "while" in webgl1_errors("#version 100\nvoid main() { while (gl_FrontFacing) {} }")


@pytest.mark.parametrize("flags", [[], ["-O0"], ["-fbandlimit-quality=best"]])
def test_a_counted_loop_stays_one(essl, webgl1_errors, flags):
    text, messages = essl(SHADERS / "webgl1_loop.frag", *flags)
    assert MARK in text and not messages
    assert not webgl1_errors(text)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["shader"])
def test_the_benchmark_is_accepted_filtered_if_it_is_plain(essl, webgl1_errors, case):
    arguments = [BENCH / case["shader"], *case.get("flags", [])]
    text, messages = essl(*arguments, status=None)
    if text:
        assert not messages and not webgl1_errors(text)
    else:
        assert essl(*arguments, "-fbandlimit=off", status=1)[1] == messages


def test_without_derivatives_the_plain_shader_remains(essl, run, write):
    def preprocessed(text):
        return run("glslangValidator", "-E", write("in.frag", text)).stdout.split()

    text, messages = essl(STRIPES)
    assert not messages and b"require" in preprocessed(text)
    as_if_absent = text.replace("GL_OES_standard_derivatives", "GL_OES_absent")
    assert preprocessed(as_if_absent) == preprocessed(essl(STRIPES, "-fbandlimit=off")[0])


def test_an_extension_that_the_source_needs_is_not_tested_for(essl, write):
    source = STRIPES.read_text().replace("1.0); }", "fwidth(uv.y)); }")
    text, _ = essl(write("a.frag", "#extension GL_OES_standard_derivatives : enable\n" + source))
    assert MARK in text and "#else" not in text


def test_what_cannot_be_written_is_left_alone_with_a_warning(essl):
    text, messages = essl(STRIPES, *RANDOM_SAMPLES, "-fbandlimit-report")
    assert text == essl(STRIPES, "-fbandlimit=off")[0]
    assert REFUSED in messages and "error" not in messages and "cost" not in messages
    assert "error: left unfiltered" in essl(STRIPES, *RANDOM_SAMPLES, "-Werror", status=1)[1]


def test_a_shader_that_was_never_for_webgl_is_still_filtered(essl, write):
    source = (SHADERS / "webgl1_loop.frag").read_text().replace("i < 100", "i < count")
    text, messages = essl(write("a.frag", "uniform int count;\n" + source), "-fbandlimit=sample")
    assert MARK in text and not messages
