"""The release's builtins, and the flags that belong to blslc and not to the library."""
import json
import re
from pathlib import Path

FOLDER = Path(__file__).parent


def caller(number, signature):
    """A function that hands its own parameters to the builtin."""
    result, name, parameters = re.fullmatch(r"(\w+) (\w+)\((.*)\)", signature).groups()
    types = parameters.split(", ") if parameters else []
    declared = ", ".join(f"{kind} p{i}" for i, kind in enumerate(types))
    passed = ", ".join(f"p{i}" for i in range(len(types)))
    keyword = "" if result == "void" else "return"
    return f"{result} call{number}({declared}) {{ {keyword} {name}({passed}); }}\n"


def test_every_builtin_is_in_its_file_with_its_signature(blslc, write):
    sections = re.findall(r"\[(.+)\]\n([^[]*)", (FOLDER / "builtins.txt").read_text())
    assert len(sections) == 12
    # ESSL converts no argument, so only the same types will do.
    paths = [write(f"{name}.frag",
                   f"#version 310 es\nprecision highp float;\n#include <bandlimit/{name}>\n"
                   + "".join(caller(*each) for each in enumerate(signatures.splitlines()))
                   + "void main() {}\n")
             for name, signatures in sections]
    assert not blslc("-c", "-fbandlimit=off", *paths).errors


def test_the_flags_about_files(blslc, write, tmp_path):
    write("a.frag", (FOLDER / "stripes.frag").read_text())
    write("pragma.glsl", "")
    write("limits", "MaxLights 4")
    done = blslc("@" + write("flags", "a.frag -flimit-file limits").name, "-flimit=MaxLights 5",
                 "-o", "a.inc", "-mfmt=c", "-MD", "-MF", "rule", "-MT", "goal",
                 "-fbandlimit-report=report", "-fbandlimit-sites=sites", "--reflect=reflection",
                 "--diagnostics=json")
    assert json.loads(done.errors) == {"version": 1, "source": "a.frag", "ok": True,
                                       "diagnostics": []}
    assert (tmp_path / "a.inc").read_text().startswith("{0x07230203,")
    assert (tmp_path / "rule").read_text() == "goal: a.frag pragma.glsl\n"
    assert "a.frag:7: " in (tmp_path / "report").read_text()
    assert json.loads((tmp_path / "sites").read_text())["sites"]
    assert list(json.loads((tmp_path / "reflection").read_text()))[:6] == [
        "version", "stage", "inputs", "outputs", "uniforms", "resources"]
