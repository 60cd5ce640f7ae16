/* The interface as JSON. */
#include "base/json.h"
#include "target/crossing.h"

#include <string.h>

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
    for (const resource_kind *kind = bl_resource_kinds; kind->name; kind++) {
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
    bool ok = bl_crossing_open(&c, module) ||
              bl_crossing_refuse(job, &c, "cannot reflect on this shader");
    if (ok) {
        bool for_opengl = job->dialect.translated && bl_targets_opengl(job);
        bool has_metal = !for_opengl && bl_crossing_translate(&metal, job->options, module);
        bl_json_write(json,
                      json_pack("{s:i, s:s, s:o, s:o, s:o, s:o}", "version", 1, "stage",
                                stage_name(&c), "inputs",
                                describe_varyings(&c, SPVC_RESOURCE_TYPE_STAGE_INPUT), "outputs",
                                describe_varyings(&c, SPVC_RESOURCE_TYPE_STAGE_OUTPUT), "uniforms",
                                describe_loose_uniforms(&c, module), "resources",
                                describe_resources(&c, has_metal ? &metal : NULL)),
                      JSON_INDENT(2));
    }
    bl_crossing_close(&metal);
    bl_crossing_close(&c);
    return ok;
}
