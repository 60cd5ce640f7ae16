/* A loop as blocks, from the shape that counted.c gives it. Its variables are real ones, and the
 * blocks are those that glslang makes of a `for`, which is what SPIRV-Cross knows. */
#include "ir/write/writer.h"

uint32_t bl_counter_test(bool is_negated, bl_op op, bool counter_is_second) {
    static const struct {
        bl_op op;
        uint16_t opcodes[2][2]; /* by negation, and by which operand the counter is */
    } tests[] = {
        {BL_SLT,
         {{SpvOpSLessThan, SpvOpSGreaterThan}, {SpvOpSGreaterThanEqual, SpvOpSLessThanEqual}}},
        {BL_ULT,
         {{SpvOpULessThan, SpvOpUGreaterThan}, {SpvOpUGreaterThanEqual, SpvOpULessThanEqual}}},
        {BL_IEQ, {{SpvOpIEqual, SpvOpIEqual}, {SpvOpINotEqual, SpvOpINotEqual}}},
        {BL_LT, {{SpvOpFOrdLessThan, SpvOpFOrdGreaterThan}}},
        {BL_LE, {{SpvOpFOrdLessThanEqual, SpvOpFOrdGreaterThanEqual}}},
        {BL_EQ, {{SpvOpFOrdEqual, SpvOpFOrdEqual}, {SpvOpFUnordNotEqual, SpvOpFUnordNotEqual}}}};
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++)
        if (tests[i].op == op) return tests[i].opcodes[is_negated][counter_is_second];
    return 0;
}

/* One variable of the code: a variable of the loop, or several as a vector. */
typedef struct carried {
    uint32_t variable, type;
    bl_lane_group group;
} carried;

typedef struct written_loop {
    bl_loop loop;
    BL_LIST(carried) carried;
    bool is_counted;
} written_loop;

static bl_lane_group group_of(const bl_writer *w, const bl_loop *loop, uint32_t index) {
    uint32_t found = bl_map_get(&w->layout.group_of, loop->vars[index]);
    return found ? w->layout.groups.at[found - 1] : (bl_lane_group){{index}, 1};
}

static void declare_variables(bl_writer *w, written_loop *l) {
    for (uint32_t i = 0; i < l->loop.var_count; i++) {
        carried c = {.group = group_of(w, &l->loop, i)};
        if (c.group.at[0] != i) continue;
        c.type = bl_plain_type(bl_at(w->g, l->loop.vars[i])->type, c.group.count, 1);
        c.variable = bl_local(w, c.type);
        bl_name_carried(w, &l->loop, i, c.group.count > 1, c.variable);
        BL_PUSH(w->arena, l->carried, c);
    }
}

/* Gives the variables, from the `first` on, these values, unless they have them. */
static bool store(bl_writer *w, const written_loop *l, uint32_t first, const bl_ref *values) {
    bl_words stores = {0};
    for (const carried *c = l->carried.at + first; c < l->carried.at + l->carried.count; c++) {
        bl_ref lanes[4];
        const bl_ref *scalars = lanes;
        bool changes = false;
        for (uint32_t k = 0; k < c->group.count; k++) {
            lanes[k] = values[c->group.at[k]];
            changes |= lanes[k] != l->loop.vars[c->group.at[k]];
        }
        if (!changes) continue;
        uint32_t value = bl_pack(w, c->type, &scalars);
        bl_put(w, &stores, SpvOpStore, BL_WORDS(c->variable, value));
    }
    for (uint32_t i = 0; i < stores.count; i++) BL_PUSH(w->arena, w->code, stores.at[i]);
    return stores.count != 0;
}

static uint32_t load(bl_writer *w, uint32_t type, uint32_t variable) {
    return bl_put_value(w, SpvOpLoad, bl_recipe_type_id(w, type), &variable, 1);
}

static void load_variables(bl_writer *w, const written_loop *l) {
    for (const carried *c = l->carried.at; c < l->carried.at + l->carried.count; c++) {
        uint32_t whole = load(w, c->type, c->variable);
        for (uint32_t k = 0; k < c->group.count; k++) {
            bl_ref var = l->loop.vars[c->group.at[k]];
            bl_lane lane = {whole, c->variable, k, c->group.count};
            bl_set_id(w, var, bl_take_lane(w, var, lane));
        }
    }
}

static void write_test(bl_writer *w, const written_loop *l, uint32_t after) {
    const bl_node *n = bl_at(w->g, l->loop.results[l->loop.var_count]);
    bool is_negated = n->op == BL_NOT;
    if (is_negated) n = bl_at(w->g, n->args[0]);
    bool is_second = n->args[1] == l->loop.vars[0];
    uint32_t counter = load(w, l->carried.at[0].type, l->carried.at[0].variable);
    uint32_t bound = bl_id_of(w, n->args[!is_second]), type = bl_type_id(w, BL_BOOL);
    uint32_t test = bl_put_value(w, bl_counter_test(is_negated, n->op, is_second), type,
                                 BL_WORDS(counter, bound));
    uint32_t body = w->bound++;
    bl_put(w, &w->code, SpvOpBranchConditional, BL_WORDS(test, body, after));
    bl_put_label(w, body);
}

static void write_step(bl_writer *w, const written_loop *l) {
    const bl_node *n = bl_at(w->g, l->loop.next[0]);
    uint32_t counter = load(w, l->carried.at[0].type, l->carried.at[0].variable);
    uint32_t step = bl_id_of(w, n->args[1]), type = bl_type_id(w, n->type);
    uint32_t next = bl_put_value(w, bl_op_about(n->op)->spirv, type, BL_WORDS(counter, step));
    bl_put(w, &w->code, SpvOpStore, BL_WORDS(l->carried.at[0].variable, next));
}

/* `values` may be NULL. SPIRV-Cross takes a store on the way out to spoil what was loaded before.
 */
static void write_break(bl_writer *w, const written_loop *l, const bl_ref *values, uint32_t after) {
    if (bl_equals(w->g, l->loop.again, 1)) return;
    const bl_node *again = bl_at(w->g, l->loop.again);
    bool is_negated = again->op == BL_NOT && w->ids[again->args[0]];
    uint32_t test = bl_id_of(w, is_negated ? again->args[0] : l->loop.again);
    uint32_t leave = w->bound++, stay = w->bound++;
    bl_put(w, &w->code, SpvOpSelectionMerge, BL_WORDS(stay, 0));
    bl_put(w, &w->code, SpvOpBranchConditional,
           BL_WORDS(test, is_negated ? leave : stay, is_negated ? stay : leave));
    bl_put_label(w, leave);
    bool has_stored = values && store(w, l, l->is_counted, values);
    bl_put(w, &w->code, SpvOpBranch, &after, 1);
    bl_put_label(w, stay);
    if (has_stored) load_variables(w, l);
}

static void write_body(bl_writer *w, const written_loop *l, uint32_t after) {
    const bl_loop *loop = &l->loop;
    bl_refs roots = {0};
    bool breaks_early = false;
    load_variables(w, l);
    for (uint32_t i = l->is_counted; i < loop->var_count; i++) {
        BL_PUSH(w->arena, roots, loop->results[i]);
        breaks_early |= loop->results[i] != loop->next[i];
    }
    BL_PUSH(w->arena, roots, loop->again);
    bl_place_nodes(w, roots.at, roots.count);
    if (breaks_early) {
        write_break(w, l, loop->results, after);
        bl_place_nodes(w, loop->next + l->is_counted, loop->var_count - l->is_counted);
    }
    store(w, l, l->is_counted, loop->next);
    if (!breaks_early) write_break(w, l, NULL, after);
}

uint32_t bl_write_loop(bl_writer *w, bl_ref ref) {
    written_loop l = {.loop = bl_loop_of(w->g, ref)};
    l.is_counted = bl_at(w->g, l.loop.results[l.loop.var_count])->op != BL_CONST;
    l.carried.at = BL_NEW(w->arena, carried, l.loop.var_count + 1);
    l.carried.capacity = l.loop.var_count + 1;
    uint32_t header = w->bound, top = header + 1, latch = header + 2, after = header + 3;
    uint32_t placed = w->placed.count, outer = w->loops;
    w->bound += 4;
    declare_variables(w, &l);
    store(w, &l, 0, l.loop.first);
    bl_put(w, &w->code, SpvOpBranch, &header, 1);
    bl_put_label(w, header);
    bl_put(w, &w->code, SpvOpLoopMerge, BL_WORDS(after, latch, SpvLoopControlMaskNone));
    bl_put(w, &w->code, SpvOpBranch, &top, 1);
    bl_put_label(w, top);
    w->loops |= 1u << l.loop.depth;
    if (l.is_counted) write_test(w, &l, after);
    write_body(w, &l, after);
    bl_put(w, &w->code, SpvOpBranch, &latch, 1);
    bl_put_label(w, latch);
    if (l.is_counted) write_step(w, &l);
    bl_put(w, &w->code, SpvOpBranch, &header, 1);
    bl_put_label(w, after);
    bl_forget_since(w, placed);
    w->loops = outer;

    uint32_t handle = w->results.count + 1;
    for (uint32_t i = 0; i < l.loop.var_count; i++) BL_PUSH(w->arena, w->results, (bl_lane){0});
    for (const carried *c = l.carried.at + l.is_counted; c < l.carried.at + l.carried.count; c++) {
        uint32_t whole = load(w, c->type, c->variable);
        for (uint32_t k = 0; k < c->group.count; k++)
            w->results.at[handle - 1 + c->group.at[k]] = (bl_lane){whole, whole, k, c->group.count};
    }
    return handle;
}
