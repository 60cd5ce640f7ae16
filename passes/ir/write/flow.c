/* Puts the graph back into blocks.
 *
 * A node is written in the outermost place where its operands exist, which keeps invariant work
 * out of loops. The exception is work that only one side of a select reads: if it is dear enough,
 * it goes under a real branch. Derivatives and votes are defined only in uniform control flow,
 * so they go only under a rule's branch on uniforms. In text, a `?:` is branch enough for two
 * short expressions. */
#include "ir/lookup.h"
#include "ir/write/writer.h"

enum { MAX_NESTING = 48, ALWAYS = 1 };

/* The nodes that one call must place, and who reads each: ALWAYS, or only a side. */
typedef struct region {
    bl_refs cone;
    bl_map reader;    /* node -> ALWAYS or side */
    bl_map cost;      /* side -> of all that only it reads */
    bl_map has_lines; /* side -> whether any of that is more than part of an expression */
    bl_map choosers;  /* side -> the first node that reads through it; node * 2 + 1 -> the next */
    bool has_buried;  /* a select on a promise is read only under a side that is none */
} region;

static uint32_t side_of(bl_ref condition, bool holds) {
    return 4 * condition + 2 * holds;
}

bl_choice_of bl_choice_in(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_SELECT)
        return (bl_choice_of){n->args[0], {2, 1}, 1, bl_at(g, n->args[0])->is_rare};
    if (n->op == BL_AND || n->op == BL_OR)
        return (bl_choice_of){n->args[0], {n->op == BL_OR, n->op == BL_AND}, 1, false};
    if (n->op != BL_OPAQUE || bl_recipe_of(g, ref)->opcode != SpvOpSelect) return (bl_choice_of){0};
    uint32_t width = n->count / 2 - 1;
    return (bl_choice_of){n->args[1], {2 + width, 2}, width, bl_at(g, n->args[1])->is_rare};
}

bool bl_is_promise(const bl_graph *g, bl_ref ref) {
    return bl_at(g, bl_choice_in(g, ref).condition)->op == BL_BRANCH;
}

int bl_side_of_operand(const bl_choice_of *choice, uint32_t operand) {
    for (int holds = 0; holds < 2; holds++)
        if (choice->first[holds] && operand - choice->first[holds] < choice->width) return holds;
    return -1;
}

int bl_branch_of_operand(const bl_choice_of *choice, uint32_t operand) {
    int holds = bl_side_of_operand(choice, operand);
    return choice->is_rare && !holds ? -1 : holds;
}

static bool is_promised(const bl_writer *w, uint32_t side) {
    return side > ALWAYS && bl_at(w->g, side / 4)->op == BL_BRANCH;
}

static bool is_uniform(const bl_writer *w, uint32_t side) {
    return is_promised(w, side) && !bl_at(w->g, side / 4)->diverges;
}

void bl_set_id(bl_writer *w, bl_ref ref, uint32_t id) {
    w->ids[ref] = id;
    w->held_in[ref] = 0;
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
    bool always = (old && old != reader) || (bl_at(w->g, ref)->uses_quad && !is_uniform(w, reader));
    bl_map_set(w->arena, &r->reader, ref, always ? ALWAYS : reader);
}

static bool is_guarded(const bl_graph *g, bl_ref ref) {
    return bl_at(g, ref)->op == BL_OPAQUE && !bl_equals(g, bl_at(g, ref)->args[0], 1);
}

static bool fits_an_expression(const bl_writer *w, bl_ref ref) {
    const bl_node *n = bl_at(w->g, ref);
    return !bl_map_get(&w->layout.has_line, ref) && n->op != BL_LOOP && !n->uses_quad &&
           !bl_lookup_of(w->g, ref, NULL) && !is_guarded(w->g, ref) && !bl_is_promise(w->g, ref);
}

/* With `raises`, a select on a promise comes out from under the other selects. */
static region survey(bl_writer *w, bl_refs cone, const bl_ref *roots, uint32_t count, bool raises) {
    region r = {.cone = cone};
    for (uint32_t i = 0; i < count; i++) note_reader(w, &r, roots[i], ALWAYS);
    for (uint32_t at = r.cone.count; at-- > 0;) {
        bl_ref ref = r.cone.at[at];
        const bl_node *n = bl_at(w->g, ref);
        uint32_t reader = bl_map_get(&r.reader, ref);
        bool is_here = !(n->loops & ~w->loops);
        if (is_here && reader != ALWAYS && !is_promised(w, reader) && bl_is_promise(w->g, ref)) {
            r.has_buried = true;
            if (raises) bl_map_set(w->arena, &r.reader, ref, reader = ALWAYS);
        }
        if (reader != ALWAYS)
            bl_map_set(w->arena, &r.cost, reader,
                       bl_map_get(&r.cost, reader) +
                           bl_written_cost(w->g, ref) * (is_here ? 1 : BL_TURNS_GUESSED));
        if (is_promised(w, reader) && !fits_an_expression(w, ref))
            bl_map_set(w->arena, &r.has_lines, reader, 1);
        bl_choice_of choice = {0};
        if (reader == ALWAYS && is_here && w->nesting < MAX_NESTING)
            choice = bl_choice_in(w->g, ref);
        for (uint32_t i = 0; i < n->count; i++) {
            int holds = bl_branch_of_operand(&choice, i);
            note_reader(w, &r, n->args[i], holds < 0 ? reader : side_of(choice.condition, holds));
        }
        if (!choice.condition) continue;
        uint32_t key = side_of(choice.condition, false);
        bl_map_set(w->arena, &r.choosers, 2 * ref + 1, bl_map_get(&r.choosers, key));
        bl_map_set(w->arena, &r.choosers, key, ref);
    }
    return r;
}

static bool is_short_choice(const bl_writer *w, const region *r, bl_ref condition) {
    for (int holds = 0; holds < 2; holds++) {
        uint32_t side = side_of(condition, holds);
        if (bl_map_get(&r->has_lines, side) || bl_map_get(&r->cost, side) >= BL_BRANCH_WORTH)
            return false;
    }
    return w->g->target.has_lazy_choice;
}

static bool is_deferred(const bl_writer *w, const region *r, bl_ref ref) {
    uint32_t reader = bl_map_get(&r->reader, ref);
    if (is_promised(w, reader)) return !is_short_choice(w, r, reader / 4);
    return reader > ALWAYS && bl_map_get(&r->cost, reader) >= BL_BRANCH_WORTH;
}

/* A select on a promise stays under another's side, unless its own work would then always run:
 * because that takes derivatives, or because a select under a third side shares it. */
static region choose_region(bl_writer *w, const bl_ref *roots, uint32_t count) {
    bl_refs cone = bl_cone(w->g, roots, count, is_placed, w);
    region nested = survey(w, cone, roots, count, false);
    if (!nested.has_buried) return nested;
    region raised = survey(w, cone, roots, count, true);
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_needs_place(w->g, cone.at[i]) &&
            is_promised(w, bl_map_get(&raised.reader, cone.at[i])) &&
            !is_promised(w, bl_map_get(&nested.reader, cone.at[i])) &&
            !is_deferred(w, &nested, cone.at[i]))
            return raised;
    return nested;
}

static uint32_t type_of(const bl_writer *w, bl_ref ref) {
    const bl_recipe *recipe = bl_recipe_of(w->g, ref);
    return recipe ? recipe->type : bl_plain_type(bl_at(w->g, ref)->type, 1, 1);
}

static uint32_t variable_for(bl_writer *w, bl_ref ref) {
    uint32_t variable = bl_local(w, type_of(w, ref));
    bl_name_value(w, ref, variable);
    return variable;
}

static void store(bl_writer *w, uint32_t variable, uint32_t value) {
    bl_put(w, &w->code, SpvOpStore, BL_WORDS(variable, value));
}

static uint32_t load(bl_writer *w, bl_ref ref, uint32_t variable) {
    return bl_put_value(w, SpvOpLoad, bl_recipe_type_id(w, type_of(w, ref)), &variable, 1);
}

static void place_from(bl_writer *w, bl_ref ref, uint32_t variable) {
    bl_set_id(w, ref, load(w, ref, variable));
    w->held_in[ref] = variable;
}

static void place(bl_writer *w, bl_ref ref) {
    uint32_t id = bl_write_node(w, ref);
    bl_op op = bl_at(w->g, ref)->op;
    if (bl_map_get(&w->layout.is_stored, ref)) {
        uint32_t variable = variable_for(w, ref);
        store(w, variable, id);
        place_from(w, ref, variable);
        return;
    }
    if (op == BL_OPAQUE || op == BL_CALL || op == BL_TABLE || (op >= BL_DDX && op != BL_BRANCH))
        bl_name_value(w, ref, id);
    bl_set_id(w, ref, id);
}

/* The labels of an `if`: where it goes when its condition fails, when it holds, and afterwards. */
typedef struct branch {
    uint32_t sides[2], after;
} branch;

static branch open_branch(bl_writer *w, bl_ref condition, const bool has_side[2]) {
    uint32_t test = bl_id_of(w, condition);
    branch b = {.after = w->bound++};
    for (int holds = 0; holds < 2; holds++) b.sides[holds] = has_side[holds] ? w->bound++ : b.after;
    bl_put(w, &w->code, SpvOpSelectionMerge, BL_WORDS(b.after, 0));
    bl_put(w, &w->code, SpvOpBranchConditional, BL_WORDS(test, b.sides[1], b.sides[0]));
    return b;
}

/* What the members take on one side, lane after lane. */
static bl_refs side_values(bl_writer *w, bl_refs members, bool holds) {
    bl_refs values = {0};
    for (uint32_t m = 0; m < members.count; m++) {
        bl_choice_of choice = bl_choice_in(w->g, members.at[m]);
        for (uint32_t k = 0; k < choice.width; k++)
            BL_PUSH(w->arena, values,
                    choice.first[holds] ? bl_at(w->g, members.at[m])->args[choice.first[holds] + k]
                                        : w->truth[holds]);
    }
    return values;
}

static bool lacks_any(const bl_writer *w, const bl_ref *refs, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (!w->ids[refs[i]] && bl_needs_place(w->g, refs[i])) return true;
    return false;
}

static void store_side(bl_writer *w, bl_refs members, const uint32_t *variables,
                       const bl_ref *values) {
    for (uint32_t m = 0; m < members.count; m++)
        store(w, variables[m], bl_pack(w, type_of(w, members.at[m]), &values));
}

/* How often the members, and the work under their branch, read each node. */
static bl_map count_reads(bl_writer *w, bl_refs members) {
    bl_refs cone = bl_cone(w->g, members.at, members.count, is_placed, w);
    bl_map reads = {0};
    for (uint32_t at = 0; at < cone.count; at++) {
        const bl_node *n = bl_at(w->g, cone.at[at]);
        for (uint32_t i = 0; i < n->count; i++)
            bl_map_set(w->arena, &reads, n->args[i], bl_map_get(&reads, n->args[i]) + 1);
    }
    return reads;
}

/* The value that a member starts from, if nothing but its branch reads that; else 0. */
static bl_ref spent_value(bl_writer *w, bl_ref member, const bl_ref *lanes, const bl_map *reads) {
    uint32_t width = bl_choice_in(w->g, member).width;
    for (uint32_t k = 0; k < width; k++)
        if (bl_map_get(reads, lanes[k]) != w->readers[lanes[k]]) return 0;
    bl_ref value = width > 1 ? bl_whole_of(w, type_of(w, member), lanes, width) : lanes[0];
    bool has_line = w->held_in[value] || bl_map_get(&w->layout.has_line, value);
    bool is_read_whole = width == 1 || w->readers[value] == width;
    return has_line && is_read_whole && w->ids[value] &&
                   bl_at(w->g, value)->loops == bl_at(w->g, member)->loops
               ? value
               : 0;
}

/* Has each member's variable hold its lanes of `values`. In text, a value that only the
 * branch reads needs no variable beside that one: the branch changes it in place.
 * Returns each value that is now read from there, followed by the id that it had. */
static bl_words start_from(bl_writer *w, bl_refs members, bl_refs values, uint32_t *variables) {
    bl_words moved = {0};
    bl_map reads = w->g->target.is_text ? count_reads(w, members) : (bl_map){0};
    for (uint32_t m = 0, first = 0; first < values.count; m++) {
        bl_ref member = members.at[m];
        const bl_ref *lanes = values.at + first;
        uint32_t width = bl_choice_in(w->g, member).width;
        bl_ref spent = reads.count ? spent_value(w, member, lanes, &reads) : 0;
        first += width;
        if (spent) bl_map_set(w->arena, &reads, lanes[0], 0); /* no other member takes it too */
        if (spent && w->held_in[spent]) {
            variables[m] = w->held_in[spent];
            w->held_in[spent] = 0;
            if (bl_at(w->g, member)->name || !bl_at(w->g, spent)->name)
                bl_name_value(w, member, variables[m]);
            continue;
        }
        const bl_ref *packed = lanes;
        store(w, variables[m], bl_pack(w, type_of(w, member), &packed));
        if (!spent) continue;
        bl_emit_words(w->arena, &moved, BL_WORDS(spent, w->ids[spent]));
        w->ids[spent] = load(w, spent, variables[m]);
        for (uint32_t k = 0; k < width; k++) bl_id_of(w, lanes[k]); /* they note their new vector */
    }
    return moved;
}

/* A side that has no work of its own is stored first, and needs no block. */
static void write_sides(bl_writer *w, bl_ref condition, bl_refs members) {
    bl_refs values[] = {side_values(w, members, false), side_values(w, members, true)};
    bool has_side[] = {lacks_any(w, values[0].at, values[0].count), true};
    if (has_side[0]) has_side[1] = lacks_any(w, values[1].at, values[1].count);
    uint32_t placed = w->placed.count, *variables = BL_NEW(w->arena, uint32_t, members.count);
    for (uint32_t m = 0; m < members.count; m++) variables[m] = variable_for(w, members.at[m]);
    bl_words moved = {0};
    for (int holds = 0; holds < 2; holds++)
        if (!has_side[holds]) moved = start_from(w, members, values[holds], variables);
    branch b = open_branch(w, condition, has_side);
    for (int holds = 1; holds >= 0; holds--) {
        if (!has_side[holds]) continue;
        bl_put_label(w, b.sides[holds]);
        bl_place_nodes(w, values[holds].at, values[holds].count);
        store_side(w, members, variables, values[holds].at);
        bl_forget_since(w, placed);
        bl_put(w, &w->code, SpvOpBranch, &b.after, 1);
    }
    bl_put_label(w, b.after);
    for (uint32_t i = 0; i < moved.count; i += 2) w->ids[moved.at[i]] = moved.at[i + 1];
    for (uint32_t m = 0; m < members.count; m++) place_from(w, members.at[m], variables[m]);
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
    bl_refs members = {0};
    join_branch(w, r, first, &members);
    for (bl_ref ref = first;
         w->nesting < MAX_NESTING && (ref = bl_map_get(&r->choosers, 2 * ref + 1));)
        if (!w->ids[ref] && !w->is_open[ref]) join_branch(w, r, ref, &members);
    write_sides(w, bl_choice_in(w->g, first).condition, members);
    for (uint32_t m = 0; m < members.count; m++) w->is_open[members.at[m]] = false;
}

/* It gives zero where its guard fails. */
static void write_guarded(bl_writer *w, bl_ref ref) {
    uint32_t variable = variable_for(w, ref), type = type_of(w, ref);
    store(w, variable, bl_declare(w, SpvOpConstantNull, bl_recipe_type_id(w, type), NULL, 0));
    branch b = open_branch(w, bl_at(w->g, ref)->args[0], (bool[]){false, true});
    bl_put_label(w, b.sides[1]);
    store(w, variable, bl_write_node(w, ref));
    bl_put(w, &w->code, SpvOpBranch, &b.after, 1);
    bl_put_label(w, b.after);
    place_from(w, ref, variable);
}

static void place_in_order(bl_writer *w, const region *r, bl_refs order) {
    for (uint32_t at = 0; at < order.count; at++) {
        bl_ref ref = order.at[at];
        const bl_node *n = bl_at(w->g, ref);
        if (w->ids[ref] || n->loops & ~w->loops || !bl_needs_place(w->g, ref) ||
            is_deferred(w, r, ref))
            continue;
        if (bl_choice_in(w->g, ref).condition && lacks_any(w, n->args, n->count))
            write_branches(w, r, ref);
        else if (n->op == BL_LOOP)
            bl_set_id(w, ref, bl_write_loop(w, ref));
        else if (is_guarded(w->g, ref))
            write_guarded(w, ref);
        else
            place(w, ref);
    }
}

void bl_place_nodes(bl_writer *w, const bl_ref *roots, uint32_t count) {
    region r = choose_region(w, roots, count);
    w->nesting++;
    place_in_order(w, &r, r.cone);
    w->nesting--;
}
