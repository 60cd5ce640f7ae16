#include "intent/blending.h"

#include "analysis/brightness.h"
#include "analysis/causes.h"
#include "ir/build.h"
#include "ir/lookup.h"

#include <math.h>

enum { MAX_DEPTH = 8 };

bool bl_has_alpha(const bl_output *output) {
    return output->count == 4 && !output->index;
}

static void add_factors(const bl_facts *f, bl_ref ref, int depth, bl_refs *factors) {
    const bl_node *n = bl_at(f->g, ref);
    bl_ref step = bl_map_get(&f->g->factors, ref);
    if (!bl_is(f, ref, BL_ROUGH)) return;
    if (depth && n->op == BL_MUL) {
        for (int i = 0; i < 2; i++) add_factors(f, n->args[i], depth - 1, factors);
    } else if (depth && step) {
        BL_PUSH(f->g->arena, *factors, step);
        for (int i = 1; i < 3; i++) add_factors(f, n->args[i], depth - 1, factors);
    } else {
        BL_PUSH(f->g->arena, *factors, ref);
    }
}

static bool is_product_with(const bl_facts *f, bl_ref colour, bl_ref alpha) {
    bl_refs of_colour = {0}, of_alpha = {0};
    add_factors(f, colour, MAX_DEPTH, &of_colour);
    add_factors(f, alpha, MAX_DEPTH, &of_alpha);
    for (uint32_t i = 0; i < of_alpha.count; i++)
        if (!bl_has_ref(of_colour, of_alpha.at[i])) return false;
    return true;
}

static bool shares_a_cause(const bl_facts *f, bl_ref colour, bl_ref alpha) {
    bl_refs ours = bl_nearest_causes(f, colour, NULL), theirs = bl_nearest_causes(f, alpha, NULL);
    for (uint32_t i = 0; i < theirs.count; i++)
        if (bl_has_ref(ours, theirs.at[i])) return true;
    return false;
}

/* `vec4(colour, 1.0) * mask` is written for either blend. A hard mask looks the same under both,
 * but a straight one would weigh the mean of a fine pattern twice. */
static bool fades_opaque_colour(const bl_facts *f, bl_ref alpha) {
    return bl_map_get(&f->g->scales_opaque, alpha) && bl_is(f, alpha, BL_WRAPPED);
}

bool bl_is_alpha_in_doubt(const bl_facts *f, const bl_output *output, bl_refs roots) {
    bl_ref at[4];
    if (!bl_has_alpha(output)) return false;
    for (uint32_t k = 0; k < 4; k++)
        at[k] = bl_before_squeeze(f->g, roots.at[output->first + k], &(bl_overshoot){0});
    bool shares = false, is_premultiplied = !fades_opaque_colour(f, at[3]);
    for (int k = 0; k < 3; k++) {
        shares |= shares_a_cause(f, at[k], at[3]);
        is_premultiplied &= bl_equals(f->g, at[k], 0) || is_product_with(f, at[k], at[3]);
    }
    return shares && !is_premultiplied;
}

/* Two uniforms may be equal, and their colours are then filtered. */
static bool surely_differ(const bl_graph *g, bl_ref a, bl_ref b) {
    return bl_equals(g, a, 0) || bl_equals(g, b, 0) ||
           (bl_is_float(g, a, NULL) && bl_is_float(g, b, NULL));
}

static void mark_changes(const bl_facts *f, bl_ref alpha, int depth, bool *changes) {
    const bl_node *n = bl_at(f->g, alpha);
    if (!depth || !bl_is(f, alpha, BL_ROUGH)) return;
    changes[alpha] |= bl_is_cause(f, alpha);
    if (n->op == BL_SELECT && surely_differ(f->g, n->args[1], n->args[2]))
        changes[n->args[0]] = true;
    if (n->op < BL_SELECT || n->op > BL_MIX) return;
    for (uint32_t k = n->op == BL_SELECT; k < n->count; k++)
        if (n->op != BL_MIX || k < 2 || surely_differ(f->g, n->args[0], n->args[1]))
            mark_changes(f, n->args[k], depth - 1, changes);
}

/* The rest of the pattern stays with its edge, or it would be averaged over both sides of that. */
static void mark_patterns(const bl_facts *f, bl_refs colour, bl_refs edges, bool *marks) {
    bool *is_in_pattern = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < edges.count; i++) {
        bl_refs phases = bl_phases_of(f, edges.at[i]);
        marks[edges.at[i]] = true;
        for (uint32_t k = 0; k < phases.count; k++) is_in_pattern[phases.at[k]] = true;
    }
    for (uint32_t i = 0; i < colour.count; i++) {
        bl_ref ref = colour.at[i];
        const bl_node *n = bl_at(f->g, ref);
        for (uint32_t k = 0; k < n->count; k++) is_in_pattern[ref] |= is_in_pattern[n->args[k]];
        marks[ref] |= is_in_pattern[ref] && bl_is_cause(f, ref);
    }
}

void bl_mark_rings(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    const bl_shader *shader = c->brief.shader;
    for (uint32_t i = 0; c->brief.guards_against_rings && i < shader->outputs.count; i++) {
        if (!bl_is_alpha_in_doubt(f, &shader->outputs.at[i], c->brief.roots)) continue;
        const bl_ref *at = c->brief.roots.at + shader->outputs.at[i].first;
        bool *changes = BL_NEW(f->g->arena, bool, f->count);
        mark_changes(f, at[3], MAX_DEPTH, changes);
        bl_refs colour = bl_cone(f->g, at, 3, NULL, NULL), edges = {0};
        for (uint32_t k = 0; k < colour.count; k++)
            if (changes[colour.at[k]] && bl_is(f, colour.at[k], BL_ROUGH))
                BL_PUSH(f->g->arena, edges, colour.at[k]);
        mark_patterns(f, colour, edges, marks);
    }
}

/* The same number for all comparisons that flip in one place; 0 for any other value. */
static uint32_t key_of_test(const bl_clues *c, bl_ref ref) {
    const bl_node *n = bl_at(c->f->g, ref);
    if (n->op != BL_LT && n->op != BL_LE) return 0;
    bl_sum gap = bl_sum_with(c->sums[n->args[0]], -1, c->sums[n->args[1]]);
    return (uint32_t)bl_hash(0, (uint64_t)fmin(fabs(gap.constant + gap.rest) * 1e7, 1e18)) | 1;
}

/* These read a discard only to stop working. */
static bool is_guarded(const void *graph, bl_ref ref) {
    return bl_at(graph, ref)->op == BL_LOOP || bl_lookup_of(graph, ref, NULL);
}

void bl_mark_discard(const bl_clues *c, bool *marks) {
    const bl_facts *f = c->f;
    if (!c->brief.has_hard_discard) return;
    bl_refs cone = bl_cone(f->g, &c->brief.shader->discarded, 1, is_guarded, f->g);
    bl_map tests = {0};
    bool *is_read = BL_NEW(f->g->arena, bool, f->g->nodes.count);
    for (uint32_t i = 0; i < cone.count; i++) {
        bl_ref ref = cone.at[i];
        is_read[ref] = true;
        if (key_of_test(c, ref)) bl_map_set(f->g->arena, &tests, key_of_test(c, ref), 1);
    }
    cone = bl_cone(f->g, c->brief.roots.at, c->brief.roots.count, is_guarded, f->g);
    for (uint32_t i = 0; i < cone.count; i++) {
        bl_ref ref = cone.at[i];
        marks[ref] =
            bl_is_cause(f, ref) && (is_read[ref] || bl_map_get(&tests, key_of_test(c, ref)));
    }
}
