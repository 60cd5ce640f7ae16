#include "source/front_end.h"

#include "base/bounds.h"
#include "base/spirv.h"
#include "options/values.h"
#include "source/includes.h"

#include <shaderc/shaderc.h>
#include <stdlib.h>
#include <string.h>

struct bl_compiler {
    shaderc_compiler_t shaderc;
};

bl_compiler *bl_compiler_create(void) {
    bl_compiler *compiler = malloc(sizeof *compiler);
    if (!compiler) return NULL;
    compiler->shaderc = shaderc_compiler_initialize();
    if (compiler->shaderc) return compiler;
    free(compiler);
    return NULL;
}

void bl_compiler_destroy(bl_compiler *compiler) {
    if (compiler) shaderc_compiler_release(compiler->shaderc);
    free(compiler);
}

bool bl_is_hlsl(const bl_job *job) {
    if (job->options->language != BL_LANGUAGE_BY_NAME)
        return job->options->language == BL_LANGUAGE_HLSL;
    return strcmp(bl_extension(job->name), "hlsl") == 0;
}

bool bl_front_end_can_optimize(const bl_options *options) {
#ifdef BL_SHADERC_HAS_PRESERVE_BINDINGS
    (void)options;
    return true;
#else
    return !options->preserve_bindings || !options->optimization;
#endif
}

/* ---- Stages ---- */

/* A forced stage overrides #pragma shader_stage; a default one yields to it. */
#define STAGE(name)                                                                                \
    { shaderc_glsl_##name##_shader, shaderc_glsl_default_##name##_shader }
static const struct {
    shaderc_shader_kind forced, by_default;
} kinds[] = {
    [BL_STAGE_UNKNOWN] = {shaderc_glsl_infer_from_source, shaderc_glsl_infer_from_source},
    [BL_STAGE_VERTEX] = STAGE(vertex),
    [BL_STAGE_FRAGMENT] = STAGE(fragment),
    [BL_STAGE_TESS_CONTROL] = STAGE(tess_control),
    [BL_STAGE_TESS_EVALUATION] = STAGE(tess_evaluation),
    [BL_STAGE_GEOMETRY] = STAGE(geometry),
    [BL_STAGE_COMPUTE] = STAGE(compute),
    [BL_STAGE_RAY_GENERATION] = STAGE(raygen),
    [BL_STAGE_ANY_HIT] = STAGE(anyhit),
    [BL_STAGE_CLOSEST_HIT] = STAGE(closesthit),
    [BL_STAGE_MISS] = STAGE(miss),
    [BL_STAGE_INTERSECTION] = STAGE(intersection),
    [BL_STAGE_CALLABLE] = STAGE(callable),
    [BL_STAGE_TASK] = STAGE(task),
    [BL_STAGE_MESH] = STAGE(mesh),
};

static shaderc_shader_kind shader_kind(const bl_job *job) {
    if (job->options->stage) return kinds[job->options->stage].forced;
    return kinds[job->dialect.stage ? job->dialect.stage : bl_stage_of_name(job->name)].by_default;
}

/* ---- Includes ---- */

typedef struct includer {
    bl_job *job;
    size_t count, bytes;
} includer;

typedef struct inclusion {
    shaderc_include_result result;
    bl_buffer text;
} inclusion;

static bool within_limits(includer *state, size_t depth, bl_buffer *reason) {
    if (depth > BL_MAX_INCLUDE_DEPTH)
        bl_buffer_print(reason, "Past the include depth limit of %d.", BL_MAX_INCLUDE_DEPTH);
    else if (++state->count > BL_MAX_INCLUDES)
        bl_buffer_print(reason, "Past the limit of %d includes.", BL_MAX_INCLUDES);
    else if (state->bytes > BL_MIB(BL_MAX_INCLUDED_MIB))
        bl_buffer_print(reason, "Past the limit of %d MiB of includes.", BL_MAX_INCLUDED_MIB);
    return !reason->size;
}

static shaderc_include_result *open_include(void *user, const char *name, int type,
                                            const char *from, size_t depth) {
    static const shaderc_include_result no_memory = {"", 0, "", 0, NULL};
    includer *state = user;
    inclusion *answer = calloc(1, sizeof *answer);
    if (!answer) return (shaderc_include_result *)&no_memory;
    bl_include_request request = {name, from, type == shaderc_include_type_relative};
    const char *path = NULL;
    if (within_limits(state, depth, &answer->text))
        path = bl_include(state->job, request, &answer->text);
    state->bytes += answer->text.size;
    answer->result =
        (shaderc_include_result){path ? path : "", path ? strlen(path) : 0,
                                 bl_buffer_text(&answer->text), answer->text.size, answer};
    return &answer->result;
}

static void close_include(void *user, shaderc_include_result *result) {
    inclusion *answer = result->user_data;
    if (answer) bl_job_release(((includer *)user)->job, &answer->text);
    free(answer);
}

/* ---- Options ---- */

/* Vulkan 1.4 has the SPIR-V of 1.3, and takes every module that 1.3 does. */
#ifdef BL_SHADERC_HAS_VULKAN_1_4
#define VULKAN_1_4 shaderc_env_version_vulkan_1_4
#else
#define VULKAN_1_4 shaderc_env_version_vulkan_1_3
#endif

static void set_target(shaderc_compile_options_t to, bl_environment environment,
                       int spirv_version) {
    static const uint32_t versions[] = {shaderc_env_version_vulkan_1_0,
                                        shaderc_env_version_vulkan_1_1,
                                        shaderc_env_version_vulkan_1_2,
                                        shaderc_env_version_vulkan_1_3,
                                        VULKAN_1_4,
                                        shaderc_env_version_opengl_4_5};
    shaderc_target_env api =
        environment == BL_OPENGL_4_5 ? shaderc_target_env_opengl : shaderc_target_env_vulkan;
    shaderc_compile_options_set_target_env(to, api, versions[environment]);
    if (spirv_version)
        shaderc_compile_options_set_target_spirv(
            to, (shaderc_spirv_version)(shaderc_spirv_version_1_0 + 0x100 * (spirv_version - 10)));
}

static void set_bindings(shaderc_compile_options_t to, const bl_options *from) {
    static const shaderc_uniform_kind resources[] = {
        shaderc_uniform_kind_image,          shaderc_uniform_kind_sampler,
        shaderc_uniform_kind_texture,        shaderc_uniform_kind_buffer,
        shaderc_uniform_kind_storage_buffer, shaderc_uniform_kind_unordered_access_view};
    for (size_t i = 0; i < BL_COUNT(&from->binding_bases, bl_binding_base); i++) {
        bl_binding_base b = BL_ITEMS(&from->binding_bases, bl_binding_base)[i];
        if (b.stage)
            shaderc_compile_options_set_binding_base_for_stage(to, kinds[b.stage].forced,
                                                               resources[b.kind], b.base);
        else
            shaderc_compile_options_set_binding_base(to, resources[b.kind], b.base);
    }
    for (size_t i = 0; i < BL_COUNT(&from->registers, bl_register_binding); i++) {
        bl_register_binding r = BL_ITEMS(&from->registers, bl_register_binding)[i];
        if (r.stage)
            shaderc_compile_options_set_hlsl_register_set_and_binding_for_stage(
                to, kinds[r.stage].forced, r.name, r.set, r.binding);
        else
            shaderc_compile_options_set_hlsl_register_set_and_binding(to, r.name, r.set, r.binding);
    }
}

static void set_macros_and_limits(shaderc_compile_options_t to, const bl_job *job) {
    const bl_options *from = job->options;
    static const shaderc_limit limits[] = {
#define LIMIT(name, shaderc_name, value) shaderc_limit_##shaderc_name,
#include "options/resource_limits.inc"
#undef LIMIT
    };
    for (size_t i = 0; !job->is_preprocessed && i < BL_COUNT(&from->macros, bl_macro); i++) {
        bl_macro m = BL_ITEMS(&from->macros, bl_macro)[i];
        shaderc_compile_options_add_macro_definition(to, m.name, strlen(m.name), m.value,
                                                     strlen(m.value));
    }
    for (size_t i = 0; i < BL_COUNT(&from->limits, bl_limit_setting); i++) {
        bl_limit_setting limit = BL_ITEMS(&from->limits, bl_limit_setting)[i];
        shaderc_compile_options_set_limit(to, limits[limit.index], limit.value);
    }
}

static void set_switches(shaderc_compile_options_t to, const bl_options *from) {
    if (from->no_warnings) shaderc_compile_options_set_suppress_warnings(to);
    if (from->warnings_are_errors) shaderc_compile_options_set_warnings_as_errors(to);
    shaderc_compile_options_set_auto_combined_image_sampler(to, from->auto_combine);
    shaderc_compile_options_set_invert_y(to, from->invert_y);
    shaderc_compile_options_set_nan_clamp(to, from->nan_clamp);
    shaderc_compile_options_set_hlsl_io_mapping(to, from->hlsl_io_map);
    shaderc_compile_options_set_hlsl_offsets(to, from->hlsl_offsets);
    shaderc_compile_options_set_hlsl_functionality1(to, from->hlsl_functionality1);
    shaderc_compile_options_set_hlsl_16bit_types(to, from->hlsl_16bit_types);
#ifdef BL_SHADERC_HAS_PRESERVE_BINDINGS
    shaderc_compile_options_set_preserve_bindings(to, from->preserve_bindings);
#endif
#ifdef BL_SHADERC_HAS_MAX_ID_BOUND
    if (from->max_id_bound) shaderc_compile_options_set_max_id_bound(to, from->max_id_bound);
#endif
}

/* A translated source is OpenGL's GLSL of a newer version, and may leave out every layout. */
static void set_dialect(shaderc_compile_options_t to, const bl_job *job) {
    const bl_options *from = job->options;
    bool translated = job->dialect.translated;
    set_target(to, translated ? BL_OPENGL_4_5 : from->environment, from->spirv_version);
    shaderc_compile_options_set_auto_bind_uniforms(to, from->auto_bind || translated);
    shaderc_compile_options_set_auto_map_locations(to, from->auto_locate || translated);
    shaderc_compile_options_set_source_language(to, bl_is_hlsl(job) ? shaderc_source_language_hlsl
                                                                    : shaderc_source_language_glsl);
    if (translated) {
        bool es = job->dialect.es && !job->dialect.shadertoy;
        shaderc_compile_options_set_forced_version_profile(
            to, bl_dialect_compiled_version(&job->dialect),
            es ? shaderc_profile_es : shaderc_profile_core);
        return;
    }
    set_bindings(to, from);
    int version = 0;
    shaderc_profile profile = shaderc_profile_none;
    if (from->standard && shaderc_parse_version_profile(from->standard, &version, &profile))
        shaderc_compile_options_set_forced_version_profile(to, version, profile);
}

static void configure(shaderc_compile_options_t to, const bl_job *job, bl_front_end_run run) {
    static const shaderc_optimization_level levels[] = {shaderc_optimization_level_zero,
                                                        shaderc_optimization_level_performance,
                                                        shaderc_optimization_level_size};
    set_dialect(to, job);
    set_macros_and_limits(to, job);
    set_switches(to, job->options);
    if (run.debug_info) shaderc_compile_options_set_generate_debug_info(to);
    shaderc_compile_options_set_optimization_level(to, levels[run.optimization]);
}

/* ---- Strings ---- */

/* glslang 12 packs a string's bytes as signed, so one outside ASCII sets all later bits of its
 * word, and may wipe out the closing zero. If `string` is this file's name so damaged, repair it.
 */
static void repair_name(uint32_t *string, size_t count, const char *path) {
    bl_buffer name = bl_shown_name(path);
    bool same = name.size / sizeof(uint32_t) + 1 == count;
    for (size_t i = 0; same && i < count; i++) {
        uint32_t word = 0;
        for (size_t at = 4 * i; at < 4 * i + 4 && at < name.size; at++)
            word |= (uint32_t)(int32_t)BL_ITEMS(&name, signed char)[at] << 8 * (at % 4);
        same = word == string[i];
    }
    if (same) strncpy((char *)string, bl_buffer_text(&name), count * sizeof(uint32_t));
    bl_buffer_free(&name);
}

static void repair_strings(const bl_job *job, bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module) {
        SpvOp opcode = bl_opcode_of(at);
        uint32_t length = bl_length_of(at);
        const char *path = opcode == SpvOpString ? job->path : NULL;
        for (size_t i = 0; path; path = bl_strings_at(&job->result->dependencies, i++))
            repair_name(at + 2, length - 2, path);
        if (opcode == SpvOpString || opcode == SpvOpSourceContinued ||
            opcode == SpvOpModuleProcessed || (opcode == SpvOpSource && length > 4))
            at[length - 1] &= 0x00FFFFFF;
    }
}

/* ---- Running ---- */

static shaderc_compilation_result_t invoke(const bl_job *job, bl_product product,
                                           shaderc_compile_options_t options) {
    shaderc_compiler_t shaderc = job->compiler->shaderc;
    const char *text = bl_buffer_text(&job->source);
    size_t size = job->source.size;
    /* Like glslc, the assembler takes no notice of the target. */
    if (product == BL_PRODUCT_ASSEMBLED)
        return shaderc_assemble_into_spv(shaderc, text, size, NULL);
    if (product == BL_PRODUCT_PREPROCESSED)
        return shaderc_compile_into_preprocessed_text(shaderc, text, size, shader_kind(job),
                                                      job->name, "main", options);
    return shaderc_compile_into_spv(shaderc, text, size, shader_kind(job), job->name,
                                    job->options->entry_point, options);
}

static bl_status collect(shaderc_compilation_result_t result, bl_buffer *out, bl_diagnostics *log) {
    bl_buffer_truncate(out, 0);
    bl_buffer_add(out, shaderc_result_get_bytes(result), shaderc_result_get_length(result));
    bl_buffer_add_text(&log->text, shaderc_result_get_error_message(result));
    log->errors += shaderc_result_get_num_errors(result);
    log->warnings += shaderc_result_get_num_warnings(result);
    switch (shaderc_result_get_compilation_status(result)) {
    case shaderc_compilation_status_success: return out->failed ? BL_OUT_OF_MEMORY : BL_OK;
    case shaderc_compilation_status_invalid_stage: return BL_UNKNOWN_STAGE;
    case shaderc_compilation_status_internal_error: return BL_INTERNAL_ERROR;
    default: return BL_BAD_INPUT;
    }
}

bl_status bl_front_end(bl_job *job, bl_front_end_run run, bl_buffer *out, bl_diagnostics *log) {
    shaderc_compile_options_t options = shaderc_compile_options_initialize();
    if (!options) return BL_OUT_OF_MEMORY;
    includer state = {.job = job};
    configure(options, job, run);
    shaderc_compile_options_set_include_callbacks(options, open_include, close_include, &state);
    shaderc_compilation_result_t result = invoke(job, run.product, options);
    bl_status status = result ? collect(result, out, log) : BL_OUT_OF_MEMORY;
    if (status == BL_OK && run.debug_info && !run.as_glslc) repair_strings(job, out);
    shaderc_result_release(result);
    shaderc_compile_options_release(options);
    return status;
}
