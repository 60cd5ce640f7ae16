"""A build that swaps glslc for blslc still passes, and takes other compilers' modules."""
import re
import struct
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "same_build"
BOARD = FOLDER / "board.frag"
MARK = b"BANDLIMIT_filtered"
SOURCE, EXTENSION, ENTRY_POINT, EXECUTION_MODE, CAPABILITY = 3, 10, 15, 16, 17
SLANG, MAXIMALLY_RECONVERGES = 11, 6023


def instructions(module):
    """Each as a list of its opcode and operands."""
    words = list(struct.unpack(f"<{len(module) // 4}I", module))[5:]
    while words:
        count = words[0] >> 16
        yield [words[0] & 0xFFFF, *words[1:count]]
        del words[:count]


def edited(module, edit):
    """`edit` gives the instructions that stand for each one."""
    return module[:20] + b"".join(struct.pack(f"<{len(new)}I", len(new) << 16 | new[0], *new[1:])
                                  for old in instructions(module) for new in edit(old))


def extension(name):
    padded = name.encode() + b"\0" * (4 - len(name) % 4)
    return [EXTENSION, *struct.unpack(f"<{len(padded) // 4}I", padded)]


def with_mode(module, name, mode):
    def edit(old):
        if old[0] == ENTRY_POINT:
            return [old, [EXECUTION_MODE, old[2], mode]]
        return [old, extension(name)] if old == [CAPABILITY, 1] else [old]
    return edited(module, edit)


def as_from_slang(module):
    return edited(module, lambda old: [[SOURCE, SLANG, *old[2:]] if old[0] == SOURCE else old])


def as_from_tint(module):
    return with_mode(module, "SPV_KHR_maximal_reconvergence", MAXIMALLY_RECONVERGES)


@pytest.fixture
def stock(run):
    return lambda *words: run("glslc", *words, "-o", "-").stdout


@pytest.fixture
def ours(blslc):
    """The output for a module, which must come with no message."""
    def compile_module(module, *words):
        done = blslc("-", "-Werror", *words, "-o", "-", input=module)
        assert not done.errors
        return done.stdout
    return compile_module


@pytest.mark.parametrize("name", ["werror_half", "werror_subpass"])
def test_what_cannot_be_filtered_warns_only_if_asked(blslc, stock, write, name):
    path = FOLDER / f"{name}.frag"
    done = blslc(path, "-Werror", "-o", "-")
    assert (done.stdout, done.errors) == (stock(path, "-Werror"), "")
    report = blslc(path, "-Werror", "-fbandlimit-report").errors
    assert re.search(r"frag:\d+: not band-limited", report)
    asked = write("a.frag", path.read_text() + "#pragma bandlimit(file, sample)\n")
    assert "error: not band-limited" in blslc(asked, "-Werror", status=1).errors


def test_a_colour_of_half_floats_is_left_alone_for_its_true_reason(blslc):
    report = blslc(FOLDER / "half_floats.frag", "-fbandlimit-report").errors
    assert "unchanged: a colour is not made of 32-bit floats" in report


@pytest.mark.parametrize("dress", [as_from_slang, as_from_tint])
def test_a_newer_compilers_module_is_filtered_and_keeps_what_is_new(stock, ours, dress):
    module = stock(BOARD)
    filtered = ours(module)
    assert MARK in filtered and ours(dress(module)) == dress(filtered) != filtered
    assert ours(dress(module), "--emit=msl") == ours(module, "--emit=msl")
    assert ours(dress(module), "-fbandlimit=off") == dress(module)


def test_a_module_beyond_the_tools_passes_through(blslc, stock, ours):
    module = stock(BOARD)
    for newer in (with_mode(module, "SPV_EXT_not_yet_written", 60000),
                  module[:4] + struct.pack("<I", 0x16300) + module[8:]):
        assert ours(newer, "-O") == newer
        report = blslc("-", "-fbandlimit-report", input=newer).errors
        assert "left alone: the SPIRV-Tools in this build cannot read" in report
        assert "error: the SPIRV-Tools in" in blslc("-", "--emit=msl", input=newer,
                                                    status=1).errors


def test_debug_information_changes_no_code_and_gives_the_lines(blslc, run, ours, tmp_path):
    modules = []
    for flags in [], ["-gVS"]:
        run("glslangValidator", "-V", *flags, BOARD, "-o", "in.spv")
        modules.append(ours((tmp_path / "in.spv").read_bytes(), "-O"))
    first_function = 54
    release, debug = ([one[0] for one in instructions(module)] for module in modules)
    assert MARK in modules[1]
    assert debug[debug.index(first_function):] == release[release.index(first_function):]
    assert "board.frag:6: edge: filtered" in blslc("in.spv", "-fbandlimit-report").errors


@pytest.mark.parametrize("old, new", [("", ""), ("sample in vec2 uv;", "in vec2 at;\n"
                                                 "#define uv (at + gl_SamplePosition)\n")])
def test_a_shader_that_runs_for_each_sample_is_left_alone(blslc, stock, write, old, new):
    path = write("a.frag", (FOLDER / "per_sample.frag").read_text().replace(old, new))
    done = blslc(path, "-Werror", "-fbandlimit-report", "-o", "-")
    assert done.stdout == stock(path) and "runs for each sample" in done.errors
    assert MARK in blslc(path, "-fbandlimit=sample", "-o", "-").stdout


def test_a_pragma_for_the_whole_file(blslc, stock, write):
    def is_filtered(text):
        code = blslc(write("a.frag", text), "-Werror", "-o", "-").stdout
        assert MARK in code or code == stock("a.frag")
        return MARK in code

    for_one_function = (FOLDER / "file_pragma.frag").read_text()
    for_the_file = for_one_function.replace("(off)", "(file, off)")
    assert is_filtered(for_one_function) and not is_filtered(for_the_file)
    assert is_filtered(for_the_file.replace("void main", "#pragma bandlimit(auto)\nvoid main"))
    write("off.glsl", "#pragma bandlimit(file, off)\n")
    assert is_filtered(for_one_function.replace("#pragma bandlimit(off)", '#include "off.glsl"'))
    for wrong, message in ("(file)", "expected"), ("(file, of)", "unknown rule 'of'"):
        errors = blslc(write("a.frag", for_one_function.replace("(off)", wrong)), status=1).errors
        assert f"a.frag:2: error: '#pragma bandlimit' : {message}" in errors
