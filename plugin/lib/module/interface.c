#include "module/interface.h"

#include "base/spirv.h"

#include <stdlib.h>
#include <string.h>

static uint32_t defined_id(const uint32_t *at) {
    SpvOp opcode = bl_opcode_of(at);
    if (opcode >= SpvOpTypeVoid && opcode <= SpvOpTypeFunction) return at[1];
    bool is_constant = opcode >= SpvOpConstantTrue && opcode <= SpvOpSpecConstantOp;
    return is_constant || opcode == SpvOpVariable || opcode == SpvOpCompositeConstruct ||
                   opcode == SpvOpAccessChain
               ? at[2]
               : 0;
}

bl_index bl_index_of(const bl_buffer *module) {
    uint32_t bound = bl_words_of(module)[BL_WORD_BOUND];
    bl_index index = {calloc(bound, sizeof(uint32_t *)), calloc(bound, sizeof(char *))};
    if (!index.definitions || !index.names) {
        bl_index_free(&index);
        return index;
    }
    BL_EACH_INSTRUCTION (at, module) {
        index.definitions[defined_id(at)] = at;
        if (bl_opcode_of(at) == SpvOpName) index.names[at[1]] = (const char *)(at + 2);
    }
    return index;
}

const char *bl_index_name(const bl_index *index, uint32_t id) {
    return index->names[id] ? index->names[id] : "";
}

void bl_index_free(bl_index *index) {
    free((void *)index->definitions);
    free((void *)index->names);
    *index = (bl_index){0};
}

/* NULL for the opaque types of extensions. */
static const uint32_t *element_type(const bl_index *index, uint32_t type) {
    const uint32_t *at = index->definitions[type];
    bool is_array =
        at && (bl_opcode_of(at) == SpvOpTypeArray || bl_opcode_of(at) == SpvOpTypeRuntimeArray);
    return is_array ? element_type(index, at[2]) : at;
}

static bl_role role_of(SpvStorageClass storage, const uint32_t *element) {
    if (storage == SpvStorageClassInput || storage == SpvStorageClassOutput) return BL_ROLE_VARYING;
    if (storage == SpvStorageClassUniform || storage == SpvStorageClassStorageBuffer)
        return BL_ROLE_BLOCK;
    bool is_data = element && (bl_opcode_of(element) <= SpvOpTypeMatrix ||
                               bl_opcode_of(element) == SpvOpTypeStruct);
    return is_data ? BL_ROLE_LOOSE_UNIFORM : BL_ROLE_OPAQUE;
}

static bl_variable describe(const uint32_t *at, const bl_index *index, const bl_outline *outline) {
    bl_variable v = {
        .id = at[2], .type = index->definitions[at[1]][3], .name = bl_index_name(index, at[2])};
    const uint32_t *element = element_type(index, v.type);
    v.role = role_of((SpvStorageClass)at[3], element);
    if (element && (v.role == BL_ROLE_BLOCK || !*v.name)) v.name = bl_index_name(index, element[1]);
    v.declared = bl_outline_find(outline, v.name, strlen(v.name));
    return v;
}

static int by_declaration(const void *left, const void *right) {
    const bl_variable *a = left, *b = right;
    if (a->declared == b->declared) return a->id < b->id ? -1 : a->id > b->id;
    return !a->declared || (b->declared && a->declared < b->declared) ? -1 : 1;
}

bl_buffer bl_variables_of(const bl_buffer *module, const bl_index *index,
                          const bl_outline *outline) {
    bl_buffer variables = {.failed = !index->definitions};
    BL_EACH_INSTRUCTION (at, module) {
        if (!index->definitions || bl_opcode_of(at) != SpvOpVariable) continue;
        if (at[3] > SpvStorageClassOutput && at[3] != SpvStorageClassStorageBuffer) continue;
        bl_variable v = describe(at, index, outline);
        bl_buffer_add(&variables, &v, sizeof v);
    }
    if (variables.size)
        qsort(variables.data, BL_COUNT(&variables, bl_variable), sizeof(bl_variable),
              by_declaration);
    return variables;
}
