/* What gets a line of text to itself, and under what name.
 *
 * SPIRV-Cross gives a line to a value that is read twice, and folds any other into its reader. A
 * long expression is cut by storing part of it, sooner where the source had a variable.
 *
 * A value has the source's name if it can. One that a rule made goes by its role, as in
 * `footprint`, or by that of the value it leads to, as in `footprint_sum`. Any other takes the
 * variable of its source line, as in `paint_dx`. */
#include "ir/write/writer.h"

#include <string.h>

enum { LONGEST_NAMED = 12, LONGEST = 24 };

static bl_ref whole_of(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    return n->op == BL_PART || n->op == BL_INPUT ? n->args[0] : ref;
}

/* Such a value is spelled by a name already. */
static bool is_atom(const bl_graph *g, bl_ref ref) {
    const bl_recipe *recipe = bl_recipe_of(g, ref);
    bl_op op = bl_at(g, ref)->op;
    if (recipe) return recipe->kind == BL_RECIPE_HANDLE || recipe->opcode == SpvOpLoad;
    return op < BL_DDX && op != BL_CALL && op != BL_TABLE;
}

typedef struct lines {
    bl_graph *g;
    bl_layout *layout;
    uint32_t *readers; /* per node; the lanes of a vector that one node reads count once */
    bool *is_skipped;  /* per node: `?:`, `&&` or `||` may skip the expression that it is part of */
    uint32_t *size;    /* per node: the operations in its expression, or 0 if it has a name */
} lines;

/* The value that operand `i` reads; 0 if that is a vector whose other lane came just before. */
static bl_ref read_by(const bl_graph *g, const bl_node *n, uint32_t i) {
    bl_ref whole = whole_of(g, n->args[i]);
    if (n->op == BL_PART || n->op == BL_INPUT) return 0;
    bool goes_on = i && n->args[i - 1] != n->args[i] && whole_of(g, n->args[i - 1]) == whole;
    return goes_on && (n->op == BL_OPAQUE || n->op == BL_DOT || n->op == BL_LOOP) ? 0 : whole;
}

/* One comparison, sum or product of values that have names is no longer than a name of its own. */
static bool is_short(const lines *l, bl_ref ref) {
    enum { MOST_READERS = 3 };
    const bl_node *n = bl_at(l->g, ref);
    bool is_cheap = (n->op >= BL_ADD && n->op <= BL_MUL) || n->op == BL_NEG ||
                    (n->op > BL_SELECT && n->type == BL_BOOL);
    for (uint32_t i = 0; i < n->count; i++)
        is_cheap &= !bl_map_get(&l->layout->is_folded, n->args[i]);
    return is_cheap && l->size[ref] == 1 && !(n->name && n->is_own) && !n->is_exact &&
           (l->readers[ref] <= MOST_READERS || n->type == BL_BOOL);
}

static void choose_line(const lines *l, bl_ref ref) {
    const bl_node *n = bl_at(l->g, ref);
    if (is_atom(l->g, ref)) return;
    l->size[ref] = 1;
    for (uint32_t i = 0; i < n->count; i++) l->size[ref] += l->size[read_by(l->g, n, i)];
    bool is_shared = l->readers[ref] > 1;
    if (is_shared && is_short(l, ref)) {
        bl_map_set(l->g->arena, &l->layout->is_folded, ref, 1);
        return;
    }
    bool is_long = n->type != BL_BOOL && l->size[ref] > (n->name ? LONGEST_NAMED : LONGEST);
    bool needs_all_lanes = n->uses_quad && l->is_skipped[ref];
    if (needs_all_lanes || (is_shared ? n->uses_quad : is_long))
        bl_map_set(l->g->arena, &l->layout->is_stored, ref, 1);
    if (!is_shared && !is_long && !needs_all_lanes) return;
    bl_map_set(l->g->arena, &l->layout->has_line, ref, 1);
    l->size[ref] = 0;
}

/* A derivative or a vote must not stand where some pixels skip it, so there it gets a line. */
static void mark_skipped(const lines *l, bl_ref ref) {
    const bl_node *n = bl_at(l->g, ref);
    bl_choice_of choice = bl_choice_in(l->g, ref);
    bool passes_on = l->is_skipped[ref] && l->readers[ref] <= 1;
    for (uint32_t i = 0; i < n->count; i++)
        l->is_skipped[read_by(l->g, n, i)] |= passes_on || bl_side_of_operand(&choice, i) >= 0;
}

void bl_choose_lines(bl_graph *g, bl_refs roots, bl_layout *layout) {
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    lines l = {g, layout, BL_NEW(g->arena, uint32_t, g->nodes.count),
               BL_NEW(g->arena, bool, g->nodes.count), BL_NEW(g->arena, uint32_t, g->nodes.count)};
    for (uint32_t at = 0; at < cone.count; at++) {
        const bl_node *n = bl_at(g, cone.at[at]);
        for (uint32_t i = 0; i < n->count; i++) l.readers[read_by(g, n, i)]++;
    }
    for (uint32_t at = cone.count; at-- > 0;) mark_skipped(&l, cone.at[at]);
    for (uint32_t at = 0; at < cone.count; at++) choose_line(&l, cone.at[at]);
}

/* Readers come first here, so a value ends up with the role of the first that reads it. */
void bl_spread_roles(bl_graph *g, bl_refs roots) {
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    for (uint32_t at = cone.count; at-- > 0;) {
        const bl_node *reader = bl_at(g, cone.at[at]);
        for (uint32_t i = 0; reader->role && i < reader->count; i++) {
            bl_node *n = g->nodes.at[reader->args[i]];
            if (!n->is_own && n->count && (!n->role || n->is_step))
                n->role = reader->role, n->is_step = true;
        }
    }
}

static const char *noun_for(const bl_graph *g, bl_ref ref) {
    static const char *const nouns[BL_OP_COUNT] = {
        [BL_DDX] = "dx",       [BL_DDY] = "dy",         [BL_SELECT] = "choice",
        [BL_ADD] = "sum",      [BL_SUB] = "difference", [BL_MUL] = "product",
        [BL_DIV] = "quotient", [BL_NEG] = "negated"};
    const bl_node *n = bl_at(g, ref);
    const bl_recipe *recipe = bl_recipe_of(g, ref);
    bl_op op = n->op;
    if (op == BL_CALL) return g->helpers.at[n->imm].name + strlen("bl_");
    if (recipe && recipe->opcode == BL_JOINT_CALL)
        return g->helpers.at[recipe->operands[0].word].builtin + strlen("bl_");
    if (recipe && bl_is_gradient(recipe)) return "gradient";
    if (recipe && recipe->opcode == SpvOpFunctionCall) return "result";
    if (recipe && !recipe->cost) return "fetched";
    if (recipe && recipe->opcode >= SpvOpDPdx && recipe->opcode <= SpvOpFwidthCoarse)
        return (const char *[]){"dx", "dy", "width"}[(recipe->opcode - SpvOpDPdx) % 3];
    if (recipe && recipe->opcode == SpvOpExtInst)
        op = bl_op_from_spirv(recipe->operands[1].word, true);
    else if (recipe)
        op = recipe->opcode == SpvOpSelect || recipe->opcode == BL_FINITE_OR ? BL_SELECT
             : recipe->opcode == SpvOpVectorTimesScalar                      ? BL_MUL
                                                        : bl_op_from_spirv(recipe->opcode, false);
    if (n->type == BL_BOOL || n->type == BL_INT) return n->type == BL_BOOL ? "test" : "integer";
    return nouns[op] ? nouns[op] : op < BL_DDX ? "value" : bl_op_about(op)->name;
}

/* Variables of all functions, the library's too, now stand where the target may have a keyword or
 * call a builtin of that name. SPIRV-Cross minds few of these, and none for a temporary. */
const char *bl_free_name(bl_writer *w, const char *name) {
    static const char taken[] =
        " frac lerp ddx ddy rsqrt mad mul atan2 fmod dfdx dfdy select fast powr rint saturate "
        "level bias gradient2d gradient3d gradientcube asint "
        "asuint asfloat linear line point triangle matrix vector string register pass technique "
        "compile export snorm unorm dword constant device thread auto char signed new delete "
        "operator friend private and or not xor "
        "abs acos all any asin atan ceil clamp cos cross degrees determinant distance dot equal "
        "exp "
        "exp2 floor fma fract fwidth inverse inversesqrt length log log2 max min mix mod normalize "
        "pow radians reflect refract round sign sin smoothstep sqrt step tan tanh texture trunc ";
    bool is_taken = strstr(taken, bl_format(w->arena, " %s ", name)) != NULL;
    return is_taken ? bl_format(w->arena, "%s_value", name) : name;
}

static const char *source_name(bl_writer *w, const bl_node *n, bool is_vector) {
    if (n->lane && !is_vector) return bl_format(w->arena, "%s_%c", n->name, "xyzw"[n->lane - 1]);
    return bl_free_name(w, n->name);
}

static const char *derived_name(bl_writer *w, bl_ref ref, const char *noun) {
    const bl_node *n = bl_at(w->g, ref);
    const bl_node *owner = bl_at(w->g, bl_map_get(&w->g->named_lines, bl_line_key(n->place)));
    if (n->uses_quad && !n->loops) {
        const bl_node *of = bl_at(w->g, n->args[n->count - 1]);
        const bl_recipe *load = of->op == BL_INPUT ? bl_recipe_of(w->g, of->args[0]) : NULL;
        bool is_scalar = load && n->count <= 2 && bl_scalars_in(w->g, load->type) > 1;
        const char *of_lane = is_scalar ? bl_format(w->arena, "_%c", "xyzw"[of->imm % 4]) : "";
        if (load && load->name && !strpbrk(load->name, ".[") && strncmp(load->name, "gl_", 3) != 0)
            return bl_format(w->arena, "%s%s_%s", load->name, of_lane, noun);
        if (of->name) return bl_format(w->arena, "%s_%s", of->name, noun);
    }
    bool is_vague = n->role && owner->name && !strcmp(n->role, BL_ROLE_MEAN);
    if (n->role && n->is_step && !is_vague) return bl_format(w->arena, "%s_%s", n->role, noun);
    if (n->role && !owner->name) return bl_free_name(w, n->role);
    if (n->role && !n->is_step) noun = n->role;
    if (owner->name) return bl_format(w->arena, "%s_%s", owner->name, noun);
    return n->place.line && !w->is_in_helper ? bl_format(w->arena, "%s_L%u", noun, n->place.line)
                                             : bl_format(w->arena, "%s_value", noun);
}

void bl_name_value(bl_writer *w, bl_ref ref, uint32_t id) {
    const bl_node *n = bl_at(w->g, ref);
    const bl_recipe *recipe = bl_recipe_of(w->g, ref);
    if (!w->g->target.is_text) return;
    bool is_vector = recipe && bl_scalars_in(w->g, recipe->type) > 1;
    bl_put_text(w, &w->names, SpvOpName, id,
                n->name ? source_name(w, n, is_vector) : derived_name(w, ref, noun_for(w->g, ref)));
}

void bl_name_carried(bl_writer *w, const bl_loop *loop, uint32_t index, bool is_vector,
                     uint32_t id) {
    if (!w->g->target.is_text) return;
    const bl_node *n = bl_at(w->g, loop->next[index]);
    if (!n->name) n = bl_at(w->g, loop->results[index]);
    bool counts = !index && bl_at(w->g, loop->results[loop->var_count])->op != BL_CONST;
    bl_put_text(w, &w->names, SpvOpName, id,
                n->name  ? source_name(w, n, is_vector)
                : counts ? (loop->depth ? "turn" : "sample_index")
                         : derived_name(w, loop->vars[index], loop->depth ? "carried" : "samples"));
}
