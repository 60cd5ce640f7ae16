#include "intent/ramps.h"

#include "ir/build.h"

#include <math.h>

/* A ramp over less of a scaled value than this has its width from the constants, as in
 * smoothstep(0.3, 0.31, x * aspect). Over more, the scale is taken to give pixels. */
#define LEAST_SCALED_WIDTH 0.25
/* In pixels: a narrower ramp still aliases, and a wider one is no sign that its units are pixels.
 */
#define NARROWEST_RAMP 0.85
#define WIDEST_RAMP 3.0

static bool is_product(const bl_node *n) {
    return n->op == BL_MUL || n->op == BL_DIV;
}

/* The product or quotient of two unknowns under any constant scale and uniform shift, or 0.
 * `width` is taken into its units. */
static bl_ref scaled_part(const bl_graph *g, bl_ref ref, double *width) {
    for (;;) {
        const bl_node *n = bl_at(g, ref);
        float factor;
        if (n->op < BL_ADD || n->op > BL_NEG) return 0;
        bool is_first = bl_at(g, n->args[0])->varies;
        if (is_product(n)) {
            if (!bl_is_float(g, n->args[1], &factor)) return ref;
            *width = n->op == BL_MUL ? *width / factor : *width * factor;
        } else if (n->op != BL_NEG && is_first == bl_at(g, n->args[1])->varies) {
            return 0;
        }
        ref = n->args[!is_first && n->count > 1];
    }
}

/* The operand of a smoothstep or a clamp, and the span over which it rises; else 0. */
static bl_ref ramp_of(const bl_graph *g, const bl_sum *sums, bl_ref ref, bl_sum *width) {
    const bl_node *n = bl_at(g, ref);
    bl_ref x;
    bl_range bounds;
    if (n->op == BL_SMOOTHSTEP) {
        *width = bl_sum_with(sums[n->args[1]], -1, sums[n->args[0]]);
        return n->args[bl_at(g, n->args[2])->varies ? 2 : 0];
    }
    if (!bl_is_clamp(g, ref, &x, &bounds)) return 0;
    *width = (bl_sum){.constant = bounds.high - bounds.low};
    return x;
}

bool bl_has_open_width(const bl_graph *g, const bl_sum *sums, bl_ref ref) {
    bl_sum width;
    bl_ref x = ramp_of(g, sums, ref, &width);
    if (!x) return false;
    return !bl_is_constant_sum(width) ||
           (scaled_part(g, x, &width.constant) && fabs(width.constant) >= LEAST_SCALED_WIDTH);
}

/* A ramp of about 1 on a distance between varyings is a pixel wide, or else spans the whole shape.
 */
static bool spans_a_pixel(const bl_clues *c, bl_ref ref) {
    bl_sum width;
    bl_ref x = ramp_of(c->f->g, c->sums, ref, &width);
    const bl_grid_form *form = &c->grid.forms[x];
    bool is_distance = form->unit == BL_WINDOW && form->shape == BL_GRID_DISTANCE;
    if (!x || bl_steepness(form) == 0 || (form->unit && !is_distance)) return false;
    double span = fabs(width.constant) / bl_steepness(form);
    return span >= NARROWEST_RAMP && (!is_distance || span <= WIDEST_RAMP);
}

/* Any clamp of a product has an open width. One that is coverage divides, or is centred. */
static bool is_coverage(const bl_clues *c, bl_ref ref) {
    bl_sum width;
    bl_ref x = ramp_of(c->f->g, c->sums, ref, &width);
    if (!x || bl_is(c->f, ref, BL_WRAPPED | BL_LOOPED)) return false;
    if (bl_kind_of(c->f, ref) == BL_KIND_RAMP && spans_a_pixel(c, ref)) return true;
    if (!bl_has_open_width(c->f->g, c->sums, ref)) return false;
    return bl_kind_of(c->f, ref) == BL_KIND_RAMP || fabs(c->sums[x].constant) == 0.5 ||
           bl_at(c->f->g, scaled_part(c->f->g, x, &width.constant))->op == BL_DIV;
}

/* A test for any coverage at all, or a tone curve's knee, lies at an end. */
static bool cuts_the_middle(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    float level;
    if (bl_kind_of(f, ref) != BL_KIND_EDGE) return false;
    for (uint32_t k = 0; k < n->count; k++)
        if (bl_is_float(f->g, n->args[k], &level)) return fabsf(level - 0.5f) < 0.45f;
    return true;
}

/* A ramp that goes on to place a pattern or an edge is a curve, and no edge itself. */
void bl_mark_filtered_ramps(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    bool *places_a_pattern = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        bool passes_on =
            places_a_pattern[ref] || bl_repeats(f, ref) || cuts_the_middle(f, ref) || n->loops;
        for (uint32_t k = 0; k < n->count; k++) places_a_pattern[n->args[k]] |= passes_on;
        marks[ref] = bl_is(f, ref, BL_ROUGH) && !passes_on && is_coverage(c, ref);
    }
}

void bl_mark_per_width(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        for (uint32_t k = 0; n->op == BL_MUL && k < 2; k++)
            marks[ref] |=
                bl_at(f->g, n->args[k])->op == BL_RSQRT && bl_is(f, n->args[k], BL_WIDTH) &&
                !bl_is(f, n->args[k], BL_VARIES | BL_PINNED) && bl_is(f, n->args[!k], BL_SLOPED);
    }
}

static bool tests_a_varying(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    if (bl_kind_of(f, ref) != BL_KIND_EDGE || n->count != 2) return false;
    bool is_first = bl_at(f->g, n->args[0])->varies;
    return bl_is_float(f->g, n->args[is_first], NULL) &&
           bl_at(f->g, n->args[!is_first])->op == BL_INPUT;
}

/* Neighbouring segments meet at such a test, and two filtered ends would leave a seam. */
void bl_mark_segment_ends(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    bool *is_covered = BL_NEW(f->g->arena, bool, f->count);
    bool *switches = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        is_covered[ref] = is_coverage(c, ref);
        for (uint32_t k = 0; n->op >= BL_SELECT && n->op <= BL_MIX && k < n->count; k++)
            is_covered[ref] |= is_covered[n->args[k]];
        if (n->op == BL_SELECT && is_covered[ref] &&
            (bl_equals(f->g, n->args[1], 0) || bl_equals(f->g, n->args[2], 0)))
            switches[n->args[0]] = true;
        for (uint32_t k = 0; n->op == BL_MUL && k < 2; k++)
            switches[n->args[k]] |= is_covered[n->args[!k]];
    }
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        bool only_follows = !bl_is(f, ref, BL_SLOPED) && !bl_is_cause(f, ref) && n->op >= BL_SELECT;
        for (uint32_t k = 0; only_follows && k < n->count; k++)
            switches[n->args[k]] |= switches[ref];
        marks[ref] = switches[ref] && tests_a_varying(f, ref);
    }
}

void bl_mark_filtered_phases(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    bool *is_filtered = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        if (bl_repeats(f, ref) && bl_is(f, ref, BL_FEEDS_FILTER) &&
            bl_kind_of(f, ref) != BL_KIND_WAVE)
            is_filtered[bl_at(f->g, ref)->args[0]] = true;
    }
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        marks[ref] = bl_repeats(f, ref) && is_filtered[bl_at(f->g, ref)->args[0]];
    }
}
