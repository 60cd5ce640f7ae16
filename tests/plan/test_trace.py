"""-fbandlimit-trace shows the planner's work, and changes none of it."""
import re

import pytest

STRIPES = "fragColor = vec4(vec3(step(0.25, fract(20.0 * uv.x))), 1.0);"


def test_it_has_the_graph_the_facts_and_each_candidate(blslc, shader):
    trace = blslc(shader(STRIPES), "-fbandlimit-trace").errors
    product = re.search(r"^  (%\d+) = \* (%\d+ 20|20 %\d+) \| line 7 ", trace, re.M)[1]
    assert re.search(rf"= fract {product} \| line 7 \[0, 1\] varies .*cause: sawtooth\n", trace)
    assert re.search(r"^trial: %\d+ .*measured error [\d.]+", trace, re.M)
    weighed = re.findall(r"^  error ([\d.]+), price ([\d.]+) ", trace, re.M)
    assert len(weighed) == trace.count("\ncandidate:") > 0
    assert float(weighed[0][0]) < 1 < float(weighed[0][1])
    assert re.search(r"^chosen:\n  %\d+ ", trace, re.M)


def test_it_goes_where_the_report_does(blslc, shader, tmp_path):
    report = blslc(shader(STRIPES), "-fbandlimit-report").errors
    assert not blslc(shader(STRIPES), "-fbandlimit-report=r.txt", "-fbandlimit-trace").errors
    traced = (tmp_path / "r.txt").read_text()
    assert traced.startswith("graph:\n") and traced.endswith(report) and "graph:" not in report


@pytest.mark.parametrize("emit", ["spv", "glsl"])
def test_it_changes_no_byte(blslc, root, emit):
    bench = root / "samples/bench"
    for path in sorted((bench / "everyday").glob("*.frag")):
        words = ["-O", f"-I{bench}", f"--emit={emit}", path, "-o", "-"]
        assert blslc(*words, "-fbandlimit-trace").stdout == blslc(*words).stdout, path
