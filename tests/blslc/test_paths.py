"""Paths with spaces and letters outside ASCII, and the ways in which Windows spells them."""
import pytest
from shaders import MARK, STRIPES, WITH_INCLUDE

FOLDER = "my shäders 着色器"


@pytest.fixture
def project(write):
    """A shader whose include includes another, from a folder given with -I."""
    write(f"{FOLDER}/ünï.frag", WITH_INCLUDE)
    write(f"{FOLDER}/scale.glsl", '#include "sub/inner.glsl"\n')
    write(f"{FOLDER}/λ lib/sub/inner.glsl", "#define SCALE 40.0\n")


@pytest.fixture
def expected(blslc, write):
    module = blslc(write("plain.frag", STRIPES), "-o", "-").stdout
    assert MARK in module
    return module


@pytest.fixture
def drive(run, tmp_path):
    """The test's folder as Windows spells it."""
    return run("winepath", "-w", tmp_path).stdout.decode().strip()


def test_any_letters_in_inputs_includes_outputs_and_depfiles(blslc, project, expected, tmp_path):
    blslc(f"{FOLDER}/ünï.frag", f"-I{FOLDER}/λ lib", "-MD", "-o", f"{FOLDER}/出力 é.spv")
    assert (tmp_path / FOLDER / "出力 é.spv").read_bytes() == expected
    rule = (tmp_path / FOLDER / "出力 é.spv.d").read_text()
    assert rule.replace(FOLDER.replace(" ", "\\ "), "F") == (
        "F/出力\\ é.spv: F/ünï.frag F/scale.glsl F/λ\\ lib/sub/inner.glsl\n")
    assert "'着 absent.frag'" in blslc("着 absent.frag", status=1).errors


def test_standard_streams_carry_every_byte(blslc, run, write):
    # 0x1A ends a text stream on Windows, and 0x0A gains a 0x0D.
    write("a.vert", "#version 450\nlayout(location = 0) out uint o;"
                    "void main() { o = 0x1A0A0D0Au; }")
    module = run("glslc", "a.vert", "-o", "-").stdout
    assert b"\n\r\n\x1a" in module and blslc("-", "-o", "-", input=module).stdout == module


@pytest.mark.windows
def test_drives_and_backslashes(blslc, project, expected, drive, write, tmp_path):
    folder = f"{drive}\\{FOLDER}"
    write(f"{FOLDER}/scale.glsl", '#include "sub\\inner.glsl"\n')
    write(f"{FOLDER}/λ lib/sub/inner.glsl", f'#include "{drive}\\new\\far.glsl"\n')
    write("new/far.glsl", "#define SCALE 40.0\n")
    blslc(f"{folder}\\ünï.frag", "-I", f"{folder}\\λ lib\\", "-MD", "-o", f"{drive}\\out.spv")
    assert (tmp_path / "out.spv").read_bytes() == expected
    rule = (tmp_path / "out.spv.d").read_text().replace(drive.replace("\\", "/"), "D")
    assert rule.replace(FOLDER.replace(" ", "\\ "), "F") == (
        "D/out.spv: D/F/ünï.frag D/F/scale.glsl D/F/λ\\ lib/sub/inner.glsl D/new/far.glsl\n")


@pytest.mark.windows
def test_pragmas_and_errors_keep_a_path_with_backslashes(blslc, write):
    write("new/top/a.frag", STRIPES.replace("void", "#pragma bandlimit(off)\nvoid"))
    assert MARK not in blslc("new\\top\\a.frag", "-o", "-").stdout
    write("new/top/a.frag", WITH_INCLUDE)
    write("new/top/scale.glsl", "#pragma bandlimit(off)\n#define SCALE 40.0\n")
    assert MARK not in blslc("new\\top\\a.frag", "-o", "-").stdout
    write("new/top/scale.glsl", "\nnonsense;\n")
    assert "new\\top/scale.glsl:2: error" in blslc("new\\top\\a.frag", status=1).errors


@pytest.mark.windows
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_response_files_have_windows_quoting(blslc, project, expected, write, tmp_path, encoding):
    write("a.rsp", f'"{FOLDER}\\ünï.frag" -I"{FOLDER}\\λ lib\\\\"\r\n-o .\\it\'s'.encode(encoding))
    blslc("@a.rsp")
    assert (tmp_path / "it's").read_bytes() == expected


@pytest.mark.windows
def test_nul_is_an_output_and_case_does_not_hide_the_input(blslc, write, tmp_path):
    source = write("a.glsl", STRIPES)
    blslc("-fshader-stage=frag", "a.glsl", "-o", "NUL")
    assert list(tmp_path.iterdir()) == [source]
    assert "would replace the input" in blslc("-fshader-stage=frag", "a.glsl", "--emit=glsl",
                                              "-o", "A.GLSL", status=1).errors
