#include "ir/evaluate.h"

#include "ir/lookup.h"

#include <string.h>

enum { FEWEST_TURNS = 4, DEEPEST_TURNING = 4, TRANSLUCENT_EVERY = 16 };

typedef struct loop_state {
    bl_steps body;
    bl_scalar *active, *results, *next; /* the last two have a row for each */
} loop_state;

typedef struct bl_step {
    bl_ref ref;
    const bl_node *node;
    const bl_scalar **in;
    bl_scalar *out;
    bool is_held;
    loop_state *loop; /* for a BL_LOOP, and for each of its results */
} step;

uint32_t bl_turn_limit(uint32_t max_turns, uint32_t depth) {
    if (!depth) return UINT32_MAX;
    if (depth > DEEPEST_TURNING) return 1;
    uint32_t limit = max_turns >> 2 * (depth - 1);
    return limit > FEWEST_TURNS ? limit : FEWEST_TURNS;
}

bl_scalar *bl_lanes(const bl_evaluator *e, bl_ref ref) {
    uint32_t row = bl_map_get(&e->row_of, ref);
    return row ? e->rows.at[row - 1] : NULL;
}

/* ---- From nodes to steps ---- */

static bool is_leaf(const void *evaluator, bl_ref ref) {
    const bl_evaluator *e = evaluator;
    const bl_node *n = bl_at(e->g, ref);
    if (bl_lanes(e, ref) || n->op == BL_INPUT || n->op == BL_COORD || n->op == BL_PARAM)
        return true;
    if ((n->op == BL_PART || n->op == BL_GLOBAL) && !n->varies) return true;
    return n->op != BL_CONST && e->how.cut && e->how.cut(e->how.context, ref);
}

/* A loop's state stands just before its row. */
static loop_state *state_of(const bl_evaluator *e, bl_ref loop) {
    return (loop_state *)(void *)bl_lanes(e, loop) - 1;
}

static bool add_row(bl_evaluator *e, bl_ref ref) {
    if (bl_lanes(e, ref)) return false;
    const bl_node *n = bl_at(e->g, ref);
    size_t before = n->op == BL_LOOP ? sizeof(loop_state) / sizeof(bl_scalar) : 0;
    bl_scalar *row = BL_NEW(e->g->arena, bl_scalar, before + e->how.lanes) + before;
    for (uint32_t k = 0; n->op == BL_CONST && k < e->how.lanes; k++) row[k].u = n->imm;
    BL_PUSH(e->g->arena, e->rows, row);
    bl_map_set(e->g->arena, &e->row_of, ref, e->rows.count);
    return true;
}

static void add_leaf(bl_evaluator *e, bl_ref ref) {
    if (!add_row(e, ref)) return;
    BL_PUSH(e->g->arena, e->leaves, ref);
    if (e->how.fill) e->how.fill(e->how.context, ref, bl_lanes(e, ref));
}

static step step_for(const bl_evaluator *e, bl_ref ref) {
    const bl_node *n = bl_at(e->g, ref);
    step s = {ref, n, BL_NEW(e->g->arena, const bl_scalar *, n->count), .out = bl_lanes(e, ref)};
    for (uint32_t i = 0; i < n->count; i++) s.in[i] = bl_lanes(e, n->args[i]);
    s.is_held = !n->loops && e->how.holds && e->how.holds(e->how.context, ref);
    if (n->op == BL_LOOP || n->op == BL_LOOP_OUT)
        s.loop = state_of(e, n->op == BL_LOOP ? ref : n->args[0]);
    return s;
}

static void add_body(bl_evaluator *e, bl_ref ref) {
    bl_arena *arena = e->g->arena;
    bl_loop loop = bl_loop_of(e->g, ref);
    loop_state *state = state_of(e, ref);
    state->active = BL_NEW(arena, bl_scalar, e->how.lanes);
    state->results = BL_NEW(arena, bl_scalar, (size_t)e->how.lanes * loop.result_count);
    state->next = BL_NEW(arena, bl_scalar, (size_t)e->how.lanes * loop.var_count);
    bl_refs body = bl_loop_body(e->g, ref);
    for (uint32_t i = 0; i < body.count; i++)
        if (bl_at(e->g, body.at[i])->count) BL_PUSH(arena, state->body, step_for(e, body.at[i]));
}

static void add_roots(bl_evaluator *e, const bl_ref *roots, uint32_t count) {
    bl_refs cone = bl_cone(e->g, roots, count, is_leaf, e);
    for (uint32_t i = 0; i < cone.count; i++) {
        bl_ref ref = cone.at[i];
        const bl_node *n = bl_at(e->g, ref);
        for (uint32_t k = 0; k < n->count; k++) add_leaf(e, n->args[k]);
        add_row(e, ref);
        if (!n->count) continue;
        BL_PUSH(e->g->arena, e->order, ref);
        if (n->op == BL_LOOP) add_body(e, ref);
        if (!n->loops) BL_PUSH(e->g->arena, e->steps, step_for(e, ref));
    }
    for (uint32_t i = 0; i < count; i++) add_leaf(e, roots[i]);
}

bl_evaluator bl_evaluator_create(bl_graph *g, const bl_ref *roots, uint32_t count,
                                 bl_evaluation how) {
    bl_evaluator e = {.g = g, .how = how};
    add_roots(&e, roots, count);
    return e;
}

/* ---- Running ---- */

/* What the parts of an opaque instruction are functions of: of a lookup, its position and level. */
static void sum_operands(const bl_evaluator *e, const step *s) {
    bl_lookup lookup;
    bool is_lookup = bl_lookup_of(e->g, s->ref, &lookup);
    const bl_ref *operands = is_lookup ? lookup.coordinates : s->node->args;
    uint32_t count = is_lookup ? lookup.coordinate_count : s->node->count;
    memset(s->out, 0, e->how.lanes * sizeof *s->out);
    for (uint32_t i = 0; i < count + (is_lookup && lookup.level); i++) {
        bl_ref operand = i < count ? operands[i] : lookup.level;
        const bl_scalar *in = bl_lanes(e, operand);
        bl_type type = bl_at(e->g, operand)->type;
        for (uint32_t k = 0;
             (type != BL_HANDLE || bl_at(e->g, operand)->varies) && k < e->how.lanes; k++)
            s->out[k].f += (type == BL_FLOAT || type == BL_HANDLE ? in[k].f : (float)in[k].i) *
                           (5 + 1.9f * (float)i);
    }
}

static void stand_in(const bl_evaluator *e, const step *s) {
    bl_lookup lookup;
    bool is_lookup = bl_lookup_of(e->g, s->node->args[0], &lookup);
    uint64_t key = is_lookup ? lookup.texture : bl_at(e->g, s->node->args[0])->imm;
    float phase = 6 * bl_random(key, s->node->imm);
    for (uint32_t k = 0; k < e->how.lanes; k++) {
        bool is_opaque = is_lookup && s->node->imm == 3 && k / 4 % TRANSLUCENT_EVERY;
        float value = is_opaque ? 1 : 0.5f + 0.49f * bl_sinf(s->in[0][k].f + phase);
        if (s->node->type == BL_FLOAT)
            s->out[k].f = value;
        else
            s->out[k].u = value > 0.5f;
    }
}

static void run_step(const bl_evaluator *e, const step *s);

static void copy_where(bl_scalar *restrict to, const bl_scalar *from, const bl_scalar *mask,
                       uint32_t lanes) {
    for (uint32_t k = 0; k < lanes; k++) to[k].u ^= (to[k].u ^ from[k].u) & (0u - mask[k].u);
}

static void run_loop(const bl_evaluator *e, const step *s) {
    bl_loop loop = bl_loop_of(e->g, s->ref);
    size_t vars = loop.var_count, size = e->how.lanes * sizeof *s->out;
    const bl_scalar **first = s->in + 1 + vars, **next = first + vars, **results = next + vars;
    const uint32_t lanes = e->how.lanes;
    bl_scalar *active = s->loop->active;
    for (size_t i = 0; i < vars; i++) memcpy(bl_lanes(e, loop.vars[i]), first[i], size);
    for (uint32_t k = 0; k < lanes; k++) active[k].u = 1, s->out[k].u = 0;
    for (uint32_t left = bl_turn_limit(e->how.max_turns, loop.depth), any = 1; left && any;
         left--) {
        for (uint32_t i = 0; i < s->loop->body.count; i++) run_step(e, &s->loop->body.at[i]);
        for (size_t i = 0; i < loop.result_count; i++)
            copy_where(s->loop->results + i * lanes, results[i], active, lanes);
        any = 0;
        for (uint32_t k = 0; k < lanes; k++) {
            s->out[k].u += active[k].u;
            any |= active[k].u &= s->in[0][k].u;
        }
        for (size_t i = 0; i < vars; i++) memcpy(s->loop->next + i * lanes, next[i], size);
        for (size_t i = 0; i < vars; i++)
            copy_where(bl_lanes(e, loop.vars[i]), s->loop->next + i * lanes, active, lanes);
    }
}

static void run_step(const bl_evaluator *e, const step *s) {
    const bl_node *n = s->node;
    const bl_scalar *in = s->in[0];
    const uint32_t lanes = e->how.lanes, bit = n->op == BL_DDX ? 1 : 2;
    if (n->op >= BL_SELECT) {
        bl_compute(n->op, s->in, n->count, s->out, lanes);
        return;
    }
    switch (n->op) {
    case BL_DDX:
    case BL_DDY:
        for (uint32_t k = 0; k < lanes; k++) s->out[k].f = in[k | bit].f - in[k & ~bit].f;
        break;
    case BL_TABLE: {
        const bl_table *table = &e->g->tables.at[n->imm];
        for (uint32_t k = 0; k < lanes; k++)
            s->out[k].u = bl_at(e->g, table->values[in[k].u % table->count])->imm;
        break;
    }
    case BL_BRANCH:
    case BL_ANY: memcpy(s->out, in, lanes * sizeof *in); break; /* a wave of one lane */
    case BL_LOOP: run_loop(e, s); break;
    case BL_LOOP_OUT:
        memcpy(s->out, s->loop->results + (size_t)n->imm * lanes, lanes * sizeof *in);
        break;
    case BL_PART: stand_in(e, s); break;
    default: sum_operands(e, s);
    }
}

static void run_from(const bl_evaluator *e, uint32_t first, bl_holding holding) {
    for (uint32_t i = first; i < e->steps.count; i++) {
        const step *s = &e->steps.at[i];
        if (!s->is_held || holding != BL_HOLD_LAST_RUN) run_step(e, s);
        for (uint32_t k = 0; s->is_held && holding == BL_HOLD_PER_QUAD && k < e->how.lanes; k++)
            s->out[k] = s->out[k & ~3u];
    }
}

void bl_evaluate(const bl_evaluator *e, bl_holding holding) {
    run_from(e, 0, holding);
}

const bl_scalar *bl_evaluate_also(bl_evaluator *e, bl_ref ref) {
    uint32_t first = e->steps.count;
    add_roots(e, &ref, 1);
    run_from(e, first, BL_HOLD_NOTHING);
    return bl_lanes(e, ref);
}

float bl_random(uint64_t stream, uint32_t index) {
    return (float)(bl_hash(bl_hash(bl_hash(stream, 1), index), 2) >> 40) / 16777216.0f;
}
