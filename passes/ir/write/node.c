/* One node as SPIR-V. The graph's integers are written as signed, and cast where an instruction or
 * the module's own types ask for unsigned. */
#include "ir/write/writer.h"

#include <spirv/unified1/GLSL.std.450.h>

static bool is_handle_recipe(const bl_graph *g, bl_ref ref) {
    return bl_recipe_of(g, ref) && bl_recipe_of(g, ref)->kind == BL_RECIPE_HANDLE;
}

/* SPIR-V wants a sampled image made in the block that uses it, so handles are made at each use. */
bool bl_needs_place(const bl_graph *g, bl_ref ref) {
    return bl_at(g, ref)->op > BL_GLOBAL && !is_handle_recipe(g, ref);
}

static uint32_t cast(bl_writer *w, uint32_t id, uint32_t from, uint32_t to) {
    return from == to ? id : bl_put_value(w, SpvOpBitcast, to, &id, 1);
}

static bool is_constant(const bl_writer *w, const bl_ref *refs, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (bl_at(w->g, refs[i])->op > BL_UNDEF) return false;
    return true;
}

uint32_t bl_pack(bl_writer *w, uint32_t type, const bl_ref **refs) {
    uint32_t count = bl_children_of(w, type);
    if (!count) {
        bl_ref ref = *(*refs)++;
        const bl_node *n = bl_at(w->g, ref);
        if (type >= BL_PLAIN_TYPES || n->type != BL_INT) return bl_id_of(w, ref);
        if (n->op <= BL_UNDEF) return bl_declare(w, SpvOpConstant, type, &n->imm, 1);
        uint32_t id = bl_id_of(w, ref);
        return cast(w, id, bl_type_id(w, BL_INT), type);
    }
    bool constant = is_constant(w, *refs, bl_scalars_in(w->g, type));
    uint32_t *children = BL_NEW(w->arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) children[i] = bl_pack(w, bl_child_of(w, type, i), refs);
    type = bl_recipe_type_id(w, type);
    return constant ? bl_declare(w, SpvOpConstantComposite, type, children, count)
                    : bl_put_value(w, SpvOpCompositeConstruct, type, children, count);
}

void bl_keep_exact(bl_writer *w, uint32_t id) {
    bl_put(w, &w->decorations, SpvOpDecorate, BL_WORDS(id, SpvDecorationNoContraction));
}

static uint32_t write_recipe(bl_writer *w, bl_ref ref) {
    const bl_recipe *recipe = bl_recipe_of(w->g, ref);
    const bl_ref *args = bl_at(w->g, ref)->args + 1;
    uint32_t type = bl_recipe_type_id(w, recipe->type),
             *words = BL_NEW(w->arena, uint32_t, recipe->count);
    if (recipe->opcode == SpvOpAccessChain) {
        uint32_t storage = bl_word(w->m, bl_definition(w->m, bl_at(w->g, args[0])->imm), 3);
        type = bl_declare(w, SpvOpTypePointer, 0, BL_WORDS(storage, type));
    }
    for (uint32_t i = 0; i < recipe->count; i++) {
        const bl_operand *operand = &recipe->operands[i];
        words[i] = operand->type ? bl_pack(w, operand->type, &args) : operand->word;
    }
    if (recipe->opcode == SpvOpImageQuerySizeLod || recipe->opcode == SpvOpImageQuerySize)
        bl_require(w, SpvCapabilityImageQuery);
    uint32_t id = bl_put_value(w, recipe->opcode, type, words, recipe->count);
    if (recipe->is_exact) bl_keep_exact(w, id);
    if (recipe->non_uniform)
        bl_put(w, &w->decorations, SpvOpDecorate, BL_WORDS(id, SpvDecorationNonUniform));
    return id;
}

uint32_t bl_id_of(bl_writer *w, bl_ref ref) {
    const bl_node *n = bl_at(w->g, ref);
    if (n->op <= BL_UNDEF) return bl_constant_id(w, n->type, n->imm);
    if (n->op == BL_GLOBAL && n->type == BL_INT)
        return cast(w, n->imm, bl_definition(w->m, n->imm)->type, bl_type_id(w, BL_INT));
    if (n->op == BL_GLOBAL) return n->imm;
    if (is_handle_recipe(w->g, ref)) return write_recipe(w, ref);
    if (!w->ids[ref])
        bl_fail(w->arena, BL_FAIL_UNSUPPORTED, "a value leaves its loop by another way");
    return w->ids[ref];
}

static uint32_t write_part(bl_writer *w, const bl_node *n) {
    uint32_t type = bl_recipe_of(w->g, n->args[0])->type, scalar = n->imm;
    bl_words words = {0};
    BL_PUSH(w->arena, words, bl_id_of(w, n->args[0]));
    while (bl_children_of(w, type)) {
        uint32_t child = 0;
        for (uint32_t size; scalar >= (size = bl_scalars_in(w->g, bl_child_of(w, type, child)));
             child++)
            scalar -= size;
        BL_PUSH(w->arena, words, child);
        type = bl_child_of(w, type, child);
    }
    type = bl_recipe_type_id(w, type);
    uint32_t id = words.count == 1
                      ? words.at[0]
                      : bl_put_value(w, SpvOpCompositeExtract, type, words.at, words.count);
    return n->type == BL_INT ? cast(w, id, type, bl_type_id(w, BL_INT)) : id;
}

static uint32_t load_element(bl_writer *w, const bl_node *n, uint32_t storage, uint32_t variable,
                             uint32_t index) {
    uint32_t type = bl_type_id(w, n->type);
    uint32_t pointer = bl_declare(w, SpvOpTypePointer, 0, BL_WORDS(storage, type));
    uint32_t element = bl_put_value(w, SpvOpAccessChain, pointer, BL_WORDS(variable, index));
    return bl_put_value(w, SpvOpLoad, type, &element, 1);
}

/* The lookup may run where the shader's own would not have, so the index is kept in range. */
static uint32_t write_lookup(bl_writer *w, const bl_node *n) {
    uint32_t table = bl_table_id(w, n->imm), glsl = bl_glsl_id(w), index = bl_id_of(w, n->args[0]);
    uint32_t first = bl_constant_id(w, BL_INT, 0);
    uint32_t last = bl_constant_id(w, BL_INT, w->g->tables.at[n->imm].count - 1);
    uint32_t type = bl_type_id(w, BL_INT);
    index =
        bl_put_value(w, SpvOpExtInst, type, BL_WORDS(glsl, GLSLstd450SClamp, index, first, last));
    return load_element(w, n, SpvStorageClassPrivate, table, index);
}

static uint32_t write_call(bl_writer *w, const bl_node *n) {
    if (!bl_map_get(&w->functions, n->imm)) {
        bl_map_set(w->arena, &w->functions, n->imm, w->bound++);
        BL_PUSH(w->arena, w->helpers, n->imm);
    }
    bl_words words = {0};
    BL_PUSH(w->arena, words, bl_map_get(&w->functions, n->imm));
    for (uint32_t i = 0; i < n->count; i++) BL_PUSH(w->arena, words, bl_id_of(w, n->args[i]));
    return bl_put_value(w, SpvOpFunctionCall, bl_type_id(w, n->type), words.at, words.count);
}

static uint32_t write_arithmetic(bl_writer *w, const bl_node *n) {
    const bl_op_info *info = bl_op_about(n->op);
    uint32_t words[2 + 8] = {0}, *ids = words + 2, type = bl_type_id(w, n->type);
    for (uint32_t i = 0; i < n->count; i++) ids[i] = bl_id_of(w, n->args[i]);
    if (n->op == BL_DOT) {
        uint32_t width = n->count / 2,
                 vector = bl_declare(w, SpvOpTypeVector, 0, BL_WORDS(type, width));
        uint32_t a = bl_put_value(w, SpvOpCompositeConstruct, vector, ids, width);
        uint32_t b = bl_put_value(w, SpvOpCompositeConstruct, vector, ids + width, width);
        return bl_put_value(w, SpvOpDot, type, BL_WORDS(a, b));
    }
    if (info->flags & BL_EXTENDED) {
        words[0] = bl_glsl_id(w), words[1] = info->spirv;
        return bl_put_value(w, SpvOpExtInst, type, words, n->count + 2);
    }
    if (info->flags & BL_UNSIGNED) {
        uint32_t natural = bl_declare(w, SpvOpTypeInt, 0, BL_WORDS(32, 0));
        for (uint32_t i = 0; info->operand_type == BL_INT && i < n->count; i++)
            ids[i] = cast(w, ids[i], type, natural);
        return cast(w, bl_put_value(w, info->spirv, natural, ids, n->count), natural, type);
    }
    /* The fine derivatives follow the plain ones by three opcodes, and the coarse by six. */
    if (n->imm != BL_ANY_DERIVATIVE) bl_require(w, SpvCapabilityDerivativeControl);
    return bl_put_value(w, info->spirv + 3 * n->imm, type, ids, n->count);
}

static uint32_t write_vote(bl_writer *w, const bl_node *n) {
    uint32_t condition = bl_id_of(w, n->args[0]), type = bl_type_id(w, BL_BOOL);
    uint32_t scope = bl_constant_id(w, BL_INT, SpvScopeSubgroup);
    w->has_votes = true;
    bl_require(w, SpvCapabilityGroupNonUniformVote);
    return bl_put_value(w, SpvOpGroupNonUniformAny, type, BL_WORDS(scope, condition));
}

uint32_t bl_write_node(bl_writer *w, bl_ref ref) {
    const bl_node *n = bl_at(w->g, ref);
    switch (n->op) {
    case BL_OPAQUE: return write_recipe(w, ref);
    case BL_PART:
    case BL_INPUT: return write_part(w, n);
    case BL_COORD: {
        uint32_t variable = bl_coord_id(w);
        return load_element(w, n, SpvStorageClassInput, variable,
                            bl_constant_id(w, BL_INT, n->imm));
    }
    case BL_TABLE: return write_lookup(w, n);
    case BL_CALL: return write_call(w, n);
    case BL_ANY: return write_vote(w, n);
    case BL_BRANCH: return bl_id_of(w, n->args[0]);
    case BL_LOOP_OUT: return w->results.at[bl_id_of(w, n->args[0]) - 1 + n->imm];
    default:
        if (n->op < BL_DDX) bl_fail(w->arena, BL_FAIL_UNSUPPORTED, "a value has no definition");
        uint32_t id = write_arithmetic(w, n);
        if (n->is_exact && n->type == BL_FLOAT && n->op > BL_SELECT && n->op < BL_LT)
            bl_keep_exact(w, id);
        return id;
    }
}
