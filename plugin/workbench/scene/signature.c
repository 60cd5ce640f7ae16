#include "scene/signature.h"

#include "scene/reflector.h"
#include "support/memory.h"

static void list_bindings(const wb_reflector *r, spvc_resource_type type, wb_resource_kind kind,
                          wb_signature *signature) {
    wb_resource_list list = wb_list_resources(r->used, type);
    for (size_t i = 0; i < list.count; i++) {
        SpvId id = list.items[i].id;
        spvc_type handle = spvc_compiler_get_type_handle(r->compiler, list.items[i].type_id);
        wb_binding *added = WB_APPEND(signature->bindings, signature->binding_count);
        *added = (wb_binding){kind, wb_slot_of(r, id, SpvDecorationDescriptorSet).value,
                              wb_slot_of(r, id, SpvDecorationBinding).value,
                              wb_describe_type(r, handle).count};
        bool is_image = kind == WB_COMBINED || kind == WB_IMAGE_ONLY || kind == WB_STORAGE_IMAGE;
        if (is_image && spvc_type_get_image_dimension(handle) == SpvDimBuffer)
            added->kind = kind == WB_STORAGE_IMAGE ? WB_STORAGE_TEXEL_BUFFER : WB_TEXEL_BUFFER;
    }
}

/* Gives the location after those that the type takes. */
static uint32_t occupy(const wb_reflector *r, spvc_type_id id, uint32_t location,
                       wb_scalar *slots) {
    spvc_type handle = spvc_compiler_get_type_handle(r->compiler, id);
    wb_type type = wb_describe_type(r, handle);
    spvc_type_id base = spvc_type_get_base_type_id(handle);
    for (uint32_t i = 0; i < type.count * type.columns && location < WB_MOST_LOCATIONS; i++) {
        if (spvc_type_get_basetype(handle) != SPVC_BASETYPE_STRUCT) {
            slots[location++] =
                type.scalar == WB_INT || type.scalar == WB_UINT ? type.scalar : WB_FLOAT;
            continue;
        }
        for (unsigned m = 0; m < spvc_type_get_num_member_types(handle); m++) {
            if (spvc_compiler_has_member_decoration(r->compiler, base, m, SpvDecorationLocation))
                location = spvc_compiler_get_member_decoration(r->compiler, base, m,
                                                               SpvDecorationLocation);
            location = occupy(r, spvc_type_get_member_type(handle, m), location, slots);
        }
    }
    return location;
}

static void list_locations(const wb_reflector *r, spvc_resource_type type, wb_scalar *slots) {
    for (size_t i = 0; i < WB_MOST_LOCATIONS; i++) slots[i] = WB_OTHER;
    wb_resource_list list = wb_list_resources(r->declared, type);
    for (size_t i = 0; i < list.count; i++)
        occupy(r, list.items[i].type_id,
               wb_slot_of(r, list.items[i].id, SpvDecorationLocation).value, slots);
}

bool wb_reflect_signature(const wb_bytes *spirv, wb_signature *signature, wb_error *error) {
    static const spvc_resource_type types[] = {
        [WB_UNIFORM_BUFFER] = SPVC_RESOURCE_TYPE_UNIFORM_BUFFER,
        [WB_STORAGE_BUFFER] = SPVC_RESOURCE_TYPE_STORAGE_BUFFER,
        [WB_COMBINED] = SPVC_RESOURCE_TYPE_SAMPLED_IMAGE,
        [WB_IMAGE_ONLY] = SPVC_RESOURCE_TYPE_SEPARATE_IMAGE,
        [WB_SAMPLER_ONLY] = SPVC_RESOURCE_TYPE_SEPARATE_SAMPLERS,
        [WB_STORAGE_IMAGE] = SPVC_RESOURCE_TYPE_STORAGE_IMAGE,
        [WB_SUBPASS_INPUT] = SPVC_RESOURCE_TYPE_SUBPASS_INPUT,
        [WB_ACCELERATION_STRUCTURE] = SPVC_RESOURCE_TYPE_ACCELERATION_STRUCTURE};
    *signature = (wb_signature){0};
    wb_reflector r = {.error = error};
    bool opened = wb_reflector_open(&r, spirv, WB_FRAGMENT);
    if (opened) {
        signature->entry_point = wb_format("%s", r.entry_point);
        for (wb_resource_kind kind = 0; kind < WB_COUNT(types); kind++)
            list_bindings(&r, types[kind], kind, signature);
        list_locations(&r, SPVC_RESOURCE_TYPE_STAGE_INPUT, signature->inputs);
        list_locations(&r, SPVC_RESOURCE_TYPE_STAGE_OUTPUT, signature->outputs);
    }
    wb_reflector_close(&r);
    return opened;
}

void wb_signature_free(wb_signature *signature) {
    free(signature->entry_point);
    free(signature->bindings);
}

/* Each component has a factor of its own, or the driver would merge those that are equal. */
wb_bytes wb_feeding_shader(const wb_signature *signature) {
    wb_bytes source = {0};
    wb_bytes_print(&source, "#version 450\n");
    for (int pass = 0; pass < 2; pass++) {
        if (pass) wb_bytes_print(&source, "void main() {\ngl_Position = vec4(gl_VertexIndex);\n");
        for (unsigned at = 0; at < WB_MOST_LOCATIONS; at++) {
            if (signature->inputs[at] == WB_OTHER) continue;
            wb_type_name type = wb_name_type((wb_type){signature->inputs[at], 4, 1, 1});
            if (pass)
                wb_bytes_print(&source, "v%u = %s(gl_VertexIndex * (%u + ivec4(2, 3, 4, 5)));\n",
                               at, type.text, 4 * at);
            else
                wb_bytes_print(&source, "layout(location = %u) out %s v%u;\n", at, type.text, at);
        }
    }
    wb_bytes_print(&source, "}\n");
    return source;
}
