/* Slopes come from the hardware; where a jump in the quad spoils them, that jump has already said
 * yes. */
#include "rules/samples/proximity.h"

#include "analysis/causes.h"
#include "analysis/switches.h"
#include "rules/footprint/gradient.h"

#define REACH 2.1f        /* sigmas */
#define FAST_WAVE 0.16f   /* radians per sigma */
#define FAST_RAMP 0.06f   /* widths per sigma */
#define FINE_PATTERN 0.6f /* periods between two probes */
enum { MAX_DEPTH = 6 };

typedef struct test {
    bl_rewriter *r;
    const bl_map *copy;
    float sigma; /* in the spacing of the copy's lanes */
} test;

/* A bound on the change over one pixel. A fold inside the quad would hide from the hardware. */
static bl_ref spread(const test *t, bl_ref ref, int depth) {
    bl_graph *g = t->r->g;
    if (!bl_is(t->r->f, ref, BL_SLOPED)) return bl_float(g, 0);
    bl_affine form = bl_affine_of(t->r->f, ref);
    const bl_node *n = bl_at(g, form.base);
    bl_ref base;
    if (depth < MAX_DEPTH && (n->op == BL_ABS || n->op == BL_FRACT)) {
        base = spread(t, n->args[0], depth + 1);
    } else if (depth < MAX_DEPTH && (n->op == BL_MIN || n->op == BL_MAX)) {
        base = bl_max(g, spread(t, n->args[0], depth + 2), spread(t, n->args[1], depth + 2));
    } else if (n->op == BL_COORD && !t->copy->count) {
        base = bl_float(g, 1);
    } else {
        bl_ref x = bl_screen_slope(t->r, bl_mapped(t->copy, form.base), 0),
               y = bl_screen_slope(t->r, bl_mapped(t->copy, form.base), 1);
        base = bl_add(g, bl_abs(g, x), bl_abs(g, y));
    }
    return bl_mul(g, base, bl_abs(g, form.scale));
}

static bl_ref is_within(const test *t, bl_ref distance, bl_ref per_pixel) {
    return bl_less(t->r->g, bl_abs(t->r->g, distance),
                   bl_scale(t->r->g, per_pixel, REACH * t->sigma));
}

static bl_ref is_near_equal(const test *t, bl_ref a, bl_ref b) {
    return is_within(t, bl_sub(t->r->g, bl_mapped(t->copy, a), bl_mapped(t->copy, b)),
                     bl_add(t->r->g, spread(t, a, 0), spread(t, b, 0)));
}

static bl_ref is_near_whole(const test *t, bl_ref x, bl_ref per_pixel) {
    return is_within(t, bl_sub(t->r->g, x, bl_op1(t->r->g, BL_ROUND, x)), per_pixel);
}

static bl_ref is_on_steep_ramp(const test *t, bl_ref x, bl_ref low, bl_ref high) {
    bl_graph *g = t->r->g;
    bl_ref per_pixel = bl_add(g, spread(t, x, 0), bl_max(g, spread(t, low, 0), spread(t, high, 0)));
    x = bl_mapped(t->copy, x), low = bl_mapped(t->copy, low), high = bl_mapped(t->copy, high);
    bl_ref half = bl_scale(g, bl_sub(g, high, low), 0.5f);
    bl_ref beyond = bl_sub(g, bl_abs(g, bl_sub(g, x, bl_add(g, low, half))), bl_abs(g, half));
    return bl_and(g, bl_less(g, bl_scale(g, bl_abs(g, half), 2 * FAST_RAMP / t->sigma), per_pixel),
                  bl_less(g, beyond, bl_scale(g, per_pixel, REACH * t->sigma)));
}

static bl_ref is_near(const test *t, bl_ref ref) {
    bl_graph *g = t->r->g;
    const bl_node *n = bl_at(g, ref);
    bl_ref x = n->args[0], y = n->args[n->count > 1], zero = bl_float(g, 0);
    bl_range bounds;
    switch (n->op) {
    case BL_LT:
    case BL_LE: return is_near_equal(t, x, y);
    case BL_SIGN: return is_near_equal(t, x, zero);
    case BL_SMOOTHSTEP: return is_on_steep_ramp(t, n->args[2], x, y);
    case BL_MIN:
    case BL_MAX:
        bl_is_clamp(g, ref, &x, &bounds);
        return is_on_steep_ramp(t, x, bl_float(g, bounds.low), bl_float(g, bounds.high));
    case BL_SIN:
    case BL_COS: return bl_less(g, bl_float(g, FAST_WAVE / t->sigma), spread(t, x, 0));
    case BL_TAN:
        return is_near_whole(t, bl_offset(g, bl_scale(g, x, 0.31830989f), 0.5f), spread(t, x, 0));
    case BL_DIV: return is_within(t, bl_mapped(t->copy, y), bl_scale(g, spread(t, y, 0), 3));
    case BL_ATAN2: return bl_and(g, is_near_equal(t, x, zero), bl_less(g, y, spread(t, y, 0)));
    case BL_MOD: return is_near_whole(t, bl_div(g, x, y), bl_div(g, spread(t, x, 0), bl_abs(g, y)));
    case BL_ROUND: return is_near_whole(t, bl_offset(g, x, 0.5f), spread(t, x, 0));
    default: return is_near_whole(t, x, spread(t, x, 0));
    }
}

static bl_map find_needs(const test *t, const bl_region *region) {
    bl_graph *g = t->r->g;
    bl_ref always = bl_bool(g, true);
    bl_map needs = {0};
    for (uint32_t i = 0; i < region->roots.count; i++)
        bl_map_set(g->arena, &needs, region->roots.at[i], always);
    for (uint32_t i = region->cone.count; i-- > 0;) {
        const bl_node *n = bl_at(g, region->cone.at[i]);
        for (uint32_t k = 0; k < n->count; k++) {
            bl_ref need = bl_map_get(&needs, region->cone.at[i]),
                   other = bl_map_get(&needs, n->args[k]);
            if (n->op == BL_SELECT && k && !n->loops && need == always)
                need = k == 1 ? bl_mapped(t->copy, n->args[0])
                              : bl_not(g, bl_mapped(t->copy, n->args[0]));
            bl_map_set(g->arena, &needs, n->args[k], other && other != need ? always : need);
        }
    }
    return needs;
}

typedef bl_ref question(const test *t, bl_ref cause);

static bl_ref holds_for_any(const test *t, const bl_region *region, bl_refs causes, question *ask) {
    bl_graph *g = t->r->g;
    bl_ref any = bl_bool(g, false);
    bl_map seen = {0}, needs = find_needs(t, region);
    for (uint32_t i = 0; i < causes.count; i++) {
        bl_ref answer = bl_and(g, ask(t, causes.at[i]), bl_map_get(&needs, causes.at[i]));
        if (!bl_map_get(&seen, answer)) any = bl_or(g, any, answer);
        bl_map_set(g->arena, &seen, answer, 1);
    }
    return any;
}

/* Four probes of a pattern finer than they are can agree by chance. */
static bl_ref is_hidden_from_probes(const test *t, bl_ref cause) {
    bl_graph *g = t->r->g;
    if (!bl_repeats(t->r->f, cause)) return is_near(t, cause);
    return bl_less(g, bl_scale(g, bl_abs(g, bl_period_of(g, cause)), FINE_PATTERN),
                   spread(t, bl_at(g, cause)->args[0], 0));
}

bool bl_can_tell_nearness(const bl_rewriter *r, const bl_region *region) {
    for (uint32_t i = 0; i < region->cone.count; i++) {
        bl_ref ref = region->cone.at[i];
        if (bl_is_cause(r->f, ref) && (bl_at(r->g, ref)->loops || bl_is(r->f, ref, BL_TIMED) ||
                                       bl_kind_of(r->f, ref) == BL_KIND_CHAOS))
            return false;
    }
    return true;
}

bl_ref bl_is_near_a_cause(bl_rewriter *r, const bl_region *region) {
    if (!bl_can_tell_nearness(r, region)) return bl_bool(r->g, true);
    bl_refs causes = {0};
    for (uint32_t i = 0; i < region->cone.count; i++)
        if (bl_is_cause(r->f, region->cone.at[i])) BL_PUSH(r->g->arena, causes, region->cone.at[i]);
    return holds_for_any(&(test){r, &(bl_map){0}, r->s->sigma}, region, causes, is_near);
}

bl_ref bl_is_near(bl_rewriter *r, bl_ref cause) {
    return is_near(&(test){r, &(bl_map){0}, r->s->sigma}, cause);
}

bl_map bl_find_needs(bl_rewriter *r, const bl_region *region) {
    return find_needs(&(test){r, &(bl_map){0}, 0}, region);
}

/* A value with a least one can dip under a level and come back within a pixel. */
static bool has_valleys(const bl_facts *f, bl_ref value) {
    const bl_node *n = bl_at(f->g, bl_affine_of(f, value).base);
    return bl_is(f, value, BL_SLOPED) &&
           ((n->op >= BL_ABS && n->op <= BL_MAX) || n->op == BL_SQRT || n->op == BL_FRACT ||
            n->op == BL_MOD || bl_is_sum_of_squares(n) ||
            (n->op == BL_MUL && bl_is(f, value, BL_KINKED)));
}

/* An edge or a ramp that has nothing to do with a loop. */
static bool is_plain_edge(const bl_facts *f, bl_ref ref) {
    bl_kind kind = bl_kind_of(f, ref);
    return (kind == BL_KIND_EDGE || kind == BL_KIND_RAMP) && !bl_at(f->g, ref)->loops &&
           !bl_is(f, ref, BL_LOOPED);
}

/* The values that such an edge reads, as keys. */
static bl_map find_flattened(const bl_facts *f, const bl_region *region) {
    bl_map read = {0};
    for (uint32_t i = region->cone.count; i-- > 0;) {
        bl_ref ref = region->cone.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (!is_plain_edge(f, ref) && !bl_map_get(&read, ref)) continue;
        for (uint32_t k = 0; k < n->count; k++) bl_map_set(f->g->arena, &read, n->args[k], 1);
    }
    return read;
}

bl_ref bl_is_near_a_hairline(bl_rewriter *r, const bl_region *region, const bl_map *copy,
                             float spacing) {
    bl_refs thin = {0};
    bool is_random = false;
    for (uint32_t i = 0; i < region->roots.count; i++)
        is_random |= bl_is(r->f, region->roots.at[i], BL_HASHED);
    const bl_map flattened = find_flattened(r->f, region);
    bl_map cut = {0}; /* the values that an edge has been seen on */
    for (uint32_t i = 0; i < region->cone.count; i++) {
        bl_ref ref = region->cone.at[i];
        const bl_node *n = bl_at(r->g, ref);
        bl_kind kind = bl_kind_of(r->f, ref);
        if (n->loops) continue;
        /* Probes of a wave or of random values seldom agree, until an edge makes those flat. */
        bool is_thin = bl_repeats(r->f, ref) &&
                       (bl_map_get(&flattened, ref) || (kind != BL_KIND_WAVE && !is_random));
        if (is_plain_edge(r->f, ref)) {
            bl_ref value = bl_threshold_of(r->f, ref).value;
            is_thin = value && bl_map_get(&cut, value);
            for (uint32_t k = 0; k < n->count; k++) is_thin |= has_valleys(r->f, n->args[k]);
            bl_map_set(r->g->arena, &cut, value, 1);
        }
        if (is_thin) BL_PUSH(r->g->arena, thin, ref);
    }
    return holds_for_any(&(test){r, copy, r->s->sigma / spacing}, region, thin,
                         is_hidden_from_probes);
}
