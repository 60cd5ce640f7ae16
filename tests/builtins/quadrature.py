"""Means and variances by numerical integration in float64. It shares no formula with the GLSL."""
import numpy as np

REACH = {"gaussian": 13.0, "box": np.sqrt(3), "tent": np.sqrt(6)}
DENSITY = {
    "gaussian": lambda u: np.exp(-u * u / 2),
    "box": np.ones_like,
    "tent": lambda u: np.sqrt(6) - np.abs(u),
}
NODES, WEIGHTS = np.polynomial.legendre.leggauss(6)
MOST_JUMPS = 600


def weighted_moments(values, weights):
    mean = np.average(values, weights=weights)
    return mean, np.average((values - mean) ** 2, weights=weights)


def composite_rule(cuts):
    half = np.diff(cuts)[:, None] / 2
    return (cuts[:-1, None] + half * (1 + NODES)).ravel(), (half * WEIGHTS).ravel()


def moments(function, x, sigma, kernel, knots=(), period=None):
    """Integrates piece by piece between the knots, which repeat if there is a period."""
    if sigma == 0:
        return function(np.float64(x)), 0.0
    reach = REACH[kernel]
    knots = np.asarray(knots, float)
    if period:
        count = int(reach * sigma / period) + 2
        if count > MOST_JUMPS:
            return wide_periodic_moments(function, x, sigma, knots, period)
        knots = (knots[:, None] + period * (x // period + np.arange(-count, count + 1))).ravel()
    cuts = np.union1d(np.linspace(-reach, reach, 33), np.clip((knots - x) / sigma, -reach, reach))
    u, weights = composite_rule(cuts)
    return weighted_moments(function(x + sigma * u), weights * DENSITY[kernel](u))


def wide_periodic_moments(function, x, sigma, knots, period):
    """Under a kernel of very many periods, the phase is uniform and independent of any trend."""
    u, weights = composite_rule(np.union1d(np.linspace(0, period, 33), knots % period))
    trend = (function(u[0] + period) - function(u[0])) / period
    trend = 0.0 if abs(trend) < 1e-9 else trend
    mean, variance = weighted_moments(function(u) - trend * u, weights)
    return mean + trend * x, variance + (trend * sigma) ** 2


def normal_grid(dimensions, points):
    """A midpoint grid over a standard normal: coordinates by axis, and weights."""
    axis = (np.arange(points) + 0.5) / points * 11 - 5.5
    grid = np.stack([a.ravel() for a in np.meshgrid(*[axis] * dimensions)])
    return grid, np.exp(-(grid ** 2).sum(axis=0) / 2)
