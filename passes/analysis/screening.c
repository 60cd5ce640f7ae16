#include "analysis/screening.h"

#include "analysis/causes.h"
#include "analysis/kinks.h"
#include "ir/build.h"
#include "ir/lookup.h"

enum { MAX_DEPTH = 4 };

#define NEAR_ZERO 0.01f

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
 * edge of the shader's own pattern, at a level that a texture sets, is another matter. */
static bool works_on_data(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool cuts_a_pattern = false;
    for (uint32_t i = 0; i < n->count && !bl_repeats(f, ref); i++)
        cuts_a_pattern |= bl_is(f, n->args[i], BL_WRAPPED) && bl_is(f, n->args[i], BL_BROKEN);
    return bl_is(f, ref, BL_DATA) && !cuts_a_pattern;
}

/* The operands of the wraps and cells that the shader's own filters read, as keys. A twin that
 * moved while they stayed would no longer cancel their jump. */
static bl_map find_filtered_phases(const bl_facts *f) {
    bl_map phases = {0};
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        if (bl_repeats(f, ref) && bl_is(f, ref, BL_FEEDS_FILTER) &&
            bl_kind_of(f, ref) != BL_KIND_WAVE)
            bl_map_set(f->g->arena, &phases, bl_at(f->g, ref)->args[0], 1);
    }
    return phases;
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

/* Light that falls off as k / d, where d comes near zero. Elsewhere in a shader such a division is
 * a projection, and in a lit one it is a lamp that the surface does not touch. */
static bool is_glow(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    return n->op == BL_DIV && !bl_kind_of(f, ref) && !bl_is(f, ref, BL_FEEDS_CAUSE | BL_PINNED) &&
           bl_is(f, n->args[1], BL_SLOPED) && bl_is(f, n->args[1], BL_SCREEN) &&
           !bl_is(f, n->args[0], BL_SLOPED) && bl_range_of(f, n->args[1]).low < NEAR_ZERO;
}

static void screen_by_form(const bl_facts *f, const bool *is_screened, uint8_t off_scope,
                           uint8_t *kinds) {
    bl_map coordinates = find_coordinates(f), filtered = find_filtered_phases(f);
    const bool *is_kink = bl_find_kinks(f), *is_in_texture_loop = find_texture_loops(f);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        if (is_screened[ref] && is_glow(f, ref) && bl_at(f->g, ref)->place.scope != off_scope)
            kinds[ref] = BL_KIND_SPIKE;
        if (!bl_is_cause(f, ref) || !is_screened[ref]) continue;
        bool is_twin = bl_repeats(f, ref) && bl_map_get(&filtered, bl_at(f->g, ref)->args[0]);
        kinds[ref] = is_kink[ref]                                       ? BL_KIND_KINK
                     : works_on_data(f, ref) || is_in_texture_loop[ref] ? BL_KIND_DATA_TEST
                     : tests_bounds(f, &coordinates, ref)               ? BL_KIND_BOUNDS
                     : bl_is_terminator(f, ref)                         ? BL_KIND_TERMINATOR
                     : is_twin                                          ? BL_KIND_UNDER_FILTER
                                                                        : BL_KIND_ORDINARY;
    }
}

/* Nothing but a copy of such a loop could filter what is rough in it. See bl_node. */
static void screen_seeded_loops(const bl_facts *f, const bool *is_screened, uint8_t *kinds) {
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (n->op == BL_LOOP && n->hashes_counter && is_screened[ref] && bl_is(f, ref, BL_ROUGH))
            kinds[ref] = BL_KIND_SEEDED_LOOP;
    }
}

/* A value is continuous if it never jumped, though every jump that it reads was crossed. */
static void screen_by_crossings(const bl_facts *f, const bool *is_screened, const uint8_t *seen,
                                uint8_t *kinds, bool *is_continuous) {
    bool *is_untried = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        bool jumps = bl_is_cause(f, ref) && bl_op_about(n->op)->flags & BL_JUMPS;
        for (uint32_t k = 0; k < n->count; k++)
            is_untried[ref] |= is_untried[n->args[k]] && !is_continuous[n->args[k]];
        if (jumps || (n->op == BL_LOOP_OUT && bl_is(f, ref, BL_LOOPED)))
            is_untried[ref] = (jumps && is_untried[ref]) || !(seen[ref] & BL_CROSSED);
        if (!is_screened[ref] || n->loops) continue;
        is_continuous[ref] = !jumps && !is_untried[ref] && !(seen[ref] & BL_JUMPED) &&
                             n->type == BL_FLOAT && bl_is(f, ref, BL_SLOPED);
        if (bl_kind_of(f, ref) == BL_KIND_EDGE &&
            (seen[ref] & (BL_CANCELS | BL_SHOWS)) == BL_CANCELS)
            kinds[ref] = BL_KIND_KINK;
    }
}

bl_screened bl_screen(const bl_facts *first, bl_refs roots, bl_analysis_options options) {
    bl_graph *g = first->g;
    bl_screened result = {.facts = *first};
    uint8_t *kinds = BL_NEW(g->arena, uint8_t, result.facts.count);
    bool *is_continuous = BL_NEW(g->arena, bool, result.facts.count);
    screen_by_form(&result.facts, options.is_screened, options.off_scope, kinds);
    screen_seeded_loops(&result.facts, options.is_screened, kinds);
    options.kinds = kinds;
    result.facts = bl_analyse(g, roots.at, roots.count, options);
    result.crossings = bl_find_crossings(bl_scene_for(&result.facts, roots), roots);
    screen_by_crossings(&result.facts, options.is_screened, result.crossings.seen, kinds,
                        is_continuous);
    options.is_continuous = is_continuous;
    result.facts = bl_analyse(g, roots.at, roots.count, options);
    return result;
}
