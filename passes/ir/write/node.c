/* One node as SPIR-V. The graph's integers are written as signed, and cast where an instruction or
 * the module's own types ask for unsigned. */
#include "ir/write/vectors.h"

#include <spirv/unified1/GLSL.std.450.h>

static bool is_handle_recipe(const bl_graph *g, bl_ref ref) {
    return bl_recipe_of(g, ref) && bl_recipe_of(g, ref)->kind == BL_RECIPE_HANDLE;
}

/* SPIR-V wants a sampled image made in the block that uses it, so handles are made at each use. */
bool bl_needs_place(const bl_graph *g, bl_ref ref) {
    return bl_at(g, ref)->op > BL_GLOBAL && !is_handle_recipe(g, ref);
}

static void keep_exact(bl_writer *w, uint32_t id) {
    bl_put(w, &w->decorations, SpvOpDecorate, BL_WORDS(id, SpvDecorationNoContraction));
}

bool bl_is_gradient(const bl_recipe *recipe) {
    return recipe->opcode >= SpvOpDPdx && recipe->opcode <= SpvOpFwidthCoarse &&
           recipe->type != recipe->operands[0].type;
}

static uint32_t write_operation(bl_writer *w, const bl_node *n, const uint32_t *ids);

/* WebGL 1 wants an index spelled out from a loop's counter, never held in a variable. */
static uint32_t write_afresh(bl_writer *w, bl_ref ref, int depth) {
    const bl_node *n = bl_at(w->g, ref);
    if (n->op < BL_SELECT || n->op == BL_DOT || !depth) return bl_id_of(w, ref);
    uint32_t ids[3] = {0};
    for (uint32_t i = 0; i < n->count; i++) ids[i] = write_afresh(w, n->args[i], depth - 1);
    return write_operation(w, n, ids);
}

/* glslang's functions take their arguments through variables. */
static uint32_t as_argument(bl_writer *w, const bl_recipe *call, uint32_t index, uint32_t value) {
    const bl_instruction *function = bl_definition(w->m, call->operands[0].word);
    uint32_t type = call->operands[index].type;
    if (bl_word(w->m, bl_definition(w->m, bl_word(w->m, function, 4)), 2 + index) == type)
        return value;
    uint32_t variable = bl_local(w, type);
    bl_put_text(w, &w->names, SpvOpName, variable, "param");
    bl_put(w, &w->code, SpvOpStore, BL_WORDS(variable, value));
    return variable;
}

static uint32_t function_for(bl_writer *w, uint32_t helper) {
    if (!bl_map_get(&w->functions, helper)) {
        bl_map_set(w->arena, &w->functions, helper, w->bound++);
        BL_PUSH(w->arena, w->helpers, helper);
    }
    return bl_map_get(&w->functions, helper);
}

static uint32_t *write_operands(bl_writer *w, const bl_recipe *recipe, const bl_ref *args) {
    enum { DEEPEST_INDEX = 6 };
    uint32_t *words = BL_NEW(w->arena, uint32_t, recipe->count + 1);
    for (uint32_t i = 0; i < recipe->count; i++) {
        const bl_operand *operand = &recipe->operands[i];
        if (recipe->opcode == SpvOpAccessChain && w->g->target.is_legacy)
            words[i] = write_afresh(w, *args++, DEEPEST_INDEX);
        else
            words[i] = operand->type ? bl_pack(w, operand->type, &args) : operand->word;
        if (i && recipe->opcode == SpvOpFunctionCall)
            words[i] = as_argument(w, recipe, i, words[i]);
    }
    if (recipe->opcode == SpvOpExtInst) words[0] = bl_glsl_id(w);
    if (recipe->opcode == BL_JOINT_CALL) words[0] = function_for(w, words[0]);
    if (recipe->opcode != SpvOpSelect) return words;
    uint32_t width = bl_scalars_in(w->g, recipe->type),
             condition[] = {words[0], words[0], words[0], words[0]};
    words[0] =
        bl_put_value(w, SpvOpCompositeConstruct,
                     bl_recipe_type_id(w, bl_plain_type(BL_BOOL, width, 1)), condition, width);
    return words;
}

static uint32_t write_finite_or(bl_writer *w, const bl_recipe *recipe, const uint32_t *ids) {
    uint32_t type = bl_recipe_type_id(w, recipe->type), glsl = bl_glsl_id(w);
    uint32_t truths =
        bl_recipe_type_id(w, bl_plain_type(BL_BOOL, bl_scalars_in(w->g, recipe->type), 1));
    uint32_t size = bl_put_value(w, SpvOpExtInst, type, BL_WORDS(glsl, GLSLstd450FAbs, ids[0]));
    uint32_t test = bl_put_value(w, SpvOpFOrdLessThan, truths, BL_WORDS(size, ids[2]));
    return bl_put_value(w, SpvOpSelect, type, BL_WORDS(test, ids[0], ids[1]));
}

static uint32_t write_recipe(bl_writer *w, bl_ref ref) {
    const bl_recipe *recipe = bl_recipe_of(w->g, ref);
    const bl_ref *args = bl_at(w->g, ref)->args + 1;
    uint32_t op = recipe->opcode, type = bl_recipe_type_id(w, recipe->type);
    if (op == SpvOpAccessChain) {
        uint32_t storage = bl_word(w->m, bl_definition(w->m, bl_at(w->g, args[0])->imm), 3);
        type = bl_declare(w, SpvOpTypePointer, 0, BL_WORDS(storage, type));
    }
    const uint32_t *words = write_operands(w, recipe, args);
    if (op == SpvOpImageQuerySizeLod || op == SpvOpImageQuerySize)
        bl_require(w, SpvCapabilityImageQuery);
    if (op >= SpvOpDPdxFine && op <= SpvOpFwidthCoarse)
        bl_require(w, SpvCapabilityDerivativeControl);
    if (op == BL_FINITE_OR) return write_finite_or(w, recipe, words);
    if (op == BL_JOINT_CALL) op = SpvOpFunctionCall;
    if (bl_is_gradient(recipe)) {
        uint32_t x = bl_put_value(w, op, bl_type_id(w, BL_FLOAT), words, 1);
        const uint32_t *again = write_operands(w, recipe, args);
        uint32_t y = bl_put_value(w, op + 1, bl_type_id(w, BL_FLOAT), again, 1);
        return bl_put_value(w, SpvOpCompositeConstruct, type, BL_WORDS(x, y));
    }
    uint32_t id = bl_put_value(w, op, type, words, recipe->count);
    if (recipe->is_exact) keep_exact(w, id);
    if (recipe->non_uniform)
        bl_put(w, &w->decorations, SpvOpDecorate, BL_WORDS(id, SpvDecorationNonUniform));
    return id;
}

uint32_t bl_id_of(bl_writer *w, bl_ref ref) {
    const bl_node *n = bl_at(w->g, ref);
    if (n->op <= BL_UNDEF) return bl_constant_id(w, n->type, n->imm);
    if (n->op == BL_GLOBAL && n->type == BL_INT)
        return bl_cast(w, n->imm, bl_definition(w->m, n->imm)->type, bl_type_id(w, BL_INT));
    if (n->op == BL_GLOBAL) return n->imm;
    if (is_handle_recipe(w->g, ref)) return write_recipe(w, ref);
    if (!w->ids[ref])
        bl_fail(w->arena, BL_FAIL_UNSUPPORTED, "a value leaves its loop by another way");
    if (!w->g->target.is_text) return w->ids[ref];
    /* SPIRV-Cross would give a line to `v.x` if it were read twice. */
    bool is_folded = bl_map_get(&w->layout.is_folded, ref) && !w->held_in[ref]; /* by no branch */
    if (n->op == BL_PART || n->op == BL_INPUT || is_folded) return bl_write_node(w, ref);
    return w->lanes[ref].width ? bl_take_lane(w, ref, w->lanes[ref]) : w->ids[ref];
}

static uint32_t write_coord(bl_writer *w, bl_ref ref) {
    uint32_t variable = bl_coord_id(w), type = bl_recipe_type_id(w, bl_plain_type(BL_FLOAT, 4, 1));
    uint32_t whole = bl_put_value(w, SpvOpLoad, type, &variable, 1);
    return bl_take_lane(w, ref, (bl_lane){whole, variable, bl_at(w->g, ref)->imm, 4});
}

/* The lookup may run where the shader's own would not have, so the index is kept in range. */
static uint32_t write_lookup(bl_writer *w, const bl_node *n) {
    uint32_t table = bl_table_id(w, n->imm), glsl = bl_glsl_id(w), index = bl_id_of(w, n->args[0]);
    uint32_t first = bl_constant_id(w, BL_INT, 0);
    uint32_t last = bl_constant_id(w, BL_INT, w->g->tables.at[n->imm].count - 1);
    uint32_t type = bl_type_id(w, BL_INT);
    index =
        bl_put_value(w, SpvOpExtInst, type, BL_WORDS(glsl, GLSLstd450SClamp, index, first, last));
    type = bl_type_id(w, n->type);
    uint32_t pointer = bl_declare(w, SpvOpTypePointer, 0, BL_WORDS(SpvStorageClassPrivate, type));
    uint32_t element = bl_put_value(w, SpvOpAccessChain, pointer, BL_WORDS(table, index));
    return bl_put_value(w, SpvOpLoad, type, &element, 1);
}

static uint32_t write_call(bl_writer *w, const bl_node *n) {
    bl_words words = {0};
    BL_PUSH(w->arena, words, function_for(w, n->imm));
    for (uint32_t i = 0; i < n->count; i++) BL_PUSH(w->arena, words, bl_id_of(w, n->args[i]));
    return bl_put_value(w, SpvOpFunctionCall, bl_type_id(w, n->type), words.at, words.count);
}

static uint32_t write_operation(bl_writer *w, const bl_node *n, const uint32_t *operands) {
    const bl_op_info *info = bl_op_about(n->op);
    uint32_t words[2 + 3] = {0, 0, operands[0], operands[1], operands[2]}, *ids = words + 2,
                       type = bl_type_id(w, n->type);
    float term;
    if (n->op == BL_ADD && bl_is_float(w->g, n->args[1], &term) && term < 0) {
        ids[1] = bl_constant_id(w, BL_FLOAT, bl_at(w->g, n->args[1])->imm & INT32_MAX);
        return bl_put_value(w, SpvOpFSub, type, ids, 2);
    }
    if (info->flags & BL_EXTENDED) {
        words[0] = bl_glsl_id(w), words[1] = info->spirv;
        return bl_put_value(w, SpvOpExtInst, type, words, n->count + 2);
    }
    if (info->flags & BL_UNSIGNED) {
        uint32_t natural = bl_declare(w, SpvOpTypeInt, 0, BL_WORDS(32, 0));
        for (uint32_t i = 0; info->operand_type == BL_INT && i < n->count; i++)
            ids[i] = bl_cast(w, ids[i], type, natural);
        return bl_cast(w, bl_put_value(w, info->spirv, natural, ids, n->count), natural, type);
    }
    /* The fine derivatives follow the plain ones by three opcodes, and the coarse by six. */
    if (n->imm != BL_ANY_DERIVATIVE) bl_require(w, SpvCapabilityDerivativeControl);
    return bl_put_value(w, info->spirv + 3 * n->imm, type, ids, n->count);
}

/* A rule's own sum of a product is fused, as the optimizer has fused the shader's. Else 0. A
 * product with one reader is taken first, and then one that a rule made. */
static uint32_t write_fused(bl_writer *w, const bl_node *n) {
    if ((n->op != BL_ADD && n->op != BL_SUB) || n->is_own || n->is_exact || w->g->target.splits_fma)
        return 0;
    for (uint32_t attempt = 0; attempt < 4; attempt++) {
        uint32_t k = attempt % 2;
        const bl_node *product = bl_at(w->g, n->args[k]);
        bool may_share = attempt >= 2 && !product->is_own && !w->g->target.is_text;
        if (product->op != BL_MUL || product->is_exact ||
            (w->readers[n->args[k]] > 1 && !may_share))
            continue;
        uint32_t type = bl_type_id(w, BL_FLOAT), words[5] = {bl_glsl_id(w), GLSLstd450Fma};
        bl_ref operands[] = {product->args[0], product->args[1], n->args[!k]};
        for (uint32_t i = 0; i < 3; i++) {
            bool is_negated = n->op == BL_SUB && i == 2 - k;
            const bl_node *operand = bl_at(w->g, operands[i]);
            words[2 + i] = is_negated && operand->op == BL_CONST
                               ? bl_constant_id(w, BL_FLOAT, operand->imm ^ 1u << 31)
                               : bl_id_of(w, operands[i]);
            if (is_negated && operand->op != BL_CONST)
                words[2 + i] = bl_put_value(w, SpvOpFNegate, type, &words[2 + i], 1);
        }
        return bl_put_value(w, SpvOpExtInst, type, words, 5);
    }
    return 0;
}

/* A clamp, a step or a ceiling; else 0. */
static uint32_t write_idiom(bl_writer *w, bl_ref ref) {
    bl_spelling s = bl_spell(w->g, ref);
    if (!s.is_idiom || !s.builtin || w->readers[bl_at(w->g, ref)->args[0]] > 1) return 0;
    uint32_t words[5] = {bl_glsl_id(w), s.builtin};
    for (uint32_t i = 0; i < s.count; i++) words[2 + i] = bl_id_of(w, s.args[i]);
    return bl_put_value(w, SpvOpExtInst, bl_type_id(w, BL_FLOAT), words, 2 + s.count);
}

static uint32_t write_arithmetic(bl_writer *w, bl_ref ref) {
    const bl_node *n = bl_at(w->g, ref);
    uint32_t ids[3] = {0}, id = write_fused(w, n);
    if (!id) id = write_idiom(w, ref);
    if (id) return id;
    if (n->op == BL_DOT) {
        const bl_ref *args = n->args;
        for (int i = 0; i < 2; i++)
            ids[i] = bl_pack(w, bl_plain_type(BL_FLOAT, n->count / 2, 1), &args);
        id = bl_put_value(w, SpvOpDot, bl_type_id(w, BL_FLOAT), ids, 2);
    } else {
        for (uint32_t i = 0; i < n->count; i++) ids[i] = bl_id_of(w, n->args[i]);
        id = write_operation(w, n, ids);
    }
    if (n->is_exact && n->type == BL_FLOAT && n->op > BL_SELECT && n->op < BL_LT) keep_exact(w, id);
    return id;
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
    case BL_INPUT: return bl_write_part(w, ref);
    case BL_COORD: return write_coord(w, ref);
    case BL_TABLE: return write_lookup(w, n);
    case BL_CALL: return write_call(w, n);
    case BL_ANY: return write_vote(w, n);
    case BL_BRANCH: return bl_id_of(w, n->args[0]);
    case BL_LOOP_OUT:
        return bl_take_lane(w, ref, w->results.at[bl_id_of(w, n->args[0]) - 1 + n->imm]);
    default:
        if (n->op < BL_DDX) bl_fail(w->arena, BL_FAIL_UNSUPPORTED, "a value has no definition");
        return write_arithmetic(w, ref);
    }
}
