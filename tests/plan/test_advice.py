"""The report says why it left something alone, and each flag that it advises changes the shader."""
import re

import pytest

STRIPES = "fragColor = vec4(vec3(step(0.5, fract(20.0 * uv.x))), 1.0);"
DISC = "step(length(uv - 0.5), 0.3)"
PRAGMA = "#pragma bandlimit(sample)"


def advised(report):
    return re.findall(r"-fbandlimit[-a-z]*=\w+", report)


@pytest.fixture
def follow_advice(blslc, write, root):
    """Applies each flag and pragma that a shader's report names, and returns the report."""
    def follow(path, *flags):
        words = ["-O", "--target-env=vulkan1.1", f"-I{root}/samples/bench", f"-I{path.parent}",
                 "-o", "-", *flags]
        done = blslc(*words, path, "-fbandlimit-report")
        for flag in advised(done.errors):
            assert blslc(*words, path, flag).stdout != done.stdout, (path, flag)
        if PRAGMA in done.errors:
            asked = re.sub(r"\bvoid main(Image)?\(", rf"\n{PRAGMA}\n\g<0>", path.read_text())
            assert blslc(*words, write("asked.frag", asked)).stdout != done.stdout, path
        assert not re.search(r"left alone$|exactly", done.errors, re.M), done.errors
        return done.errors
    return follow


@pytest.mark.parametrize("folder", ["samples/bench", "tests/cases"])
def test_all_advice_changes_its_shader(follow_advice, root, folder):
    reports = [follow_advice(path) for path in sorted((root / folder).rglob("*.frag"))]
    assert any(advised(report) for report in reports)


@pytest.mark.parametrize("body, flags, why, advice", [
    (STRIPES, [], "edge: filtered", []),
    ("fragColor = vec4(uv, 0.0, 1.0);", [], "unchanged: it has no edge", []),
    (STRIPES, ["-fbandlimit-max-cost=1"], "unchanged: filtering it would pass the limit on cost",
     ["-fbandlimit=sample"]),
    ("if (length(uv) > 0.5) discard; fragColor = vec4(1.0);", [], "only its discard could alias",
     ["-fbandlimit-discard=alpha"]),
    ("if (length(uv) > 0.5) discard; fragColor = vec4(1.0); gl_FragDepth = uv.x;", [],
     "discard: left alone, as ", []),
    (f"fragColor = mix(vec4(0.0, 1.0, 0.0, 0.2), vec4(1.0, 0.0, 0.5, 0.9), {DISC});", [],
     "edge in alpha: left alone, as ",
     [f"-fbandlimit-alpha={way}" for way in ("straight", "premultiplied", "opaque")]
     + ["-fbandlimit=sample"])])
def test_it_advises_what_works_and_no_more(follow_advice, shader, body, flags, why, advice):
    report = follow_advice(shader(body), *flags)
    assert why in report and advised(report) == advice
