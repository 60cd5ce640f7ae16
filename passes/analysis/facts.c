#include "analysis/facts.h"

#include "ir/build.h"
#include "ir/lookup.h"

#include <math.h>

/* A clamp is an edge, not a limit, once its operand is stretched this much. */
#define STEEP 8.0f
/* Lighting and tone mapping stay far below this degree; a dozen turns of a fractal pass it. */
#define CHAOTIC_DEGREE 2048.0f
/* Folds and lengths, one within another: a shape has a few, and a march or a fractal a dozen. */
#define CHAOTIC_FOLDS 12

bool bl_is_smooth(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    return bl_is(f, ref, BL_VARIES) &&
           !bl_is(f, ref, BL_ROUGH | BL_KINKED | BL_CURVED | BL_PINNED) && n->type == BL_FLOAT &&
           !n->loops;
}

uint32_t bl_rough_operands(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    uint32_t count = 0;
    for (uint32_t i = 0; i < n->count; i++) count += bl_is(f, n->args[i], BL_ROUGH);
    return count;
}

bl_range bl_range_of(const bl_facts *f, bl_ref ref) {
    float value;
    if (bl_is_float(f->g, ref, &value)) return (bl_range){value, value};
    return ref < f->count ? f->ranges[ref] : (bl_range){-INFINITY, INFINITY};
}

/* In screen space a uniform factor is most likely the resolution. */
static bool is_steep_clamp(const bl_facts *f, bl_ref ref) {
    bl_ref x;
    bl_range bounds;
    float scale;
    if (!bl_is_clamp(f->g, ref, &x, &bounds)) return false;
    bl_affine form = bl_affine_of(f, x);
    if (bl_is_float(f->g, form.scale, &scale))
        return fabsf(scale) >= STEEP * (bounds.high - bounds.low);
    if (bl_is(f, x, BL_WIDTH) && bl_is(f, x, BL_HASHED)) return true;
    return bl_is(f, x, BL_SCREEN) && bl_at(f->g, form.base)->op != BL_COORD;
}

static float degree_of(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    if (n->op == BL_LOOP_VAR) return f->degrees[ref];
    if (n->op < BL_SELECT || n->op > BL_MAX) return n->varies ? 1 : 0;
    bool multiplies = n->op == BL_MUL || n->op == BL_DIV || n->op == BL_DOT;
    float degree = 0;
    for (uint32_t i = 0; i < n->count; i++) {
        float other = multiplies ? f->degrees[n->args[(i + n->count / 2) % n->count]] : 0;
        degree = fmaxf(degree, f->degrees[n->args[i]] + other);
    }
    return fminf(degree, CHAOTIC_DEGREE);
}

static uint8_t folds_of(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    uint8_t folds = n->op == BL_LOOP_VAR ? f->folds[ref] : 0;
    for (uint32_t i = 0; n->op >= BL_SELECT && i < n->count; i++)
        if (bl_is(f, n->args[i], BL_SLOPED) && f->folds[n->args[i]] > folds)
            folds = f->folds[n->args[i]];
    return (uint8_t)(folds + ((n->op == BL_ABS || n->op == BL_SQRT) && folds <= CHAOTIC_FOLDS));
}

static bool turns_chaotic(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    if (n->op == BL_ABS || n->op == BL_SQRT)
        return n->loops ? f->folds[ref] >= CHAOTIC_FOLDS : f->folds[ref] == CHAOTIC_FOLDS;
    bool multiplies = n->op == BL_MUL || n->op == BL_DIV || n->op == BL_DOT;
    return multiplies && f->degrees[ref] >= CHAOTIC_DEGREE &&
           (n->loops ||
            (!bl_is(f, n->args[0], BL_ROUGH) && !bl_is(f, n->args[n->count - 1], BL_ROUGH)));
}

static bool has_pole(const bl_facts *f, const bl_node *n) {
    bl_op op = bl_at(f->g, bl_affine_of(f, n->args[1]).base)->op;
    return bl_is(f, n->args[1], BL_SLOPED) && bl_range_of(f, n->args[1]).low < 0.01f &&
           (op == BL_ABS || op == BL_SIN || op == BL_COS);
}

static bl_kind sloped_kind(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    if (turns_chaotic(f, ref)) return BL_KIND_CHAOS;
    switch (n->op) {
    case BL_LT:
    case BL_LE:
    case BL_SIGN: return BL_KIND_EDGE;
    case BL_SMOOTHSTEP: return BL_KIND_RAMP;
    case BL_MIN:
    case BL_MAX: return is_steep_clamp(f, ref) ? BL_KIND_RAMP : BL_KIND_ORDINARY;
    case BL_FRACT:
    case BL_MOD: return BL_KIND_WRAP;
    case BL_FLOOR:
    case BL_TRUNC:
    case BL_ROUND:
    case BL_F2S:
    case BL_F2U: return BL_KIND_CELL;
    case BL_SIN:
    case BL_COS: return BL_KIND_WAVE;
    case BL_TAN: return BL_KIND_SPIKE;
    case BL_DIV: return has_pole(f, n) ? BL_KIND_SPIKE : BL_KIND_ORDINARY;
    case BL_ATAN2: return BL_KIND_SEAM;
    default: return BL_KIND_ORDINARY;
    }
}

static bool mixes_bits(const bl_facts *f, const bl_node *n) {
    bl_range range = bl_range_of(f, n->count ? n->args[0] : 0);
    if (n->op == BL_IXOR) return true;
    if (n->op == BL_MOD)
        return bl_at(f->g, n->args[0])->op == BL_MUL && bl_range_of(f, n->args[1]).low > 100;
    if (n->op == BL_FLOOR) /* of a square, on the way to its remainder */
        return bl_at(f->g, bl_affine_of(f, n->args[0]).base)->op == BL_MUL;
    if (n->op == BL_FRACT && bl_at(f->g, n->args[0])->op == BL_MUL &&
        bl_is(f, n->args[0], BL_BOUNDED))
        return true;
    return n->op == BL_FRACT && range.high - range.low > 8 &&
           bl_is(f, n->args[0], BL_BOUNDED | BL_HASHED);
}

static bool is_whole(const bl_facts *f, const bl_node *n, bl_ref ref) {
    float value;
    if (bl_is_float(f->g, ref, &value)) return value == floorf(value);
    switch (n->op) {
    case BL_FLOOR:
    case BL_TRUNC:
    case BL_ROUND:
    case BL_SIGN:
    case BL_S2F:
    case BL_U2F: return true;
    case BL_SELECT: return bl_is(f, n->args[1], BL_WHOLE) && bl_is(f, n->args[2], BL_WHOLE);
    case BL_ADD:
    case BL_SUB:
    case BL_MUL:
    case BL_MOD:
    case BL_NEG:
    case BL_ABS:
    case BL_MIN:
    case BL_MAX: return bl_is(f, n->args[0], BL_WHOLE) && bl_is(f, n->args[n->count - 1], BL_WHOLE);
    default: return n->type == BL_INT;
    }
}

static unsigned inherited(const bl_facts *f, const bl_node *n) {
    unsigned flags = 0;
    bool bounded = true, pixel = n->op == BL_ADD || n->op == BL_SUB || n->op == BL_NEG;
    uint32_t varying = 0;
    for (uint32_t i = 0; i < n->count; i++) {
        flags |= f->flags[n->args[i]] & BL_INHERITED;
        if (!bl_is(f, n->args[i], BL_VARIES)) continue;
        bounded &= bl_is(f, n->args[i], BL_BOUNDED);
        pixel &= bl_is(f, n->args[i], BL_PIXEL) && !varying++;
    }
    if (flags & BL_VARIES) flags |= (bounded ? BL_BOUNDED : 0u) | (pixel ? BL_PIXEL : 0u);
    return flags;
}

static unsigned with_kind(unsigned flags, bl_kind kind, bl_op op) {
    switch (kind) {
    case BL_KIND_ORDINARY: return flags;
    case BL_KIND_EDGE:
    case BL_KIND_CHAOS:
    case BL_KIND_SEAM: return flags | BL_ROUGH | BL_BROKEN;
    case BL_KIND_RAMP: return flags | BL_ROUGH;
    case BL_KIND_WRAP: return flags | BL_ROUGH | BL_BROKEN | BL_WRAPPED | BL_BOUNDED;
    case BL_KIND_CELL: return flags | BL_ROUGH | BL_BROKEN | BL_WRAPPED;
    case BL_KIND_WAVE: return flags | BL_ROUGH | BL_WRAPPED;
    case BL_KIND_SPIKE: return flags | BL_ROUGH | BL_BROKEN | (op == BL_TAN ? BL_WRAPPED : 0u);
    case BL_KIND_HASH: return flags | BL_HASHED | BL_BOUNDED;
    case BL_KIND_KINK: return flags | BL_KINKED;
    case BL_KIND_DERIVATIVE: return BL_WIDTH;
    case BL_KIND_LOOKUP: return BL_PINNED | (flags & (BL_SLOPED | BL_PINNED) ? BL_DATA : 0u);
    default: return BL_PINNED | (flags & (BL_WIDTH | BL_RISKY | BL_DATA));
    }
}

/* A loop over lights tests their reach and facing. Those edges are faint, and sampling them would
 * multiply the cost of the dearest part of most shaders. */
static bool is_test_of_a_light(const bl_node *n, bl_kind kind, unsigned flags) {
    return (kind == BL_KIND_EDGE || kind == BL_KIND_RAMP) && n->loops && flags & BL_LISTED &&
           !(flags & (BL_ROUGH | BL_SCREEN));
}

static bl_kind classify(const bl_facts *f, bl_ref ref, unsigned flags,
                        const bl_analysis_options *options) {
    const bl_node *n = bl_at(f->g, ref);
    if (options->is_screened && options->is_screened[ref] && flags & (BL_VARIES | BL_PINNED) &&
        bl_lookup_of(f->g, ref, NULL))
        return BL_KIND_LOOKUP;
    if (options->exemptions && options->exemptions[ref]) {
        f->exemptions[ref] = options->exemptions[ref];
        return f->exemptions[ref]->kind;
    }
    if (options->kinds && options->kinds[ref]) return (bl_kind)options->kinds[ref];
    if (!(flags & BL_VARIES)) return BL_KIND_ORDINARY;
    if (n->op == BL_DDX || n->op == BL_DDY) return BL_KIND_DERIVATIVE;
    f->exemptions[ref] = options->exemption_of ? options->exemption_of(f, ref) : NULL;
    bl_kind kind = f->exemptions[ref] ? f->exemptions[ref]->kind : BL_KIND_ORDINARY;
    if (!kind && flags & BL_SLOPED) kind = sloped_kind(f, ref);
    if (!(flags & BL_SLOPED) && !kind && mixes_bits(f, n)) kind = BL_KIND_HASH;
    if (is_test_of_a_light(n, kind, flags)) kind = BL_KIND_ORDINARY;
    bool is_off = n->place.scope && n->place.scope == options->off_scope;
    bool jumps = (kind && kind < BL_KIND_FILTERED) || n->op == BL_LOOP;
    return is_off && jumps ? BL_KIND_OFF : kind;
}

/* A division by something smooth fails only at a point, or along a line. */
static bool fails_over_an_area(const bl_facts *f, const bl_node *n) {
    bl_ref operand = n->args[n->op == BL_DIV || n->op == BL_MOD];
    if (!bl_is(f, operand, BL_VARIES)) return false;
    if (bl_is(f, operand, BL_KINKED | BL_BROKEN)) return true;
    bool is_root = n->op == BL_SQRT || n->op == BL_RSQRT || n->op == BL_POW;
    return n->op == BL_ASIN || n->op == BL_ACOS ||
           ((is_root || n->op == BL_LOG || n->op == BL_LOG2) && bl_range_of(f, n->args[0]).low < 0);
}

static bool is_continuous(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool stays =
        n->op >= BL_SELECT && (!bl_is_cause(f, ref) || bl_kind_of(f, ref) == BL_KIND_RAMP ||
                               bl_kind_of(f, ref) == BL_KIND_WAVE);
    for (uint32_t i = 0; stays && i < n->count; i++) stays = bl_is(f, n->args[i], BL_CONTINUOUS);
    return stays || !bl_is(f, ref, BL_BROKEN | BL_PINNED);
}

static unsigned own_flags(const bl_facts *f, bl_ref ref, unsigned flags) {
    const bl_node *n = bl_at(f->g, ref);
    if (flags & BL_SLOPED && n->op >= BL_ABS && n->op <= BL_MAX) flags |= BL_KINKED;
    if (flags & BL_VARIES && (n->op == BL_SIN || n->op == BL_COS || n->op == BL_FRACT))
        flags |= BL_BOUNDED;
    if (flags & BL_SLOPED && (n->op == BL_LOOP || (n->op >= BL_POW && n->op <= BL_EXP2)))
        flags |= BL_CURVED;
    if (n->op == BL_OPAQUE && n->loops && bl_recipe_of(f->g, ref)->kind == BL_RECIPE_LOAD)
        flags |= BL_LISTED;
    if (n->loops && bl_is_cause(f, ref)) flags |= BL_LOOPED;
    if (n->op == BL_DIV && !(flags & BL_VARIES) && bl_is(f, n->args[1], BL_WIDTH))
        flags |= BL_PER_WIDTH;
    if (n->op == BL_MUL && !(flags & BL_VARIES))
        flags |= (f->flags[n->args[0]] | f->flags[n->args[1]]) & BL_PER_WIDTH;
    if (bl_may_be_undefined(f->g, ref, f->ranges))
        flags |= BL_RISKY | (fails_over_an_area(f, n) ? BL_MAY_DIE : 0u);
    if (is_whole(f, n, ref)) flags |= BL_WHOLE;
    if (flags & BL_WHOLE || n->type == BL_BOOL) flags &= ~(unsigned)BL_SLOPED;
    return n->type == BL_BOOL ? flags & ~(unsigned)BL_RISKY : flags;
}

/* A smoothstep that spans all that its operand can be, as in noise, is only a curve. */
static bool is_switch(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    if (n->op != BL_SMOOTHSTEP || !bl_is_cause(f, ref))
        return (n->type == BL_BOOL && bl_kind_of(f, ref) != BL_KIND_KINK) ||
               bl_kind_of(f, ref) == BL_KIND_EDGE || bl_kind_of(f, ref) == BL_KIND_RAMP;
    bl_range from = f->ranges[n->args[0]], to = f->ranges[n->args[1]], x = f->ranges[n->args[2]];
    return x.low < fminf(from.high, to.high) || x.high > fmaxf(from.low, to.low);
}

/* mod(x, 2.0) of a whole number, which is 0 or 1. */
static bool is_parity(const bl_facts *f, const bl_node *n) {
    return n->op == BL_MOD && bl_is(f, n->args[0], BL_WHOLE) && bl_equals(f->g, n->args[1], 2);
}

static unsigned switch_flags(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    if (!bl_is(f, ref, BL_ROUGH) || n->loops || n->op < BL_SELECT) return 0;
    bool is_logic = n->op == BL_SELECT || (n->op >= BL_AND && n->op <= BL_NOT);
    unsigned flags = 0;
    for (uint32_t i = 0; i < n->count; i++) flags |= f->flags[n->args[i]] & BL_SWITCHED;
    bool only_follows = flags && !bl_is_cause(f, ref); /* as a comparison of a step's value does */
    if (!is_logic && !only_follows && (is_switch(f, ref) || is_parity(f, n)))
        return BL_SWITCH | BL_SWITCHED;
    return n->type != BL_INT && !bl_is_cause(f, ref) ? flags : 0;
}

static void analyse_node(bl_facts *f, bl_ref ref, bl_analysis_options options) {
    const bl_node *n = bl_at(f->g, ref);
    unsigned flags = inherited(f, n) | (n->op == BL_LOOP_VAR ? f->flags[ref] : 0u);
    if (n->op == BL_INPUT || n->op == BL_COORD) flags |= BL_VARIES | BL_SLOPED | BL_SPATIAL;
    if (n->op == BL_COORD) flags |= BL_PIXEL | BL_SCREEN;
    f->degrees[ref] = degree_of(f, ref);
    f->folds[ref] = folds_of(f, ref);
    if (ref == options.time) flags |= BL_VARIES | BL_SLOPED | BL_TIMED;
    f->ranges[ref] = bl_range_of_node(f->g, ref, f->ranges);
    if (is_parity(f, n)) f->ranges[ref] = (bl_range){0, 1};
    bl_kind kind = classify(f, ref, flags, &options);
    f->kinds[ref] = (uint8_t)kind;
    f->flags[ref] = own_flags(f, ref, with_kind(flags, kind, n->op));
    if (is_continuous(f, ref) || (options.is_continuous && options.is_continuous[ref]))
        f->flags[ref] |= BL_CONTINUOUS;
    f->flags[ref] |= switch_flags(f, ref);
}

/* A loop's variable is whatever its first and next values are. Returns whether that was news. */
static bool feed_back(bl_facts *f, bl_ref ref, int round) {
    enum { DEGREE_ROUNDS = 12 };
    bl_loop loop = bl_loop_of(f->g, ref);
    bool changed = false;
    for (uint32_t i = 0; i < loop.var_count; i++) {
        unsigned fed = (f->flags[loop.first[i]] | f->flags[loop.next[i]]) & BL_INHERITED;
        changed |= (fed & ~f->flags[loop.vars[i]]) != 0;
        f->flags[loop.vars[i]] |= fed;
        if (round < CHAOTIC_FOLDS && f->folds[loop.next[i]] > f->folds[loop.vars[i]])
            f->folds[loop.vars[i]] = f->folds[loop.next[i]], changed = true;
        float degree = fmaxf(f->degrees[loop.first[i]], f->degrees[loop.next[i]]);
        if (round >= DEGREE_ROUNDS || !(fed & BL_SLOPED) || degree <= f->degrees[loop.vars[i]])
            continue;
        f->degrees[loop.vars[i]] = degree;
        changed = true;
    }
    return changed;
}

static void mark_readers(bl_facts *f) {
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        unsigned flags = f->flags[ref] & (BL_FEEDS_CAUSE | BL_FEEDS_FILTER | BL_SENSITIVE);
        if (bl_is_cause(f, ref) || (n->op < BL_SELECT && bl_is(f, ref, BL_ROUGH)))
            flags |= BL_FEEDS_CAUSE;
        if (bl_kind_of(f, ref) == BL_KIND_FILTERED) flags |= BL_FEEDS_FILTER;
        if (n->op == BL_MUL || (n->op == BL_MAX && bl_is(f, ref, BL_FACTOR))) flags |= BL_FACTOR;
        if (n->op == BL_EQ && bl_is(f, ref, BL_KINKED)) flags |= BL_SENSITIVE;
        for (uint32_t k = 0; k < n->count; k++) f->flags[n->args[k]] |= flags;
        if (n->loops && bl_is_highlight(f, ref)) f->flags[n->args[0]] |= BL_SENSITIVE;
        if (n->op == BL_DIV && flags & BL_FEEDS_CAUSE && bl_is(f, n->args[1], BL_KINKED) &&
            !bl_is(f, n->args[1], BL_ROUGH))
            f->flags[n->args[1]] |= BL_SENSITIVE;
    }
}

bl_facts bl_analyse(bl_graph *g, const bl_ref *roots, uint32_t count, bl_analysis_options options) {
    enum { MAX_ROUNDS = 64 };
    bl_facts f = {.g = g, .order = bl_cone(g, roots, count, NULL, NULL), .count = g->nodes.count};
    f.flags = BL_NEW(g->arena, uint32_t, f.count);
    f.kinds = BL_NEW(g->arena, uint8_t, f.count);
    f.exemptions = BL_NEW(g->arena, const bl_exemption *, f.count);
    f.folds = BL_NEW(g->arena, uint8_t, f.count);
    f.degrees = BL_NEW(g->arena, float, f.count);
    f.ranges = BL_NEW(g->arena, bl_range, f.count);
    f.far_fields = BL_NEW(g->arena, struct bl_far_field *, f.count);
    f.spectra = BL_NEW(g->arena, struct bl_spectrum *, f.count);
    for (uint32_t i = 0; i < f.count; i++) f.ranges[i] = (bl_range){-INFINITY, INFINITY};
    bool changed = true;
    for (int round = 0; changed && round < MAX_ROUNDS; round++) {
        changed = false;
        for (uint32_t i = 0; i < f.order.count; i++) {
            analyse_node(&f, f.order.at[i], options);
            if (bl_at(g, f.order.at[i])->op == BL_LOOP)
                changed |= feed_back(&f, f.order.at[i], round);
        }
    }
    mark_readers(&f);
    return f;
}
