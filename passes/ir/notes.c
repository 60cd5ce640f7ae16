#include "ir/notes.h"

#include "ir/emit.h"

enum { IMPURE = 8, KNOWN = 16, LARGEST_VALUE = 64, DEEPEST_CALL = 64 };

typedef struct noter {
    const bl_module *m;
    bl_words names, globals, code;
    bl_map pointers; /* type -> an output pointer to it */
    bl_map traits;   /* of functions */
    bl_map last_use; /* id -> index in the module's code */
    uint32_t bound;
} noter;

static bool is_data(const bl_module *m, uint32_t type) {
    uint32_t count = bl_scalar_count(m, type);
    for (uint32_t i = 0; i < count && count <= LARGEST_VALUE; i++) {
        const bl_instruction *scalar = bl_definition(m, bl_scalar_type(m, type, i));
        bool is_number = scalar->op == SpvOpTypeFloat || scalar->op == SpvOpTypeInt;
        if (scalar->op != SpvOpTypeBool && !(is_number && bl_word(m, scalar, 2) == 32))
            return false;
    }
    return count && count <= LARGEST_VALUE;
}

/* ---- Functions ---- */

static unsigned traits_of_variable(const bl_module *m, const bl_instruction *variable) {
    switch (bl_word(m, variable, 3)) {
    case SpvStorageClassFunction:
    case SpvStorageClassPushConstant:
    case SpvStorageClassUniformConstant: return 0;
    case SpvStorageClassInput: return BL_READS_INPUTS;
    case SpvStorageClassUniform:
        if (bl_is_qualified(m, variable, SpvDecorationBufferBlock)) return IMPURE;
        return bl_is_descriptor_array(m, variable) ? BL_NEEDS_GUARD : 0;
    default: return IMPURE;
    }
}

static unsigned traits_of_opcode(uint32_t op) {
    if (op >= SpvOpDPdx && op <= SpvOpFwidthCoarse) return BL_TAKES_DERIVATIVES;
    if (op >= SpvOpSampledImage && op <= SpvOpImageQuerySamples)
        return op == SpvOpImageRead || op == SpvOpImageWrite
                   ? IMPURE
                   : BL_NEEDS_GUARD | BL_TAKES_DERIVATIVES;
    if ((op >= SpvOpVectorExtractDynamic && op <= SpvOpBitCount) ||
        (op >= SpvOpPhi && op <= SpvOpSwitch) || (op >= SpvOpFunction && op <= SpvOpVariable) ||
        (op >= SpvOpReturn && op <= SpvOpUnreachable))
        return 0;
    return op == SpvOpLoad || op == SpvOpStore || op == SpvOpAccessChain || op == SpvOpExtInst ||
                   op == SpvOpLine || op == SpvOpNoLine || op == SpvOpUndef
               ? 0
               : IMPURE;
}

static unsigned traits_of(noter *n, uint32_t function, int depth) {
    const bl_module *m = n->m;
    unsigned traits = bl_map_get(&n->traits, function);
    if (traits || depth > DEEPEST_CALL) return traits ? traits : IMPURE;
    bl_map_set(m->arena, &n->traits, function, IMPURE);
    const bl_instruction *in = bl_definition(m, function);
    for (; in < m->code.at + m->code.count && in->op != SpvOpFunctionEnd; in++) {
        traits |= traits_of_opcode(in->op);
        if (in->op == SpvOpFunctionCall) traits |= traits_of(n, bl_word(m, in, 3), depth + 1);
        if (in->op == SpvOpExtInst && !bl_is_glsl_instruction(m, in)) traits |= IMPURE;
        for (uint32_t i = 1; i < in->count; i++) {
            if (!in->is_id[i]) continue;
            const bl_instruction *operand = bl_definition(m, in->words[i]);
            if (operand->op == SpvOpVariable) traits |= traits_of_variable(m, operand);
            if (in->op == SpvOpAccessChain && i > 3 && operand->op != SpvOpConstant)
                traits |= BL_NEEDS_GUARD;
        }
    }
    bl_map_set(m->arena, &n->traits, function, traits | KNOWN);
    return traits;
}

/* ---- Notes ---- */

static void add_note(noter *n, const char *name, uint32_t type, uint32_t value) {
    bl_arena *arena = n->m->arena;
    if (!bl_map_get(&n->pointers, type)) {
        bl_map_set(arena, &n->pointers, type, n->bound);
        bl_emit_op(arena, &n->globals, SpvOpTypePointer,
                   BL_WORDS(n->bound, SpvStorageClassOutput, type));
        n->bound++;
    }
    uint32_t note = n->bound++;
    bl_emit_op(arena, &n->globals, SpvOpVariable,
               BL_WORDS(bl_map_get(&n->pointers, type), note, SpvStorageClassOutput));
    bl_emit_text(arena, &n->names, SpvOpName, note, name);
    bl_emit_op(arena, &n->code, SpvOpStore, BL_WORDS(note, value));
}

static void note_store(noter *n, const bl_instruction *in) {
    const bl_module *m = n->m;
    const bl_instruction *pointer = bl_definition(m, bl_word(m, in, 1)),
                         *root = bl_root_of(m, pointer->result);
    const char *name = bl_name_of(m, root->result, BL_NO_MEMBER);
    uint32_t type = bl_pointee(m, pointer->type),
             storage = bl_word(m, bl_definition(m, pointer->type), 2);
    if (!bl_is_source_name(name) || !is_data(m, type) ||
        (storage != SpvStorageClassFunction && storage != SpvStorageClassPrivate))
        return;
    const bl_instruction *index = pointer->op == SpvOpAccessChain && pointer->count > 4
                                      ? bl_definition(m, pointer->words[4])
                                      : pointer;
    const char *member =
        index->op == SpvOpConstant
            ? bl_name_of(m, bl_pointee(m, root->type), (int)(bl_word(m, index, 3) & INT32_MAX))
            : NULL;
    add_note(n, member ? bl_format(m->arena, "%s_%s", name, member) : name, type,
             bl_word(m, in, 2));
}

/* The type of what an argument passes in; 0 if it is no plain data, or if it brings anything out.
 */
static uint32_t passed_type(const noter *n, const bl_instruction *call, uint32_t word) {
    const bl_module *m = n->m;
    const bl_instruction *argument = bl_definition(m, call->words[word]);
    uint32_t type = argument->type;
    if (bl_definition(m, type)->op == SpvOpTypePointer) {
        if (argument->op != SpvOpVariable || bl_word(m, argument, 3) != SpvStorageClassFunction ||
            m->code.at + bl_map_get(&n->last_use, argument->result) != call)
            return 0;
        type = bl_pointee(m, type);
    }
    return is_data(m, type) ? type : 0;
}

static bool is_pure_call(noter *n, const bl_instruction *in) {
    for (uint32_t i = 4; i < in->count; i++)
        if (!passed_type(n, in, i)) return false;
    return is_data(n->m, in->type) && !(traits_of(n, bl_word(n->m, in, 3), 0) & IMPURE);
}

static void note_call(noter *n, const bl_instruction *in) {
    bl_arena *arena = n->m->arena;
    uint32_t *values = BL_NEW(arena, uint32_t, in->count);
    for (uint32_t i = 4; i < in->count; i++) {
        uint32_t type = passed_type(n, in, i);
        values[i] = type == bl_definition(n->m, in->words[i])->type ? in->words[i] : n->bound++;
        if (values[i] != in->words[i])
            bl_emit_op(arena, &n->code, SpvOpLoad, BL_WORDS(type, values[i], in->words[i]));
    }
    bl_emit_words(arena, &n->code, in->words, in->count);
    for (uint32_t i = 4; i < in->count; i++)
        add_note(n, BL_ARGUMENT_NOTE, passed_type(n, in, i), values[i]);
    unsigned traits = traits_of(n, in->words[3], 0) & (IMPURE - 1);
    add_note(n, bl_format(arena, BL_RESULT_NOTE "%u%u", traits, in->words[3]), in->type,
             in->result);
}

static bl_words add_notes(bl_arena *arena, const uint32_t *words, size_t count) {
    const bl_module *m = bl_module_read(arena, words, count);
    const bl_instruction *functions = m->code.at + m->first_function,
                         *end = m->code.at + m->code.count;
    noter n = {.m = m, .bound = m->header[3]};
    bl_words out = {0};
    for (const bl_instruction *in = functions; in < end; in++)
        for (uint32_t i = 1; i < in->count; i++)
            if (in->is_id[i])
                bl_map_set(arena, &n.last_use, in->words[i], (uint32_t)(in - m->code.at));
    for (const bl_instruction *in = functions; in < end; in++) {
        if (in->op == SpvOpFunctionCall && is_pure_call(&n, in))
            note_call(&n, in);
        else
            bl_emit_words(arena, &n.code, in->words, in->count);
        if (in->op == SpvOpStore) note_store(&n, in);
    }
    uint32_t entry_points = 0;
    bl_emit_words(arena, &out, m->header, 5);
    out.at[3] = n.bound;
    for (const bl_instruction *in = m->code.at; in < functions; in++) {
        entry_points += in->op == SpvOpEntryPoint;
        if (in->op == SpvOpName)
            bl_emit_words(arena, &out, n.names.at, n.names.count), n.names.count = 0;
        bl_emit_words(arena, &out, in->words, in->count);
    }
    bl_emit_words(arena, &out, n.globals.at, n.globals.count);
    bl_emit_words(arena, &out, n.code.at, n.code.count);
    return entry_points == 1 && !n.names.count ? out : (bl_words){0};
}

bl_words bl_with_notes(bl_arena *arena, const uint32_t *words, size_t count) {
    if (setjmp(arena->escape)) return (bl_words){0};
    return add_notes(arena, words, count);
}
