"""Runs every function of the library on a Vulkan device and compares it with quadrature."""
import functools
import re
from dataclasses import dataclass
from typing import Callable, Optional

import numpy as np
import pytest

import quadrature
from device import BUILTINS, compile_glsl, evaluate

XS = [-1e6, -7.3, -2.0, -1.0, -0.5, -0.26, -1e-3, 0.0, 0.02, 0.13, 0.37, 0.5, 0.71, 0.97, 1.0,
      1.08, 1.5, 2.5, 4.9, 31.4, 1e6, 1e6 + 0.3125]
SIGMAS = [0, 1e-6, 1e-3, 0.02, 0.08, 0.139, 0.141, 0.21, 0.3, 0.55, 0.85, 1.7, 5, 40, 1e6, 1e15]
GRID = np.array([(x, s * s) for x in XS for s in SIGMAS], np.float32).astype(float)
KERNELS = {"gaussian": "", "box": "_box", "tent": "_tent"}
SIGMOID_KNOTS = [s * 2.0 ** k for s in (-1, 1) for k in range(-1, 52)]


def fract(x):
    return x - np.floor(x)


def smoothstep(low, high, x):
    t = np.clip((x - low) / (high - low), 0, 1)
    return t * t * (3 - 2 * t)


@dataclass(frozen=True)
class Case:
    """One function. Errors are relative to max(1, |mean|) and to the variance."""
    family: str
    name: str
    function: Callable
    arguments: str = "x"
    knots: tuple = (0,)
    period: Optional[float] = None
    box_only: bool = False
    clearance: Optional[Callable] = None  # the distance to the nearest undefined point
    mean_error: float = 2e-5
    variance_error: float = 2e-3
    variance_floor: float = 1e-6  # an error always allowed, as a share of min(1, sigma^2)
    steepest: float = 0  # the largest sigma at which quadrature covers the function's growth

    def kernels(self):
        return ["box"] if self.box_only or self.clearance else list(KERNELS)

    def moment_form(self, kernel):
        suffix = KERNELS[kernel] if len(self.kernels()) > 1 else ""
        return f"bl_{self.name}{suffix}_moments({self.arguments})"

    def by_hand(self):
        return f"bl_{self.name}({self.arguments.replace('x', 'x.x')}, sqrt(x.y))"


def positive(x):
    return x if x > 0 else -1


def tiling(name, function, arguments="x", knots=(0,), period=1, **errors):
    errors = {"mean_error": 4e-4, "variance_error": 1e-2, "variance_floor": 1e-2, **errors}
    return Case("tiling", name, function, arguments, knots, period, **errors)


def power(p):
    return Case("powers", "pow", lambda x: x ** p, f"x, {p}", clearance=positive, mean_error=1e-4,
                variance_error=1e-2)


CASES = [
    Case("arithmetic", "square", np.square),
    Case("arithmetic", "cube", lambda x: x ** 3),
    Case("arithmetic", "pow4", lambda x: x ** 4),
    Case("edges", "sign", np.sign, variance_floor=1e-4),
    Case("edges", "abs", np.abs),
    Case("edges", "saturate", lambda x: np.clip(x, 0, 1), knots=(0, 1), mean_error=1e-4,
         variance_error=1.2e-2, variance_floor=1e-4),
    Case("edges", "clamp", lambda x: np.clip(x, -0.5, 2), "x, -0.5, 2.0", (-0.5, 2),
         mean_error=1e-4, variance_error=1.2e-2, variance_floor=1e-4),
    Case("edges", "smoothstep", lambda x: smoothstep(0, 1, x), "0.0, 1.0, x", (0, 1),
         mean_error=1e-3, variance_error=6e-2, variance_floor=2e-3),
    Case("edges", "smoothstep", lambda x: smoothstep(0.6, 0.4, x), "0.6, 0.4, x", (0.4, 0.6),
         mean_error=1e-3, variance_error=6e-2, variance_floor=2e-3 / 0.2 ** 2),
    tiling("fract", fract),
    tiling("floor", np.floor),
    tiling("ceil", np.ceil),
    tiling("round", np.round, knots=(0.5,)),
    tiling("trunc", np.trunc, variance_error=2e-2),
    tiling("mod", lambda x: x % 4, "x, 4.0", period=4),
    tiling("pulse", lambda x: 1.0 * (fract(x) < 0.25), "x, 0.25", (0, 0.25)),
    Case("powers", "reciprocal", lambda x: 1 / x, clearance=lambda x: abs(x) or -1),
    Case("powers", "sqrt", np.sqrt, clearance=lambda x: x),
    Case("powers", "inversesqrt", lambda x: x ** -0.5, clearance=positive),
    Case("powers", "log", np.log, clearance=positive),
    Case("powers", "log2", np.log2, clearance=positive),
    power(0.4545), power(2.2), power(-1.0), power(-0.5), power(25.0),
    Case("exponential", "exp", np.exp, steepest=2),
    Case("exponential", "exp2", np.exp2, steepest=2),
    Case("exponential", "sinh", np.sinh, steepest=2),
    Case("exponential", "cosh", np.cosh, steepest=2, variance_floor=1e-4),
    Case("exponential", "tanh", np.tanh, knots=SIGMOID_KNOTS, box_only=True, variance_floor=1e-4),
    Case("trigonometry", "sin", np.sin, knots=(0, 2, 4), period=2 * np.pi, variance_floor=1e-4),
    Case("trigonometry", "cos", np.cos, knots=(0, 2, 4), period=2 * np.pi, variance_floor=1e-4),
    Case("trigonometry", "tan", np.tan, clearance=lambda x: abs(np.cos(x))),
    Case("trigonometry", "asin", np.arcsin, clearance=lambda x: 1 - abs(x), mean_error=2e-3,
         variance_error=3e-2, variance_floor=5e-2),
    Case("trigonometry", "acos", np.arccos, clearance=lambda x: 1 - abs(x), mean_error=2e-3,
         variance_error=3e-2, variance_floor=5e-2),
    Case("trigonometry", "atan", np.arctan, knots=SIGMOID_KNOTS, box_only=True, mean_error=1e-4,
         variance_error=0.1, variance_floor=1e-3),
]
STEP = Case("edges", "step", lambda x: 1.0 * (x >= 0), variance_floor=1e-4)


@functools.lru_cache(maxsize=None)
def family_results(family):
    """One shader a family, which also shows that each file stands alone."""
    cases = [c for c in CASES if c.family == family]
    expressions = [c.moment_form(k) for c in cases + [STEP] * (family == "edges")
                   for k in c.kernels()]
    return evaluate(family, expressions + [c.by_hand() for c in cases], GRID)


def expected_moments(case, kernel, x, sigma):
    """None where float32 cannot hold the answer, or quadrature cannot reach it."""
    if case.clearance:
        sigma = min(sigma, case.clearance(x) / 2)
    if case.steepest and sigma > case.steepest:
        return None
    if case.name == "trunc" and sigma > 1e3:  # too many steps to count: take their midline
        return quadrature.moments(lambda t: t - np.sign(t) / 2, x, sigma, kernel, [0])
    with np.errstate(all="ignore"):
        mean, variance = quadrature.moments(case.function, x, sigma, kernel, case.knots,
                                            case.period)
    return (mean, variance) if abs(mean) < 1e35 and variance < 1e35 else None


def misses(case, kernel):
    results = family_results(case.family)[case.moment_form(kernel)]
    for (x, v), (mean, variance) in zip(GRID, results):
        if case.clearance and case.clearance(x) < 0:
            continue
        expected = expected_moments(case, kernel, x, np.sqrt(v))
        if expected is None:
            good = np.isfinite(variance) and (np.isfinite(mean) or case.name == "pow")
        else:
            scale = max(1, abs(expected[0]) if case.family != "tiling" else case.period)
            rounding = 1e-7 * (abs(expected[0]) + np.sqrt(expected[1]))
            slack = case.variance_floor * min(1, v) + rounding ** 2 * 1e-6
            good = (abs(mean - expected[0]) <= case.mean_error * scale + rounding and
                    abs(variance - expected[1]) <= case.variance_error * expected[1] + slack)
        if not (good and variance >= 0):
            yield f"x={x:g} sigma={np.sqrt(v):g}: {mean:g}, {variance:g}; expected {expected}"


@pytest.mark.parametrize("case, kernel", [pytest.param(c, k, id=c.moment_form(k))
                                          for c in CASES + [STEP] for k in c.kernels()])
def test_moments_match_quadrature(case, kernel):
    failures = list(misses(case, kernel))
    assert not failures, "\n".join(failures)


@pytest.mark.parametrize("case", CASES, ids=Case.by_hand)
def test_the_form_for_use_by_hand_is_the_mean(case):
    results = family_results(case.family)
    moments = results[case.moment_form(case.kernels()[0])]
    np.testing.assert_allclose(results[case.by_hand()][:, 0], moments[:, 0], rtol=1e-5, atol=3e-4)


def test_jumps_are_exact_at_sigma_zero():
    plain = {f"bl_{name}(x.x, x.y)": f"{name}(x.x)"
             for name in ("fract", "floor", "ceil", "trunc", "sign", "abs", "sin", "cos")}
    plain.update({"bl_round(x.x, x.y)": "roundEven(x.x)", "bl_identity(x.x, 1.0)": "x.x",
                  "bl_step(0.5, x.x, x.y)": "step(0.5, x.x)",
                  "bl_mod(x.x, -0.7, x.y)": "mod(x.x, -0.7)",
                  "bl_min(x.x, 0.5, x.y)": "min(x.x, 0.5)",
                  "bl_clamp(x.x, -1e9, 1e9, x.y)": "x.x",
                  "bl_clamp(x.x, 0.5, 0.5, x.y)": "0.5",
                  "bl_smoothstep(0.25, 0.25, x.x, x.y)": "step(0.25, x.x)"})
    results = evaluate("bandlimit", [*plain, *plain.values()], [(x, 0) for x in XS + [-1e-9]])
    for filtered, original in plain.items():
        np.testing.assert_array_equal(results[filtered], results[original], err_msg=filtered)


def test_vector_overloads_work_by_component():
    a, s = "vec4(x, y)", "vec4(z, z.yx)"
    pairs = {
        f"bl_fract({a}, {s}).yw": "bl_fract(x.y, z.y), bl_fract(y.y, z.x)",
        f"bl_sin({a}.xyz, z.x).xz": "bl_sin(x.x, z.x), bl_sin(y.x, z.x)",
        f"bl_step({a}.wzy, {a}.xyz, {s}.xyz).xz": "bl_step(y.y, x.x, z.x), bl_step(x.y, y.x, z.y)",
        f"bl_clamp({a}, -{s}, {s}, {s}).xz":
            "bl_clamp(x.x, -z.x, z.x, z.x), bl_clamp(y.x, -z.y, z.y, z.y)",
        "bl_fract_box(x.x, z.x), bl_fract_tent(x.x, z.x)":
            "bl_fract_box_moments(vec2(x.x, z.x * z.x)).x, "
            "bl_fract_tent_moments(vec2(x.x, z.x * z.x)).x",
        "bl_distance(x, y, z), bl_atan2(x.x, x.y, z.x)":
            "bl_distance_moments(vec4(x, 0, 0), vec4(z * z, 0, 0), vec4(y, 0, 0), vec4(0)).x, "
            "bl_atan2_moments(vec2(x.x, z.x * z.x), vec2(x.y, z.x * z.x), 0.0).x",
    }
    inputs = np.random.default_rng(1).uniform(0.05, 1, (32, 6))
    results = evaluate("bandlimit", [*pairs, *pairs.values()], inputs)
    for vector, scalars in pairs.items():
        np.testing.assert_allclose(results[vector], results[scalars], atol=1e-5, err_msg=vector)


# Two operands: means, standard deviations and their correlation.
PAIRS = [(a, sa, b, sb, rho) for a, b in [(0.3, 0.5), (-2, 1), (1, -0.2), (1e6, 1e6)]
         for sa, sb in [(0, 0), (0.4, 0), (0.2, 0.7), (1e6, 2e6)] for rho in (0, 0.6, -1)]
PLANE, PLANE_WEIGHTS = quadrature.normal_grid(2, 200)


def evaluate_pairs(expressions, pairs):
    rows = [(a, sa * sa, b, sb * sb, rho * sa * sb, 0) for a, sa, b, sb, rho in pairs]
    return evaluate("bandlimit", expressions, rows)


def pair_moments(function, a, sa, b, sb, rho):
    second = rho * PLANE[0] + np.sqrt(1 - rho * rho) * PLANE[1]
    return quadrature.weighted_moments(function(a + sa * PLANE[0], b + sb * second), PLANE_WEIGHTS)


def assert_close(actual, expected, share, context):
    """The mean and the standard deviation, both to a share of the standard deviation."""
    slack = share * np.sqrt(expected[1]) + 1e-6 * abs(expected[0]) + 1e-5
    assert abs(actual[0] - expected[0]) <= slack, (context, actual, expected)
    assert abs(np.sqrt(actual[1]) - np.sqrt(expected[1])) <= slack, (context, actual, expected)


def test_correlated_operands():
    functions = {"bl_add_moments(x, y, z.x)": np.add, "bl_sub_moments(x, y, z.x)": np.subtract,
                 "bl_mul_moments(x, y, z.x)": np.multiply, "bl_max_moments(x, y, z.x)": np.maximum,
                 "bl_min_moments(x, y, z.x)": np.minimum}
    results = evaluate_pairs(list(functions), PAIRS)
    for expression, function in functions.items():
        for pair, actual in zip(PAIRS, results[expression]):
            assert_close(actual, pair_moments(function, *pair), 3e-3, (expression, pair))


def test_min_and_max_under_compact_kernels():
    forms = {f"bl_{name}{KERNELS[kernel]}_moments(x, vec2(0.5, 0.0), 0.0)": (function, kernel)
             for name, function in (("min", np.minimum), ("max", np.maximum))
             for kernel in ("box", "tent")}
    results = evaluate("edges", list(forms), GRID)
    for form, (function, kernel) in forms.items():
        for (x, v), actual in zip(GRID, results[form]):
            expected = quadrature.moments(lambda t: function(t, 0.5), x, np.sqrt(v), kernel, [0.5])
            assert_close(actual, expected, 1e-3, (form, x, v))


def test_division_and_angles_away_from_the_origin():
    pairs = [(a, s, b, 1.5 * s, rho) for a, b in [(1, 2), (-3, 2), (0.02, -2), (1e6, 1e6)]
             for s in (0, 0.01, 0.1) for rho in (0, 0.6)]
    functions = {"bl_div_moments(x, y, z.x)": np.divide, "bl_atan2_moments(x, y, z.x)": np.arctan2}
    results = evaluate_pairs(list(functions), pairs + [(1, 1e15, 1, 1e15, 0)])
    for expression, function in functions.items():
        assert np.isfinite(results[expression]).all()
        for pair, actual in zip(pairs, results[expression]):
            assert_close(actual, pair_moments(function, *pair), 0.06, (expression, pair))


def test_blends_and_dot_products():
    row = (0.3, 0.04, -1.0, 0.25, 0.7, 0.09)
    grid, weights = quadrature.normal_grid(3, 30)
    a, b, t = (row[2 * i] + np.sqrt(row[2 * i + 1]) * grid[i] for i in range(3))
    expected = {
        "bl_mix_moments(x, y, z)": (a + t * (b - a), weights),
        "bl_select_moments(0.7, x, y)": (np.r_[a, b], np.r_[0.7 * weights, 0.3 * weights]),
        "bl_dot_moments(vec4(x.x, 2, 0, 0), vec4(x.y, 0, 0, 0), vec4(y.x, z.x, 0, 0), "
        "vec4(y.y, z.y, 0, 0))": (a * b + 2 * t, weights),
        "bl_length_squared_moments(vec4(x.x, y.x, z.x, 0), vec4(x.y, y.y, z.y, 0))":
            (a * a + b * b + t * t, weights),
    }
    results = evaluate("bandlimit", list(expected), [row])
    for form, samples in expected.items():
        assert_close(results[form][0], quadrature.weighted_moments(*samples), 1e-3, form)


def test_select_ignores_a_side_that_is_never_taken():
    form = "bl_select_moments(z.x, x, y)"
    rows = [(2, 3, np.nan, np.nan, 1, 0), (np.inf, np.nan, 2, 3, 0, 0)]
    np.testing.assert_array_equal(evaluate("arithmetic", [form], rows)[form], [(2, 3), (2, 3)])


def test_length_and_normalize():
    operands = "vec4(x.x, y.x, 0, 0), vec4(x.y, y.y, 0, 0)"
    length = f"bl_length_moments({operands})"
    direction = f"transpose(bl_normalize_moments({operands}))[0]"
    pairs = [(a, s, b, k * s, 0) for a, b in [(1, 0), (0.6, -0.8), (0.1, 2), (1e6, 1e6)]
             for s in (0, 0.01, 0.2, 0.5, 1, 3, 1e6, 1e15) for k in (1, 0.5)]
    results = evaluate_pairs([length, direction], pairs)
    for pair, size, (mean, variance) in zip(pairs, results[length], results[direction]):
        assert_close(size, pair_moments(np.hypot, *pair), 0.08, pair)
        expected = pair_moments(lambda a, b: a / np.hypot(a, b), *pair)
        assert abs(mean - expected[0]) < 0.08, pair
        assert abs(np.sqrt(variance) - np.sqrt(expected[1])) < 0.25, pair


def test_functions_of_a_bounded_operand():
    t, weights = quadrature.composite_rule(np.linspace(0, 1, 2001))
    power, falloff = "bl_pow_unit_moments(x, y.x)", "bl_exp_bounded_moments(x, y.x)"
    cases = [(power, t, t ** (a - 1) * (1 - t) ** (b - 1), p, t ** p)
             for a, b in [(1, 1), (2, 5), (8, 1), (40, 2), (9000, 100)] for p in (5, 25, 200)]
    cases += [(falloff, 1 - 60 * s * t, t ** (k - 1) * np.exp(-60 * t), 1, np.exp(1 - 60 * s * t))
              for k in (1, 3, 9) for s in (1e-3, 0.3, 20)]
    rows = [(*quadrature.weighted_moments(x, weights * density), parameter)
            for _, x, density, parameter, _ in cases]
    extremes = [(0, 0, 25), (1, 0, 25), (0.9, 0, 25), (0.5, 1e30, 25), (-1e6, 1e30, 1)]
    results = evaluate("bandlimit", [power, falloff], rows + extremes)
    for i, (form, _, density, _, values) in enumerate(cases):
        mean, variance = quadrature.weighted_moments(values, weights * density)
        np.testing.assert_allclose(results[form][i], (mean, variance), rtol=0.02,
                                   atol=0.02 if form == power else 1e-6, err_msg=str(rows[i]))
    assert np.isfinite([results[power][-5:], results[falloff][-5:]]).all()
    np.testing.assert_allclose(results[power][-5:-2], [(0, 0), (1, 0), (0.9 ** 25, 0)], atol=1e-6)


def test_the_normal_distribution():
    form = "bl_normal_cdf(x.x), bl_normal_pdf(x.x)"
    expected = [(quadrature.moments(STEP.function, x, 1, "gaussian", [0])[0],
                 np.exp(-x * x / 2) / np.sqrt(2 * np.pi)) for x in XS]
    actual = evaluate("kernel", [form], [(x, 0) for x in XS])[form]
    np.testing.assert_allclose(actual, expected, atol=1e-6)


@pytest.mark.parametrize("version, target", [("330", "opengl"), ("310 es", "vulkan")])
def test_the_library_compiles_in_older_dialects(version, target):
    source = f"""#version {version}
        precision highp float;
        #include <bandlimit.glsl>
        #include <edges.glsl>
        layout(location = 0) out vec4 colour;
        void main() {{ colour = bl_fract(gl_FragCoord, 0.5); }}"""
    assert compile_glsl(source, "frag", f"--target-env={target}")


def test_the_manual_names_every_public_function():
    manual = (BUILTINS.parent / "docs" / "builtins.md").read_text()
    families = re.findall(r'#include "(.*)"', (BUILTINS / "bandlimit.glsl").read_text())
    code = "".join((BUILTINS / family).read_text() for family in families)
    stems = {re.sub(r"(_box|_tent)?(_moments)?$", "", n) for n in re.findall(r"\bbl_\w+", code)}
    assert len(stems) > 40
    assert not [stem for stem in stems if not re.search(rf"\b{stem}(_moments)?\b", manual)]
