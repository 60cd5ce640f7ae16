/* Level 0 is blurred by the coherence window, and each later level by a footprint about as wide as
 * its cells. The blur is round in s.xy, and made of one pass along the radius and one around it.
 * Variances add, so each level adds only what the one before lacks, less the blur that linear
 * interpolation will add by itself. bli_diffraction_streaks inverts `level_variance`. */
#include "diffraction/polar.h"

#include <math.h>
#include <string.h>

polar_grid polar_grid_for(double window) {
    polar_grid grid = {.window = window, .core = 26.0 * window, .levels = 2};
    double span = log1p(2.0 / grid.core);
    grid.rings = 1 + (int)ceil(span / 0.024);
    grid.step = span / (grid.rings - 1);
    while (grid.levels < POLAR_MAX_LEVELS && (double)polar_angles(&grid, 0) * window < 5.0)
        grid.levels++;
    return grid;
}

size_t polar_angles(const polar_grid *grid, int level) {
    return (size_t)3 << (grid->levels - level);
}

double polar_radius(const polar_grid *grid, int ring) {
    return grid->core * expm1(ring * grid->step);
}

double polar_ring_at(const polar_grid *grid, double radius) {
    return log1p(radius / grid->core) / grid->step;
}

static double ring_width(const polar_grid *grid, int ring) {
    return (polar_radius(grid, ring) + grid->core) * grid->step;
}

static double angle_step(const polar_grid *grid, int level) {
    return 2.0 * M_PI / (double)polar_angles(grid, level);
}

double polar_cell_area(const polar_grid *grid, int level, int ring) {
    double width = ring_width(grid, ring);
    return angle_step(grid, level) * width * (ring == 0 ? width / 6.0 : polar_radius(grid, ring));
}

static double level_variance(const polar_grid *grid, int level, int ring) {
    double unit = 0.75 * angle_step(grid, 0) * (polar_radius(grid, ring) + grid->core);
    return grid->window * grid->window + (ldexp(1.0, 2 * level) - 1.0) * unit * unit;
}

/* Depositing points and reading the map each add a sixth of a cell squared. */
static double radial_variance(const polar_grid *grid, int level, int ring) {
    if (level < 0) return 0.0;
    double width = ring_width(grid, ring);
    return fmax(level_variance(grid, level, ring) - width * width / 3.0, 0.0);
}

static double angular_variance(const polar_grid *grid, int level, int ring) {
    if (level < 0) return 0.0;
    double radius = fmax(polar_radius(grid, ring), 1e-9);
    double first = angle_step(grid, 0), step = angle_step(grid, level);
    return fmax(level_variance(grid, level, ring) / (radius * radius) -
                    (first * first + step * step) / 6.0,
                0.0);
}

/* The shares of a ring's energy that a round Gaussian sends to each ring. */
static void radial_shares(const polar_grid *grid, int from, double variance, double *shares) {
    double source = polar_radius(grid, from), width = ring_width(grid, from), total = 0.0;
    memset(shares, 0, (size_t)grid->rings * sizeof *shares);
    if (variance < 0.3 * width * width && from > 0 && from + 1 < grid->rings) {
        /* Too narrow to sample: three shares with the same variance. */
        shares[from - 1] = shares[from + 1] = 0.5 * variance / (width * width);
        shares[from] = 1.0 - 2.0 * shares[from - 1];
        return;
    }
    variance = fmax(variance, 0.01 * width * width);
    int first = (int)polar_ring_at(grid, fmax(source - 4.0 * sqrt(variance), 0.0));
    int last = (int)fmin(polar_ring_at(grid, source + 4.0 * sqrt(variance)) + 1.0, grid->rings - 1);
    for (int to = first; to <= last; to++) {
        double radius = polar_radius(grid, to), distance = radius - source;
        /* The Gaussian's mean around the ring is exp(-x) I0(x), about 1 / sqrt(1 + 2 pi x). */
        shares[to] = polar_cell_area(grid, 0, to) * exp(-0.5 * distance * distance / variance) /
                     sqrt(1.0 + 2.0 * M_PI * radius * source / variance);
        total += shares[to];
    }
    for (int to = first; to <= last; to++) shares[to] /= total;
}

static void blur_radially(const polar_grid *grid, int level, size_t angles,
                          const float *restrict map, float *restrict out) {
    double shares[POLAR_MAX_RINGS];
    memset(out, 0, (size_t)grid->rings * angles * sizeof *out);
    for (int from = 0; from < grid->rings; from++) {
        radial_shares(grid, from,
                      radial_variance(grid, level, from) - radial_variance(grid, level - 1, from),
                      shares);
        for (int to = 0; to < grid->rings; to++) {
            float share = (float)shares[to];
            if (share <= 0.0f) continue;
            for (size_t a = 0; a < angles; a++)
                out[(size_t)to * angles + a] += share * map[(size_t)from * angles + a];
        }
    }
}

/* Moves `share` of each cell to each of the two cells `stride` away, around the ring. */
static void spread(float *restrict ring, size_t angles, size_t stride, float share) {
    float wrapped[2 * (3 << POLAR_MAX_LEVELS)];
    memcpy(wrapped, ring + angles - stride, stride * sizeof *ring);
    memcpy(wrapped + stride, ring, angles * sizeof *ring);
    memcpy(wrapped + stride + angles, ring, stride * sizeof *ring);
    for (size_t a = 0; a < angles; a++)
        ring[a] = (1.0f - 2.0f * share) * ring[a] + share * (wrapped[a] + wrapped[a + 2 * stride]);
}

/* A Gaussian of `variance` cells squared, from a few passes at each of doubling strides. */
static void blur_ring(float *ring, size_t angles, double variance) {
    for (size_t stride = 1; 2 * stride <= angles; stride *= 2) {
        for (int pass = 0; pass < 4 && variance > 1e-3; pass++) {
            double reach = (double)(stride * stride), share = fmin(0.5 * variance / reach, 0.25);
            spread(ring, angles, stride, (float)share);
            variance -= 2.0 * share * reach;
        }
    }
}

void polar_blur(const polar_grid *grid, int level, float *map, float *scratch) {
    int before = level > 0 ? level - 1 : 0;
    size_t angles = polar_angles(grid, before), kept = polar_angles(grid, level);
    size_t merged = angles / kept;
    double step = angle_step(grid, before);
    blur_radially(grid, level, angles, map, scratch);
    for (int ring = 0; ring < grid->rings; ring++) {
        float *cells = scratch + (size_t)ring * angles;
        double variance =
            angular_variance(grid, level, ring) - angular_variance(grid, level - 1, ring);
        /* Dropping every other cell keeps the energy only after a blur of half a cell squared. */
        blur_ring(cells, angles, fmax(variance / (step * step), level > 0 ? 0.5 : 0.0));
        for (size_t a = 0; a < kept; a++)
            map[(size_t)ring * kept + a] = (float)merged * cells[merged * a];
    }
}
