/* Lays out axes, series and legends, and leaves drawing and file formats to cairo. */
#include "plot.h"

#include "support/files.h"

#include <cairo-svg.h>
#include <cairo.h>
#include <fontconfig/fontconfig.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { LEFT = 64, RIGHT = 20, TOP = 36, BOTTOM = 48, HEIGHT = 340, LEGEND_ROW = 17 };
enum { INK = 0x222222, GRID = 0xe4e4e4, PAPER = 0xffffff };

/* An axis on the page. `low` and `high` are decades on a logarithmic one. */
typedef struct scale {
    bool log;
    double low, high, length;
} scale;

static double linearised(bool log, double value) {
    return log ? log10(value) : value;
}

static double position(const scale *axis, double value) {
    return (linearised(axis->log, value) - axis->low) / (axis->high - axis->low) * axis->length;
}

static double plot_width(const plot *chart) {
    return chart->square ? HEIGHT : 1.5 * HEIGHT;
}

static scale fit_scale(const plot *chart, bool vertical) {
    const plot_axis *axis = vertical ? &chart->y : &chart->x;
    double length = vertical ? HEIGHT : plot_width(chart);
    double low = linearised(axis->log, axis->low), high = linearised(axis->log, axis->high);
    if (low < high && isfinite(high - low)) return (scale){axis->log, low, high, length};
    low = INFINITY;
    high = -INFINITY;
    for (size_t s = 0; s < chart->series_count; s++) {
        const plot_series *series = &chart->series[s];
        for (size_t i = 0; i < series->count; i++) {
            double value = linearised(axis->log, vertical ? series->y[i] : series->x[i]);
            if (!isfinite(value)) continue;
            low = fmin(low, value);
            high = fmax(high, value);
        }
    }
    if (low > high) low = high = 0;
    double margin = high > low ? 0.04 * (high - low) : fmax(0.5, 0.1 * fabs(low));
    return (scale){axis->log, low - margin, high + margin, length};
}

static void set_colour(cairo_t *page, unsigned colour, double opacity) {
    cairo_set_source_rgba(page, (colour >> 16 & 255) / 255.0, (colour >> 8 & 255) / 255.0,
                          (colour & 255) / 255.0, opacity);
}

static double text_width(cairo_t *page, const char *text) {
    cairo_text_extents_t extents;
    cairo_text_extents(page, text, &extents);
    return extents.x_advance;
}

/* `anchor` is 0 for text that starts at x, 0.5 for centred and 1 for text that ends there. */
static void draw_text(cairo_t *page, const char *text, double x, double y, double anchor) {
    if (!text) return;
    set_colour(page, INK, 1);
    cairo_move_to(page, x - anchor * text_width(page, text), y);
    cairo_show_text(page, text);
    cairo_new_path(page);
}

enum { MAX_TICKS = 16 };

/* Multiples of 1, 2 or 5 times a power of ten. */
static size_t even_ticks(double low, double high, double *ticks) {
    double rough = (high - low) / 8, unit = pow(10, floor(log10(rough)));
    double step = unit * (rough > 5 * unit ? 10 : rough > 2 * unit ? 5 : rough > unit ? 2 : 1);
    size_t count = 0;
    for (; count < MAX_TICKS; count++) {
        ticks[count] = (ceil(low / step) + (double)count) * step + 0.0;
        if (!(ticks[count] <= high + 1e-9 * step)) break;
    }
    return count;
}

static size_t find_ticks(const scale *axis, double *ticks) {
    double span = axis->high - axis->low;
    if (!axis->log) return even_ticks(axis->low, axis->high, ticks);
    if (span < 1) return even_ticks(pow(10, axis->low), pow(10, axis->high), ticks);
    const double mantissas[] = {1, 2, 5};
    size_t count = 0;
    for (int decade = (int)floor(axis->low); decade <= axis->high; decade += (int)ceil(span / 10))
        for (int i = 0; i < (span < 3.5 ? 3 : 1) && count < MAX_TICKS; i++) {
            double at = decade + log10(mantissas[i]);
            if (at >= axis->low - 1e-9 && at <= axis->high + 1e-9) ticks[count++] = pow(10, at);
        }
    return count;
}

static void draw_ticks(cairo_t *page, const scale *axis, bool vertical, double across) {
    double ticks[MAX_TICKS];
    size_t count = find_ticks(axis, ticks);
    for (size_t i = 0; i < count; i++) {
        char label[32];
        snprintf(label, sizeof label, "%g", ticks[i]);
        double at = floor(position(axis, ticks[i])) + 0.5;
        set_colour(page, GRID, 1);
        cairo_move_to(page, vertical ? -4 : at, vertical ? HEIGHT - at : HEIGHT + 4);
        cairo_line_to(page, vertical ? across : at, vertical ? HEIGHT - at : 0);
        cairo_stroke(page);
        if (vertical)
            draw_text(page, label, -7, HEIGHT - at + 4, 1);
        else
            draw_text(page, label, at, HEIGHT + 18, 0.5);
    }
}

static void draw_labels(cairo_t *page, const plot *chart) {
    draw_text(page, chart->x.label, plot_width(chart) / 2, HEIGHT + 38, 0.5);
    cairo_save(page);
    cairo_set_font_size(page, 14);
    draw_text(page, chart->title, plot_width(chart) / 2, -13, 0.5);
    cairo_restore(page);
    cairo_save(page);
    cairo_rotate(page, -M_PI / 2);
    draw_text(page, chart->y.label, -HEIGHT / 2.0, 15 - LEFT, 0.5);
    cairo_restore(page);
}

static void draw_backdrop(cairo_t *page, const plot_backdrop *backdrop, double width) {
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)backdrop->width, (int)backdrop->height);
    unsigned char *bytes = cairo_image_surface_get_data(image);
    size_t stride = (size_t)cairo_image_surface_get_stride(image);
    for (size_t y = 0; bytes && y < backdrop->height; y++)
        for (size_t x = 0; x < backdrop->width; x++) {
            float level = fminf(fmaxf(backdrop->levels[y * backdrop->width + x], 0), 1);
            memset(bytes + y * stride + 4 * x, (int)lrintf(255 * level), 4);
        }
    cairo_surface_mark_dirty(image);
    cairo_save(page);
    cairo_scale(page, width / backdrop->width, (double)HEIGHT / backdrop->height);
    cairo_set_source_surface(page, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(page),
                             backdrop->width < width ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);
    cairo_paint(page);
    cairo_restore(page);
    cairo_surface_destroy(image);
}

/* Okabe and Ito's colours, which stay distinct to the colour-blind. */
static void use_pen(cairo_t *page, const plot_series *series, size_t index) {
    static const unsigned palette[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9};
    const double dashes[] = {6, 4};
    unsigned next = palette[index % (sizeof palette / sizeof *palette)];
    set_colour(page, series->colour ? series->colour : next, 1);
    cairo_set_dash(page, dashes, series->style == PLOT_DASHED ? 2 : 0, 0);
    cairo_set_line_width(page, 1.8);
}

static void draw_dot(cairo_t *page, const plot_series *series, double x, double y) {
    if (series->style != PLOT_POINTS && series->style != PLOT_LINE_AND_POINTS) return;
    cairo_arc(page, x, y, series->count > 100 ? 2 : 3.2, 0, 2 * M_PI);
    cairo_fill(page);
}

static void draw_series(cairo_t *page, const plot_series *series, const scale *x, const scale *y) {
    const double far = 1e5; /* cairo's fixed-point coordinates wrap not far beyond */
    for (int dots = series->style == PLOT_POINTS; dots < 2; dots++) {
        for (size_t i = 0; i < series->count; i++) {
            double across = position(x, series->x[i]), down = HEIGHT - position(y, series->y[i]);
            if (!(fabs(across) < far && fabs(down) < far))
                cairo_new_sub_path(page);
            else if (dots)
                draw_dot(page, series, across, down);
            else
                cairo_line_to(page, across, down);
        }
        cairo_stroke(page);
    }
}

typedef struct box {
    double x, y, width, height;
} box;

static size_t points_under(const plot *chart, const scale *x, const scale *y, box area) {
    size_t count = 0;
    for (size_t s = 0; s < chart->series_count; s++)
        for (size_t i = 0; i < chart->series[s].count; i++) {
            double across = position(x, chart->series[s].x[i]) - area.x;
            double down = HEIGHT - position(y, chart->series[s].y[i]) - area.y;
            count += across >= 0 && across <= area.width && down >= 0 && down <= area.height;
        }
    return count;
}

/* The corner in which the legend hides the fewest points. */
static box place_legend(cairo_t *page, const plot *chart, const scale *x, const scale *y) {
    box area = {.height = 6}, best = area;
    for (size_t s = 0; s < chart->series_count; s++) {
        if (!chart->series[s].name) continue;
        area.width = fmax(area.width, 44 + text_width(page, chart->series[s].name));
        area.height += LEGEND_ROW;
    }
    size_t fewest = SIZE_MAX;
    for (int corner = 0; corner < 4; corner++) {
        area.x = corner & 1 ? 6 : x->length - area.width - 6;
        area.y = corner & 2 ? HEIGHT - area.height - 6 : 6;
        size_t hidden = points_under(chart, x, y, area);
        if (hidden >= fewest) continue;
        fewest = hidden;
        best = area;
    }
    return best;
}

static void draw_legend(cairo_t *page, const plot *chart, box area) {
    set_colour(page, PAPER, 0.85);
    cairo_rectangle(page, area.x, area.y, area.width, area.height);
    cairo_fill(page);
    double y = area.y + 12;
    for (size_t s = 0; s < chart->series_count; s++) {
        const plot_series *series = &chart->series[s];
        if (!series->name) continue;
        use_pen(page, series, s);
        cairo_move_to(page, area.x + 6, y);
        if (series->style != PLOT_POINTS) cairo_line_to(page, area.x + 32, y);
        cairo_stroke(page);
        draw_dot(page, series, area.x + 19, y);
        draw_text(page, series->name, area.x + 38, y + 4, 0);
        y += LEGEND_ROW;
    }
}

/* With the origin at the top left of the plot's frame. */
static void draw_plot(cairo_t *page, const plot *chart) {
    scale x = fit_scale(chart, false), y = fit_scale(chart, true);
    draw_ticks(page, &x, false, x.length);
    draw_ticks(page, &y, true, x.length);
    draw_labels(page, chart);
    cairo_save(page);
    cairo_rectangle(page, 0, 0, x.length, HEIGHT);
    cairo_clip(page);
    if (chart->backdrop.levels) draw_backdrop(page, &chart->backdrop, x.length);
    for (size_t s = 0; s < chart->series_count; s++) {
        use_pen(page, &chart->series[s], s);
        draw_series(page, &chart->series[s], &x, &y);
    }
    draw_legend(page, chart, place_legend(page, chart, &x, &y));
    cairo_restore(page);
    set_colour(page, INK, 1);
    cairo_rectangle(page, -0.5, -0.5, x.length + 1, HEIGHT + 1);
    cairo_stroke(page);
}

static cairo_status_t draw_page(cairo_surface_t *surface, const plot *plots, size_t count) {
    cairo_t *page = cairo_create(surface);
    set_colour(page, PAPER, 1);
    cairo_paint(page);
    cairo_select_font_face(page, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(page, 12);
    cairo_set_line_width(page, 1);
    cairo_set_line_join(page, CAIRO_LINE_JOIN_ROUND);
    cairo_translate(page, LEFT, TOP);
    for (size_t i = 0; i < count; i++) {
        draw_plot(page, &plots[i]);
        cairo_translate(page, plot_width(&plots[i]) + RIGHT + LEFT, 0);
    }
    cairo_status_t status = cairo_status(page);
    cairo_destroy(page);
    return status;
}

static cairo_status_t append(void *stream, const unsigned char *bytes, unsigned size) {
    wb_bytes_append(stream, bytes, size);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t encode(wb_bytes *stream, bool svg, const plot *plots, size_t count) {
    int width = 0, height = TOP + HEIGHT + BOTTOM;
    for (size_t i = 0; i < count; i++) width += LEFT + (int)plot_width(&plots[i]) + RIGHT;
    cairo_surface_t *surface =
        svg ? cairo_svg_surface_create_for_stream(append, stream, width, height)
            : cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_status_t status = draw_page(surface, plots, count);
    if (!status && !svg) status = cairo_surface_write_to_png_stream(surface, append, stream);
    cairo_surface_finish(surface);
    if (!status) status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    /* Both libraries cache fonts for ever, which leak checkers report. */
    cairo_debug_reset_static_data();
    FcFini();
    return status;
}

bool plot_write(const char *path, const plot *plots, size_t count, wb_error *error) {
    wb_bytes file = {0};
    cairo_status_t status = encode(&file, bl_has_extension(path, ".svg"), plots, count);
    bool written = status ? wb_fail(error, "%s: %s", path, cairo_status_to_string(status))
                          : wb_write_file(path, file.data, file.size, error);
    wb_bytes_free(&file);
    return written;
}
