#include "target/cross.h"

#include "module/frag_coord.h"
#include "options/values.h"
#include "pass.h"
#include "target/crossing.h"

#include <stdio.h>
#include <string.h>

const resource_kind bl_resource_kinds[] = {
    {SPVC_RESOURCE_TYPE_UNIFORM_BUFFER, "uniform_buffer", "b", "buffer"},
    {SPVC_RESOURCE_TYPE_STORAGE_BUFFER, "storage_buffer", "u", "buffer"},
    {SPVC_RESOURCE_TYPE_PUSH_CONSTANT, "push_constant", NULL, "buffer"},
    {SPVC_RESOURCE_TYPE_SAMPLED_IMAGE, "combined_sampler", "t", "texture"},
    {SPVC_RESOURCE_TYPE_SEPARATE_IMAGE, "texture", "t", "texture"},
    {SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS, "sampler", "s", "sampler"},
    {SPVC_RESOURCE_TYPE_STORAGE_IMAGE, "storage_image", "u", "texture"},
    {SPVC_RESOURCE_TYPE_SUBPASS_INPUT, "subpass_input", "t", "texture"},
    {SPVC_RESOURCE_TYPE_ACCELERATION_STRUCTURE, "acceleration_structure", "t", "buffer"},
    {.name = NULL},
};

bool bl_crossing_open(crossing *c, const bl_buffer *module) {
    spvc_backend backend = c->target.language == BL_EMIT_HLSL  ? SPVC_BACKEND_HLSL
                           : c->target.language == BL_EMIT_MSL ? SPVC_BACKEND_MSL
                                                               : SPVC_BACKEND_GLSL;
    spvc_parsed_ir ir = NULL;
    return !spvc_context_create(&c->context) &&
           !spvc_context_parse_spirv(c->context, module->data, BL_COUNT(module, uint32_t), &ir) &&
           !spvc_context_create_compiler(c->context, backend, ir, SPVC_CAPTURE_MODE_TAKE_OWNERSHIP,
                                         &c->compiler) &&
           !spvc_compiler_create_shader_resources(c->compiler, &c->resources);
}

void bl_crossing_close(crossing *c) {
    if (c->context) spvc_context_destroy(c->context);
    bl_buffer_free(&c->fault);
}

static bool uses_several_sets(const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module)
        if (bl_opcode_of(at) == SpvOpDecorate && at[2] == SpvDecorationDescriptorSet && at[3])
            return true;
    return false;
}

/* The oldest version in wide use that can hold the module. */
static unsigned version_for(const crossing *c, const bl_buffer *module) {
    if (c->target.version) return (unsigned)c->target.version;
    if (c->target.language == BL_EMIT_HLSL) return uses_several_sets(module) ? 51 : 50;
    SpvExecutionModel stage = spvc_compiler_get_execution_model(c->compiler);
    bool draws = stage == SpvExecutionModelVertex || stage == SpvExecutionModelFragment;
    if (!draws && stage != SpvExecutionModelGLCompute) return 320;
    bool stores = list_of(c, SPVC_RESOURCE_TYPE_STORAGE_BUFFER).count ||
                  list_of(c, SPVC_RESOURCE_TYPE_STORAGE_IMAGE).count;
    return draws && !stores ? 300 : 310;
}

static void set_glsl_options(const crossing *c, spvc_compiler_options to, unsigned version) {
    spvc_compiler_options_set_uint(to, SPVC_COMPILER_OPTION_GLSL_VERSION, version);
    spvc_compiler_options_set_bool(to, SPVC_COMPILER_OPTION_GLSL_ES,
                                   c->target.language == BL_EMIT_ESSL);
    spvc_compiler_options_set_bool(to, SPVC_COMPILER_OPTION_GLSL_VULKAN_SEMANTICS,
                                   c->target.vulkan);
    spvc_compiler_options_set_bool(to, SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_FLOAT_PRECISION_HIGHP,
                                   true);
    spvc_compiler_options_set_bool(to, SPVC_COMPILER_OPTION_GLSL_ENABLE_420PACK_EXTENSION, false);
}

static bool configure(const crossing *c, const bl_options *from, const bl_buffer *module) {
    spvc_compiler_options to = NULL;
    if (spvc_compiler_create_compiler_options(c->compiler, &to)) return false;
    unsigned version = version_for(c, module);
    spvc_compiler_options_set_bool(to, SPVC_COMPILER_OPTION_FLIP_VERTEX_Y, from->flip_y);
    spvc_compiler_options_set_bool(to, SPVC_COMPILER_OPTION_FIXUP_DEPTH_CONVENTION,
                                   from->fix_depth);
    if (c->target.language == BL_EMIT_HLSL) {
        spvc_compiler_options_set_uint(to, SPVC_COMPILER_OPTION_HLSL_SHADER_MODEL, version);
        spvc_compiler_options_set_bool(to, SPVC_COMPILER_OPTION_HLSL_POINT_SIZE_COMPAT, true);
    } else if (c->target.language == BL_EMIT_MSL) {
        spvc_compiler_options_set_uint(to, SPVC_COMPILER_OPTION_MSL_VERSION,
                                       version / 10 * 10000 + version % 10 * 100);
    } else {
        set_glsl_options(c, to, version);
    }
    return !spvc_compiler_install_compiler_options(c->compiler, to);
}

/* OpenGL and Direct3D 9 have no separate samplers. Each pair in use takes its texture's binding
 * and name, with the sampler's name added if the texture is in several pairs. */
static bool combine_samplers(const crossing *c) {
    bool is_direct3d9 = c->target.language == BL_EMIT_HLSL && c->target.version == 30;
    if (!bl_target_is_opengl_text(c->target) && !is_direct3d9) return true;
    spvc_variable_id dummy = 0;
    const spvc_combined_image_sampler *pairs = NULL;
    size_t count = 0;
    if (spvc_compiler_build_dummy_sampler_for_combined_images(c->compiler, &dummy) ||
        spvc_compiler_build_combined_image_samplers(c->compiler) ||
        spvc_compiler_get_combined_image_samplers(c->compiler, &pairs, &count))
        return false;
    for (size_t i = 0; i < count; i++) {
        bool first = true;
        for (size_t j = 0; j < i; j++) first &= pairs[j].image_id != pairs[i].image_id;
        bl_buffer name = {0};
        bl_buffer_add_text(&name, spvc_compiler_get_name(c->compiler, pairs[i].image_id));
        if (!first)
            bl_buffer_print(&name, "_%s", spvc_compiler_get_name(c->compiler, pairs[i].sampler_id));
        spvc_compiler_set_name(c->compiler, pairs[i].combined_id, bl_buffer_text(&name));
        bl_buffer_free(&name);
        unsigned binding =
            spvc_compiler_get_decoration(c->compiler, pairs[i].image_id, SpvDecorationBinding);
        if (first)
            spvc_compiler_set_decoration(c->compiler, pairs[i].combined_id, SpvDecorationBinding,
                                         binding);
    }
    return true;
}

/* SPIRV-Cross gives every block an instance name, which changes what the host must call its
 * members. A block that had none gets one that can be found in the text and cut out again. */
#define UNNAMED "bl_unnamed%ux"

static bool may_stay_unnamed(const crossing *c, const spvc_reflected_resource *block) {
    bool has_blocks = c->target.language != BL_EMIT_MSL && !bl_target_is_legacy(c->target);
    return has_blocks && !*spvc_compiler_get_name(c->compiler, block->id) &&
           !spvc_type_get_num_array_dimensions(
               spvc_compiler_get_type_handle(c->compiler, block->type_id));
}

/* Its members will be globals, which nothing else may hide. */
static void make_way_for(const crossing *c, const bl_buffer *module, const char *member) {
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) == SpvOpFunction) break;
        const char *name = (const char *)(at + 2);
        if (bl_opcode_of(at) != SpvOpName || !bl_starts_with(name, member) ||
            strcspn(name, "(") != strlen(member))
            continue;
        bl_buffer other = {0};
        bl_buffer_print(&other, "local_%s", member);
        spvc_compiler_set_name(c->compiler, at[1], bl_buffer_text(&other));
        bl_buffer_free(&other);
    }
}

/* A function cannot have the name of a namespace, though a variable in one can. */
static void make_way_for_namespaces(const crossing *c, const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) == SpvOpFunction) break;
        if (bl_opcode_of(at) != SpvOpName) continue;
        const char *name = (const char *)(at + 2);
        if (bl_starts_with(name, "metal(")) spvc_compiler_set_name(c->compiler, at[1], "metal0");
        if (bl_starts_with(name, "simd(")) spvc_compiler_set_name(c->compiler, at[1], "simd0");
    }
}

static void tag_unnamed_blocks(crossing *c, const bl_buffer *module) {
    resource_list blocks = list_of(c, SPVC_RESOURCE_TYPE_UNIFORM_BUFFER);
    for (size_t b = 0; b < blocks.count; b++) {
        const spvc_reflected_resource *block = &blocks.items[b];
        if (!may_stay_unnamed(c, block)) continue;
        char tag[32];
        snprintf(tag, sizeof tag, UNNAMED, c->unnamed_blocks++);
        spvc_compiler_set_name(c->compiler, block->id, tag);
        spvc_type type = spvc_compiler_get_type_handle(c->compiler, block->base_type_id);
        for (unsigned i = 0; i < spvc_type_get_num_member_types(type); i++)
            make_way_for(c, module,
                         spvc_compiler_get_member_name(c->compiler, block->base_type_id, i));
    }
}

static void cut_tags(const crossing *c, bl_buffer *text) {
    char use[40];
    for (unsigned i = 0; i < c->unnamed_blocks; i++) {
        snprintf(use, sizeof use, UNNAMED "%c", i, c->target.language == BL_EMIT_HLSL ? '_' : '.');
        bl_buffer_replace(text, use, "");
        snprintf(use, sizeof use, "} " UNNAMED ";", i);
        bl_buffer_replace(text, use, "};");
    }
}

/* SPIRV-Cross ignores these modes, as Vulkan leaves no choice. */
static bool declare_frag_coord(crossing *c) {
    if (c->target.language == BL_EMIT_ESSL) {
        bl_buffer_print(&c->fault, "ESSL has no layout(%s)", c->frag_coord_layout);
        return false;
    }
    char line[96];
    snprintf(line, sizeof line, "layout(%s) %s vec4 gl_FragCoord;", c->frag_coord_layout,
             bl_target_is_legacy(c->target) ? "varying" : "in");
    if (c->target.version && c->target.version < 150)
        spvc_compiler_require_extension(c->compiler, "GL_ARB_fragment_coord_conventions");
    return !spvc_compiler_add_header_line(c->compiler, line);
}

const char *bl_crossing_translate(crossing *c, const bl_options *options, const bl_buffer *module) {
    const char *text = NULL;
    if (!bl_crossing_open(c, module) || !configure(c, options, module) || !combine_samplers(c))
        return NULL;
    if (options->slots_by_binding && c->target.language == BL_EMIT_MSL &&
        !bl_crossing_bind_slots(c))
        return NULL;
    if (options->varyings_by_location && bl_target_is_opengl_text(c->target))
        bl_crossing_name_varyings(c);
    if (c->target.language == BL_EMIT_MSL) make_way_for_namespaces(c, module);
    if (c->has_source_names) tag_unnamed_blocks(c, module);
    if (bl_spirv_is_marked(module))
        spvc_compiler_add_header_line(c->compiler,
                                      "// " BL_FILTERED_MARK ": blslc will not filter this again.");
    if (bl_spirv_is_marked(module) && c->comments)
        spvc_compiler_add_header_line(c->compiler, c->comments);
    if (c->frag_coord_layout && !declare_frag_coord(c)) return NULL;
    return spvc_compiler_compile(c->compiler, &text) ? NULL : text;
}

bool bl_crossing_refuse(bl_job *job, const crossing *c, const char *what) {
    const char *why = c->context ? spvc_context_get_last_error_string(c->context) : "out of memory";
    if (c->fault.size) why = bl_buffer_text(&c->fault);
    return bl_error(&job->result->log, job->name, 0, "%s: %s", what, why);
}

static bool is_found_by_name(const bl_buffer *module, uint32_t id) {
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) == SpvOpFunction) break;
        if (bl_opcode_of(at) == SpvOpVariable && at[2] == id)
            return at[3] == SpvStorageClassUniformConstant || at[3] == SpvStorageClassInput;
    }
    return false;
}

/* OpenGL's hosts look variables up by name, so they must hear of a name that the target reserves.
 */
static void warn_of_new_names(bl_job *job, const crossing *c, const bl_buffer *module) {
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) != SpvOpName) continue;
        const char *before = (const char *)(at + 2),
                   *after = spvc_compiler_get_name(c->compiler, at[1]);
        if (*before && *after && !bl_starts_with(before, "gl_") && strcmp(before, after) != 0 &&
            !bl_starts_with(after, BL_VARYING_PREFIX) && is_found_by_name(module, at[1]))
            bl_warning(&job->result->log, job->options, job->name, 0,
                       "'%s' : the target reserves this name, so it is now '%s'", before, after);
    }
}

bool bl_cross_compile(bl_job *job, const bl_buffer *module, bl_buffer *text) {
    crossing c = {.target = job->target, .has_source_names = job->preprocessed.size > 0};
    if (job->comments.size) c.comments = bl_buffer_text(&job->comments);
    bool is_for_opengl = job->dialect.translated || job->options->environment == BL_OPENGL_4_5;
    if (is_for_opengl && bl_target_is_opengl_text(c.target))
        c.frag_coord_layout = bl_frag_coord_layout(module);
    const char *code = bl_crossing_translate(&c, job->options, module);
    if (code) bl_buffer_add_text(text, code);
    cut_tags(&c, text);
    if (code && bl_target_is_opengl_text(c.target)) warn_of_new_names(job, &c, module);
    bool ok = code || bl_crossing_refuse(job, &c, "the target language cannot express this shader");
    bl_crossing_close(&c);
    return ok;
}
