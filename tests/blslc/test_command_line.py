"""The command line, with stock glslc as the reference."""
import json
import os
import re
import resource
import shutil

import pytest
from shaders import BROKEN, FLAT, STRIPES, WITH_INCLUDE


def outputs(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def both(run, binaries, tmp_path):
    """Runs glslc and blslc alike, and returns what each printed and wrote."""
    def run_both(*words, own=(), **options):
        results = []
        for program in ("glslc",), (binaries / "blslc", *own):
            folder = tmp_path / "out"
            folder.mkdir()
            done = run(*program, *words, cwd=folder, status=None, **options)
            errors = done.errors.replace("blslc:", "glslc:")
            results.append((done.returncode, done.stdout, errors, outputs(folder)))
            shutil.rmtree(folder)
        return results
    return run_both


@pytest.mark.parametrize("flags", ["", "-O", "-g", "-O -g", "-Os --target-env=vulkan1.3", "-S"])
def test_off_is_glslc_on_every_sample(both, root, flags):
    samples = [path for folder in ("paper", "everyday")
               for path in sorted((root / "samples/bench" / folder).glob("*.frag"))]
    stock, ours = both("-c", *flags.split(), *samples, own=["-fbandlimit=off"])
    assert len(stock[3]) == len(samples) >= 19
    assert ours == stock


@pytest.mark.parametrize("words", [
    "../flat.frag -O",
    "../stage.vert -g",
    "-c ../stage.vert ../broken.frag ../flat.frag",
    "../flat.frag -mfmt=c -o -",
    "-E ../outer.frag",
    "-M ../outer.frag -MT goal",
    "-MD -c -fshader-stage=vert ../stage.glsl",
    "../stage.glsl",
    "-fentry-point=go -fshader-stage=vert ../stage.hlsl",
    "../stage.vert ../flat.frag",
    "../stage.vert --target-env=metal",
    "../stage.vert -flimit=MaxWishes",
    "../stage.vert -fubo-binding-base vert x",
    "--show-limits",
    "../absent.frag",
    "-zzz",
])
def test_behaves_as_glslc(both, write, words):
    write("flat.frag", FLAT)
    write("broken.frag", BROKEN)
    write("outer.frag", WITH_INCLUDE)
    write("scale.glsl", "#define SCALE 4.0\n")
    for name in "stage.vert", "stage.glsl":
        write(name, "#version 450\nvoid main() { gl_Position = vec4(fract(1.5)); }\n")
    write("stage.hlsl", "float4 go(float4 p : POSITION) : SV_Position { return frac(p); }\n")
    stock, ours = both(*words.split())
    assert ours == stock


@pytest.mark.parametrize("words, cause", [
    ("broken.frag", "broken.frag:4: error: 'missing'"),
    ("absent.frag", "'absent.frag': No such file"),
    ("good.frag --frobnicate", "'--frobnicate'"),
    ("good.frag -fbandlimit-qualty=best", "did you mean '-fbandlimit-quality=best'?"),
    ("good.frag --target-evn=vulkan1.1", "did you mean '--target-env=vulkan1.1'?"),
    ("good.frag --wacth", "did you mean '--watch'?"),
    ("good.frag -fbandlimit-sigma", "follows an equals sign"),
    ("good.frag -fbandlimit=blur", "auto, off, gaussian, dorn, box, tent, sample"),
    ("good.frag -fbandlimit-pattern=grid", "quad, regular, rotated"),
    ("good.frag -fbandlimit-filter=", "gaussian, box, tent, bspline"),
    ("good.frag -fbandlimit-sigma=-1", "numbers from 0 to"),
    ("good.frag -fbandlimit-sigma=0,5", "numbers from 0 to"),
    ("good.frag -fbandlimit-samples=0", "from 1 to 256"),
    ("good.frag -fbandlimit-time=t:1/0", "UNIFORM:SHUTTER"),
    ("good.frag -fbandlimit-plan=absent.json", "absent.json: error: cannot read the plan"),
    ("good.frag --emit=msl --emit-version=330", "valid values are 1.2, 2.0"),
    ("good.frag --emit=msl -S", "-S applies to SPIR-V"),
    ("good.frag @absent.rsp", "'absent.rsp'"),
])
def test_an_error_names_its_cause_and_spares_the_output(blslc, write, words, cause):
    write("broken.frag", BROKEN)
    write("good.frag", STRIPES)
    output = write("out.spv", "as it was")
    assert cause in blslc(*words.split(), "-o", output, status=1).errors
    assert output.read_text() == "as it was"


@pytest.mark.posix
def test_a_failed_write_leaves_the_old_output_and_no_draft(blslc, write, tmp_path):
    write("a.frag", STRIPES)
    write("a.spv", "as it was")
    before = outputs(tmp_path)
    done = blslc("a.frag", status=1,
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert "error writing to output file: 'a.spv'" in done.errors
    assert outputs(tmp_path) == before
    assert "No space left" in blslc("a.frag", "-o", "/dev/full", status=1).errors


@pytest.mark.posix
def test_an_output_is_replaced_in_one_step_behind_its_link(blslc, write, tmp_path):
    write("a.frag", FLAT)
    real = write("real/a.spv", "old")
    (tmp_path / "a.spv").symlink_to(real)
    with real.open() as reader:
        blslc("a.frag")
        assert reader.read() == "old"
    assert (tmp_path / "a.spv").is_symlink() and real.read_bytes()[:4] == b"\3\2\x23\7"


def test_the_input_is_never_overwritten(blslc, write):
    source = write("a.glsl", STRIPES)
    done = blslc("-c", "-fshader-stage=frag", "a.glsl", "--emit=glsl", status=1)
    assert "would replace the input" in done.errors
    assert source.read_text() == STRIPES


@pytest.mark.parametrize("flags", ["--target-env=vulkan1.4", "-O -fpreserve-bindings",
                                   "-O -fmax-id-bound=5000", "-fmax-id-bound=x"])
def test_newer_flags_behave_as_glslcs(both, run, write, flags):
    write("a.frag", FLAT + "layout(binding = 1) uniform sampler2D unused;\n")
    newer = flags.split()[-1].replace("=x", "=5000")
    if run("glslc", "a.frag", newer, status=None).returncode:
        pytest.skip("this glslc lacks the flag")
    stock, ours = both("../a.frag", *flags.split())
    assert ours == stock


def test_every_flag_in_glslcs_help_is_in_ours(blslc, run):
    stock = run("glslc", "--help").stdout.decode()
    flags = set(re.findall(r"^  (-[DO]|--?[A-Za-z][\w-]*)", stock, re.M))
    ours = blslc("--help").stdout.decode()
    assert len(flags) > 30 and not [flag for flag in flags if flag not in ours]


def test_vulkan_1_4_is_a_target_on_any_toolchain(blslc, write):
    module = blslc(write("a.frag", STRIPES), "--target-env=vulkan1.4", "-o", "-").stdout
    assert module[4:8] == b"\0\6\1\0"


def test_a_name_for_text_still_gets_spirv_and_a_note(blslc, write, tmp_path):
    write("a.frag", FLAT)
    assert "note: 'a.metal' gets SPIR-V" in blslc("a.frag", "-o", "a.metal", "-Werror").errors
    assert (tmp_path / "a.metal").read_bytes() == blslc("a.frag", "-o", "-").stdout
    assert "--emit=hlsl" in blslc("a.frag", "-o", "a.hlsl").errors
    assert not blslc("a.frag", "--emit=spv", "-o", "a.hlsl").errors
    assert not blslc("a.frag", "--emit=metal", "-c").errors
    assert (tmp_path / "a.frag.metal").read_bytes() == blslc("a.frag", "--emit=msl", "-o-").stdout


@pytest.mark.posix
def test_response_files_quote_and_nest(blslc, write, tmp_path):
    write("my shader.frag", WITH_INCLUDE)
    write("scale.glsl", "")
    write("inner.rsp", "'-DSCALE=(1.0 + 2.0)'\r\n".encode("utf-16"))
    write("outer.rsp", '"my shader.frag" @inner.rsp\n-o my\\ output')
    write("loop.rsp", "@loop.rsp")
    blslc("@outer.rsp")
    assert (tmp_path / "my output").exists()
    assert "16 deep" in blslc("@loop.rsp", status=1).errors


def test_ninja_reads_the_depfile_back(blslc, run, write, binaries):
    write("a.frag", WITH_INCLUDE)
    write("odd $#dir/scale.glsl", "#define SCALE 4.0\n")
    write("build.ninja", f"""rule shader
  command = '{binaries}/blslc' $in '-Iodd $$#dir' -MD -o $out
  depfile = out put.d
  deps = gcc
build out$ put: shader a.frag
""")
    run("ninja")
    assert b"    odd $#dir/scale.glsl\n" in run("ninja", "-t", "deps").stdout


def test_diagnostics_as_json(blslc, write):
    name = "é x.frag" if os.environ.get("BANDLIMIT_SYSTEM") == "Windows" else 'é "x".frag'
    write(name, BROKEN)
    write("good.frag", FLAT)
    done = blslc("--diagnostics=json", "-c", name, "good.frag", "absent.frag", status=1)
    bad, good, absent = map(json.loads, done.errors.splitlines())
    assert (bad["version"], bad["source"], bad["ok"]) == (1, name, False)
    assert bad["diagnostics"][0] == {"severity": "error", "file": name, "line": 4,
                                     "message": "'missing' : undeclared identifier"}
    assert good["ok"] and not good["diagnostics"]
    assert "absent.frag" in absent["diagnostics"][0]["message"]


def test_output_does_not_depend_on_folder_or_locale(blslc, write):
    results = []
    for folder, locale in ("a", "C"), ("much/deeper dir", "de_DE.UTF-8"):
        source = write(f"{folder}/s.frag", WITH_INCLUDE)
        write(f"{folder}/scale.glsl", "const float SCALE = 40.5;\n")
        results.append([blslc(source, emit, "-fbandlimit-sigma=0.6", "-o", "-",
                              env={**os.environ, "LC_ALL": locale}).stdout
                        for emit in ("--emit=spv", "--emit=glsl")])
    assert results[0] == results[1]
