#include "cross.h"

#include "pass.h"
#include "words.h"

#include <spirv_cross_c.h>

/* One module being turned into one language. */
typedef struct crossing {
    bl_target target;
    spvc_context context;
    spvc_compiler compiler;
    spvc_resources resources;
} crossing;

typedef struct resource_list {
    const spvc_reflected_resource *items;
    size_t count;
} resource_list;

static bool open_crossing(crossing *c, const bl_buffer *module) {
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

static void close_crossing(crossing *c) {
    if (c->context) spvc_context_destroy(c->context);
}

static resource_list list_of(const crossing *c, spvc_resource_type type) {
    resource_list list = {0};
    spvc_resources_get_resource_list_for_type(c->resources, type, &list.items, &list.count);
    return list;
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

static const char *translate(crossing *c, const bl_options *options, const bl_buffer *module) {
    const char *text = NULL;
    if (!open_crossing(c, module) || !configure(c, options, module) || !combine_samplers(c))
        return NULL;
    if (bl_words_are_marked(module))
        spvc_compiler_add_header_line(c->compiler,
                                      "// " BL_FILTERED_MARK ": blslc will not filter this again.");
    return spvc_compiler_compile(c->compiler, &text) ? NULL : text;
}

bool bl_cross_compile(bl_job *job, const bl_buffer *module, bl_buffer *text) {
    crossing c = {.target = job->target};
    const char *code = translate(&c, job->options, module);
    if (code)
        bl_buffer_add_text(text, code);
    else
        bl_error(&job->result->log, job->name, 0,
                 "the target language cannot express this shader: %s",
                 c.context ? spvc_context_get_last_error_string(c.context) : "out of memory");
    close_crossing(&c);
    return code != NULL;
}
