/* Forms vectors from scalars again, for text.
 *
 * A pack is up to four nodes with the same operation. It starts where the code has a vector anyway,
 * or from like values that would each need a line, and spreads to its operands for as long as those
 * are alike too. Each pack then becomes a form. */
#include "ir/write/vectors.h"

enum { WIDEST = 4, LIKENESS_DEPTH = 2, RELATION_DEPTH = 4, CANDIDATES = 48, LONGEST_SEARCH = 256 };

typedef struct pack {
    bl_ref lanes[WIDEST];
    uint32_t count; /* 0 once dropped */
    bl_spelling how;
    bl_ref columns[3][WIDEST]; /* the operands, lane by lane */
    bool is_gradient;          /* the two derivatives of one value */
} pack;

typedef struct column {
    bl_ref at[WIDEST];
    uint32_t count;
} column;

typedef struct packer {
    bl_graph *g;
    bl_layout *layout;
    bl_refs cone;
    const bl_home *homes;
    bl_spelling *spellings; /* these four are per node */
    uint32_t *readers, *height, *pack_of;
    bl_words marks;
    uint32_t mark;
    BL_LIST(pack) packs; /* from 1 */
    BL_LIST(column) waiting;
    bl_map forms; /* node -> index + 1 in `results` */
    BL_LIST(bl_form_result) results;
} packer;

/* ---- Likeness ---- */

/* The vector that a value is a lane of, by a number of no other meaning; or 0. */
static uint32_t source_of(const packer *p, bl_ref ref) {
    const bl_node *n = bl_at(p->g, ref);
    if (p->pack_of[ref]) return 4 * p->pack_of[ref];
    if (n->op == BL_COORD) return 1;
    if (n->op == BL_PART || n->op == BL_INPUT) return 4 * n->args[0] + 2;
    if (n->op == BL_LOOP_OUT) ref = bl_loop_of(p->g, n->args[0]).vars[n->imm];
    uint32_t group = bl_map_get(&p->layout->group_of, ref);
    return group ? 4 * group + 3 : 0;
}

static bool are_named_alike(const bl_node *a, const bl_node *b) {
    return a->vector && a->vector == b->vector;
}

/* Those of an input go better with the slopes of its other lanes. */
static bool are_slopes(const bl_graph *g, const bl_node *a, const bl_node *b) {
    return a->op + b->op == BL_DDX + BL_DDY && (a->op == BL_DDX || b->op == BL_DDX) &&
           a->args[0] == b->args[0] && a->imm == b->imm && bl_at(g, a->args[0])->op != BL_INPUT;
}

static bool same_operation(const bl_spelling *a, const bl_spelling *b) {
    return a->opcode && a->opcode == b->opcode && a->builtin == b->builtin &&
           (a->opcode != SpvOpSelect || a->args[0] == b->args[0]);
}

static int likeness(const packer *p, bl_ref a, bl_ref b, int depth);

static int likeness_of_operands(const packer *p, const bl_spelling *a, const bl_spelling *b,
                                bool is_swapped, int depth) {
    int sum = 0;
    for (uint32_t i = 0; i < a->count; i++)
        sum += likeness(p, a->args[i], b->args[is_swapped ? 1 - i : i], depth);
    return a->count ? sum / (int)a->count : 0;
}

/* How well two values would sit side by side, from 0 to 16 and a little more. */
static int likeness(const packer *p, bl_ref a, bl_ref b, int depth) {
    const bl_node *x = bl_at(p->g, a), *y = bl_at(p->g, b);
    if (a == b) return 14;
    if (x->op == BL_CONST && y->op == BL_CONST) return 10;
    if (source_of(p, a) && source_of(p, a) == source_of(p, b)) return 16;
    if (are_slopes(p->g, x, y)) return 16;
    int bonus = are_named_alike(x, y) ? 4 : 0;
    const bl_spelling *s = &p->spellings[a], *t = &p->spellings[b];
    if (!same_operation(s, t) || p->pack_of[a] || p->pack_of[b])
        return 2 * bonus + (x->op == y->op ? 4 : 0);
    if (!depth) return 8 + bonus;
    int straight = likeness_of_operands(p, s, t, false, depth - 1);
    int crossed = s->commutes && t->commutes ? likeness_of_operands(p, s, t, true, depth - 1) : 0;
    return 4 + bonus + 3 * (straight > crossed ? straight : crossed) / 4;
}

/* Whether two values are the same maths on two lanes of one vector, on one value's two slopes, or
 * on two copies of one of the source's variables. Those that differ only in their constants, such
 * as the radii of two rings, are not. */
static bool are_related(const packer *p, bl_ref a, bl_ref b, int depth) {
    const bl_node *x = bl_at(p->g, a), *y = bl_at(p->g, b);
    if (a == b) return false;
    if ((source_of(p, a) && source_of(p, a) == source_of(p, b)) || are_slopes(p->g, x, y) ||
        are_named_alike(x, y) || (x->name && x->name == y->name))
        return true;
    const bl_spelling *s = &p->spellings[a], *t = &p->spellings[b];
    if (!depth || !same_operation(s, t)) return false;
    for (uint32_t i = 0; i < s->count; i++)
        if (are_related(p, s->args[i], t->args[i], depth - 1) ||
            (s->commutes && t->commutes && are_related(p, s->args[i], t->args[1 - i], depth - 1)))
            return true;
    return false;
}

/* Says yes when it cannot tell soon. */
static bool may_read(packer *p, bl_ref reader, bl_ref value) {
    bl_ref stack[LONGEST_SEARCH];
    uint32_t count = 0, seen = 0;
    p->mark++;
    stack[count++] = reader;
    while (count) {
        const bl_node *n = bl_at(p->g, stack[--count]);
        for (uint32_t i = 0; i < n->count; i++) {
            bl_ref arg = n->args[i];
            if (arg == value) return true;
            if (p->height[arg] <= p->height[value] || p->marks.at[arg] == p->mark) continue;
            if (++seen == LONGEST_SEARCH) return true;
            p->marks.at[arg] = p->mark;
            stack[count++] = arg;
        }
    }
    return false;
}

static bool can_join(packer *p, const column *c, bl_ref ref) {
    if (p->pack_of[ref] || !p->spellings[ref].opcode || p->homes[ref].loop == ref) return false;
    for (uint32_t i = 0; i < c->count; i++) {
        bl_ref other = c->at[i];
        const bl_node *a = bl_at(p->g, other), *b = bl_at(p->g, ref);
        bool is_alike = same_operation(&p->spellings[other], &p->spellings[ref]) ||
                        (c->count == 1 && are_slopes(p->g, a, b));
        if (!is_alike || other == ref || a->loops != b->loops || a->is_exact != b->is_exact ||
            p->homes[other].loop != p->homes[ref].loop ||
            p->homes[other].side != p->homes[ref].side || may_read(p, other, ref) ||
            may_read(p, ref, other))
            return false;
    }
    return true;
}

/* ---- Packs ---- */

static void add_pack(packer *p, const column *c) {
    pack k = {.count = c->count, .how = p->spellings[c->at[0]]};
    k.is_gradient = c->count == 2 && are_slopes(p->g, bl_at(p->g, c->at[0]), bl_at(p->g, c->at[1]));
    bool is_backwards = k.is_gradient && bl_at(p->g, c->at[0])->op == BL_DDY;
    if (is_backwards) k.how = p->spellings[c->at[1]];
    for (uint32_t i = 0; i < c->count; i++) {
        const bl_spelling *s = &p->spellings[k.lanes[i] = c->at[is_backwards ? 1 - i : i]];
        bool is_swapped = i && s->commutes &&
                          likeness_of_operands(p, &k.how, s, true, LIKENESS_DEPTH) >
                              likeness_of_operands(p, &k.how, s, false, LIKENESS_DEPTH);
        for (uint32_t a = 0; a < s->count; a++) k.columns[a][i] = s->args[is_swapped ? 1 - a : a];
    }
    for (uint32_t i = 0; i < c->count; i++) p->pack_of[c->at[i]] = p->packs.count;
    BL_PUSH(p->g->arena, p->packs, k);
    for (uint32_t a = 0; a < k.how.count; a++) {
        column operands = {.count = k.count};
        for (uint32_t i = 0; i < k.count; i++) operands.at[i] = k.columns[a][i];
        BL_PUSH(p->g->arena, p->waiting, operands);
    }
}

static void group_variables(packer *p, bl_ref ref, bl_lane_group group) {
    bl_loop loop = bl_loop_of(p->g, ref);
    const bl_ref *lists[] = {loop.first, loop.results, loop.next};
    BL_PUSH(p->g->arena, p->layout->groups, group);
    for (uint32_t i = 0; i < group.count; i++)
        bl_map_set(p->g->arena, &p->layout->group_of, loop.vars[group.at[i]],
                   p->layout->groups.count);
    for (int k = 0; k < 3; k++) {
        column c = {.count = group.count};
        for (uint32_t i = 0; i < group.count; i++) c.at[i] = lists[k][group.at[i]];
        BL_PUSH(p->g->arena, p->waiting, c);
    }
}

static bool is_free_variable(const packer *p, bl_ref ref, const bl_loop *loop, uint32_t index) {
    bl_ref var = loop->vars[index];
    bool is_counter = !index && bl_at(p->g, loop->results[loop->var_count])->op != BL_CONST;
    return !is_counter && bl_at(p->g, var)->type == BL_FLOAT && p->homes[var].loop == ref &&
           !bl_map_get(&p->layout->group_of, var);
}

/* Variables of one loop, or its results, become one variable. */
static void pack_variables(packer *p, const column *c) {
    bl_lane_group group = {{0}, 0};
    bl_ref owner = 0;
    for (uint32_t i = 0; i < c->count; i++) {
        const bl_node *n = bl_at(p->g, c->at[i]);
        bl_ref ref = n->op == BL_LOOP_OUT   ? n->args[0]
                     : n->op == BL_LOOP_VAR ? p->homes[c->at[i]].loop
                                            : 0;
        if (bl_at(p->g, ref)->op != BL_LOOP || (owner && ref != owner)) continue;
        bl_loop loop = bl_loop_of(p->g, ref);
        uint32_t index = n->op == BL_LOOP_OUT ? n->imm : 0;
        while (n->op == BL_LOOP_VAR && loop.vars[index] != c->at[i]) index++;
        bool is_new = is_free_variable(p, ref, &loop, index);
        for (uint32_t k = 0; k < group.count; k++) is_new &= group.at[k] != index;
        if (is_new) group.at[group.count++] = index, owner = ref;
    }
    if (group.count > 1) group_variables(p, owner, group);
}

/* Packs as many of each waiting column's values as go together. */
static void spread(packer *p) {
    while (p->waiting.count) {
        column given = p->waiting.at[--p->waiting.count], best = {{0}, 0};
        pack_variables(p, &given);
        for (uint32_t first = 0; first + 1 < given.count; first++) {
            column c = {{0}, 0};
            for (uint32_t i = first; i < given.count; i++)
                if (can_join(p, &c, given.at[i])) c.at[c.count++] = given.at[i];
            if (c.count > best.count) best = c;
        }
        if (best.count > 1) add_pack(p, &best);
    }
}

static void seed(packer *p, const bl_ref *values, uint32_t count) {
    column c = {{0}, 0};
    for (; c.count < count && c.count < WIDEST; c.count++) c.at[c.count] = values[c.count];
    BL_PUSH(p->g->arena, p->waiting, c);
    spread(p);
}

/* ---- Seeds ---- */

static void seed_operands(packer *p, bl_ref ref) {
    const bl_node *n = bl_at(p->g, ref);
    const bl_recipe *recipe = bl_recipe_of(p->g, ref);
    const bl_ref *args = n->args + 1;
    for (uint32_t i = 0; recipe && i < recipe->count; i++) {
        uint32_t count = bl_scalars_in(p->g, recipe->operands[i].type);
        if (count <= WIDEST) seed(p, args, count);
        args += count;
    }
    if (n->op != BL_DOT) return;
    seed(p, n->args, n->count / 2);
    seed(p, n->args + n->count / 2, n->count / 2);
}

static void seed_variables(packer *p, bl_ref ref) {
    enum { ALIKE = 10 };
    bl_loop loop = bl_loop_of(p->g, ref);
    for (uint32_t i = 0; i < loop.var_count; i++) {
        bl_lane_group group = {{i}, 1};
        if (!is_free_variable(p, ref, &loop, i)) continue;
        for (uint32_t k = i + 1; k < loop.var_count && group.count < WIDEST; k++)
            if (is_free_variable(p, ref, &loop, k) &&
                (are_named_alike(bl_at(p->g, loop.next[i]), bl_at(p->g, loop.next[k])) ||
                 likeness(p, loop.next[i], loop.next[k], LIKENESS_DEPTH) >= ALIKE))
                group.at[group.count++] = k;
        if (group.count > 1) group_variables(p, ref, group);
        spread(p);
    }
}

static bool takes_a_line(const packer *p, bl_ref ref) {
    return p->readers[ref] > 1 && p->spellings[ref].opcode && !p->pack_of[ref];
}

/* Joins a value that would need a line to the likest of those just before it. */
static void seed_lines(packer *p, bl_refs lines, uint32_t at, int least) {
    column c = {{lines.at[at]}, 1};
    while (c.count < WIDEST) {
        bl_ref best = 0;
        int most = least - 1;
        for (uint32_t i = at, tried = 0; i-- > 0 && tried < CANDIDATES;) {
            bl_ref ref = lines.at[i];
            if (p->pack_of[ref] || bl_at(p->g, ref)->place.line != bl_at(p->g, c.at[0])->place.line)
                continue;
            tried++;
            if (bl_at(p->g, ref)->name != bl_at(p->g, c.at[0])->name) continue;
            int score = likeness(p, c.at[0], ref, LIKENESS_DEPTH);
            if (score > most && are_related(p, c.at[0], ref, RELATION_DEPTH) &&
                can_join(p, &c, ref))
                best = ref, most = score;
        }
        if (!best) break;
        least = most;
        uint32_t to = c.count++;
        for (; to && bl_at(p->g, c.at[to - 1])->lane >= bl_at(p->g, best)->lane; to--)
            c.at[to] = c.at[to - 1];
        c.at[to] = best;
    }
    seed(p, c.at, c.count);
}

/* Each value that comes out of a branch takes a line before it and one within. */
static void seed_branch(packer *p, uint32_t at) {
    column c = {{0}, 0};
    const bl_node *first = bl_at(p->g, p->cone.at[at]);
    if (first->op != BL_SELECT || !bl_is_promise(p->g, p->cone.at[at])) return;
    for (; at < p->cone.count && c.count < WIDEST; at++) {
        const bl_node *n = bl_at(p->g, p->cone.at[at]);
        if (n->op == BL_SELECT && n->args[0] == first->args[0] &&
            bl_at(p->g, n->args[2])->op == bl_at(p->g, first->args[2])->op &&
            can_join(p, &c, p->cone.at[at]))
            c.at[c.count++] = p->cone.at[at];
    }
    seed(p, c.at, c.count);
}

/* The source's own vectors come first, and do not spread until all of them are packed. */
static void seed_named_vectors(packer *p) {
    for (uint32_t at = 0; at < p->cone.count; at++) {
        const bl_named_vector *vector = bl_at(p->g, p->cone.at[at])->vector;
        column c = {{0}, 0};
        for (uint32_t i = 0; vector && i < WIDEST; i++)
            if (vector->lanes[i] && can_join(p, &c, vector->lanes[i]))
                c.at[c.count++] = vector->lanes[i];
        if (c.count > 1) add_pack(p, &c);
    }
    spread(p);
}

static void find_packs(packer *p, const bl_shader *shader, bl_refs roots) {
    static const int least_likeness[] = {15, 12};
    bl_refs lines = {0};
    seed_named_vectors(p);
    for (uint32_t i = 0; shader && i < shader->outputs.count; i++)
        seed(p, roots.at + shader->outputs.at[i].first, shader->outputs.at[i].count);
    for (uint32_t at = p->cone.count; at-- > 0;) {
        if (bl_at(p->g, p->cone.at[at])->op == BL_LOOP) seed_variables(p, p->cone.at[at]);
        seed_operands(p, p->cone.at[at]);
    }
    for (uint32_t at = 0; at < p->cone.count; at++)
        if (!p->pack_of[p->cone.at[at]]) seed_branch(p, at);
    for (uint32_t at = 0; at < p->cone.count; at++)
        if (takes_a_line(p, p->cone.at[at])) BL_PUSH(p->g->arena, lines, p->cone.at[at]);
    for (size_t round = 0; round < sizeof least_likeness / sizeof *least_likeness; round++)
        for (uint32_t at = lines.count; at-- > 0;)
            if (!p->pack_of[lines.at[at]]) seed_lines(p, lines, at, least_likeness[round]);
}

/* ---- Forms ---- */

static bool is_one_value(const bl_ref *lanes, uint32_t count) {
    for (uint32_t i = 1; i < count; i++)
        if (lanes[i] != lanes[0]) return false;
    return true;
}

/* Whether a column must be spelled out lane by lane. */
static bool is_gathered(const packer *p, const bl_ref *lanes, uint32_t count) {
    bool is_constant = true, has_one_source = source_of(p, lanes[0]) != 0;
    for (uint32_t i = 0; i < count; i++) {
        is_constant &= bl_at(p->g, lanes[i])->op == BL_CONST;
        has_one_source &= source_of(p, lanes[i]) == source_of(p, lanes[0]);
    }
    return !is_constant && !has_one_source && !is_one_value(lanes, count);
}

/* vec2(a, b) * vec2(c, d) reads worse than its scalars, unless it saves a line. */
static void drop_if_useless(packer *p, pack *k) {
    uint32_t gathered = 0, lines = 0;
    for (uint32_t a = 0; a < k->how.count; a++) gathered += is_gathered(p, k->columns[a], k->count);
    for (uint32_t i = 0; i < k->count; i++)
        lines += p->readers[k->lanes[i]] > 1 || bl_is_promise(p->g, k->lanes[i]);
    if (gathered < 2 || lines > 1) return;
    for (uint32_t i = 0; i < k->count; i++) p->pack_of[k->lanes[i]] = 0;
    k->count = 0;
}

static uint32_t lane_of(const packer *p, bl_ref ref) {
    const pack *k = &p->packs.at[p->pack_of[ref]];
    for (uint32_t i = 0; i < k->count; i++)
        if (k->lanes[i] == ref) return i;
    return bl_at(p->g, ref)->op == BL_LOOP_VAR ? 0 : bl_at(p->g, ref)->imm;
}

static void swap(bl_ref *lanes, uint32_t i) {
    bl_ref first = lanes[i];
    lanes[i] = lanes[i - 1];
    lanes[i - 1] = first;
}

/* Lanes follow those of the first operand that is a vector, so that .yx does not spread. */
static void sort_lanes(const packer *p, pack *k) {
    for (uint32_t a = 0; a < k->how.count; a++) {
        const bl_ref *values = k->columns[a];
        if (is_one_value(values, k->count) || !source_of(p, values[0]) ||
            is_gathered(p, values, k->count))
            continue;
        for (uint32_t end = 1; end < k->count; end++) {
            for (uint32_t i = end; i && lane_of(p, values[i - 1]) > lane_of(p, values[i]); i--) {
                swap(k->lanes, i);
                for (uint32_t b = 0; b < k->how.count; b++) swap(k->columns[b], i);
            }
        }
        return;
    }
}

static void add_form(packer *p, const pack *k) {
    bl_graph *g = p->g;
    bl_operand operands[5] = {{0, 0}, {0, k->how.builtin}};
    bool uses_quad = k->how.opcode >= SpvOpDPdx && k->how.opcode <= SpvOpFwidthCoarse;
    bl_recipe recipe = {.kind = uses_quad ? BL_RECIPE_IMPLICIT : BL_RECIPE_SMOOTH,
                        .opcode = k->how.opcode,
                        .type = bl_plain_type(BL_FLOAT, k->count, 1),
                        .is_exact = bl_at(g, k->lanes[0])->is_exact &&
                                    bl_at(g, k->lanes[0])->op != BL_SELECT && !uses_quad,
                        .operands = operands,
                        .count = k->how.builtin ? 2 : 0};
    bool multiplies = k->count > 1 && recipe.opcode == SpvOpFMul;
    bool is_swapped = multiplies && is_one_value(k->columns[0], k->count);
    bl_refs args = {0}, lanes = {0};
    for (uint32_t a = 0; a < k->how.count; a++) {
        const bl_ref *values = k->columns[is_swapped ? 1 - a : a];
        bool scales = multiplies && a && is_one_value(values, k->count);
        uint32_t width =
            scales || k->is_gradient || bl_at(g, values[0])->type == BL_BOOL ? 1 : k->count;
        if (scales) recipe.opcode = SpvOpVectorTimesScalar;
        operands[recipe.count++] =
            (bl_operand){bl_plain_type(bl_at(g, values[0])->type, width, 1), 0};
        for (uint32_t i = 0; i < width; i++) BL_PUSH(g->arena, args, values[i]);
    }
    for (uint32_t i = 0; i < k->count; i++) BL_PUSH(g->arena, lanes, k->lanes[i]);
    bl_form *form = BL_NEW(g->arena, bl_form, 1);
    *form = (bl_form){.recipe = bl_intern_recipe(g, &recipe),
                      .operands = args.at,
                      .results = lanes.at,
                      .operand_count = args.count,
                      .result_count = lanes.count};
    for (uint32_t i = 0; i < k->count; i++) {
        BL_PUSH(g->arena, p->results, (bl_form_result){form, i, NULL});
        bl_map_set(g->arena, &p->forms, k->lanes[i], p->results.count);
    }
}

static const bl_form_result *form_of(const void *context, bl_ref ref) {
    const packer *p = context;
    uint32_t found = bl_map_get(&p->forms, ref);
    return found ? &p->results.at[found - 1] : NULL;
}

/* A counter's step stays as it is, for the head of its loop. */
static void survey(packer *p, bl_refs roots) {
    for (uint32_t i = 0; i < roots.count; i++) p->readers[roots.at[i]]++;
    for (uint32_t at = 0; at < p->cone.count; at++) {
        bl_ref ref = p->cone.at[at];
        const bl_node *n = bl_at(p->g, ref);
        p->spellings[ref] = bl_spell(p->g, ref);
        if (p->spellings[ref].opcode == BL_FINITE_OR &&
            p->homes[n->args[2]].side > p->homes[ref].side)
            p->spellings[ref].opcode = 0; /* its stand-in is worth a branch */
        for (uint32_t i = 0; i < n->count; i++) {
            p->readers[n->args[i]]++;
            if (p->height[n->args[i]] >= p->height[ref]) p->height[ref] = p->height[n->args[i]] + 1;
        }
        if (n->op != BL_LOOP) continue;
        bl_loop loop = bl_loop_of(p->g, ref);
        if (bl_at(p->g, loop.results[loop.var_count])->op != BL_CONST)
            p->spellings[loop.next[0]].opcode = 0;
    }
}

bl_refs bl_form_vectors(bl_graph *g, bl_refs roots, const bl_shader *shader, bl_layout *layout) {
    packer p = {.g = g, .layout = layout, .cone = bl_cone(g, roots.at, roots.count, NULL, NULL)};
    p.homes = bl_find_homes(g, roots, p.cone);
    p.spellings = BL_NEW(g->arena, bl_spelling, g->nodes.count);
    p.readers = BL_NEW(g->arena, uint32_t, g->nodes.count);
    p.height = BL_NEW(g->arena, uint32_t, g->nodes.count);
    p.pack_of = BL_NEW(g->arena, uint32_t, g->nodes.count);
    BL_RESERVE(g->arena, p.marks, g->nodes.count);
    BL_PUSH(g->arena, p.packs, (pack){.count = 0});
    survey(&p, roots);
    find_packs(&p, shader, roots);
    for (uint32_t i = p.packs.count; i-- > 1;) drop_if_useless(&p, &p.packs.at[i]);
    for (uint32_t at = 0; at < p.cone.count; at++)
        if (p.spellings[p.cone.at[at]].opcode && p.spellings[p.cone.at[at]].is_idiom &&
            !p.pack_of[p.cone.at[at]])
            add_pack(&p, &(column){{p.cone.at[at]}, 1});
    for (uint32_t at = 0; at < p.cone.count; at++)
        sort_lanes(&p, &p.packs.at[p.pack_of[p.cone.at[at]]]);
    for (uint32_t i = 1; i < p.packs.count; i++)
        if (p.packs.at[i].count) add_form(&p, &p.packs.at[i]);
    return bl_lower(g, roots, form_of, &p, NULL);
}
