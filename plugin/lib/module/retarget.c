#include "module/retarget.h"

#include "base/spirv.h"
#include "module/frag_coord.h"
#include "module/interface.h"
#include "module/loose_uniforms.h"
#include "module/tools.h"
#include "module/zeroes.h"
#include "options/values.h"

#include <stdlib.h>
#include <string.h>

/* ---- Layouts ---- */

enum { KEEP_LOCATION = 1, KEEP_BINDING = 2, EDITED = 4 };

/* A module whose layouts are being edited. */
typedef struct editing {
    bl_job *job;
    bl_buffer *module;
    bl_index index;
    bl_buffer variables, added;
    unsigned char *keeps; /* by id */
} editing;

static bool begin_editing(editing *e, bl_job *job, bl_buffer *module) {
    *e = (editing){.job = job, .module = module, .index = bl_index_of(module)};
    e->variables = bl_variables_of(module, &e->index, &job->dialect.outline);
    e->keeps = calloc(bl_words_of(module)[BL_WORD_BOUND], 1);
    job->out_of_memory |= !e->keeps || e->variables.failed;
    return e->keeps && !e->variables.failed;
}

static bool survives(const editing *e, const uint32_t *at) {
    if (bl_opcode_of(at) != SpvOpDecorate || !e->keeps || !e->keeps[at[1]]) return true;
    if (at[2] == SpvDecorationLocation) return e->keeps[at[1]] & KEEP_LOCATION;
    if (at[2] == SpvDecorationBinding || at[2] == SpvDecorationDescriptorSet)
        return e->keeps[at[1]] & KEEP_BINDING;
    return true;
}

static void end_editing(editing *e) {
    bl_buffer out = bl_spirv_header(e->module);
    const uint32_t *first_decoration = bl_spirv_find(e->module, SpvOpDecorate);
    BL_EACH_INSTRUCTION (at, e->module) {
        if (at == first_decoration) bl_buffer_add_all(&out, &e->added);
        if (survives(e, at)) bl_spirv_copy(&out, at);
    }
    bl_spirv_replace(e->module, &out);
    bl_job_release(e->job, &e->variables);
    bl_job_release(e->job, &e->added);
    bl_index_free(&e->index);
    free(e->keeps);
}

static void keep(editing *e, const bl_variable *v, bool location, bool binding) {
    e->keeps[v->id] =
        (unsigned char)(EDITED | (location ? KEEP_LOCATION : 0) | (binding ? KEEP_BINDING : 0));
}

static bool states_binding(const bl_variable *v) {
    return v->declared && v->declared->has_binding;
}

void bl_forget_layouts(bl_job *job, bl_buffer *module) {
    editing e;
    size_t count = begin_editing(&e, job, module) ? BL_COUNT(&e.variables, bl_variable) : 0;
    for (size_t i = 0; i < count; i++) {
        const bl_variable *v = &BL_ITEMS(&e.variables, bl_variable)[i];
        /* Legacy text and ESSL tell several colour outputs apart only by location. */
        bool is_colour = job->dialect.stage == BL_STAGE_FRAGMENT &&
                         e.index.definitions[v->id][3] == SpvStorageClassOutput;
        bool needed =
            is_colour && (!bl_returns_to_dialect(job) || bl_target_is_legacy(job->target));
        keep(&e, v, needed || (v->declared && v->declared->has_location), states_binding(v));
    }
    end_editing(&e);
}

static bool is_stated_binding(const editing *e, uint32_t binding) {
    BL_EACH_INSTRUCTION (at, e->module)
        if (bl_opcode_of(at) == SpvOpDecorate && at[2] == SpvDecorationBinding &&
            at[3] == binding && (e->keeps[at[1]] & KEEP_BINDING))
            return true;
    return false;
}

static uint32_t binding_base(const bl_job *job, bl_role role) {
    uint32_t base = 0;
    bl_resource_kind kind =
        role == BL_ROLE_BLOCK ? BL_RESOURCE_UNIFORM_BUFFER : BL_RESOURCE_TEXTURE;
    for (size_t i = 0; i < BL_COUNT(&job->options->binding_bases, bl_binding_base); i++) {
        bl_binding_base b = BL_ITEMS(&job->options->binding_bases, bl_binding_base)[i];
        if (b.kind == kind && (!b.stage || b.stage == job->dialect.stage)) base = b.base;
    }
    return base;
}

/* Stages are compiled apart, so in SPIR-V each numbers its resources in a set of its own. */
static uint32_t own_set(const editing *e) {
    uint32_t stage = bl_spirv_find(e->module, SpvOpEntryPoint)[1];
    bool has_sets = e->job->target.language == BL_EMIT_SPV || e->job->target.vulkan;
    return has_sets && !bl_targets_opengl(e->job) && stage < SpvExecutionModelFragment ? stage + 1
                                                                                       : 0;
}

/* Blocks come first, then samplers and images, each in the order of their declarations. */
static void number_resources(editing *e) {
    uint32_t next = 0, set = own_set(e);
    for (bl_role role = BL_ROLE_BLOCK; role <= BL_ROLE_OPAQUE; role++) {
        if (next < binding_base(e->job, role)) next = binding_base(e->job, role);
        for (size_t i = 0; i < BL_COUNT(&e->variables, bl_variable); i++) {
            const bl_variable *v = &BL_ITEMS(&e->variables, bl_variable)[i];
            if (v->role != role || states_binding(v)) continue;
            while (is_stated_binding(e, next)) next++;
            BL_ADD_INSTRUCTION(&e->added, SpvOpDecorate, v->id, SpvDecorationDescriptorSet, set);
            BL_ADD_INSTRUCTION(&e->added, SpvOpDecorate, v->id, SpvDecorationBinding, next);
            next++;
        }
    }
}

static void assign_bindings(bl_job *job, bl_buffer *module) {
    editing e;
    if (begin_editing(&e, job, module)) {
        for (size_t i = 0; i < BL_COUNT(&e.variables, bl_variable); i++) {
            const bl_variable *v = &BL_ITEMS(&e.variables, bl_variable)[i];
            keep(&e, v, v->role == BL_ROLE_VARYING || bl_targets_opengl(job), states_binding(v));
        }
        number_resources(&e);
    }
    end_editing(&e);
}

/* ---- Conventions and names ---- */

static void adopt_vulkan_conventions(bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) == SpvOpExecutionMode && at[2] == SpvExecutionModeOriginLowerLeft)
            at[2] = SpvExecutionModeOriginUpperLeft;
        if (bl_opcode_of(at) != SpvOpDecorate || at[2] != SpvDecorationBuiltIn) continue;
        if (at[3] == SpvBuiltInVertexId) at[3] = SpvBuiltInVertexIndex;
        if (at[3] == SpvBuiltInInstanceId) at[3] = SpvBuiltInInstanceIndex;
    }
}

void bl_remove_prefixes(bl_buffer *module) {
    bl_buffer out = bl_spirv_header(module);
    BL_EACH_INSTRUCTION (at, module) {
        size_t operands = bl_opcode_of(at) == SpvOpName         ? 1
                          : bl_opcode_of(at) == SpvOpMemberName ? 2
                                                                : 0;
        const char *name = (const char *)(at + 1 + operands);
        if (!operands || !bl_starts_with(name, BL_NAME_PREFIX)) {
            bl_spirv_copy(&out, at);
            continue;
        }
        name += strlen(bl_starts_with(name, BL_NAME_PREFIX "gl_") ? BL_NAME_PREFIX "gl_"
                                                                  : BL_NAME_PREFIX);
        bl_spirv_add(&out, bl_opcode_of(at), at + 1, operands, name);
    }
    bl_spirv_replace(module, &out);
}

static bool suits_vulkan(bl_job *job, const bl_buffer *module) {
    bl_buffer message = {0};
    bool valid = bl_tools_validate(module, BL_RULES_VULKAN, &message);
    if (!valid)
        bl_error(&job->result->log, job->name, 0, "this shader needs OpenGL: %s",
                 bl_buffer_text(&message));
    bl_job_release(job, &message);
    return valid;
}

bool bl_retarget(bl_job *job, bl_buffer *module) {
    bool opengl = bl_targets_opengl(job);
    if (!opengl && !bl_pack_loose_uniforms(job, module)) return false;
    if (!opengl) adopt_vulkan_conventions(module);
    if (!opengl || job->target.language == BL_EMIT_ESSL) bl_emulate_integer_centres(module);
    if (bl_counts_on_zeroes(job) && job->target.language != BL_EMIT_ESSL)
        bl_zero_unset_variables(module);
    if (bl_target_is_opengl_text(job->target)) return true;
    assign_bindings(job, module);
    bl_remove_prefixes(module);
    return opengl || job->target.language != BL_EMIT_SPV || suits_vulkan(job, module);
}
