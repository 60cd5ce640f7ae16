"""-fbandlimit-config, and what --diagnostics=json says of a filtered shader."""
import json
import re

import pytest
from shaders import FLAT, MARK, STRIPES

CONFIG = "-fbandlimit-config=project/bandlimit.json"
DECISIONS = """// The team's.
{
  "version": 1,
  "only_approved": %s, /* "// not a comment" */
  "flags": {
    "**/soft/*.frag": ["-fbandlimit-sigma=2", "-fbandlimit-nearest=a",],
    "ui/**": ["-fbandlimit=off"],
    "ui/keep?.frag": ["-fbandlimit=auto"],
  },
  "shaders": {
    "yes.frag": {"decision": "approved", "costs": {"": [3, 3.5]}},
    "soft/é.frag": {"decision": "approved"},
    "ui/keepé.frag": {"decision": "approved"},
    "ui/deep/yes.frag": {"decision": "approved"},
    "../outside.frag": {"decision": "approved"},
    "no.frag": {"decision": "refused"},
  },
}
"""


@pytest.mark.parametrize("only_approved", ["true", "false"])
def test_each_shader_gets_its_decision_and_its_flags(blslc, run, write, only_approved):
    write("project/bandlimit.json", DECISIONS % only_approved)
    write("a.frag", STRIPES)
    plain = run("glslc", "a.frag", "-o", "-").stdout
    usual = blslc("a.frag", "-o", "-").stdout
    soft = blslc("a.frag", "-fbandlimit-sigma=2", "-o", "-").stdout
    expected = {"yes": usual, "soft/é": soft, "ui/keepé": usual, "ui/deep/yes": plain,
                "../outside": usual, "no": plain,
                "new": plain if only_approved == "true" else usual}
    assert len({plain, usual, soft}) == 3
    for name, code in expected.items():
        write(f"project/{name}.frag", STRIPES)
        assert blslc(CONFIG, f"project/{name}.frag", "-o", "-").stdout == code, name
    assert blslc(CONFIG, "project/ui/keepé.frag", "-fbandlimit=off", "-o", "-").stdout == plain
    report = blslc(CONFIG, "project/no.frag", "-fbandlimit-report").errors
    assert "left alone: the config file refuses it" in report


def test_names_are_the_same_from_any_folder_and_in_any_encoding(blslc, write):
    shader = write("project/yes.frag", STRIPES)
    folder = write("project/build/x", "").parent
    for encoding, config, path in (("utf-8-sig", "../bandlimit.json", shader),
                                   ("utf-16", shader.with_name("bandlimit.json"), ".././yes.frag")):
        write("project/bandlimit.json", (DECISIONS % "true").replace("\n", "\r\n").encode(encoding))
        assert MARK in blslc(f"-fbandlimit-config={config}", path, "-o", "-", cwd=folder).stdout


@pytest.mark.parametrize("old, new, line, message", [
    ('"version": 1', '"colour": 1,\n"version": 2', 4, "has version 2"),
    ('"version": 1,', "", 2, 'needs "version": 1'),
    ("only_approved", "only_aproved", 4, 'did you mean "only_approved"'),
    ("sigma=2", "sigma=two", 6, "invalid value 'two'"),
    ('"-fbandlimit=off"', '\n"-DA=1"', 8, "'-DA=1' cannot stand here"),
    ('"ui/**"', '"./ui/**"', 7, "must be a path from this file's folder"),
    ("[3, 3.5]", "3", 11, "a cost must be"),
    ('"refused"', '"maybe"', 16, 'needs a "decision"'),
    ('"no.frag"', '"yes.frag"', 16, "duplicate"),
    ('"no.frag":', '"no.frag"', 16, "':' expected"),
])
def test_an_error_names_its_line(blslc, write, tmp_path, old, new, line, message):
    write("project/bandlimit.json", (DECISIONS % "true").replace(old, new))
    errors = blslc(CONFIG, write("a.frag", STRIPES), status=1).errors
    assert errors.startswith(f"project/bandlimit.json:{line}: error: ") and message in errors
    assert not (tmp_path / "a.spv").exists()


def test_the_file_and_its_plans_are_dependencies_and_plans_take_comments(blslc, write, root,
                                                                         tmp_path):
    shader = write("project/a.frag", (root / "tests/tuning/version1_wide.frag").read_text())
    assert "cannot read the config file" in blslc(CONFIG, shader, status=1).errors
    plan = root / "tests/tuning/version1_wide.plan.json"
    write("project/a.plan.json", "// Tuned.\n" + re.sub(r"\}\s*$", ",}", plan.read_text()))
    write("project/bandlimit.json",
          '{"version": 1, "flags": {"a.frag": ["-fbandlimit-plan=a.plan.json"]}}')
    blslc(CONFIG, "project/a.frag", "-MD", "-o", "a.spv")
    assert (tmp_path / "a.spv.d").read_text().split()[2:] == ["project/bandlimit.json",
                                                              "project/a.plan.json"]
    planned = blslc(shader, f"-fbandlimit-plan={plan}", "-o", "-").stdout
    assert (tmp_path / "a.spv").read_bytes() == planned


def test_json_says_what_was_filtered(blslc, write, tmp_path):
    write("a.frag", STRIPES)
    write("b.frag", FLAT)
    as_json = "--diagnostics=json", "-fbandlimit-summary"
    lines = blslc(*as_json, "-c", "a.frag", "b.frag").errors.splitlines()
    a, b = map(json.loads, lines)
    done = blslc("a.frag", "-fbandlimit-summary", "-o", "-")
    cost = a["filtered"]["cost"]
    assert a["filtered"]["what"] == ["edge"] and b["filtered"] is None
    assert cost[0] == cost[1] and f"filtered edge; costs {cost[0]:.2f}x" in done.errors
    assert (tmp_path / "a.frag.spv").read_bytes() == done.stdout
    done = blslc(*as_json, "-fbandlimit-report=report.txt", "a.frag")
    report = json.loads(done.errors)["report"]
    assert dict(file="a.frag", line=4, text="edge: filtered by its screen derivative") in report
    assert report[-1]["file"] is None and report[-1]["text"].startswith("estimated cost")
