#include "report/sheet.h"

#include "measure/metrics.h"
#include "report/figures.h"
#include "support/draw.h"

#include <math.h>

enum { GAP = 6, NARROWEST = 220, LARGE_TEXT_WIDTH = 440 };

static const wb_colour PAPER = {0.12f, 0.12f, 0.13f}, INK = {0.95f, 0.95f, 0.95f};

typedef struct sheet {
    wb_image canvas;
    int step, scale;  /* from one column to the next; of the text */
    int upper, lower; /* the tops of the two rows */
} sheet;

static sheet lay_out(const wb_image *picture, int columns) {
    int width = (int)picture->width, height = (int)picture->height;
    sheet s = {.step = (width < NARROWEST ? NARROWEST : width) + GAP,
               .scale = width < LARGE_TEXT_WIDTH ? 1 : 2};
    s.upper = 2 * GAP + WB_TEXT_HEIGHT * s.scale;
    s.lower = s.upper + height + GAP;
    wb_box whole = {0, 0, GAP + columns * s.step, s.lower + height + GAP};
    s.canvas = wb_image_create((uint32_t)whole.width, (uint32_t)whole.height);
    wb_draw_box(&s.canvas, whole, PAPER);
    return s;
}

static void draw_score(sheet *s, int column, const wb_score *score, const wb_comparison *c) {
    int left = GAP + column * s->step;
    char caption[160];
    snprintf(caption, sizeof caption, "%s: %s %.4f, cost %.1fx", wb_score_name(score).text,
             score->faults.wrong ? "WRONG" : "error", score->error, score->wave_cost);
    wb_image map = wb_fault_map(&score->picture, &c->rivals->picture, &c->truth.image);
    wb_draw_text(&s->canvas, left, GAP, s->scale, INK, caption);
    wb_draw_image(&s->canvas, left, s->upper, &score->picture);
    wb_draw_image(&s->canvas, left, s->lower, &map);
    wb_image_free(&map);
}

/* The error map of a ramp against black shows the scale. */
static void draw_legend(sheet *s, int left, const wb_score *ours) {
    const int line = (WB_TEXT_HEIGHT + GAP) * s->scale;
    wb_image ramp = wb_image_create((uint32_t)(s->step - 3 * GAP), (uint32_t)(line - GAP));
    wb_image black = wb_image_create(ramp.width, ramp.height);
    for (size_t i = 0; i < 4 * wb_pixel_count(&ramp); i++) {
        ramp.pixels[i] = (float)(WB_ERROR_MAP_FULL * (double)(i / 4 % ramp.width) / ramp.width);
        black.pixels[i] = i % 4 == 3 ? 1.0f : 0.0f;
    }
    wb_image map = wb_error_map(&ramp, &black);
    char text[64];
    snprintf(text, sizeof text, "error, from 0 to %g", WB_ERROR_MAP_FULL);
    wb_draw_text(&s->canvas, left, s->lower + GAP, s->scale, INK, text);
    wb_draw_image(&s->canvas, left, s->lower + GAP + line, &map);
    snprintf(text, sizeof text, "gain over supersampling: %.2f", ours->wave_gain);
    if (!isnan(ours->wave_gain))
        wb_draw_text(&s->canvas, left, s->lower + GAP + 3 * line, s->scale, INK, text);
    snprintf(text, sizeof text, "lead over a resolved frame: %.2f", ours->wave_lead);
    if (!isnan(ours->wave_lead))
        wb_draw_text(&s->canvas, left, s->lower + GAP + 4 * line, s->scale, INK, text);
    wb_draw_text(&s->canvas, left, s->lower + GAP + 2 * line, s->scale, INK,
                 "magenta: stained; green: shifted");
    wb_image_free(&map);
    wb_image_free(&black);
    wb_image_free(&ramp);
}

bool wb_save_sheet(const char *path, const wb_comparison *comparison, wb_error *error) {
    const wb_image *truth = &comparison->truth.image;
    int others = (int)comparison->other_count;
    sheet s = lay_out(truth, 4 + others);
    draw_score(&s, 0, &comparison->rivals[0], comparison);
    draw_score(&s, 1, &comparison->ours, comparison);
    for (int i = 0; i < others; i++) draw_score(&s, 2 + i, &comparison->others[i], comparison);
    draw_score(&s, 2 + others, &comparison->rivals[comparison->shown], comparison);
    int left = GAP + (3 + others) * s.step;
    wb_draw_text(&s.canvas, left, GAP, s.scale, INK, "truth");
    wb_draw_image(&s.canvas, left, s.upper, truth);
    draw_legend(&s, left + GAP, &comparison->ours);
    bool saved = wb_image_save(path, &s.canvas, error);
    wb_image_free(&s.canvas);
    return saved;
}
