"""Files as editors really save them, and files that are too big or damaged."""
import os
import struct

import pytest
from shaders import HEAD, MARK, STRIPES, WITH_INCLUDE

SPELLINGS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16 big, no mark": lambda text: text.encode("utf-16-be"),
    "utf32": lambda text: text.encode("utf-32"),
    "latin1": lambda text: text.encode("latin-1"),
    "no final newline": lambda text: text.rstrip().encode(),
    "ünï cödé": str.encode,
}
if os.environ.get("BANDLIMIT_SYSTEM") != "Windows":
    SPELLINGS['quote"\nand line'] = str.encode


@pytest.mark.parametrize("source", [
    WITH_INCLUDE,
    '#include "scale.glsl"\nvarying vec2 uv;\n'
    "void main() { gl_FragColor = vec4(step(0.5, fract(uv.x * SCALE))); }\n",
], ids=["vulkan", "legacy"])
def test_every_spelling_gives_the_same_code(blslc, write, tmp_path, source):
    paths = []
    for number, (name, spell) in enumerate(SPELLINGS.items()):
        paths.append(write(f"{name}/{number}.frag", spell(source + "// café\n")))
        write(f"{name}/scale.glsl", spell("/* größe */\n#define SCALE 40.0\n"))
    blslc("-c", *paths)
    modules = [path.read_bytes() for path in tmp_path.glob("*.spv")]
    assert len(modules) == len(SPELLINGS) and len(set(modules)) == 1 and MARK in modules[0]


def test_pragmas_apply_in_files_with_accented_names(blslc, write, tmp_path):
    source = STRIPES.replace("void", "#pragma bandlimit(off)\nvoid")
    paths = [write("x" * padding + "é.frag", source) for padding in range(4)]
    assert not blslc("-c", *paths).errors
    assert [MARK in path.read_bytes() for path in tmp_path.glob("*.spv")] == [False] * 4


def body(code):
    return HEAD + "void main() { float x = uv.x; %s; colour = vec4(x); }\n" % code


def doubling(line, count):
    return "".join(line.format(n + 1, n) for n in range(count))


CALLS = HEAD + "float f0(float x) { return fract(x * 9.0); }\n" + doubling(
    "float f{0}(float x) {{ return f{1}(x) + f{1}(x + 1.0); }}\n", 40
) + "void main() { colour = vec4(f40(uv.x)); }\n"

PAST_A_LIMIT = {
    "16 MiB": STRIPES + " " * (16 << 20),
    "256 nested brackets": body("x = " + "(" * 300 + "x" + ")" * 300),
    "2000 operators": body("x = x" + " + x" * 100000),
    "1000 arms": body("if (x < 0.0) x++;" + " else if (x > 1.0) x--;" * 1100),
    "4000000 tokens": "#version 450\n#define M0 1.0\n" + doubling("#define M{0} M{1}+M{1}\n", 60),
    "256 nested macros": "#version 450\n#if " + "(" * 100000 + "\n#endif\n",
    "include depth limit of 100": '#version 450\n#include "self.glsl"\n',
    "20000 includes": '#version 450\n#include "twice40.glsl"\n',
    "1000000 instructions": CALLS,
    "64 KiB": "uniform vec4 many[5000];\nvoid main() { gl_FragColor = many[7]; }\n",
}


def test_each_limit_is_named(blslc, write):
    write("self.glsl", '#include "self.glsl"\n')
    write("twice0.glsl", "\n")
    for n in range(40):
        write(f"twice{n + 1}.glsl", f'#include "twice{n}.glsl"\n' * 2)
    paths = [write(f"{n}.frag", source) for n, source in enumerate(PAST_A_LIMIT.values())]
    errors = blslc("-c", "-O", *paths, status=1).errors
    for limit in PAST_A_LIMIT:
        assert limit in errors


def test_large_but_real_shapes_are_within_the_limits(blslc, write):
    table = "const float t[] = float[](%s); x = t[int(x)]" % ", ".join(["-1.0"] * 20000)
    blslc("-c", "-fbandlimit=off", write("table.frag", body(table)),
          write("sum.frag", body("x = x" + " + x" * 1900)),
          write("nest.frag", body("x = " + "(" * 200 + "x" + ")" * 200)))


def test_a_shader_too_large_to_filter_is_passed_through(blslc, run, write):
    write("a.frag", CALLS)
    done = blslc("a.frag", "-o", "-", "-Werror", "-fbandlimit-report")
    assert "left alone: inlining would pass the limit of 100000" in done.errors
    assert done.stdout == run("glslc", "a.frag", "-o", "-").stdout
    asked = blslc("a.frag", "-fbandlimit=sample", "-Werror", status=1)
    assert "error: left unfiltered: inlining would pass the limit of 100000" in asked.errors


def test_damaged_spirv_is_an_error(blslc, run, write, tmp_path):
    module = run("glslc", write("a.frag", STRIPES), "-o", "-").stdout
    damaged = [module[:size] for size in range(0, len(module), 7)]
    damaged += [module[:at] + b"\xff" * 4 + module[at + 4:] for at in (0, 4, 12, 20, 24)]
    paths = [write(f"in/{n}.spv", data) for n, data in enumerate(damaged)]
    errors = blslc("-c", *paths, status=1).errors
    assert errors.endswith(f"{len(paths)} errors generated.\n")
    assert not list(tmp_path.glob("*.spv"))


def test_spirv_in_the_other_byte_order(blslc, run, write):
    module = run("glslc", write("a.frag", STRIPES), "-o", "-").stdout
    count = len(module) // 4
    swapped = struct.pack(f">{count}I", *struct.unpack(f"<{count}I", module))
    filtered = blslc("-", "-o", "-", input=swapped).stdout
    assert MARK in filtered and filtered == blslc("-", "-o", "-", input=module).stdout
