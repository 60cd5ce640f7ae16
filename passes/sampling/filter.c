#include "sampling/filter.h"

#include "sampling/formulas.h"

/* At the default sigma. */
static const struct {
    double reach, variance;
} sizes[] = {
    [BL_FILTER_GAUSSIAN] = {2.5, 0.25},
    [BL_FILTER_BOX] = {0.5, 1.0 / 12},
    [BL_FILTER_TENT] = {1, 1.0 / 6},
    [BL_FILTER_BSPLINE] = {2, 1.0 / 3},
    [BL_FILTER_HEXAGONAL] = {BL_HEXAGON_SIDE, 5.0 / 24 * (BL_HEXAGON_SIDE * BL_HEXAGON_SIDE)},
    [BL_FILTER_SINC] = {2, 0.1422},
};

double bl_filter_weight(bl_filter filter, double sigma, double x, double y) {
    double scale = 2 * sigma;
    return bl_filter_density(filter, x / scale, y / scale) / (scale * scale);
}

double bl_filter_reach(bl_filter filter, double sigma) {
    return 2 * sigma * sizes[filter].reach;
}

double bl_filter_matched_sigma(bl_filter filter, double sigma) {
    return 2 * sigma * sqrt(sizes[filter].variance);
}

static double sinc(double x) {
    return x == 0 ? 1 : sin(BL_PI * x) / (BL_PI * x);
}

/* Lanczos' response needs the sine integral, so it is summed instead. */
static double lanczos_response(double frequency) {
    enum { STEPS = 512 };
    double sum = 0, step = sizes[BL_FILTER_SINC].reach / STEPS;
    for (int i = 0; i < STEPS; i++) {
        double x = (i + 0.5) * step;
        sum += bl_lanczos(x) * cos(2 * BL_PI * frequency * x);
    }
    return 2 * sum * step;
}

/* A hexagon is three rhombi, each spanned by two of the spokes to alternate corners. */
static double hexagon_response(double fx, double fy) {
    double along = BL_HEXAGON_SIDE * fx, across = BL_HEXAGON_HEIGHT * fy;
    double spokes[3] = {along, across - along / 2, -across - along / 2}, sum = 0;
    for (int i = 0; i < 3; i++)
        sum += sinc(spokes[(i + 1) % 3]) * sinc(spokes[(i + 2) % 3]) * cos(BL_PI * spokes[i]);
    return sum / 3;
}

double bl_filter_response(bl_filter filter, double sigma, double fx, double fy) {
    double u = 2 * sigma * fx, v = 2 * sigma * fy, box = sinc(u) * sinc(v);
    switch (filter) {
    case BL_FILTER_BOX: return box;
    case BL_FILTER_TENT: return box * box;
    case BL_FILTER_BSPLINE: return box * box * box * box;
    case BL_FILTER_HEXAGONAL: return hexagon_response(u, v);
    case BL_FILTER_SINC: return lanczos_response(u) * lanczos_response(v);
    case BL_FILTER_GAUSSIAN: break;
    }
    return exp(-BL_PI * BL_PI * (u * u + v * v) / 2);
}
