/* Puts the graph back into blocks.
 *
 * A node is written in the outermost place where its operands exist, which keeps invariant work
 * out of loops. The exception is work that only one side of a select reads: if it is dear enough,
 * it goes under a real branch. Derivatives need the whole quad, so they do only where a rule
 * has promised that the quad goes one way. */
#include "ir/write/writer.h"

enum { BRANCH_WORTH = 60, MAX_NESTING = 48, ALWAYS = 1 };

/* The nodes that one call must place, and who reads each: ALWAYS, or only a side. */
typedef struct region {
    bl_refs cone;
    bl_map reader;   /* node -> ALWAYS or side */
    bl_map cost;     /* side -> of all that only it reads */
    bl_map choosers; /* side -> the first node that reads through it; node * 2 + 1 -> the next */
} region;

static uint32_t side_of(bl_ref condition, bool holds) {
    return 4 * condition + 2 * holds;
}

/* The side under which operand `i` is read, or 0. */
static uint32_t side_of_operand(const bl_node *n, uint32_t i) {
    if (!i || (n->op != BL_SELECT && n->op != BL_AND && n->op != BL_OR)) return 0;
    return side_of(n->args[0], i == 1 && n->op != BL_OR);
}

static bool is_promised(const bl_writer *w, uint32_t side) {
    return side > ALWAYS && bl_at(w->g, side / 4)->op == BL_BRANCH;
}

static void place(bl_writer *w, bl_ref ref, uint32_t id) {
    w->ids[ref] = id;
    bl_name_value(w, ref, id);
    BL_PUSH(w->arena, w->placed, ref);
}

void bl_forget_since(bl_writer *w, uint32_t placed_count) {
    while (w->placed.count > placed_count) w->ids[w->placed.at[--w->placed.count]] = 0;
}

static bool is_placed(const void *writer, bl_ref ref) {
    return ((const bl_writer *)writer)->ids[ref] != 0;
}

static void note_reader(bl_writer *w, region *r, bl_ref ref, uint32_t reader) {
    uint32_t old = bl_map_get(&r->reader, ref);
    bool always =
        (old && old != reader) || (bl_at(w->g, ref)->uses_quad && !is_promised(w, reader));
    bl_map_set(w->arena, &r->reader, ref, always ? ALWAYS : reader);
}

static region survey(bl_writer *w, const bl_ref *roots, uint32_t count) {
    region r = {.cone = bl_cone(w->g, roots, count, is_placed, w)};
    for (uint32_t i = 0; i < count; i++) note_reader(w, &r, roots[i], ALWAYS);
    for (uint32_t at = r.cone.count; at-- > 0;) {
        bl_ref ref = r.cone.at[at];
        const bl_node *n = bl_at(w->g, ref);
        uint32_t reader = bl_map_get(&r.reader, ref);
        bool is_here = !(n->loops & ~w->loops);
        if (reader != ALWAYS)
            bl_map_set(w->arena, &r.cost, reader,
                       bl_map_get(&r.cost, reader) +
                           bl_written_cost(w->g, ref) * (is_here ? 1 : 8));
        bool chooses = reader == ALWAYS && is_here && w->nesting < MAX_NESTING;
        for (uint32_t i = 0; i < n->count; i++) {
            uint32_t side = chooses ? side_of_operand(n, i) : 0;
            note_reader(w, &r, n->args[i], side ? side : reader);
        }
        if (!chooses || !side_of_operand(n, 1)) continue;
        uint32_t key = side_of(n->args[0], false);
        bl_map_set(w->arena, &r.choosers, 2 * ref + 1, bl_map_get(&r.choosers, key));
        bl_map_set(w->arena, &r.choosers, key, ref);
    }
    return r;
}

static bool is_deferred(const bl_writer *w, const region *r, bl_ref ref) {
    uint32_t reader = bl_map_get(&r->reader, ref);
    return is_promised(w, reader) ||
           (reader > ALWAYS && bl_map_get(&r->cost, reader) >= BRANCH_WORTH);
}

static uint32_t null_of(bl_writer *w, bl_ref ref) {
    const bl_recipe *recipe = bl_recipe_of(w->g, ref);
    return recipe ? bl_declare(w, SpvOpConstantNull, bl_recipe_type_id(w, recipe->type), NULL, 0)
                  : bl_constant_id(w, bl_at(w->g, ref)->type, 0);
}

typedef struct branch {
    uint32_t before, inside, after;
} branch;

static branch open_branch(bl_writer *w, bl_ref condition, bool holds) {
    uint32_t test = bl_id_of(w, condition), body = w->bound++;
    branch b = {.before = w->label, .after = w->bound++};
    bl_put(w, &w->code, SpvOpSelectionMerge, BL_WORDS(b.after, 0));
    bl_put(w, &w->code, SpvOpBranchConditional,
           BL_WORDS(test, holds ? body : b.after, holds ? b.after : body));
    bl_put_label(w, body);
    return b;
}

static void close_branch(bl_writer *w, branch *b) {
    b->inside = w->label;
    bl_put(w, &w->code, SpvOpBranch, &b->after, 1);
    bl_put_label(w, b->after);
}

/* The value from inside the branch, or zero where it was not taken. */
static uint32_t bring_out(bl_writer *w, const branch *b, bl_ref ref, uint32_t id) {
    const bl_recipe *recipe = bl_recipe_of(w->g, ref);
    uint32_t type =
        recipe ? bl_recipe_type_id(w, recipe->type) : bl_type_id(w, bl_at(w->g, ref)->type);
    uint32_t zero = null_of(w, ref);
    return bl_put_value(w, SpvOpPhi, type, BL_WORDS(id, b->inside, zero, b->before));
}

static void write_side(bl_writer *w, bl_ref condition, bool holds, bl_refs values) {
    uint32_t placed = w->placed.count, *ids = BL_NEW(w->arena, uint32_t, values.count);
    branch b = open_branch(w, condition, holds);
    bl_place_nodes(w, values.at, values.count);
    for (uint32_t i = 0; i < values.count; i++) ids[i] = bl_id_of(w, values.at[i]);
    bl_forget_since(w, placed);
    close_branch(w, &b);
    for (uint32_t i = 0; i < values.count; i++)
        if (!w->ids[values.at[i]]) place(w, values.at[i], bring_out(w, &b, values.at[i], ids[i]));
}

static void place_in_order(bl_writer *w, const region *r, bl_refs order);

/* Takes a chooser into the branch that is about to open, unless it reads one that is there. */
static void join_branch(bl_writer *w, const region *r, bl_ref ref, bl_refs *members) {
    const bl_node *n = bl_at(w->g, ref);
    bl_refs cone = bl_cone(w->g, n->args, n->count, is_placed, w);
    for (uint32_t i = 0; i < cone.count; i++)
        if (w->is_open[cone.at[i]]) return;
    w->is_open[ref] = true;
    BL_PUSH(w->arena, *members, ref);
    w->nesting++;
    place_in_order(w, r, cone);
    w->nesting--;
}

/* One branch serves every chooser on the same condition, such as the three channels of a colour. */
static void write_branches(bl_writer *w, const region *r, bl_ref first) {
    bl_ref condition = bl_at(w->g, first)->args[0];
    bl_refs members = {0};
    join_branch(w, r, first, &members);
    for (bl_ref ref = first;
         w->nesting < MAX_NESTING && (ref = bl_map_get(&r->choosers, 2 * ref + 1));)
        if (!w->ids[ref] && !w->is_open[ref]) join_branch(w, r, ref, &members);
    for (int holds = 1; holds >= 0; holds--) {
        bl_refs values = {0};
        for (uint32_t m = 0; m < members.count; m++) {
            const bl_node *n = bl_at(w->g, members.at[m]);
            for (uint32_t i = 1; i < n->count; i++)
                if (side_of_operand(n, i) == side_of(condition, holds) && !w->ids[n->args[i]] &&
                    bl_needs_place(w->g, n->args[i]))
                    BL_PUSH(w->arena, values, n->args[i]);
        }
        if (values.count) write_side(w, condition, holds, values);
    }
    for (uint32_t m = 0; m < members.count; m++) {
        w->is_open[members.at[m]] = false;
        place(w, members.at[m], bl_write_node(w, members.at[m]));
    }
}

static uint32_t write_guarded(bl_writer *w, bl_ref ref) {
    branch b = open_branch(w, bl_at(w->g, ref)->args[0], true);
    uint32_t id = bl_write_node(w, ref);
    close_branch(w, &b);
    return bring_out(w, &b, ref, id);
}

/* Opens the loop's header, and returns where in the code its first phi stands. */
static uint32_t write_phis(bl_writer *w, const bl_loop *loop, uint32_t header, uint32_t latch) {
    uint32_t *first = BL_NEW(w->arena, uint32_t, loop->var_count), before = w->label;
    for (uint32_t i = 0; i < loop->var_count; i++) first[i] = bl_id_of(w, loop->first[i]);
    bl_put(w, &w->code, SpvOpBranch, &header, 1);
    bl_put_label(w, header);
    uint32_t start = w->code.count;
    for (uint32_t i = 0; i < loop->var_count; i++) {
        uint32_t type = bl_type_id(w, bl_at(w->g, loop->vars[i])->type);
        place(w, loop->vars[i],
              bl_put_value(w, SpvOpPhi, type, BL_WORDS(first[i], before, 0, latch)));
    }
    return start;
}

static uint32_t write_loop(bl_writer *w, bl_ref ref) {
    enum { PHI_WORDS = 7, PHI_NEXT = 5 };
    bl_loop loop = bl_loop_of(w->g, ref);
    uint32_t header = w->bound, body = header + 1, rest = header + 2, latch = header + 3;
    uint32_t after = header + 4, placed = w->placed.count, outer = w->loops;
    w->bound += 5;
    uint32_t phis = write_phis(w, &loop, header, latch);
    w->loops |= 1u << loop.depth;
    bl_put(w, &w->code, SpvOpLoopMerge, BL_WORDS(after, latch, SpvLoopControlMaskNone));
    bl_put(w, &w->code, SpvOpBranch, &body, 1);
    bl_put_label(w, body);
    bl_refs tested = {0};
    for (uint32_t i = 0; i < loop.result_count; i++) BL_PUSH(w->arena, tested, loop.results[i]);
    BL_PUSH(w->arena, tested, loop.again);
    bl_place_nodes(w, tested.at, tested.count);
    uint32_t handle = w->results.count + 1;
    for (uint32_t i = 0; i < tested.count; i++)
        BL_PUSH(w->arena, w->results, bl_id_of(w, tested.at[i]));
    bl_put(w, &w->code, SpvOpBranchConditional,
           BL_WORDS(w->results.at[w->results.count - 1], rest, after));
    bl_put_label(w, rest);
    bl_place_nodes(w, loop.next, loop.var_count);
    for (uint32_t i = 0; i < loop.var_count; i++) {
        uint32_t next = bl_id_of(w, loop.next[i]);
        w->code.at[phis + PHI_WORDS * i + PHI_NEXT] = next;
    }
    bl_put(w, &w->code, SpvOpBranch, &latch, 1);
    bl_put_label(w, latch);
    bl_put(w, &w->code, SpvOpBranch, &header, 1);
    bl_put_label(w, after);
    bl_forget_since(w, placed);
    w->loops = outer;
    return handle;
}

static bool lacks_operand(const bl_writer *w, const bl_node *n) {
    for (uint32_t i = 1; i < n->count; i++)
        if (!w->ids[n->args[i]] && bl_needs_place(w->g, n->args[i])) return true;
    return false;
}

static void place_in_order(bl_writer *w, const region *r, bl_refs order) {
    for (uint32_t at = 0; at < order.count; at++) {
        bl_ref ref = order.at[at];
        const bl_node *n = bl_at(w->g, ref);
        if (w->ids[ref] || n->loops & ~w->loops || !bl_needs_place(w->g, ref) ||
            is_deferred(w, r, ref))
            continue;
        if (side_of_operand(n, 1) && lacks_operand(w, n))
            write_branches(w, r, ref);
        else if (n->op == BL_LOOP)
            place(w, ref, write_loop(w, ref));
        else if (n->op == BL_OPAQUE && !bl_equals(w->g, n->args[0], 1))
            place(w, ref, write_guarded(w, ref));
        else
            place(w, ref, bl_write_node(w, ref));
    }
}

void bl_place_nodes(bl_writer *w, const bl_ref *roots, uint32_t count) {
    region r = survey(w, roots, count);
    w->nesting++;
    place_in_order(w, &r, r.cone);
    w->nesting--;
}
