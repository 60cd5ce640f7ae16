#!/usr/bin/env python3
"""Fits the quad-shared sample patterns and prints quad_tables.inc.

A pixel's estimate is a weighted sum over the quad's 4N samples. For a random signal with an
isotropic autocorrelation K, its expected squared error against the Gaussian G is

    sum_ij w_i w_j K(|p_i - p_j|)  -  2 sum_i w_i (K * G)(p_i)  +  (K * G * G)(0).

K here mixes straight edges at every angle and offset, thin lines and white noise. Edges along the
axes count once more, as pictures are full of them. Positions and weights are first fitted as real
numbers, then rounded to four bits and improved by local search.
The origin of the position grid is not searched but solved, so that the centroid is exact.

A sequel is a pattern that is taken after the table of four, and fitted to fill its gaps. Each of
the two is centred by itself, and weighs as much as its share of the samples.

Usage: fit_quad.py > quad_tables.inc    (about a minute)
       fit_quad.py sequels > quad_sequels.inc
"""

import sys
from dataclasses import dataclass, replace
from typing import Iterator, Optional

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import erf

Reals = NDArray[np.float64]
Points = NDArray[np.complex128]  # x + iy, in pixels from the quad's centre

COUNTS = (2, 3, 4, 5, 6, 8, 12, 16, 24, 32)
OPENING, SEQUEL_COUNTS = 4, (4, 8, 12)
SEED = 1
SIGMA = 0.5
TOP = 15  # the largest four-bit figure
PIXEL = -0.5 - 0.5j
# The pixel finds the sample that has weight[k] at its mirror image, with these signs. Turned copies
# would fit a little better, but give two rows of a picture that depends on x alone unequal values.
FLIP_X, FLIP_Y = np.array([1, -1, -1, 1]), np.array([1, 1, -1, -1])

# Each signal's share of the squared error of four unshared samples on a rotated grid.
EDGE_SHARE, LINE_SHARE, NOISE_SHARE = 0.6, 0.25, 0.15
AXIAL_WEIGHT = 2.5  # adds a tenth to that error
LINE_WIDTHS = (0.25, 0.5, 1.0)

# Penalties on the second moments, beside a relative error. The four pixels of a quad see the same
# kernel mirrored, so one that is not round shows as a 2x2 pattern on curved shading.
ROUNDNESS, SPREAD, CENTRING = 40.0, 10.0, 300.0

RADIUS_STEP = 1 / 256
RADII = np.arange(0, 8, RADIUS_STEP)


def look_up(table: Reals, radius: Reals) -> Reals:
    place = np.minimum(radius / RADIUS_STEP, len(table) - 2)
    cell = place.astype(np.intp)
    low = table[cell]
    return np.asarray(low + (table[cell + 1] - low) * (place - cell))


@dataclass(frozen=True)
class Signal:
    """An autocorrelation by radius: as it is, blurred once, and blurred twice at radius 0."""

    plain: Reals
    blurred: Reals
    floor: float
    noise: float
    opening: Optional[tuple[Points, Reals]] = None  # the samples that are taken already

    def joined(self, points: Points, weights: Reals) -> tuple[Points, Reals, float]:
        """These samples and then the opening's, and the share of the weight that these have."""
        if not self.opening:
            return points, weights, 1.0
        share = len(points) / (len(points) + len(self.opening[0]))
        return (np.concatenate([points, self.opening[0]]),
                np.concatenate([share * weights, (1 - share) * self.opening[1]]), share)

    def error(self, points: Points, weights: Reals) -> float:
        pairs = look_up(self.plain, np.abs(points[:, None] - points))
        cross = look_up(self.blurred, np.abs(points - PIXEL))
        return float(weights @ (pairs @ weights - 2 * cross + self.noise * weights) + self.floor)


def straight_signal(profile: Reals) -> Signal:
    """Averages over all directions a signal with this autocorrelation across its grain."""
    cosines = np.cos((np.arange(90) + 0.5) * np.pi / 180)
    shifts = np.linspace(-5, 5, 401)
    gaussian = np.exp(-shifts**2 / 2) / np.exp(-shifts**2 / 2).sum()
    blurred = look_up(profile, np.abs(RADII[:, None] + SIGMA * shifts)) @ gaussian
    floor = look_up(profile, np.abs(np.sqrt(2) * SIGMA * shifts)) @ gaussian
    across = RADII[:, None] * cosines
    return Signal(look_up(profile, across).mean(1), look_up(blurred, across).mean(1),
                  float(floor), 0.0)


def mixed_signal() -> Signal:
    """The mix, scaled so that four unshared samples have an error of one."""
    grid, even = PIXEL + SIGMA * (1.15 + 0.32j) * 1j**np.arange(4), np.full(4, 0.25)
    edge = -RADII
    line = np.sum([np.maximum(width - RADII, 0) for width in LINE_WIDTHS], axis=0)
    profile = (EDGE_SHARE * edge / straight_signal(edge).error(grid, even)
               + LINE_SHARE * line / straight_signal(line).error(grid, even))
    return replace(straight_signal(profile), noise=4 * NOISE_SHARE)


def all_mirrors(samples: Points) -> Points:
    return np.asarray(samples.real[:, None] * FLIP_X + 1j * samples.imag[:, None] * FLIP_Y).ravel()


def moments(points: Points, weights: Reals) -> tuple[complex, complex, float]:
    """The centroid, xx - yy + 2i xy, and the excess of xx + yy: all zero for the Gaussian."""
    offsets = points - PIXEL
    return (complex(weights @ offsets), complex(weights @ offsets**2),
            float(weights @ np.abs(offsets)**2) - 2 * SIGMA**2)


def axial_error(points: Points, weights: Reals) -> tuple[float, Points, Reals]:
    """That of edges along both axes, and its derivatives by each point and by each weight."""
    error, by_point, by_weight = -4 * SIGMA / np.sqrt(np.pi), 0 * points, 0 * weights
    for axis in (1, 1j):
        offsets = ((points - PIXEL) / axis).real
        gaps, sides = offsets[:, None] - offsets, erf(offsets / (SIGMA * np.sqrt(2)))
        blurred = offsets * sides + SIGMA * np.sqrt(2 / np.pi) * np.exp(-(offsets / SIGMA)**2 / 2)
        pairs = np.abs(gaps) @ weights
        error += weights @ (2 * blurred - pairs)
        by_point = by_point + 2 * axis * weights * (sides - np.sign(gaps) @ weights)
        by_weight = by_weight + 2 * (blurred - pairs)
    return AXIAL_WEIGHT * float(error), AXIAL_WEIGHT * by_point, AXIAL_WEIGHT * by_weight


def cost(signal: Signal, points: Points, weights: Reals) -> float:
    points, weights, _ = signal.joined(points, weights)
    centroid, stretch, excess = moments(points, weights)
    error = signal.error(points, weights) + axial_error(points, weights)[0]
    return (float(np.log(error)) + CENTRING * abs(centroid)**2
            + ROUNDNESS * abs(stretch)**2 + SPREAD * excess**2)


def cost_gradient(signal: Signal, points: Points, weights: Reals) -> tuple[Points, Reals]:
    """The derivatives of cost() by each point and by each weight."""
    own = len(points)
    points, weights, share = signal.joined(points, weights)
    gaps, offsets = points[:, None] - points, points - PIXEL
    lengths, radii = np.abs(gaps) + 1e-12, np.abs(offsets) + 1e-12
    axial, axial_by_point, axial_by_weight = axial_error(points, weights)
    scale = 2 / (signal.error(points, weights) + axial)
    push = (look_up(np.gradient(signal.plain, RADIUS_STEP), lengths) * gaps / lengths) @ weights
    pull = look_up(np.gradient(signal.blurred, RADIUS_STEP), radii) * offsets / radii
    centroid, stretch, excess = moments(points, weights)
    by_point = (scale * (push - pull) + 2 * CENTRING * centroid
                + 4 * ROUNDNESS * stretch * offsets.conj() + 4 * SPREAD * excess * offsets)
    by_weight = (scale * (look_up(signal.plain, lengths) @ weights
                          - look_up(signal.blurred, radii) + signal.noise * weights)
                 + 2 * CENTRING * (centroid * offsets.conj()).real
                 + 2 * ROUNDNESS * (stretch * offsets.conj()**2).real
                 + 2 * SPREAD * excess * radii**2)
    return ((by_point * weights + scale / 2 * axial_by_point)[:own],
            share * (by_weight + scale / 2 * axial_by_weight)[:own])


def fit_real(signal: Signal, count: int, rng: np.random.Generator) -> tuple[float, Points, Reals]:
    """One descent from a random start. Weights are squares, which keeps them from going below 0."""
    def unpack(state: Reals) -> tuple[Points, Reals]:
        squares = state[2 * count:]**2
        return np.asarray(state[:count] + 1j * state[count:2 * count]), squares / squares.sum()

    def objective(state: Reals) -> tuple[float, Reals]:
        samples, weights = unpack(state)
        points, roots = all_mirrors(samples), state[2 * count:]
        by_point, by_weight = cost_gradient(signal, points, weights)
        by_copy = by_point.reshape(count, 4)
        by_root = 2 * roots * (by_weight - by_weight @ weights) / (roots @ roots)
        return (cost(signal, points, weights),
                np.concatenate([by_copy.real @ FLIP_X, by_copy.imag @ FLIP_Y, by_root]))

    start = PIXEL + 0.4 * (rng.normal(size=count) + 1j * rng.normal(size=count))
    roots = np.exp(-np.abs(all_mirrors(start) - PIXEL)**2) + 0.05
    found = minimize(objective, np.concatenate([start.real, start.imag, roots]), jac=True,
                     method="L-BFGS-B", options={"maxiter": 250})
    return (float(found.fun), *unpack(found.x))


@dataclass(frozen=True)
class Table:
    """A pattern as it is stored: one row of x, y and four weights a sample."""

    rows: NDArray[np.int64]
    step: float

    def weights(self) -> Reals:
        return np.asarray(self.rows[:, 2:].ravel() / self.rows[:, 2:].sum())

    def grid(self) -> Points:
        return np.asarray(self.step * (self.rows[:, 0] + 1j * self.rows[:, 1]))

    def origin(self) -> complex:
        """The origin, from the quad's centre, that puts the centroid on the pixel's centre."""
        weights = self.weights()
        shares, miss = weights.reshape(-1, 4).sum(0), PIXEL - weights @ all_mirrors(self.grid())
        return complex(miss.real / (shares @ FLIP_X), miss.imag / (shares @ FLIP_Y))

    def points(self) -> Points:
        return all_mirrors(self.grid() + self.origin())

    def cost(self, signal: Signal) -> float:
        return cost(signal, self.points(), self.weights())


def rounded(samples: Points, weights: Reals, rng: np.random.Generator) -> Table:
    """Gives each sample to the pixel that it lies nearest, and rounds at a random scale."""
    points = all_mirrors(samples).reshape(-1, 4)
    nearest = np.abs(points - PIXEL).argmin(1)
    own = points[np.arange(len(samples)), nearest]
    shares = np.array([row[np.arange(4) ^ k] for row, k in zip(weights.reshape(-1, 4), nearest)])
    places = np.column_stack([own.real - own.real.min(), own.imag - own.imag.min()])
    step = float(places.max() / rng.uniform(TOP - 3, TOP))
    columns = [places / step + rng.uniform(-0.4, 0.4, 2),
               shares / shares.max() * rng.uniform(TOP - 3, TOP + 0.4)]
    return Table(np.rint(np.hstack(columns)).astype(np.int64), step)


def changes(table: Table, row: int) -> Iterator[Table]:
    """The tables that differ by one in a figure of this row, or slightly in their step."""
    for column in range(6):
        for change in (-1, 1):
            if 0 <= table.rows[row, column] + change <= TOP:
                rows = table.rows.copy()
                rows[row, column] += change
                yield Table(rows, table.step)
    yield from (Table(table.rows, table.step * factor) for factor in (0.996, 1.004))


def improved(signal: Signal, table: Table) -> Table:
    while True:
        before = table
        for row in range(len(table.rows)):
            table = min([table, *changes(table, row)], key=lambda t: t.cost(signal))
        if table is before:
            return table


def fit(signal: Signal, count: int) -> Table:
    rng = np.random.default_rng([SEED, count])
    fits = sorted((fit_real(signal, count, rng) for _ in range(max(5, 160 // count))),
                  key=lambda found: found[0])
    tables = [rounded(samples, weights, rng) for _, samples, weights in fits[:3]
              for _ in range(150)]
    tables.sort(key=lambda t: t.cost(signal))
    return min((improved(signal, table) for table in tables[:max(3, 96 // count)]),
               key=lambda t: t.cost(signal))


def as_c(signal: Signal, table: Table) -> str:
    origin = table.origin() - PIXEL
    points, weights, _ = signal.joined(table.points(), table.weights())
    error = np.sqrt(signal.error(points, weights))
    _, stretch, excess = moments(points, weights)
    xx, yy = (SIGMA**2 + (excess + sign * stretch.real) / 2 for sign in (1, -1))
    rows = table.rows[np.argsort(np.abs(table.grid() + origin), kind="stable")]
    cells = ["{{{:2}, {:2}, {{{:2}, {:2}, {:2}, {:2}}}}},".format(*row) for row in rows]
    lines = ["  " + " ".join(cells[first:first + 3]) for first in range(0, len(cells), 3)]
    return "\n".join([
        f"/* error {error:.3f}; moments {xx:.3f}, {yy:.3f}, {stretch.imag / 2:.3f} */",
        f"{{{len(rows)}, {origin.real:.6f}f, {origin.imag:.6f}f, {table.step:.6f}f, {{",
        *lines, "}},"])


def main() -> None:
    signal = mixed_signal()
    if sys.argv[1:] == ["sequels"]:
        opening = fit(signal, OPENING)
        signal = replace(signal, opening=(opening.points(), opening.weights()))
    print("/* Written by fit_quad.py. Errors are RMS on its signals, as a share of that of four")
    print(" * unshared samples on a rotated grid. The moments are xx, yy and xy. */")
    for count in SEQUEL_COUNTS if signal.opening else COUNTS:
        print(as_c(signal, fit(signal, count)))
        sys.stdout.flush()


if __name__ == "__main__":
    main()
