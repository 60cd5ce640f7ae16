#include "intent/lookups.h"

#include "intent/pixels.h"
#include "ir/build.h"
#include "ir/lookup.h"

#define KNEE 0.09f

enum { MAX_DEPTH = 4 };

/* The value under any shift, scale and fold. */
static bl_ref unfolded(const bl_facts *f, bl_ref ref) {
    ref = bl_affine_of(f, ref).base;
    const bl_node *n = bl_at(f->g, ref);
    return n->op == BL_ABS ? bl_affine_of(f, n->args[0]).base : ref;
}

/* The coordinates of lookups, as keys. A coordinate that is clamped stands for what was clamped. */
static bl_map find_coordinates(const bl_facts *f) {
    bl_map coordinates = {0};
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_lookup lookup;
        if (!bl_lookup_of(f->g, f->order.at[i], &lookup)) continue;
        for (uint32_t k = 0; k <= lookup.coordinate_count; k++) {
            bl_ref x = k < lookup.coordinate_count ? lookup.coordinates[k] : lookup.reference,
                   inner;
            if (x && bl_is_clamp(f->g, x, &inner, &(bl_range){0})) x = inner;
            if (x) bl_map_set(f->g->arena, &coordinates, unfolded(f, x), 1);
        }
        const bl_node *first = bl_at(f->g, unfolded(f, lookup.coordinates[0]));
        if (first->op == BL_DIV) bl_map_set(f->g->arena, &coordinates, first->args[1], 1);
    }
    for (uint32_t i = 0; i < f->order.count; i++) {
        const bl_node *n = bl_at(f->g, f->order.at[i]);
        for (uint32_t k = 0; (n->op == BL_LT || n->op == BL_LE) && k < 2; k++)
            if (bl_is(f, n->args[k], BL_DATA) && !bl_is(f, n->args[!k], BL_ROUGH))
                bl_map_set(f->g->arena, &coordinates, unfolded(f, n->args[!k]), 1);
    }
    return coordinates;
}

static bool is_coordinate(const bl_facts *f, const bl_map *coordinates, bl_ref ref, int depth) {
    if (!bl_is(f, ref, BL_VARIES)) return true;
    ref = unfolded(f, ref);
    const bl_node *n = bl_at(f->g, ref);
    if (bl_is(f, ref, BL_WRAPPED) && bl_is(f, ref, BL_BROKEN)) return false;
    if (bl_map_get(coordinates, ref)) return true;
    return depth && (n->op == BL_MIN || n->op == BL_MAX) &&
           is_coordinate(f, coordinates, n->args[0], depth - 1) &&
           is_coordinate(f, coordinates, n->args[1], depth - 1);
}

/* Whether it asks if a lookup is within its texture, or within some part of it. */
static bool tests_bounds(const bl_facts *f, const bl_map *coordinates, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    return bl_kind_of(f, ref) == BL_KIND_EDGE && n->count == 2 &&
           bl_is(f, n->args[0], BL_VARIES) != bl_is(f, n->args[1], BL_VARIES) &&
           is_coordinate(f, coordinates, n->args[0], MAX_DEPTH) &&
           is_coordinate(f, coordinates, n->args[1], MAX_DEPTH);
}

/* How a texture changes across the pixel is not known, so neither is where such a jump lies. An
 * edge of the shader's own pattern, at a level that a texture sets, is another matter, unless
 * the pattern is a threshold for each cell, which is an ordered dither. */
static bool works_on_data(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool cuts_a_pattern = false;
    for (uint32_t i = 0; i < n->count && !bl_repeats(f, ref); i++)
        cuts_a_pattern |= bl_is(f, n->args[i], BL_WRAPPED) && bl_is(f, n->args[i], BL_BROKEN) &&
                          bl_is(f, n->args[i], BL_SLOPED);
    return bl_is(f, ref, BL_DATA) && !cuts_a_pattern;
}

/* Marks what stands in a loop that makes lookups: it could not be sampled without them. */
static bool *find_texture_loops(const bl_facts *f) {
    bool *is_within = BL_NEW(f->g->arena, bool, f->count);
    bool *looks_up = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        looks_up[ref] = bl_kind_of(f, ref) == BL_KIND_LOOKUP;
        for (uint32_t k = 0; k < n->count; k++)
            looks_up[ref] |= looks_up[n->args[k]] && bl_at(f->g, n->args[k])->loops;
    }
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        bool marks = is_within[ref] || (n->op == BL_LOOP && looks_up[ref]);
        for (uint32_t k = 0; marks && k < n->count; k++)
            is_within[n->args[k]] |= bl_at(f->g, n->args[k])->loops != 0;
    }
    return is_within;
}

/* A test near black is a tone curve's knee, whose two sides meet. */
static bool is_true_edge(const bl_clues *c, bl_ref ref) {
    const bl_node *n = bl_at(c->f->g, ref);
    if (n->loops || c->is_kink[ref] || (n->type != BL_BOOL && n->op != BL_SIGN)) return false;
    float level;
    for (uint32_t k = 0; k < n->count; k++)
        if (bl_is_float(c->f->g, n->args[k], &level) && level >= 0 && level < KNEE) return false;
    return true;
}

void bl_mark_data_tests(const bl_clues *c, bool *marks) {
    const bool *is_in_texture_loop = find_texture_loops(c->f);
    for (uint32_t i = 0; i < c->f->order.count; i++) {
        bl_ref ref = c->f->order.at[i];
        bool jumps = bl_op_about(bl_at(c->f->g, ref)->op)->flags & BL_JUMPS;
        bool is_cause = bl_is_cause(c->f, ref);
        bool is_rough_test = jumps && bl_is(c->f, ref, BL_ROUGH);
        marks[ref] = (is_cause && is_in_texture_loop[ref]) ||
                     ((is_cause || is_rough_test) && works_on_data(c->f, ref));
    }
    /* A pattern that such a test reads stays too, or its mean would meet one point's verdict. */
    bool *is_tested = BL_NEW(c->f->g->arena, bool, c->f->count);
    for (uint32_t i = c->f->order.count; i-- > 0;) {
        bl_ref ref = c->f->order.at[i];
        const bl_node *n = bl_at(c->f->g, ref);
        bool is_test = marks[ref] && is_true_edge(c, ref);
        for (uint32_t k = 0; (is_test || is_tested[ref]) && n->op >= BL_SELECT && k < n->count; k++)
            is_tested[n->args[k]] = true;
        marks[ref] |= is_tested[ref] && bl_is_cause(c->f, ref) && bl_is(c->f, ref, BL_WRAPPED);
    }
}

void bl_mark_bounds(const bl_clues *c, bool *marks) {
    bl_map coordinates = find_coordinates(c->f);
    for (uint32_t i = 0; i < c->f->order.count; i++)
        marks[c->f->order.at[i]] = tests_bounds(c->f, &coordinates, c->f->order.at[i]);
}

/* The coordinate that `ref` compares with this level: a varying, or one over another. Else 0. */
static bl_ref compared_with(const bl_facts *f, bl_ref ref, float level) {
    const bl_node *n = bl_at(f->g, ref);
    for (uint32_t k = 0; bl_kind_of(f, ref) == BL_KIND_EDGE && n->count == 2 && k < 2; k++) {
        const bl_node *x = bl_at(f->g, n->args[k]);
        if (x->op == BL_DIV && bl_at(f->g, x->args[1])->op == BL_INPUT) x = bl_at(f->g, x->args[0]);
        if (x->op == BL_INPUT && bl_equals(f->g, n->args[!k], level)) return n->args[k];
    }
    return 0;
}

void bl_mark_borders(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    uint8_t *ends = BL_NEW(f->g->arena, uint8_t, f->count); /* a bit for 0, and one for 1 */
    for (uint32_t i = 0; i < f->order.count; i++)
        for (int end = 0; end < 2; end++)
            ends[compared_with(f, f->order.at[i], (float)end)] |= (uint8_t)(1 << end);
    ends[0] = 0;
    for (uint32_t i = 0; i < f->order.count; i++)
        for (int end = 0; end < 2; end++)
            marks[f->order.at[i]] |= ends[compared_with(f, f->order.at[i], (float)end)] == 3;
}

/* The one varying that `ref` reads, by maths that does not repeat; else 0. */
static bl_ref lone_varying(const bl_facts *f, bl_ref ref, const bl_ref *varyings) {
    const bl_node *n = bl_at(f->g, ref);
    bl_ref found = 0;
    if (n->op == BL_INPUT) return ref;
    if (n->op < BL_SELECT || bl_is_remainder(n->op) || bl_kind_of(f, ref) == BL_KIND_WAVE) return 0;
    for (uint32_t k = 0; k < n->count; k++) {
        if (!bl_at(f->g, n->args[k])->varies) continue;
        if (!varyings[n->args[k]] || (found && found != varyings[n->args[k]])) return 0;
        found = varyings[n->args[k]];
    }
    return found;
}

/* A component of a vector may well be a position, so it must have a lookup on both sides. */
static bool picks_a_lookup(const bl_facts *f, const bl_node *select, bl_ref varying) {
    int sides = bl_is(f, select->args[1], BL_DATA) + bl_is(f, select->args[2], BL_DATA);
    const bl_recipe *load = bl_recipe_of(f->g, bl_at(f->g, varying)->args[0]);
    return sides == 2 || (sides == 1 && bl_scalars_in(f->g, load->type) == 1);
}

void bl_mark_slots(const bl_clues *c, bool *marks) {
    enum { PICKS = 1, DOES_MORE = 2 };
    const bl_facts *f = c->f;
    bl_ref *varyings = BL_NEW(f->g->arena, bl_ref, f->count);
    uint8_t *uses = BL_NEW(f->g->arena, uint8_t, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        varyings[ref] = lone_varying(f, ref, varyings);
        for (uint32_t k = 0; !varyings[ref] && k < n->count; k++) {
            bl_ref varying = varyings[n->args[k]];
            if (!varying) continue;
            if (bl_is(f, n->args[k], BL_SLOPED)) uses[varying] |= DOES_MORE;
            if (n->op == BL_SELECT && k == 0 && picks_a_lookup(f, n, varying))
                uses[varying] |= PICKS;
        }
    }
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        marks[ref] = bl_is_cause(f, ref) && uses[varyings[ref]] == PICKS;
    }
}

void bl_mark_texel_counts(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    bool *is_count = BL_NEW(f->g->arena, bool, f->count);
    bool *is_wrapped = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_lookup lookup;
        if (!bl_lookup_of(f->g, f->order.at[i], &lookup)) continue;
        for (uint32_t k = 0; k < lookup.axes; k++) {
            bl_ref base = bl_affine_of(f, lookup.coordinates[k]).base;
            is_count[base] = bl_kind_of(f, base) == BL_KIND_CELL;
        }
    }
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        for (uint32_t k = 0; k < n->count && !bl_is(f, ref, BL_SLOPED); k++) {
            is_count[ref] |= is_count[n->args[k]] && bl_is_linear_op(n->op);
            is_wrapped[ref] |=
                is_count[n->args[k]] && (bl_is_remainder(n->op) || n->op == BL_FLOOR);
        }
    }
    bl_mark_cells_under(f, is_wrapped, marks);
}

/* The wave under any uniform scale and any choice of sign, or 0. */
static bl_ref wave_in(const bl_facts *f, bl_ref ref, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    if ((n->op == BL_SIN || n->op == BL_COS) && !bl_is(f, ref, BL_DATA)) return ref;
    bool passes = n->op == BL_MUL || n->op == BL_NEG || n->op == BL_SELECT;
    bl_ref wave = 0;
    for (uint32_t k = 0; passes && depth && !wave && k < n->count; k++)
        wave = wave_in(f, n->args[k], depth - 1);
    return wave;
}

static bool have_one_frequency(const bl_facts *f, bl_ref a, bl_ref b) {
    bl_affine first = bl_affine_of(f, bl_at(f->g, a)->args[0]);
    bl_affine second = bl_affine_of(f, bl_at(f->g, b)->args[0]);
    return first.base == second.base && first.scale == second.scale;
}

void bl_mark_carriers(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    bl_refs modulated = {0};
    bool *is_signal = BL_NEW(f->g->arena, bool, f->count);
    bool *is_in_carrier = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        is_signal[ref] = bl_kind_of(f, ref) == BL_KIND_LOOKUP;
        for (uint32_t k = 0; k < n->count; k++) is_signal[ref] |= is_signal[n->args[k]];
        for (uint32_t k = 0; (n->op == BL_MUL || n->op == BL_DOT) && k < n->count; k++) {
            bl_ref signal = n->args[(k + n->count / 2) % n->count];
            bl_ref wave = is_signal[signal] ? wave_in(f, n->args[k], MAX_DEPTH) : 0;
            if (!wave || bl_has_ref(modulated, wave)) continue;
            for (uint32_t other = 0; other < modulated.count; other++)
                if (have_one_frequency(f, wave, modulated.at[other]))
                    is_in_carrier[wave] = is_in_carrier[modulated.at[other]] = true;
            BL_PUSH(f->g->arena, modulated, wave);
        }
    }
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        for (uint32_t k = 0; k < n->count; k++) is_in_carrier[n->args[k]] |= is_in_carrier[ref];
        marks[ref] = is_in_carrier[ref] && bl_is_cause(f, ref);
    }
}
