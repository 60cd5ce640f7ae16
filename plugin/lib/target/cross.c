#include "target/cross.h"

#include "base/json.h"
#include "base/spirv.h"
#include "options/values.h"
#include "pass.h"

#include <spirv_cross_c.h>
#include <stdio.h>
#include <string.h>

/* One module being turned into one language. */
typedef struct crossing {
    bl_target target;
    spvc_context context;
    spvc_compiler compiler;
    spvc_resources resources;
    bool has_source_names; /* so the members of unnamed blocks are known to differ */
    unsigned unnamed_blocks;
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

static const char *translate(crossing *c, const bl_options *options, const bl_buffer *module) {
    const char *text = NULL;
    if (!open_crossing(c, module) || !configure(c, options, module) || !combine_samplers(c))
        return NULL;
    if (c->has_source_names) tag_unnamed_blocks(c, module);
    if (bl_spirv_is_marked(module))
        spvc_compiler_add_header_line(c->compiler,
                                      "// " BL_FILTERED_MARK ": blslc will not filter this again.");
    return spvc_compiler_compile(c->compiler, &text) ? NULL : text;
}

static bool refuse(bl_job *job, const crossing *c, const char *what) {
    const char *why = c->context ? spvc_context_get_last_error_string(c->context) : "out of memory";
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
            is_found_by_name(module, at[1]))
            bl_warning(&job->result->log, job->options, job->name, 0,
                       "'%s' : the target reserves this name, so it is now '%s'", before, after);
    }
}

bool bl_cross_compile(bl_job *job, const bl_buffer *module, bl_buffer *text) {
    crossing c = {.target = job->target, .has_source_names = job->preprocessed.size > 0};
    const char *code = translate(&c, job->options, module);
    if (code) bl_buffer_add_text(text, code);
    cut_tags(&c, text);
    if (code && bl_target_is_opengl_text(c.target)) warn_of_new_names(job, &c, module);
    bool ok = code || refuse(job, &c, "the target language cannot express this shader");
    close_crossing(&c);
    return ok;
}

/* ---- Reflection ---- */

typedef struct resource_kind {
    spvc_resource_type type;
    const char *name;
    const char *hlsl_class; /* the letter of its register */
    const char *msl_class;
} resource_kind;

static const resource_kind resource_kinds[] = {
    {SPVC_RESOURCE_TYPE_UNIFORM_BUFFER, "uniform_buffer", "b", "buffer"},
    {SPVC_RESOURCE_TYPE_STORAGE_BUFFER, "storage_buffer", "u", "buffer"},
    {SPVC_RESOURCE_TYPE_PUSH_CONSTANT, "push_constant", NULL, "buffer"},
    {SPVC_RESOURCE_TYPE_SAMPLED_IMAGE, "combined_sampler", "t", "texture"},
    {SPVC_RESOURCE_TYPE_SEPARATE_IMAGE, "texture", "t", "texture"},
    {SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS, "sampler", "s", "sampler"},
    {SPVC_RESOURCE_TYPE_STORAGE_IMAGE, "storage_image", "u", "texture"},
    {SPVC_RESOURCE_TYPE_SUBPASS_INPUT, "subpass_input", "t", "texture"},
    {SPVC_RESOURCE_TYPE_ACCELERATION_STRUCTURE, "acceleration_structure", "t", "buffer"},
};

static json_t *type_name(spvc_type type) {
    static const struct {
        spvc_basetype base;
        const char *scalar, *prefix;
    } bases[] = {
        {SPVC_BASETYPE_FP32, "float", ""},       {SPVC_BASETYPE_INT32, "int", "i"},
        {SPVC_BASETYPE_UINT32, "uint", "u"},     {SPVC_BASETYPE_BOOLEAN, "bool", "b"},
        {SPVC_BASETYPE_FP64, "double", "d"},     {SPVC_BASETYPE_FP16, "float16_t", "f16"},
        {SPVC_BASETYPE_INT16, "int16_t", "i16"}, {SPVC_BASETYPE_UINT16, "uint16_t", "u16"},
        {SPVC_BASETYPE_INT8, "int8_t", "i8"},    {SPVC_BASETYPE_UINT8, "uint8_t", "u8"},
        {SPVC_BASETYPE_INT64, "int64_t", "i64"}, {SPVC_BASETYPE_UINT64, "uint64_t", "u64"}};
    unsigned rows = spvc_type_get_vector_size(type), columns = spvc_type_get_columns(type);
    for (size_t i = 0; i < BL_LENGTH(bases); i++) {
        if (bases[i].base != spvc_type_get_basetype(type)) continue;
        if (columns == 1)
            return rows == 1 ? json_string(bases[i].scalar)
                             : json_sprintf("%svec%u", bases[i].prefix, rows);
        if (columns == rows) return json_sprintf("%smat%u", bases[i].prefix, rows);
        return json_sprintf("%smat%ux%u", bases[i].prefix, columns, rows);
    }
    return json_string(spvc_type_get_basetype(type) == SPVC_BASETYPE_STRUCT ? "struct" : "opaque");
}

static void set_number(json_t *object, const char *key, unsigned value) {
    json_object_set_new(object, key, json_integer(value));
}

static void add_decoration(const crossing *c, json_t *object, const char *key, SpvId id,
                           SpvDecoration decoration) {
    if (spvc_compiler_has_decoration(c->compiler, id, decoration))
        set_number(object, key, spvc_compiler_get_decoration(c->compiler, id, decoration));
}

static json_t *describe_value(const crossing *c, const char *name, spvc_type_id id, unsigned depth);

static json_t *describe_members(const crossing *c, spvc_type type, unsigned depth) {
    json_t *members = json_array();
    spvc_type_id id = spvc_type_get_base_type_id(type);
    for (unsigned i = 0; i < spvc_type_get_num_member_types(type); i++) {
        spvc_type_id member_type = spvc_type_get_member_type(type, i);
        json_t *member = describe_value(c, spvc_compiler_get_member_name(c->compiler, id, i),
                                        member_type, depth + 1);
        if (spvc_compiler_has_member_decoration(c->compiler, id, i, SpvDecorationOffset))
            set_number(
                member, "offset",
                spvc_compiler_get_member_decoration(c->compiler, id, i, SpvDecorationOffset));
        if (spvc_compiler_has_member_decoration(c->compiler, id, i, SpvDecorationMatrixStride))
            set_number(
                member, "matrix_stride",
                spvc_compiler_get_member_decoration(c->compiler, id, i, SpvDecorationMatrixStride));
        if (spvc_compiler_has_member_decoration(c->compiler, id, i, SpvDecorationRowMajor))
            json_object_set_new(member, "row_major", json_true());
        add_decoration(c, member, "array_stride", member_type, SpvDecorationArrayStride);
        json_array_append_new(members, member);
    }
    return members;
}

/* Lengths go outermost first; 0 is one that only the host knows. */
static json_t *describe_value(const crossing *c, const char *name, spvc_type_id id,
                              unsigned depth) {
    spvc_type type = spvc_compiler_get_type_handle(c->compiler, id);
    json_t *value = json_pack("{s:o, s:o}", "name", bl_json_string(name), "type", type_name(type));
    unsigned dimensions = spvc_type_get_num_array_dimensions(type);
    if (dimensions) json_object_set_new(value, "array", json_array());
    while (dimensions--) {
        bool known = spvc_type_array_dimension_is_literal(type, dimensions);
        json_array_append_new(
            json_object_get(value, "array"),
            json_integer(known ? spvc_type_get_array_dimension(type, dimensions) : 0));
    }
    bool is_address =
        depth && spvc_type_get_storage_class(type) == SpvStorageClassPhysicalStorageBuffer;
    if (is_address)
        json_object_set_new(value, "type", json_string("address"));
    else if (spvc_type_get_basetype(type) == SPVC_BASETYPE_STRUCT)
        json_object_set_new(value, "members", describe_members(c, type, depth));
    return value;
}

static json_t *describe_varyings(const crossing *c, spvc_resource_type type) {
    json_t *varyings = json_array();
    resource_list list = list_of(c, type);
    for (size_t i = 0; i < list.count; i++) {
        json_t *varying = describe_value(c, list.items[i].name, list.items[i].type_id, 0);
        add_decoration(c, varying, "location", list.items[i].id, SpvDecorationLocation);
        json_array_append_new(varyings, varying);
    }
    return varyings;
}

static json_t *describe_loose_uniforms(const crossing *c, const bl_buffer *module) {
    json_t *uniforms = json_array();
    BL_EACH_INSTRUCTION (at, module) {
        if (bl_opcode_of(at) != SpvOpVariable || at[3] != SpvStorageClassUniformConstant) continue;
        json_t *uniform = describe_value(c, spvc_compiler_get_name(c->compiler, at[2]), at[1], 0);
        add_decoration(c, uniform, "location", at[2], SpvDecorationLocation);
        const char *type = json_string_value(json_object_get(uniform, "type"));
        if (type && strcmp(type, "opaque") != 0) json_array_append(uniforms, uniform);
        json_decref(uniform);
    }
    return uniforms;
}

static bool is_read_only_buffer(const crossing *c, const resource_kind *kind, SpvId id) {
    const SpvDecoration *decorations = NULL;
    size_t count = 0;
    if (kind->type == SPVC_RESOURCE_TYPE_STORAGE_BUFFER)
        spvc_compiler_get_buffer_block_decorations(c->compiler, id, &decorations, &count);
    for (size_t i = 0; i < count; i++)
        if (decorations[i] == SpvDecorationNonWritable) return true;
    return false;
}

static json_t *hlsl_binding(const crossing *c, const resource_kind *kind, SpvId id) {
    if (!kind->hlsl_class || !spvc_compiler_has_decoration(c->compiler, id, SpvDecorationBinding))
        return json_null();
    unsigned binding = spvc_compiler_get_decoration(c->compiler, id, SpvDecorationBinding);
    const char *letter = is_read_only_buffer(c, kind, id) ? "t" : kind->hlsl_class;
    json_t *place = json_pack("{s:o}", "register", json_sprintf("%s%u", letter, binding));
    if (kind->type == SPVC_RESOURCE_TYPE_SAMPLED_IMAGE)
        json_object_set_new(place, "sampler", json_sprintf("s%u", binding));
    add_decoration(c, place, "space", id, SpvDecorationDescriptorSet);
    return place;
}

/* Metal's indices are handed out while the text is written, and only to what is used. */
static json_t *msl_binding(const crossing *metal, const resource_kind *kind, SpvId id) {
    unsigned index =
        metal ? spvc_compiler_msl_get_automatic_resource_binding(metal->compiler, id) : ~0U;
    if (index == ~0U) return json_null();
    json_t *place = json_object();
    set_number(place, kind->msl_class, index);
    unsigned sampler =
        spvc_compiler_msl_get_automatic_resource_binding_secondary(metal->compiler, id);
    if (sampler != ~0U) set_number(place, "sampler", sampler);
    return place;
}

static json_t *describe_resource(const crossing *c, const crossing *metal,
                                 const resource_kind *kind, const spvc_reflected_resource *r) {
    json_t *resource = describe_value(c, r->name, r->type_id, 0);
    json_t *vulkan = json_object(), *glsl = json_pack("{s:o}", "name", bl_json_string(r->name));
    size_t size = 0;
    json_object_set_new(resource, "type", json_string(kind->name));
    if (json_object_get(resource, "members") &&
        !spvc_compiler_get_declared_struct_size(
            c->compiler, spvc_compiler_get_type_handle(c->compiler, r->base_type_id), &size))
        set_number(resource, "size", (unsigned)size);
    add_decoration(c, vulkan, "set", r->id, SpvDecorationDescriptorSet);
    add_decoration(c, vulkan, "binding", r->id, SpvDecorationBinding);
    add_decoration(c, glsl, "binding", r->id, SpvDecorationBinding);
    json_object_set_new(resource, "spv", vulkan);
    json_object_set_new(resource, "glsl", glsl);
    json_object_set_new(resource, "hlsl", hlsl_binding(c, kind, r->id));
    json_object_set_new(resource, "msl", msl_binding(metal, kind, r->id));
    return resource;
}

static json_t *describe_resources(const crossing *c, const crossing *metal) {
    json_t *resources = json_array();
    for (const resource_kind *kind = resource_kinds;
         kind < resource_kinds + BL_LENGTH(resource_kinds); kind++) {
        resource_list list = list_of(c, kind->type);
        for (size_t i = 0; i < list.count; i++)
            json_array_append_new(resources, describe_resource(c, metal, kind, &list.items[i]));
    }
    return resources;
}

static const char *stage_name(const crossing *c) {
    static const char *const names[] = {"vert", "tesc", "tese", "geom", "frag", "comp"};
    SpvExecutionModel model = spvc_compiler_get_execution_model(c->compiler);
    return model <= SpvExecutionModelGLCompute ? names[model] : "other";
}

bool bl_cross_reflect(bl_job *job, const bl_buffer *module, bl_buffer *json) {
    crossing c = {.target = {.language = BL_EMIT_GLSL}},
             metal = {.target = {.language = BL_EMIT_MSL, .version = BL_DEFAULT_MSL}};
    if (job->target.language == BL_EMIT_MSL) metal.target = job->target;
    bool ok = open_crossing(&c, module) || refuse(job, &c, "cannot reflect on this shader");
    if (ok) {
        bool for_opengl = job->dialect.translated && bl_targets_opengl(job);
        bool has_metal = !for_opengl && translate(&metal, job->options, module);
        bl_json_write(json,
                      json_pack("{s:i, s:s, s:o, s:o, s:o, s:o}", "version", 1, "stage",
                                stage_name(&c), "inputs",
                                describe_varyings(&c, SPVC_RESOURCE_TYPE_STAGE_INPUT), "outputs",
                                describe_varyings(&c, SPVC_RESOURCE_TYPE_STAGE_OUTPUT), "uniforms",
                                describe_loose_uniforms(&c, module), "resources",
                                describe_resources(&c, has_metal ? &metal : NULL)),
                      JSON_INDENT(2));
    }
    close_crossing(&metal);
    close_crossing(&c);
    return ok;
}
