/* A control for each uniform that the user supplies, made from its type and name. */
#include "view/viewer.h"

#include <math.h>
#include <string.h>

/* A longer array or matrix would crowd the panel. */
enum { MOST_ROWS = 8 };

static bool is_colour(const wb_uniform *u) {
    static const char *const hints[] = {"olor", "olour", "tint", "Tint", "lbedo"};
    bool hinted = false;
    for (size_t i = 0; i < WB_COUNT(hints); i++) hinted |= strstr(u->name, hints[i]) != NULL;
    return hinted && u->type.scalar == WB_FLOAT && u->type.rows >= 3 && u->type.columns == 1;
}

static bool edit_colour(const char *label, double *numbers, int count) {
    float rgba[4] = {0};
    for (int i = 0; i < count; i++) rgba[i] = (float)numbers[i];
    if (!wb_ui_colour(label, rgba, count)) return false;
    for (int i = 0; i < count; i++) numbers[i] = rgba[i];
    return true;
}

static bool edit_row(const char *label, const wb_uniform *u, double *numbers) {
    int count = (int)u->type.rows;
    if (is_colour(u)) return edit_colour(label, numbers, count);
    if (u->type.scalar == WB_INT || u->type.scalar == WB_UINT)
        return wb_ui_drag(label, numbers, count, 1, "%.0f");
    double largest = 0.1;
    for (int i = 0; i < count; i++) largest = fmax(largest, fabs(numbers[i]));
    return wb_ui_drag(label, numbers, count, 0.01f * (float)largest, "%.4g");
}

static void show_uniform(wb_viewer *v, const char *name, const wb_uniform *u, const char *given) {
    size_t rows = (size_t)u->type.columns * u->type.count, count = rows * u->type.rows;
    if (rows > MOST_ROWS) return;
    double numbers[4 * MOST_ROWS] = {strcmp(given, "true") == 0};
    if (wb_parse_numbers(given, numbers, count) <= 1)
        for (size_t i = 1; i < count; i++) numbers[i] = numbers[0];
    bool changed = false;
    for (size_t row = 0; row < rows; row++) {
        char *label = rows > 1 ? wb_format("%s[%zu]##%s", u->name, row, name)
                               : wb_format("%s##%s", u->name, name);
        changed |= edit_row(label, u, numbers + row * u->type.rows);
        free(label);
    }
    if (changed) wb_viewer_set_value(v, name, numbers, count);
}

/* A name that an earlier block had is one value, and has one control. */
static void show_block(wb_viewer *v, const wb_block *block, wb_strings *shown) {
    for (const wb_uniform *u = block->uniforms; u < block->uniforms + block->uniform_count; u++) {
        const char *given = wb_assigned(&v->preview->setup->scene.values, block->name, u->name);
        if (!u->used || !given) continue;
        char *name = wb_format("%s%s%s", block->name, *block->name ? "." : "", u->name);
        if (!shown->count) wb_ui_heading("Uniforms");
        if (!wb_assigned(shown, "", name)) show_uniform(v, name, u, given);
        wb_strings_add(shown, "%s=", name);
        free(name);
    }
}

void wb_show_uniforms(wb_viewer *v) {
    const wb_setup *setup = v->preview->setup;
    wb_strings shown = {0};
    for (wb_stage stage = setup->scene.vertex_path ? WB_VERTEX : WB_FRAGMENT; stage <= WB_FRAGMENT;
         stage++)
        for (size_t i = 0; i < setup->stages[stage].block_count; i++)
            show_block(v, &setup->stages[stage].blocks[i], &shown);
    wb_strings_free(&shown);
    if (v->choices.values.count && wb_ui_button("reset uniforms")) {
        wb_strings_free(&v->choices.values);
        v->needs_reload = true;
    }
}
