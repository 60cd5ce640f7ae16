/* Vectors, matrices, structs and arrays, which the lifter holds as runs of scalars. */
#include "ir/lift/lifter.h"

static bl_value list_value(bl_lifter *l, bl_refs refs) {
    return (bl_value){refs.at ? refs.at : BL_NEW(l->arena, bl_ref, 1), refs.count, NULL};
}

static bl_refs concatenate(bl_lifter *l, const bl_instruction *in, uint32_t end) {
    bl_refs refs = {0};
    for (uint32_t i = 3; i < end; i++) {
        bl_value part = bl_operand_value(l, in, i);
        if (refs.count + part.count > 2 * BL_MAX_SCALARS)
            bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "a value is past the limit of %d scalars",
                    BL_MAX_SCALARS);
        for (uint32_t k = 0; k < part.count; k++) BL_PUSH(l->arena, refs, part.at[k]);
    }
    l->steps += refs.count / 4;
    return refs;
}

/* Where the literal indices from `word` on lead within the composite just before them. */
static uint32_t locate(bl_lifter *l, const bl_instruction *in, uint32_t word, uint32_t count) {
    uint32_t type = bl_definition(l->m, bl_word(l->m, in, word - 1))->type, offset = 0;
    for (uint32_t i = word; i < in->count; i++) {
        offset += bl_child_offset(l->m, type, in->words[i]);
        type = bl_child_type(l->m, type, in->words[i]);
    }
    if (count != bl_scalar_count(l->m, type)) bl_malformed(l->m, "a member has the wrong size");
    return offset;
}

static bl_value extract(bl_lifter *l, const bl_instruction *in) {
    bl_value whole = bl_operand_value(l, in, 3);
    uint32_t count = bl_scalar_count(l->m, in->type);
    return (bl_value){whole.at + locate(l, in, 4, count), count, NULL};
}

static bl_value insert(bl_lifter *l, const bl_instruction *in) {
    bl_value part = bl_operand_value(l, in, 3), whole = bl_operand_value(l, in, 4);
    uint32_t offset = locate(l, in, 5, part.count);
    bl_refs refs = {0};
    for (uint32_t i = 0; i < whole.count; i++)
        BL_PUSH(l->arena, refs, i - offset < part.count ? part.at[i - offset] : whole.at[i]);
    l->steps += refs.count / 4;
    return list_value(l, refs);
}

static bl_value shuffle(bl_lifter *l, const bl_instruction *in) {
    bl_refs both = concatenate(l, in, 5), refs = {0};
    if (!both.count) bl_malformed(l->m, "a vector is empty");
    for (uint32_t i = 5; i < in->count; i++)
        BL_PUSH(l->arena, refs, both.at[in->words[i] < both.count ? in->words[i] : 0]);
    return list_value(l, refs);
}

static bl_value index_vector(bl_lifter *l, const bl_instruction *in) {
    bool inserts = in->op == SpvOpVectorInsertDynamic;
    bl_value vector = bl_operand_value(l, in, 3);
    bl_ref index = bl_operand_scalar(l, in, inserts ? 5 : 4, BL_INT);
    bl_type type = bl_type_of_scalar(l, in->type, 0);
    if (type == BL_HANDLE || !vector.count) return bl_filled_value(l, in->type, BL_UNKNOWN);
    bl_refs refs = {0};
    if (!inserts) BL_PUSH(l->arena, refs, bl_pick(l->g, index, vector.at, vector.count));
    for (uint32_t i = 0; inserts && i < vector.count; i++) {
        bl_ref here = bl_op2(l->g, BL_IEQ, index, bl_int(l->g, i));
        BL_PUSH(l->arena, refs,
                bl_select(l->g, here, bl_operand_scalar(l, in, 4, type), vector.at[i]));
    }
    return list_value(l, refs);
}

static bl_value choose(bl_lifter *l, const bl_instruction *in) {
    bl_value c = bl_operand_value(l, in, 3), a = bl_operand_value(l, in, 4);
    bl_value b = bl_operand_value(l, in, 5);
    if (a.pointer) bl_fail(l->arena, BL_FAIL_UNSUPPORTED, "it chooses between pointers");
    if (a.count != b.count || (c.count != 1 && c.count != a.count))
        bl_malformed(l->m, "a select's operands differ in size");
    bl_refs refs = {0};
    for (uint32_t i = 0; i < a.count; i++) {
        bl_ref condition = c.at[c.count > 1 ? i : 0];
        bl_type type = bl_at(l->g, a.at[i])->type;
        if (bl_at(l->g, condition)->type != BL_BOOL || bl_at(l->g, b.at[i])->type != type)
            bl_malformed(l->m, "a select's operands differ in type");
        BL_PUSH(l->arena, refs,
                type == BL_HANDLE ? bl_intern(l->g, BL_UNKNOWN, type, 0, NULL, 0)
                                  : bl_select(l->g, condition, a.at[i], b.at[i]));
    }
    return list_value(l, refs);
}

static bl_value transpose(bl_lifter *l, const bl_instruction *in) {
    bl_value matrix = bl_operand_value(l, in, 3);
    uint32_t rows = bl_child_count(l->m, in->type);
    bl_refs refs = {0};
    for (uint32_t row = 0; row < rows && row < matrix.count; row++)
        for (uint32_t at = row; at < matrix.count; at += rows)
            BL_PUSH(l->arena, refs, matrix.at[at]);
    return list_value(l, refs);
}

bool bl_lift_composite(bl_lifter *l, const bl_instruction *in) {
    bl_value value;
    switch (in->op) {
    case SpvOpCompositeConstruct:
    case SpvOpConstantComposite:
    case SpvOpSpecConstantComposite: value = list_value(l, concatenate(l, in, in->count)); break;
    case SpvOpCompositeExtract: value = extract(l, in); break;
    case SpvOpCompositeInsert: value = insert(l, in); break;
    case SpvOpVectorShuffle: value = shuffle(l, in); break;
    case SpvOpVectorExtractDynamic:
    case SpvOpVectorInsertDynamic: value = index_vector(l, in); break;
    case SpvOpSelect: value = choose(l, in); break;
    case SpvOpTranspose: value = transpose(l, in); break;
    case SpvOpCopyObject:
    case SpvOpCopyLogical:
        value = bl_operand_value(l, in, 3);
        if (bl_decoration(l->m, in->result, SpvDecorationNonUniform))
            value = bl_non_uniform(l, value);
        break;
    default: return false;
    }
    bl_define(l, in, value);
    return true;
}
