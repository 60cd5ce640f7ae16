"""Several files in one command are compiled at once, and give what they would one by one."""

WAVES = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 o;
void main() {{ float s = 0.0; for (int i = 1; i < {turns}; i++) s += fract(uv.x * i); o = {o}; }}
"""


def test_outputs_and_messages_keep_the_order_of_the_inputs(blslc, write, tmp_path):
    # The first is the slowest.
    names = [f"{n}.frag" for n in range(8)]
    for n, name in enumerate(names):
        write(name, WAVES.format(turns=3 if n else 24, o=f"vec4({'lost' if n % 2 else 's'})"))
    done = blslc("-O", "-c", *names[:4], "absent.frag", *names[4:], "-fbandlimit-summary", status=1)
    said = [line for line in done.stderr.decode().splitlines() if ".frag" in line]
    order = ["absent.frag" if "absent" in line else line.split(":")[0] for line in said]
    assert list(dict.fromkeys(order)) == [*names[:4], "absent.frag", *names[4:]]
    assert sorted(path.name for path in tmp_path.glob("*.spv")) == [f"{n}.spv" for n in names[::2]]
    assert (tmp_path / "0.frag.spv").read_bytes() == blslc("-O", "0.frag", "-o", "-").stdout


def test_an_output_can_be_a_later_input(blslc, write, tmp_path):
    write("a.frag", WAVES.format(turns=3, o="vec4(s)"))
    blslc("-c", "--emit=glsl", "a.frag", "-o", "alone.glsl")
    done = blslc("-c", "--emit=glsl", "-fshader-stage=frag", "a.frag", "a.frag.glsl", status=1)
    assert "would replace the input 'a.frag.glsl'" in done.errors
    assert (tmp_path / "a.frag.glsl").read_bytes() == (tmp_path / "alone.glsl").read_bytes()
