#include "ir/lift_uniforms.h"

#include "ir/lift/lifter.h"

static void collect(bl_lifter *l, const bl_pointer *pointer, bl_refs *found) {
    uint32_t op = bl_definition(l->m, pointer->type)->op;
    if (op == SpvOpTypeFloat || op == SpvOpTypeInt || op == SpvOpTypeBool ||
        op == SpvOpTypeVector) {
        bl_value value = bl_load_external(l, pointer);
        for (uint32_t i = 0; i < value.count; i++) BL_PUSH(l->arena, *found, value.at[i]);
    }
    if (op != SpvOpTypeStruct) return;
    bl_enter_nesting(l);
    for (uint32_t i = 0; i < bl_child_count(l->m, pointer->type); i++) {
        bl_pointer member = *pointer;
        member.indices.capacity = member.indices.count;
        BL_PUSH(l->arena, member.indices, bl_int(l->g, i));
        member.type = bl_child_type(l->m, pointer->type, i);
        collect(l, &member, found);
    }
    l->nesting--;
}

static bool is_uniform(const bl_module *m, const bl_instruction *in) {
    if (in->op != SpvOpVariable) return false;
    uint32_t storage = bl_word(m, in, 3);
    return storage == SpvStorageClassUniform || storage == SpvStorageClassUniformConstant ||
           storage == SpvStorageClassPushConstant;
}

static bool is_used(const bl_module *m, uint32_t variable) {
    for (const bl_instruction *in = m->code.at + m->first_function; in < m->code.at + m->code.count;
         in++)
        for (uint32_t i = 1; i < in->count; i++)
            if (in->is_id[i] && in->words[i] == variable) return true;
    return false;
}

bl_refs bl_with_declared_uniforms(bl_graph *g, const bl_module *module, bl_refs refs) {
    bl_lifter l = {.g = g, .arena = g->arena, .m = module};
    refs.capacity = refs.count; /* so that the caller's list is copied, not added to */
    for (const bl_instruction *in = module->code.at; in < module->code.at + module->first_function;
         in++)
        if (is_uniform(module, in) && is_used(module, in->result))
            collect(&l, &(bl_pointer){.type = bl_pointee(module, in->type), .variable = in->result},
                    &refs);
    return refs;
}
