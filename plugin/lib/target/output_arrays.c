#include "target/output_arrays.h"

#include "base/spirv.h"
#include "module/interface.h"

typedef struct splitting {
    bl_index index;
    bl_buffer globals, code;
    uint32_t bound, index_type;
} splitting;

/* The instruction that lists the elements of what is stored, or NULL for any other store. */
static const uint32_t *stored_elements(const splitting *s, const uint32_t *store) {
    const uint32_t *target = s->index.definitions[store[1]],
                   *value = s->index.definitions[store[2]];
    if (!target || bl_opcode_of(target) != SpvOpVariable || target[3] != SpvStorageClassOutput ||
        !value)
        return NULL;
    bool is_list = bl_opcode_of(value) == SpvOpCompositeConstruct ||
                   bl_opcode_of(value) == SpvOpConstantComposite;
    return is_list && bl_opcode_of(s->index.definitions[value[1]]) == SpvOpTypeArray ? value : NULL;
}

static void store_each(splitting *s, uint32_t variable, const uint32_t *elements) {
    if (!s->index_type) {
        s->index_type = s->bound++;
        BL_ADD_INSTRUCTION(&s->globals, SpvOpTypeInt, s->index_type, 32, 1);
    }
    uint32_t pointer_type = s->bound++, element_type = s->index.definitions[elements[1]][2];
    BL_ADD_INSTRUCTION(&s->globals, SpvOpTypePointer, pointer_type, SpvStorageClassOutput,
                       element_type);
    for (uint32_t i = 3; i < bl_length_of(elements); i++, s->bound += 2) {
        uint32_t subscript = s->bound, pointer = s->bound + 1;
        BL_ADD_INSTRUCTION(&s->globals, SpvOpConstant, s->index_type, subscript, i - 3);
        BL_ADD_INSTRUCTION(&s->code, SpvOpAccessChain, pointer_type, pointer, variable, subscript);
        BL_ADD_INSTRUCTION(&s->code, SpvOpStore, pointer, elements[i]);
    }
}

void bl_split_output_arrays(bl_buffer *module) {
    splitting s = {.index = bl_index_of(module),
                   .globals = bl_spirv_header(module),
                   .bound = bl_words_of(module)[BL_WORD_BOUND]};
    s.globals.failed |= !s.index.definitions;
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp opcode = bl_opcode_of(at);
        if (opcode == SpvOpTypeInt && at[2] == 32 && at[3]) s.index_type = at[1];
        const uint32_t *elements =
            opcode == SpvOpStore && s.index.definitions ? stored_elements(&s, at) : NULL;
        if (elements)
            store_each(&s, at[1], elements);
        else
            bl_spirv_copy(s.code.size || opcode == SpvOpFunction ? &s.code : &s.globals, at);
    }
    bl_buffer_add_all(&s.globals, &s.code);
    if (!s.globals.failed) bl_words_of(&s.globals)[BL_WORD_BOUND] = s.bound;
    bl_spirv_replace(module, &s.globals);
    bl_buffer_free(&s.code);
    bl_index_free(&s.index);
}
