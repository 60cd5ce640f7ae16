/* Charts: one or more plots side by side, written as PNG or SVG. Everything is borrowed for the
 * length of the call, and a field left at zero gets a sensible default. */
#ifndef WORKBENCH_PLOT_H
#define WORKBENCH_PLOT_H

#include "support/error.h"

#include <stddef.h>

typedef enum plot_style { PLOT_LINE, PLOT_DASHED, PLOT_POINTS, PLOT_LINE_AND_POINTS } plot_style;

/* Points that are not finite, or not positive on a logarithmic axis, are left out. */
typedef struct plot_series {
    const char *name; /* NULL: not in the legend */
    const double *x, *y;
    size_t count;
    plot_style style;
    unsigned colour; /* 0xRRGGBB; 0: the next of the palette */
} plot_series;

typedef struct plot_axis {
    const char *label;
    bool log;
    double low, high; /* equal: fitted to the series */
} plot_axis;

/* Grey levels from 0 to 1 that fill the plot behind its series, top row first. */
typedef struct plot_backdrop {
    const float *levels; /* NULL: none */
    unsigned width, height;
} plot_backdrop;

typedef struct plot {
    const char *title;
    plot_axis x, y;
    const plot_series *series;
    size_t series_count;
    plot_backdrop backdrop;
    bool square; /* else half as wide again as it is high */
} plot;

/* Writes SVG if `path` ends in ".svg", else PNG. */
bool plot_write(const char *path, const plot *plots, size_t count, wb_error *error);

#endif
