#include "ir/graph.h"

#include "ir/build.h"
#include "ir/forms.h"
#include "ir/indices.h"
#include "ir/module.h"
#include "ir/turns.h"

#include <string.h>

enum { DEPTH_BITS = 5, DEPTH_MASK = (1 << DEPTH_BITS) - 1, LONGEST_SELECT_CHAIN = 8 };
enum { KIND_NODE, KIND_RECIPE, KIND_TABLE };

bl_graph *bl_graph_create(bl_arena *arena) {
    bl_graph *g = BL_NEW(arena, bl_graph, 1);
    g->arena = arena;
    bl_node *none = BL_NEW(arena, bl_node, 1);
    none->op = BL_UNDEF;
    BL_PUSH(arena, g->nodes, none);
    return g;
}

/* The key under which the interning map holds the nth candidate of a kind with this hash. */
static uint32_t slot(uint64_t hash, uint32_t kind, uint32_t nth) {
    return ((uint32_t)(hash >> 35) + nth) % (1u << 29) * 4 + kind;
}

/* Ids change when a shader is edited, so a recipe's hash leaves them out. */
static uint64_t hash_recipe(const bl_recipe *recipe) {
    return bl_hash_text(bl_hash(recipe->opcode, recipe->count), recipe->name ? recipe->name : "");
}

static uint64_t hash_refs(const bl_graph *g, uint64_t hash, const bl_ref *refs, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) hash = bl_hash(hash, bl_at(g, refs[i])->hash);
    return hash;
}

/* Plan files keep these hashes, so they must not follow the order of bl_op. */
static uint64_t hash_op(bl_op op, bl_type type) {
    return bl_hash_text(bl_op_about(op)->spirv * 4u + type, bl_op_about(op)->name);
}

static uint64_t hash_imm(const bl_graph *g, bl_op op, uint32_t imm) {
    switch (op) {
    case BL_GLOBAL: return 0;
    case BL_LOOP_VAR: return imm & DEPTH_MASK;
    case BL_OPAQUE: return hash_recipe(g->recipes.at[imm]);
    case BL_CALL: return bl_hash_text(0, g->helpers.at[imm].name);
    case BL_TABLE: return hash_refs(g, 0, g->tables.at[imm].values, g->tables.at[imm].count);
    default: return imm;
    }
}

static bool is_input_variable(const bl_graph *g, const bl_node *n) {
    if (n->op != BL_GLOBAL || n->type != BL_HANDLE || !g->module) return false;
    return bl_word(g->module, bl_definition(g->module, n->imm), 3) == SpvStorageClassInput;
}

static void inherit(const bl_graph *g, bl_node *n) {
    n->varies = n->op == BL_INPUT || n->op == BL_COORD || n->op == BL_LOOP_VAR || n->op == BL_PARAM;
    n->diverges = n->varies || is_input_variable(g, n);
    n->unknown = n->op == BL_UNKNOWN;
    n->uses_quad = n->op == BL_DDX || n->op == BL_DDY || n->op == BL_ANY ||
                   (n->op == BL_OPAQUE && g->recipes.at[n->imm]->kind == BL_RECIPE_IMPLICIT);
    if (n->op == BL_LOOP_VAR) n->loops = 1u << (n->imm & DEPTH_MASK);
    for (uint32_t i = 0; i < n->count; i++) {
        const bl_node *arg = bl_at(g, n->args[i]);
        n->varies |= arg->varies;
        n->diverges |= arg->diverges;
        n->hashes_counter |= arg->hashes_counter && arg->loops;
        n->unknown |= arg->unknown;
        n->uses_quad |= arg->uses_quad && arg->loops;
        n->loops |= arg->loops;
    }
    if (n->op == BL_LOOP) n->loops &= (1u << (n->imm & DEPTH_MASK)) - 1;
}

static bool same_refs(const bl_ref *a, const bl_ref *b, uint32_t count) {
    return !count || !memcmp(a, b, count * sizeof *a);
}

static bl_ref *copy_refs(bl_graph *g, const bl_ref *refs, uint32_t count) {
    bl_ref *copy = BL_NEW(g->arena, bl_ref, count);
    if (count) memcpy(copy, refs, count * sizeof *refs);
    return copy;
}

/* A pragma governs maths and lookups. Constants, inputs and uniforms are the same under all. */
static uint8_t scope_for(const bl_graph *g, const bl_node *n) {
    if (n->op == BL_PART) return bl_at(g, n->args[0])->place.scope;
    if (n->op != BL_OPAQUE) return n->op <= BL_COORD || n->op == BL_PARAM ? 0 : n->place.scope;
    bl_recipe_kind kind = g->recipes.at[n->imm]->kind;
    return kind == BL_RECIPE_FILTERED || kind == BL_RECIPE_IMPLICIT ? n->place.scope : 0;
}

bl_ref bl_intern(bl_graph *g, bl_op op, bl_type type, uint32_t imm, const bl_ref *args,
                 uint32_t count) {
    bl_node n = {.op = op, .type = type, .imm = imm, .count = count, .args = args};
    n.place = g->place;
    n.is_exact = g->is_exact;
    n.place.scope = scope_for(g, &n);
    uint64_t key = bl_hash(bl_hash(op * 4u + type, imm), n.place.scope);
    for (uint32_t i = 0; i < count; i++) key = bl_hash(key, args[i]);
    if (n.place.line != g->line) g->line = n.place.line, g->line_start = g->nodes.count;
    uint32_t nth = 0;
    for (bl_ref ref; (ref = bl_map_get(&g->interned, slot(key, KIND_NODE, nth))); nth++) {
        bl_node *old = g->nodes.at[ref];
        if (old->op != op || old->type != type || old->imm != imm || old->count != count ||
            old->place.scope != n.place.scope || !same_refs(old->args, args, count))
            continue;
        old->is_exact |= n.is_exact;
        if (!old->loops && old->place.line == n.place.line && ref < g->line_start)
            g->repeated += bl_op_about(op)->cost;
        return ref;
    }
    if (g->nodes.count >= BL_MAX_NODES)
        bl_fail(g->arena, BL_FAIL_UNSUPPORTED, "it grows past the limit of %d operations",
                BL_MAX_NODES);
    n.args = copy_refs(g, args, count);
    n.hash = hash_refs(g, bl_hash(hash_op(op, type), hash_imm(g, op, imm)), args, count);
    inherit(g, &n);
    bl_node *stored = BL_NEW(g->arena, bl_node, 1);
    *stored = n;
    bl_map_set(g->arena, &g->interned, slot(key, KIND_NODE, nth), g->nodes.count);
    BL_PUSH(g->arena, g->nodes, stored);
    return g->nodes.count - 1;
}

bl_ref bl_remake(bl_graph *g, bl_ref ref, const bl_ref *args) {
    const bl_node *n = bl_at(g, ref);
    if (same_refs(n->args, args, n->count)) return ref;
    bool was_exact = g->is_exact, could_reorder = g->may_reorder;
    g->is_exact = n->is_exact;
    g->may_reorder &= !n->is_own;
    bl_ref copy = n->op == BL_OPAQUE && !g->is_writing ? bl_remake_opaque(g, ref, args)
                  : n->op == BL_LOOP && !g->is_writing
                      ? bl_remake_loop(g, ref, args)
                      : bl_make(g, n->op, n->type, n->imm, args, n->count);
    g->is_exact = was_exact, g->may_reorder = could_reorder;
    g->nodes.at[copy]->is_own |= n->is_own;
    bl_pass_name_on(g, ref, copy);
    return copy;
}

uint32_t bl_line_key(bl_place place) {
    return (uint32_t)(bl_hash_text(bl_hash(place.line, 0), place.file ? place.file : "") >> 34);
}

bl_ref bl_named(bl_graph *g, const char *role, bl_ref ref) {
    bl_node *n = g->nodes.at[ref];
    if (g->keep_helpers && n->count && !n->role && !n->is_own) n->role = role;
    return ref;
}

void bl_pass_name_on(bl_graph *g, bl_ref from, bl_ref to) {
    bl_node *n = g->nodes.at[to];
    const bl_node *named = bl_at(g, from);
    n->is_rare |= named->is_rare && n->op == BL_BRANCH;
    if (!n->role) n->role = named->role, n->is_step = named->is_step;
    if (n->name) return;
    n->name = named->name;
    n->lane = named->lane;
    if (!named->vector || n->type != BL_FLOAT) return;
    bl_named_vector **copy = &named->vector->latest_copy;
    if (!*copy || (*copy)->lanes[n->lane - 1]) *copy = BL_NEW(g->arena, bl_named_vector, 1);
    n->vector = *copy;
    n->vector->lanes[n->lane - 1] = to;
}

static bool same_recipe(const bl_recipe *a, const bl_recipe *b) {
    return a->opcode == b->opcode && a->type == b->type && a->count == b->count &&
           a->non_uniform == b->non_uniform && a->is_exact == b->is_exact &&
           hash_recipe(a) == hash_recipe(b) &&
           (!a->count || !memcmp(a->operands, b->operands, a->count * sizeof *a->operands));
}

static uint32_t recipe_index(bl_graph *g, const bl_recipe *recipe) {
    uint64_t key = bl_hash(hash_recipe(recipe), recipe->type);
    uint32_t nth = 0, found;
    while ((found = bl_map_get(&g->interned, slot(key, KIND_RECIPE, nth))) &&
           !same_recipe(g->recipes.at[found - 1], recipe))
        nth++;
    if (!found) {
        bl_operand *operands = BL_NEW(g->arena, bl_operand, recipe->count);
        for (uint32_t i = 0; i < recipe->count; i++) operands[i] = recipe->operands[i];
        bl_recipe *copy = BL_NEW(g->arena, bl_recipe, 1);
        *copy = *recipe;
        copy->operands = operands;
        BL_PUSH(g->arena, g->recipes, copy);
        found = g->recipes.count;
        bl_map_set(g->arena, &g->interned, slot(key, KIND_RECIPE, nth), found);
    }
    return found - 1;
}

const bl_recipe *bl_intern_recipe(bl_graph *g, const bl_recipe *recipe) {
    uint32_t index = recipe_index(g, recipe);
    return g->recipes.at[index];
}

bl_ref bl_opaque(bl_graph *g, const bl_recipe *recipe, const bl_ref *args, uint32_t count) {
    return bl_intern(g, BL_OPAQUE, BL_HANDLE, recipe_index(g, recipe), args, count);
}

const bl_recipe *bl_recipe_of(const bl_graph *g, bl_ref opaque) {
    const bl_node *n = bl_at(g, opaque);
    return n->op == BL_OPAQUE ? g->recipes.at[n->imm] : NULL;
}

uint32_t bl_scalars_in(const bl_graph *g, uint32_t type) {
    if (!type || type == BL_AS_IT_IS) return type != 0;
    return type >= BL_PLAIN_TYPES ? (type & 15) * (type >> 4 & 15)
                                  : bl_scalar_count(g->module, type);
}

static uint32_t intern_table(bl_graph *g, const bl_ref *values, uint32_t count) {
    uint64_t key = hash_refs(g, count, values, count);
    uint32_t nth = 0;
    for (uint32_t found; (found = bl_map_get(&g->interned, slot(key, KIND_TABLE, nth))); nth++) {
        const bl_table *old = &g->tables.at[found - 1];
        if (old->count == count && same_refs(old->values, values, count)) return found - 1;
    }
    BL_PUSH(g->arena, g->tables, (bl_table){copy_refs(g, values, count), count});
    bl_map_set(g->arena, &g->interned, slot(key, KIND_TABLE, nth), g->tables.count);
    return g->tables.count - 1;
}

bl_ref bl_pick(bl_graph *g, bl_ref index, const bl_ref *values, uint32_t count) {
    bool is_table = count > LONGEST_SELECT_CHAIN;
    for (uint32_t i = 0; i < count; i++) is_table &= bl_at(g, values[i])->op == BL_CONST;
    if (is_table)
        return bl_make(g, BL_TABLE, bl_at(g, values[0])->type, intern_table(g, values, count),
                       &index, 1);
    bl_ref value = values[count - 1];
    for (uint32_t i = count - 1; i-- > 0;)
        value = bl_select(g, bl_op2(g, BL_IEQ, index, bl_int(g, i)), values[i], value);
    return value;
}

bl_ref bl_loop_var(bl_graph *g, bl_type type, uint32_t depth) {
    return bl_intern(g, BL_LOOP_VAR, type, g->loop_vars++ << DEPTH_BITS | depth, NULL, 0);
}

bl_ref bl_make_loop(bl_graph *g, const bl_loop *loop) {
    bl_refs args = {0};
    BL_PUSH(g->arena, args, loop->again);
    for (uint32_t i = 0; i < loop->var_count; i++) BL_PUSH(g->arena, args, loop->vars[i]);
    for (uint32_t i = 0; i < loop->var_count; i++) BL_PUSH(g->arena, args, loop->first[i]);
    for (uint32_t i = 0; i < loop->var_count; i++) BL_PUSH(g->arena, args, loop->next[i]);
    for (uint32_t i = 0; i < loop->result_count; i++) BL_PUSH(g->arena, args, loop->results[i]);
    return bl_intern(g, BL_LOOP, BL_HANDLE, loop->var_count << DEPTH_BITS | loop->depth, args.at,
                     args.count);
}

bl_loop bl_loop_of(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    size_t vars = n->imm >> DEPTH_BITS;
    return (bl_loop){.again = n->args[0],
                     .vars = n->args + 1,
                     .first = n->args + 1 + vars,
                     .next = n->args + 1 + 2 * vars,
                     .results = n->args + 1 + 3 * vars,
                     .var_count = (uint32_t)vars,
                     .result_count = n->count - 1 - 3 * (uint32_t)vars,
                     .depth = n->imm & DEPTH_MASK};
}

bl_ref bl_loop_result(bl_graph *g, bl_ref loop, uint32_t index) {
    bl_type type = bl_at(g, bl_loop_of(g, loop).results[index])->type;
    return bl_intern(g, BL_LOOP_OUT, type, index, &loop, 1);
}

bl_refs bl_cone(bl_graph *g, const bl_ref *roots, uint32_t count, bl_stop *stop,
                const void *context) {
    bl_refs cone = {0};
    bl_words stack = g->stack; /* pairs of a node and how many of its operands are done */
    BL_RESERVE(g->arena, g->visited, g->nodes.count);
    uint32_t mark = ++g->visit;
    for (uint32_t root = 0; root < count || stack.count;) {
        bl_ref ref = 0;
        if (!stack.count) {
            ref = roots[root++];
        } else {
            uint32_t *top = &stack.at[stack.count - 2];
            if (top[1] < bl_at(g, top[0])->count) {
                ref = bl_at(g, top[0])->args[top[1]++];
            } else {
                BL_PUSH(g->arena, cone, top[0]);
                stack.count -= 2;
            }
        }
        if (!ref || g->visited.at[ref] == mark) continue;
        g->visited.at[ref] = mark;
        if (stop && stop(context, ref)) continue;
        BL_PUSH(g->arena, stack, ref);
        BL_PUSH(g->arena, stack, 0);
    }
    g->stack = stack;
    return cone;
}

typedef struct within {
    const bl_graph *g;
    uint32_t depth;
} within;

static bool is_outside_loop(const void *context, bl_ref ref) {
    const within *w = context;
    return !(bl_at(w->g, ref)->loops >> w->depth);
}

bl_refs bl_loop_body(bl_graph *g, bl_ref loop) {
    const bl_node *n = bl_at(g, loop);
    within w = {g, n->imm & DEPTH_MASK};
    bl_refs body = bl_cone(g, n->args, n->count, is_outside_loop, &w);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < body.count; i++)
        if (bl_at(g, body.at[i])->loops >> w.depth == 1) body.at[kept++] = body.at[i];
    body.count = kept;
    return body;
}

bool bl_stop_at_keys(const void *map, bl_ref ref) {
    return bl_map_get(map, ref) != 0;
}

bl_ref bl_mapped(const bl_map *map, bl_ref ref) {
    bl_ref image = bl_map_get(map, ref);
    return image ? image : ref;
}

bl_ref bl_remake_mapped(bl_graph *g, bl_ref ref, const bl_map *map) {
    const bl_node *n = bl_at(g, ref);
    bl_ref few[8] = {0}, *args = n->count <= 8 ? few : BL_NEW(g->arena, bl_ref, n->count);
    for (uint32_t i = 0; i < n->count; i++) args[i] = bl_mapped(map, n->args[i]);
    uint32_t reshapings = g->reshapings;
    bl_ref copy = bl_remake(g, ref, args);
    g->nodes.at[ref]->is_copy_reshaped = g->reshapings != reshapings;
    g->nodes.at[ref]->latest_copy = copy;
    if (n->form && copy != ref) bl_copy_forms(g, ref, copy, map);
    return copy;
}

void bl_copy_cone(bl_graph *g, bl_refs cone, bl_map *map) {
    for (uint32_t i = 0; i < cone.count; i++)
        if (!bl_map_get(map, cone.at[i]))
            bl_map_set(g->arena, map, cone.at[i], bl_remake_mapped(g, cone.at[i], map));
}
