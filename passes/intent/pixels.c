#include "intent/pixels.h"

#include "analysis/causes.h"
#include "ir/build.h"

#include <math.h>

/* In pixels. A band of one pixel that may slide is a line, and is filtered to slide smoothly. */
#define WIDEST_SLIDING_BAND 0.99f
#define WIDEST_FIXED_BAND 1.01f
/* A smoothstep this wide is a tone curve, and no threshold. */
#define TONE_CURVE 0.5

/* A wrap that is written out, as in x - 16 * floor(x / 16). */
static bool is_spelled_wrap(const bl_clues *c, bl_ref ref, uint32_t tilings) {
    const bl_node *n = bl_at(c->f->g, ref);
    const bl_grid_form *forms = c->grid.forms, *form = &forms[ref];
    if (form->shape != BL_GRID_LINEAR || (n->op != BL_ADD && n->op != BL_SUB)) return false;
    return form->unit != BL_WINDOW && form->tilings && !(form->tilings & ~tilings) &&
           (forms[n->args[0]].shape == BL_GRID_STEPPED ||
            forms[n->args[1]].shape == BL_GRID_STEPPED);
}

static void mark_tilings(const bl_clues *c, uint32_t tilings, bool *marks) {
    for (uint32_t i = 0; i < c->f->order.count; i++) {
        bl_ref ref = c->f->order.at[i];
        marks[ref] = (bl_is_cause(c->f, ref) && c->grid.forms[ref].own & tilings) ||
                     is_spelled_wrap(c, ref, tilings);
    }
}

static bool has_factor(const bl_graph *g, bl_ref ref, float factor, int depth) {
    const bl_node *n = bl_at(g, ref);
    float value;
    bool found = bl_is_float(g, ref, &value) && fabsf(value - factor) < 1e-4f;
    for (uint32_t k = 0; depth && n->op >= BL_ADD && n->op <= BL_DOT && k < n->count; k++)
        found |= has_factor(g, n->args[k], factor, depth - 1);
    return found;
}

/* The R2 sequence steps by the inverse powers of the plastic number, and only ever counts pixels.
 */
static bool is_r2(const bl_facts *f, bl_ref ref) {
    enum { DEPTH = 3 };
    const bl_node *n = bl_at(f->g, ref);
    return bl_kind_of(f, ref) == BL_KIND_WRAP && has_factor(f->g, n->args[0], 0.754878f, DEPTH) &&
           has_factor(f->g, n->args[0], 0.569840f, DEPTH);
}

void bl_mark_dithers(const bl_clues *c, bool *marks) {
    mark_tilings(c, c->grid.dithers, marks);
    for (uint32_t i = 0; i < c->f->order.count; i++)
        marks[c->f->order.at[i]] |= is_r2(c->f, c->f->order.at[i]);
}

void bl_mark_blocks(const bl_clues *c, bool *marks) {
    mark_tilings(c, c->grid.blocks, marks);
}

static bool quantises(const bl_clues *c, bl_ref ref) {
    const bl_node *n = bl_at(c->f->g, ref);
    bl_kind kind = bl_kind_of(c->f, ref);
    if (kind == BL_KIND_RAMP && n->op == BL_SMOOTHSTEP) {
        bl_sum width = bl_sum_with(c->sums[n->args[1]], -1, c->sums[n->args[0]]);
        return !bl_is_constant_sum(width) || fabs(width.constant) < TONE_CURVE;
    }
    return kind >= BL_KIND_EDGE && kind <= BL_KIND_CELL;
}

/* Blocks whose size is a uniform may be single pixels. */
static bool is_dither(const bl_clues *c, bl_ref ref) {
    const bl_node *n = bl_at(c->f->g, ref);
    uint32_t own = c->grid.forms[ref].own;
    return bl_kind_of(c->f, ref) == BL_KIND_DITHER || own & c->grid.dithers || is_r2(c->f, ref) ||
           (own & c->grid.blocks && c->grid.forms[n->args[0]].unit);
}

/* A level for each cell of a matrix, in any units, against a shade that does not repeat. */
static bool tests_a_matrix(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    if (bl_kind_of(f, ref) != BL_KIND_EDGE || n->count != 2) return false;
    bool is_first = !bl_is(f, n->args[0], BL_SLOPED);
    bl_ref level = n->args[!is_first];
    if (bl_is(f, level, BL_SLOPED | BL_HASHED) || bl_is(f, n->args[is_first], BL_WRAPPED))
        return false;
    bl_refs cells = bl_nearest_causes(f, level, NULL);
    for (uint32_t i = 0; i < cells.count; i++)
        if (bl_kind_of(f, cells.at[i]) != BL_KIND_CELL) return false;
    return cells.count >= 2;
}

/* A dither that only jitters the start of a march is lost in it, so loops pass none on. */
void bl_mark_dithered_tests(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    bool *is_dithered = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (n->loops || n->op == BL_LOOP) continue;
        for (uint32_t k = 0; k < n->count; k++) is_dithered[ref] |= is_dithered[n->args[k]];
        marks[ref] = (is_dithered[ref] && quantises(c, ref)) || tests_a_matrix(f, ref);
        is_dithered[ref] |= is_dither(c, ref);
    }
    /* A pattern that is dithered stays with its threshold, whatever else reads it. */
    for (uint32_t i = 0; i < f->order.count; i++) {
        const bl_node *n = bl_at(f->g, f->order.at[i]);
        if (!marks[f->order.at[i]] || n->type != BL_BOOL) continue;
        for (uint32_t k = 0; k < n->count; k++) {
            bl_ref base = bl_affine_of(f, n->args[k]).base;
            marks[base] |= bl_repeats(f, base);
        }
    }
}

/* The change to the next pixel, of a value that counts rows, columns, diagonals or the distance
 * from a point; else 0. */
static float step_of(const bl_grid_form *form) {
    float step = bl_steepness(form), other = fminf(fabsf(form->slope[0]), fabsf(form->slope[1]));
    bool is_in_pixels = !form->unit && (step == 1 || form->tilings);
    if (is_in_pixels && other > 0 && form->tilings && form->shape == BL_GRID_LINEAR)
        return fmodf(step, other) == 0 ? other : 0;
    return is_in_pixels && (other == 0 || other == step) ? step : 0;
}

static bool is_comparison(const bl_node *n) {
    return n->op == BL_LT || n->op == BL_LE;
}

static bool is_narrow(const bl_grid_form *form, float band) {
    float widest = form->slides ? WIDEST_SLIDING_BAND : WIDEST_FIXED_BAND;
    return band >= 0 && step_of(form) > 0 && band < widest * step_of(form);
}

/* As in abs(x - column) < 0.1, or mod(x + y, 10.0) < 0.5. */
static bool cuts_off_an_end(const bl_clues *c, bl_ref value, bl_sum level) {
    const bl_node *n = bl_at(c->f->g, value);
    const bl_grid_form *form = &c->grid.forms[value];
    float at = (float)level.constant;
    if (!bl_is_constant_sum(level)) return false;
    if (bl_is_sum_of_squares(n)) {
        bl_grid_form first = c->grid.forms[n->args[0]];
        return at >= 0 && is_narrow(&first, 2 * sqrtf(at));
    }
    float band = fminf(at - form->range.low, form->range.high - at);
    bool is_two_sided = form->is_folded && (form->slides || !form->tilings);
    return is_narrow(form, is_two_sided ? 2 * band : band);
}

static bool picks_pixels(const bl_clues *c, const bl_node *n) {
    if (n->op == BL_SIGN) return cuts_off_an_end(c, n->args[0], (bl_sum){0});
    if (n->op == BL_SMOOTHSTEP)
        return cuts_off_an_end(c, n->args[2], c->sums[n->args[0]]) &&
               cuts_off_an_end(c, n->args[2], c->sums[n->args[1]]);
    return is_comparison(n) && (cuts_off_an_end(c, n->args[0], c->sums[n->args[1]]) ||
                                cuts_off_an_end(c, n->args[1], c->sums[n->args[0]]));
}

/* What is positive where a comparison, or its negation, holds. Returns its varying side, or 0. */
static bl_ref margin_of(const bl_clues *c, bl_ref condition, bl_sum *margin) {
    const bl_node *n = bl_at(c->f->g, condition);
    bool is_negated = n->op == BL_NOT;
    if (is_negated) n = bl_at(c->f->g, n->args[0]);
    if (!is_comparison(n)) return 0;
    *margin = bl_sum_with(c->sums[n->args[!is_negated]], -1, c->sums[n->args[is_negated]]);
    bool is_first = bl_at(c->f->g, n->args[0])->varies;
    return is_first == bl_at(c->f->g, n->args[1])->varies ? 0 : n->args[!is_first];
}

/* As in x > column - 0.1 && x < column + 0.1, or its opposite with ||. */
static bool bounds_both_sides(const bl_clues *c, const bl_node *logic) {
    bl_sum first = {0}, second = {0};
    bl_ref value = margin_of(c, logic->args[0], &first);
    if (!value || !margin_of(c, logic->args[1], &second)) return false;
    bl_sum band = bl_sum_with(first, 1, second);
    bl_grid_form form = c->grid.forms[value];
    form.slides = true;
    return bl_is_constant_sum(band) &&
           is_narrow(&form, (float)(logic->op == BL_AND ? band.constant : -band.constant));
}

void bl_mark_pixel_tests(const bl_clues *c, bool *marks) {
    for (uint32_t i = 0; i < c->f->order.count; i++) {
        bl_ref ref = c->f->order.at[i];
        const bl_node *n = bl_at(c->f->g, ref);
        if (!bl_is(c->f, ref, BL_ROUGH)) continue;
        marks[ref] =
            n->op == BL_AND || n->op == BL_OR ? bounds_both_sides(c, n) : picks_pixels(c, n);
    }
}

/* The number of the bit that `n` shifts a number by, as an integer or as a float; else 0. */
static bl_ref bit_number(const bl_facts *f, const bl_node *n) {
    if (n->op >= BL_SHL && n->op <= BL_SAR) return n->args[1];
    for (uint32_t k = 0; (n->op == BL_MUL || n->op == BL_DIV) && k < 2; k++) {
        const bl_node *power = bl_at(f->g, n->args[k]);
        if (bl_is(f, n->args[0], BL_SLOPED) || bl_is(f, n->args[1], BL_SLOPED)) break;
        if (power->op == BL_EXP2 || (power->op == BL_POW && bl_equals(f->g, power->args[0], 2)))
            return power->args[power->count - 1];
    }
    return 0;
}

void bl_mark_cells_under(const bl_facts *f, bool *is_read, bool *marks) {
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        bool counts = bl_is_linear_op(n->op) || (n->op >= BL_FLOOR && n->op <= BL_ROUND) ||
                      bl_is_remainder(n->op);
        marks[ref] = is_read[ref] && bl_kind_of(f, ref) == BL_KIND_CELL;
        for (uint32_t k = 0; counts && !marks[ref] && k < n->count; k++)
            is_read[n->args[k]] |= is_read[ref];
    }
}

/* A hash may shift by its own high bits, which are no sum of cells. */
void bl_mark_bitmaps(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    bool *numbers_a_bit = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++)
        numbers_a_bit[bit_number(f, bl_at(f->g, f->order.at[i]))] = true;
    bl_mark_cells_under(f, numbers_a_bit, marks);
}

/* A value that may rest, as a clamp or a choice does, can equal another over an area. */
void bl_mark_equalities(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    bool *may_rest = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        bool has_slope = false;
        may_rest[ref] = n->op == BL_SELECT || n->op == BL_LOOP_OUT || n->op == BL_LOOP_VAR ||
                        (n->op >= BL_MIN && n->op <= BL_SMOOTHSTEP);
        for (uint32_t k = 0; k < n->count; k++) {
            bool is_sloped = bl_is(f, n->args[k], BL_SLOPED);
            may_rest[ref] |= is_sloped && may_rest[n->args[k]];
            has_slope |= is_sloped;
        }
        marks[ref] = n->op == BL_EQ && has_slope && !may_rest[ref];
    }
}
